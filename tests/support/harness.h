/* Declaring and checking CUnit tests. A file's tests form the suite of that file's name. */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include <CUnit/CUnit.h>
#include <momkit/momkit.h>

void register_test(const char *file, const char *name, CU_TestFunc function);

#define TEST(name)                                                   \
    static void name(void);                                          \
    __attribute__((constructor)) static void register_##name(void) { \
        register_test(__FILE__, #name, name);                        \
    }                                                                \
    static void name(void)

/* A root scope that is opened for each test, and closed after it. */
extern mom_scope *scope;

/* Opens a further root scope, which is closed with the test's. */
mom_scope *open_root(mom_settings settings);

/* Whether any warning of this test has the text, and how many warnings there were. */
bool warned(const char *text);
size_t warning_count(void);

void check_status(mom_status status, const char *call, const char *file, int line);
void check_below(double value, double limit, const char *what, const char *file, int line);
void check_text(const char *text, const char *wanted, const char *file, int line);

/* Ends the test, with the library's message, unless the call succeeds. */
#define REQUIRE(call) check_status(call, #call, __FILE__, __LINE__)
#define CHECK(condition) \
    CU_assertImplementation((condition) != 0, __LINE__, #condition, __FILE__, "", CU_FALSE)
#define CHECK_BELOW(value, limit) check_below(value, limit, #value, __FILE__, __LINE__)
#define CHECK_ABOVE(value, limit) \
    check_below(-(value), -(limit), "-(" #value ")", __FILE__, __LINE__)
#define CHECK_NEAR(value, wanted, tolerance) \
    CHECK_BELOW(cabs((mom_complex)((value) - (wanted))), tolerance)

/* The text has every piece of `wanted`, which are separated by "...". */
#define CHECK_TEXT(text, wanted) check_text(text, wanted, __FILE__, __LINE__)

/* Memory and text that last as long as the test. */
void *allocate(size_t count, size_t size);
const char *text_of(const char *format, ...) MOM_PRINTF(1, 2);

/* A path in the test's own folder, and a file written there. */
const char *scratch_path(const char *name);
const char *write_bytes(const char *name, const void *bytes, size_t count);
const char *write_file(const char *name, const char *text);

/* Seeded, so that a failure can be repeated: uniform in [0, 1). */
double random_number(void);

#endif
