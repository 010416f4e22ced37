#include "cli/cli.h"

#include <stdio.h>

static mom_status execute(mom_scope *scope, const arguments *given) {
    for (size_t i = 0; i < given->plugin_count; i++) {
        const mom_status status = mom_load_plugin(scope, given->plugins[i]);
        if (status != MOM_BAD_PLUGIN)
            MOM_TRY(status);
        else /* it stops nothing that does not need it */
            mom_warn(scope, mom_nowhere(), "%s", mom_error_message(scope));
    }
    return given->command->run(scope, given);
}

int main(int count, char **words) {
    arguments given = {0};
    const int early = parse_arguments(count, words, &given);
    if (early >= 0)
        return early;
    terminal screen;
    terminal_start(&screen, given.quiet);
    const mom_settings settings = {.size = sizeof settings,
                                   .threads = given.threads,
                                   .user = &screen,
                                   .log = terminal_log,
                                   .progress = terminal_progress};
    mom_scope *scope;
    mom_status status = mom_open(&settings, &scope);
    if (status == MOM_OK)
        status = execute(scope, &given);
    if (status == MOM_OK && (fflush(stdout) != 0 || ferror(stdout)))
        status = MOM_FAIL(scope, MOM_IO, "cannot write to standard output; check where it is sent");
    terminal_clear(&screen);
    if (status != MOM_OK)
        (void)fprintf(stderr, "momkit: error: %s%s\n", mom_error_message(scope),
                      status == MOM_CANCELLED && given.command->flags & FLAG_RESUME
                          ? "; add --resume to keep the frequencies that are finished"
                          : "");
    mom_scope_close(scope);
    return status == MOM_OK ? EXIT_DONE : status == MOM_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_FAILED;
}
