/* `momkit init`: a case to start from, for any formulation. */
#include "base/names.h"
#include "registry/describe.h"

#include <momkit/formulation.h>
#include <momkit/momkit.h>

static const char SOLID[] =
    "geometry:                    # a part or a list of parts; 'momkit plugins' lists the types\n"
    "  type: sphere               # for a mesh or a CAD model: {type: file, path: part.step}\n"
    "  radius: 100 mm\n"
    "  element-size: 0.1 lambda\n"
    "excitation:\n"
    "  type: plane-wave\n"
    "  theta: 90                  # where the wave comes from, in degrees\n"
    "  phi: 0\n"
    "  polarization: [theta, phi]\n"
    "outputs:                     # also monostatic, currents, near-field and ports\n"
    "  bistatic: {theta: 90, phi: {from: 0, to: 360, step: 2}}\n";

static const char FLAT[] =
    "geometry:                    # the cross-section: a part or a list of parts in the plane z = "
    "0\n"
    "  type: circle               # 'momkit plugins' lists the types\n"
    "  radius: 100 mm\n"
    "  element-size: 0.05 lambda\n"
    "excitation:\n"
    "  type: plane-wave\n"
    "  phi: 0                     # where the wave comes from, in degrees\n"
    "outputs:                     # also monostatic, currents and near-field\n"
    "  bistatic: {phi: {from: 0, to: 360, step: 2}}\n";

static void write_formulation(buffer *out, const mom_component *formulation) {
    buffer_print(out, "formulation:\n  # %s\n  type: %s\n", formulation->summary,
                 formulation->name);
    for (const mom_option *option = formulation->options.options; option && option->name;
         option++) {
        buffer_print(out, "  # %s: %s  # ", option->name, option->fallback ? option->fallback : "");
        write_option_type(out, option);
        buffer_put(out, "\n");
    }
}

mom_status mom_starter_case(mom_scope *scope, const char *name, const char **yaml) {
    const mom_component *formulation = mom_component_named(scope, name);
    if (!formulation || formulation->kind != MOM_KIND_FORMULATION) {
        suggestion hint = {.wrong = name};
        for (size_t i = 0; (formulation = mom_component_at(scope, i)); i++)
            if (formulation->kind == MOM_KIND_FORMULATION)
                suggestion_offer(&hint, formulation->name);
        return MOM_FAIL(scope, MOM_BAD_INPUT, "unknown formulation '%s'; %s", name,
                        suggestion_text(&hint));
    }
    buffer out = {.scope = scope};
    buffer_print(&out,
                 "# Solve with 'momkit run FILE', and find the error with 'momkit converge FILE'.\n"
                 "# 'momkit describe case' and 'momkit describe TYPE' explain every key.\n"
                 "title: A first case for %s\n"
                 "frequency: 1 GHz             # or a sweep: {from: 1 GHz, to: 2 GHz, count: 11}\n",
                 formulation->name);
    write_formulation(&out, formulation);
    buffer_put(&out, ((const mom_formulation_interface *)formulation->interface)->dimension == 3
                         ? SOLID
                         : FLAT);
    *yaml = buffer_text(&out);
    return out.status;
}
