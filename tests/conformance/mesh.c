/* Parts and readers. */
#include "suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const mom_mesh_interface *api_of(const subject *s) {
    return s->instance.component->interface;
}

/* The longest edge over the size that was asked for, in each dimension and for each kind of
 * element. */
static mom_status size_fault(const subject *s, double *fault) {
    static const char *const formulations[] = {"tm-reaction", "rwg-efie", "quad-efie"};
    for (size_t i = 0; i < 2 * MOM_COUNT(formulations); i++) {
        const double size = i % 2 ? 0.03 : 0.06;
        const mom_problem *problem;
        if (!(api_of(s)->dimensions & (i < 2 ? MOM_2D : MOM_3D)))
            continue;
        MOM_TRY(problem_from(
            s->scope,
            mom_format(s->scope,
                       "geometry: {%s, element-size: %g}\nformulation: %s\nexcitation: plane-wave",
                       s->keys, size, formulations[i / 2]),
            &problem));
        raise_to(fault, mom_problem_describe(problem)->longest_edge / size);
    }
    return api_of(s)->dimensions & (MOM_2D | MOM_3D)
               ? MOM_OK
               : MOM_FAIL(s->scope, MOM_BAD_PLUGIN, "it declares no dimension");
}

static mom_status expect_refusal(const subject *s, const char *part, const char *what) {
    const mom_problem *problem;
    const mom_status status = problem_from(
        s->scope,
        part ? mom_format(s->scope, "geometry: {%s}\nformulation: %s\nexcitation: plane-wave", part,
                          api_of(s)->dimensions & MOM_3D ? "efie" : "tm-reaction")
             : NULL,
        &problem);
    return status == MOM_BAD_INPUT ? MOM_OK
           : status != MOM_OK      ? status
                                   : MOM_FAIL(s->scope, MOM_BAD_PLUGIN, "it accepts %s", what);
}

static mom_status absent_file_fault(const subject *s, double *fault) {
    const mom_option *option = s->instance.component->options.options;
    while (option->type != MOM_OPTION_PATH)
        option++;
    *fault = 0;
    return expect_refusal(s, mom_format(s->scope, "%s, %s: /absent.msh", s->keys, option->name),
                          "a file that is absent");
}

static void remove_file(void *path) {
    unlink(path);
}

static mom_status bad_file_fault(const subject *s, double *fault) {
    const char *temporary = getenv("TMPDIR"), *endings = api_of(s)->extensions;
    char *path = mom_format(s->scope, "%s/momkit-check-XXXXXX",
                            temporary && *temporary ? temporary : "/tmp");
    const int file = path ? mkstemp(path) : -1;
    if (file < 0)
        return MOM_FAIL(s->scope, MOM_IO, "cannot write a temporary file; set TMPDIR");
    const char *part = mom_format(s->scope, "type: file, path: '%s', format: %.*s", path,
                                  (int)strcspn(endings, "|"), endings);
    mom_status status = mom_scope_defer(s->scope, remove_file, path);
    if (status == MOM_OK)
        status = expect_refusal(s, part, "an empty file");
    for (unsigned i = 0; i < 3000; i++)
        dprintf(file, "%c", (i * i * 37 + i * 11) % 251);
    close(file);
    *fault = 0;
    return status == MOM_OK ? expect_refusal(s, part, "a file of noise") : status;
}

mom_status check_mesh(const subject *s) {
    if (api_of(s)->read)
        MOM_TRY(check(s, "refuses empty and damaged files", bad_file_fault, 0));
    if (s->instance.options)
        return check(s, "elements of the size asked for (the longest edge over it)", size_fault, 2);
    return api_of(s)->generate ? check(s, "refuses a file that is absent", absent_file_fault, 0)
                               : MOM_OK;
}
