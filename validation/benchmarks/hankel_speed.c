/* Prints the nanoseconds a value that the 2D kernel takes, without and with its gradient, and that
 * a loop over the C library's j0 and y0 takes; for arguments up to 8, up to 100, and up to 10,000.
 */
#include <momkit/momkit.h>
#include <stdio.h>

enum {
    COUNT = 1024,
    REPEATS = 2000
};

static double time_kernel(const mom_kernel *kernel, const mom_kernel_values *values) {
    const double start = mom_seconds();
    for (unsigned repeat = 0; repeat < REPEATS; repeat++)
        kernel->evaluate(kernel->state, values);
    return 1e9 * (mom_seconds() - start) / (COUNT * REPEATS);
}

static void with_c_library(const void *state, const mom_kernel_values *values) {
    (void)state;
    for (size_t i = 0; i < values->count; i++) {
        const double x = sqrt(values->distance_squared[i]);
        values->value_re[i] = -y0(x) / 4, values->value_im[i] = -j0(x) / 4;
    }
}

static mom_status measure(mom_scope *scope) {
    static const double largest[] = {8, 100, 10000};
    const mom_environment environment = {
        .size = sizeof environment, .dimension = 2, .permittivity = 1};
    const mom_medium medium = {&environment, MOM_SPEED_OF_LIGHT / (2 * MOM_PI), 1,
                               MOM_VACUUM_IMPEDANCE};
    mom_instance green;
    mom_kernel kernel = {.size = sizeof kernel};
    double(*arrays)[COUNT];
    MOM_NEW(scope, arrays, 5);
    MOM_TRY(mom_instance_parse(scope, MOM_KIND_GREEN, "free-space", mom_nowhere(), &green));
    MOM_TRY(((const mom_green_interface *)green.component->interface)
                ->prepare(scope, green.options, &medium, &kernel));
    const mom_kernel_values plain = {COUNT, arrays[0], arrays[1], arrays[2], NULL, NULL};
    const mom_kernel_values both = {COUNT, arrays[0], arrays[1], arrays[2], arrays[3], arrays[4]};
    for (size_t range = 0; range < MOM_COUNT(largest); range++) {
        for (size_t i = 0; i < COUNT;
             i++) /* scrambled, so that both branches meet in most vectors */
            arrays[0][i] = pow(largest[range] * ((double)(i * 397 % COUNT) + 0.5) / COUNT, 2);
        printf("%g %.3f", largest[range], time_kernel(&kernel, &plain));
        printf(" %.3f", time_kernel(&kernel, &both));
        printf(" %.3f\n", time_kernel(&(mom_kernel){.evaluate = with_c_library}, &plain));
    }
    return MOM_OK;
}

int main(void) {
    mom_scope *scope;
    const bool failed = mom_open(NULL, &scope) || measure(scope);
    if (failed)
        (void)fprintf(stderr, "%s\n", mom_error_message(scope));
    mom_scope_close(scope);
    return failed;
}
