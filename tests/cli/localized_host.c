/* A program that sets its user's locale, and then embeds momkit. */
#include <locale.h>
#include <momkit/momkit.h>
#include <stdio.h>

int main(void) {
    mom_scope *scope = NULL;
    mom_case *input;
    const mom_problem *problem;
    const mom_destination destination = {sizeof destination, "hosted", false};
    if (!setlocale(LC_ALL, ""))
        return 2;
    printf("%.1f ", 0.5);
    const bool failed = mom_open(NULL, &scope) || mom_case_load(scope, "case.yaml", &input) ||
                        mom_problem_create(scope, input, &problem) ||
                        mom_run(scope, problem, &destination, NULL);
    printf("%.1f%s", 0.5, failed ? mom_error_message(scope) : "");
    mom_scope_close(scope);
    return failed;
}
