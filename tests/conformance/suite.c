#include "suite.h"

#include <momkit/text.h>
#include <string.h>

mom_status check(const subject *s, const char *name, measure fault_of, double limit) {
    subject own = *s;
    double fault = 0;
    MOM_TRY(mom_scope_open(s->scope, &own.scope));
    const mom_status status = fault_of(&own, &fault);
    const char *detail = status != MOM_OK ? mom_error_message(s->scope)
                         : limit == 0
                             ? ""
                             : mom_format(own.scope, "%.2g, and the limit is %g", fault, limit);
    if (status == MOM_CANCELLED || !detail)
        return detail ? status : MOM_NO_MEMORY;
    s->listen(s->user, name, status == MOM_OK && fault <= limit, detail);
    mom_scope_close(own.scope);
    return MOM_OK;
}

static mom_status find_subject(mom_scope *scope, const char *text, subject *s) {
    const size_t length = strlen(text);
    const bool braced = length > 2 && text[0] == '{' && text[length - 1] == '}';
    const char *type = braced ? strstr(text, "type:") : NULL;
    char *name = type ? mom_format(scope, "%.*s", (int)strcspn(type + 5, ",}"), type + 5)
                      : mom_format(scope, "%s", text);
    const char *unused;
    MOM_TRY(name ? mom_describe(scope, mom_trim(name), &unused)
                 : MOM_NO_MEMORY); /* for its closest match */
    const mom_component *component = s->instance.component =
        mom_component_named(scope, mom_trim(name));
    if (!component)
        return MOM_FAIL(scope, MOM_BAD_INPUT, "'%s' is no component; 'momkit plugins' lists them",
                        text);
    s->keys =
        braced ? mom_format(scope, "%.*s", (int)length - 2, text + 1)
               : mom_format(scope, "type: %s%s%s", component->name, component->example ? ", " : "",
                            component->example ? component->example : "");
    return s->keys ? MOM_OK : MOM_NO_MEMORY;
}

/* A reader is no part, and a part that needs a file can only be given one that is absent. */
static bool has_no_instance(const subject *s) {
    const mom_component *component = s->instance.component;
    if (component->kind != MOM_KIND_MESH)
        return false;
    for (const mom_option *option = component->options.options; option && option->name; option++)
        if (option->type == MOM_OPTION_PATH && option->flags & MOM_REQUIRED &&
            !strstr(s->keys, option->name))
            return true;
    return !((const mom_mesh_interface *)component->interface)->generate;
}

static mom_status test(mom_scope *scope, const char *text, mom_check_listener listen, void *user) {
    subject s = {.scope = scope, .listen = listen, .user = user};
    MOM_TRY(find_subject(scope, text, &s));
    const mom_kind kind = s.instance.component->kind;
    const char *yaml = mom_format(scope, "{%s}", s.keys);
    if (!has_no_instance(&s))
        MOM_TRY(yaml ? mom_instance_parse(scope, kind, yaml, mom_nowhere(), &s.instance)
                     : MOM_NO_MEMORY);
    listen(user, "its descriptor and its options", true, "");
    mom_status (*const suites[])(const subject *) = {
        check_mesh, check_basis, check_green, check_excitation, check_solver, check_formulation};
    return (size_t)kind < MOM_COUNT(suites) ? suites[kind](&s) : MOM_OK;
}

static const void *ability(const char *name) {
    static const mom_conformance_ability suite = {sizeof suite, test};
    return mom_same_name(name, MOM_CONFORMANCE_ABILITY) ? &suite : NULL;
}

static const mom_component CONFORMANCE = {sizeof CONFORMANCE, MOM_KIND_SERVICE, "conformance",
                                          "The checks of momkit plugin-test.", .ability = ability};

MOM_PLUGIN(&CONFORMANCE);
