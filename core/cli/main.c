#include "cli/cli.h"

#include <momkit/team.h>
#include <stdio.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* By default glibc hands freed memory back at once, and faulting it in again takes a sixth of a
 * compressed factorization. This is the program's to set, not the library's. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TOP_PAD, 4 << 20);
#endif
}

static mom_status load_plugins(mom_scope *scope, const arguments *given) {
    for (size_t i = 0; i < given->plugin_count; i++) {
        const mom_status status = mom_load_plugin(scope, given->plugins[i]);
        if (status != MOM_BAD_PLUGIN)
            MOM_TRY(status);
        else /* it stops nothing that does not need it */
            mom_warn(scope, mom_nowhere(), "%s", mom_error_message(scope));
    }
    return MOM_OK;
}

/* Of several processes, only the first one speaks, unless another one fails. */
static mom_status execute(mom_scope *scope, arguments *given, terminal *screen,
                          const mom_team **team) {
    MOM_TRY(load_plugins(scope, given));
    MOM_TRY(mom_join_team(scope, team));
    if ((*team)->rank > 0)
        given->quiet = screen->silent = true, screen->interactive = false;
    MOM_TRY(given->command->run(scope, given));
    if (fflush(stdout) != 0 || ferror(stdout))
        return MOM_FAIL(scope, MOM_IO, "cannot write to standard output; check where it is sent");
    return MOM_OK;
}

static int report_failure(const mom_scope *scope, mom_status status, const arguments *given,
                          const mom_team *team) {
    const int exit_status = status == MOM_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_FAILED;
    const bool several = team && team->count > 1;
    char process[32] = "";
    if (several)
        (void)snprintf(process, sizeof process, "process %u: ", team->rank);
    (void)fprintf(stderr, "momkit: error: %s%s%s\n", process, mom_error_message(scope),
                  status == MOM_CANCELLED && given->command->flags & FLAG_RESUME
                      ? "; add --resume to keep the frequencies that are finished"
                      : "");
    if (several)
        team->abort(exit_status);
    return exit_status;
}

int main(int count, char **words) {
    arguments given = {0};
    const int early = parse_arguments(count, words, &given);
    if (early >= 0)
        return early;
    keep_freed_memory();
    terminal screen;
    terminal_start(&screen, given.quiet);
    const mom_settings settings = {.size = sizeof settings,
                                   .threads = given.threads,
                                   .user = &screen,
                                   .log = terminal_log,
                                   .progress = terminal_progress};
    mom_scope *scope;
    const mom_team *team = NULL;
    mom_status status = mom_open(&settings, &scope);
    if (status == MOM_OK)
        status = execute(scope, &given, &screen, &team);
    terminal_clear(&screen);
    const int exit_status =
        status == MOM_OK ? EXIT_DONE : report_failure(scope, status, &given, team);
    mom_scope_close(scope);
    return exit_status;
}
