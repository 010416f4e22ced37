/* The checks of `momkit plugin-test`. They use the public headers only, at a wavelength of 1 m. */
#ifndef CONFORMANCE_SUITE_H
#define CONFORMANCE_SUITE_H

#include <momkit/conformance.h>
#include <momkit/formulation.h>
#include <momkit/momkit.h>

typedef struct subject {
    mom_scope *scope;
    mom_instance instance;
    const char *keys; /* "type: NAME, option: value", to go between braces */
    mom_check_listener listen;
    void *user;
} subject;

/* A check measures a fault, and passes if that is at most `limit`. If it fails to measure, the
 * message of that failure is its finding. */
typedef mom_status (*measure)(const subject *s, double *fault);
mom_status check(const subject *s, const char *name, measure fault_of, double limit);

/* Unlike fmax, this keeps a NaN. */
static inline void raise_to(double *worst, double value) {
    *worst = value <= *worst || isnan(*worst) ? *worst : value;
}

/* Free space, or the given Green's function. */
typedef struct surroundings {
    mom_environment environment;
    mom_medium medium;
    mom_kernel kernel;
    mom_setting setting;
} surroundings;

mom_status surround(mom_scope *scope, const mom_instance *green, unsigned dimension,
                    surroundings **result);

/* Makes a problem of the lines of a case, which need no frequency. They may be NULL. */
mom_status problem_from(mom_scope *scope, const char *lines, const mom_problem **problem);

/* The relative error of the far field of a conducting sphere or circle, solved as `lines` say with
 * elements of this size. */
mom_status series_error(mom_scope *scope, unsigned dimension, const char *lines,
                        double element_size, double *error);

/* The error on a fine mesh. Fails if that is not under half of a coarse mesh's. */
mom_status converged_error(const subject *s, unsigned dimension, const char *lines, unsigned order,
                           double *error);

mom_status check_shape_functions(const subject *s);
mom_status check_basis(const subject *s);
mom_status check_mesh(const subject *s);
mom_status check_green(const subject *s);
mom_status check_excitation(const subject *s);
mom_status check_solver(const subject *s);
mom_status check_formulation(const subject *s);

static inline mom_basis_traits traits_of(mom_instance basis) {
    mom_basis_traits traits = {.size = sizeof traits, .order = 1, .geometry_order = 1};
    ((const mom_basis_interface *)basis.component->interface)->traits(basis.options, &traits);
    return traits;
}

#endif
