/* usage: momkit-tests [SUITE [TEST]]. With MOMKIT_TEST_FIGURES set, every figure that is checked is
 * printed. */
#include "harness.h"

#include <CUnit/Basic.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_TESTS = 512
};

static struct {
    char suite[64];
    const char *name;
    CU_TestFunc function;
} tests[MAX_TESTS];
static size_t test_count, warnings;
static char warning_text[1 << 16], folder[64];
static uint64_t random_state;

mom_scope *scope;

void register_test(const char *file, const char *name, CU_TestFunc function) {
    const char *base = strrchr(file, '/') + 1;
    (void)snprintf(tests[test_count].suite, sizeof tests->suite, "%.*s", (int)strcspn(base, "."),
                   base);
    tests[test_count].name = name;
    tests[test_count++].function = function;
}

static void keep_warning(void *user, mom_log_level level, const char *message) {
    (void)user;
    const size_t used = strlen(warning_text);
    if (level == MOM_LOG_WARNING && ++warnings)
        (void)snprintf(warning_text + used, sizeof warning_text - used, "%s\n", message);
}

static const char *missing_piece(const char *text, const char *wanted) {
    static char piece[256];
    for (const char *end = wanted; end; wanted = end ? end + 3 : NULL) {
        end = strstr(wanted, "...");
        (void)snprintf(piece, sizeof piece, "%.*s",
                       (int)(end ? (size_t)(end - wanted) : strlen(wanted)), wanted);
        if (!strstr(text, piece))
            return piece;
    }
    return NULL;
}

bool warned(const char *text) {
    return !missing_piece(warning_text, text);
}

size_t warning_count(void) {
    return warnings;
}

static void record(bool passed, bool fatal, const char *message, const char *file, int line) {
    CU_assertImplementation(passed, (unsigned)line, message, file, "", fatal);
    if (!passed && fatal)
        abort(); /* CUnit has left the test by now */
}

void check_status(mom_status status, const char *call, const char *file, int line) {
    char message[2500];
    (void)snprintf(message, sizeof message, "%s: %s", call,
                   status == MOM_OK ? "" : mom_error_message(scope));
    if (status != MOM_OK)
        record(false, true, message, file, line);
}

void check_below(double value, double limit, const char *what, const char *file, int line) {
    char message[400];
    (void)snprintf(message, sizeof message, "%.300s is %.4g, and the limit is %.4g", what, value,
                   limit);
    if (getenv("MOMKIT_TEST_FIGURES"))
        printf("\n%s:%d: %s", strrchr(file, '/') + 1, line, message);
    record(value <= limit, false, message, file, line);
}

void check_text(const char *text, const char *wanted, const char *file, int line) {
    const char *piece = missing_piece(text, wanted);
    char message[2500];
    (void)snprintf(message, sizeof message, "'%s' is not in: %.2000s", piece ? piece : "", text);
    record(!piece, false, message, file, line);
}

void *allocate(size_t count, size_t size) {
    void *block = mom_alloc(scope, count, size);
    if (!block)
        abort();
    return block;
}

const char *text_of(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        abort();
    va_end(arguments);
    REQUIRE(mom_scope_defer(scope, free, text));
    return text;
}

const char *scratch_path(const char *name) {
    return text_of("%s/%s", folder, name);
}

const char *write_bytes(const char *name, const void *bytes, size_t count) {
    FILE *file = fopen(scratch_path(name), "wbe");
    if (!file || fwrite(bytes, 1, count, file) != count || fclose(file) != 0)
        abort();
    return scratch_path(name);
}

const char *write_file(const char *name, const char *text) {
    return write_bytes(name, text, strlen(text));
}

double random_number(void) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (double)(random_state >> 11) / 9007199254740992.0;
}

static void close_root(void *root) {
    mom_scope_close(root);
}

mom_scope *open_root(mom_settings settings) {
    mom_scope *root;
    settings.size = sizeof settings;
    settings.log = keep_warning;
    const mom_status status = mom_open(&settings, &root);
    if (scope)
        REQUIRE(mom_scope_defer(scope, close_root, root));
    return status == MOM_OK ? root : NULL;
}

static void set_up(void) {
    warning_text[0] = '\0';
    warnings = 0;
    random_state = 20260101;
    (void)snprintf(folder, sizeof folder, "/tmp/momkit-test-XXXXXX");
    if (!mkdtemp(folder) || !(scope = open_root((mom_settings){0})))
        abort();
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk) {
    (void)facts, (void)kind, (void)walk;
    return remove(path);
}

static void tear_down(void) {
    mom_scope_close(scope);
    scope = NULL;
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

int main(int count, char **words) {
    CU_initialize_registry();
    for (size_t i = 0; i < test_count; i++) {
        if ((count > 1 && strcmp(words[1], tests[i].suite) != 0) ||
            (count > 2 && strcmp(words[2], tests[i].name) != 0))
            continue;
        CU_pSuite suite = CU_get_suite(tests[i].suite);
        CU_add_test(suite ? suite
                          : CU_add_suite_with_setup_and_teardown(tests[i].suite, NULL, NULL, set_up,
                                                                 tear_down),
                    tests[i].name, tests[i].function);
    }
    CU_basic_set_mode(CU_BRM_VERBOSE);
    CU_basic_run_tests();
    const bool passed = CU_get_number_of_tests_run() > 0 && CU_get_number_of_failures() == 0;
    CU_cleanup_registry();
    return !passed;
}
