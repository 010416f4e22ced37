/* Polynomials on a reference element, in powers of (u, v) taken from the element's centre.
 * The terms u^a v^b are listed with a running fastest. */
#ifndef MOM_CORE_POLYNOMIAL_H
#define MOM_CORE_POLYNOMIAL_H

#include <momkit/mesh.h>

enum {
    MAX_POLYNOMIAL_DEGREE = 10,
    MAX_TERMS = (MAX_POLYNOMIAL_DEGREE + 1) * (MAX_POLYNOMIAL_DEGREE + 1)
};

static inline double polynomial_origin(mom_shape shape) {
    return shape == MOM_TRIANGLE ? 1.0 / 3 : 0;
}

static inline unsigned polynomial_rows(mom_shape shape, unsigned degree) {
    return shape == MOM_SEGMENT ? 1 : degree + 1;
}

static inline unsigned polynomial_row_length(mom_shape shape, unsigned degree, unsigned row) {
    return degree + 1 - (shape == MOM_TRIANGLE ? row : 0);
}

static inline unsigned polynomial_terms(mom_shape shape, unsigned degree) {
    return shape == MOM_TRIANGLE ? (degree + 1) * (degree + 2) / 2
                                 : polynomial_rows(shape, degree) * (degree + 1);
}

/* The value of each term at a point. */
static inline void monomials(mom_shape shape, unsigned degree, mom_uv at, double *terms) {
    const double u = at.u - polynomial_origin(shape), v = at.v - polynomial_origin(shape);
    double first = 1;
    for (unsigned row = 0; row < polynomial_rows(shape, degree); row++) {
        double term = first;
        for (unsigned i = 0; i < polynomial_row_length(shape, degree, row); i++) {
            *terms++ = term;
            term *= u;
        }
        first *= v;
    }
}

/* Finds the polynomial through values at fixed points. */
typedef struct interpolator {
    size_t count;
    double *u, *v;
    double *inverse; /* coefficient m is the sum over p of inverse[m * count + p] times value p */
} interpolator;

mom_status interpolator_create(mom_scope *scope, mom_shape shape, unsigned degree,
                               interpolator *result);

/* `width` polynomials at once: values[p * width + k] to coefficients[m * width + k]. */
void interpolate(const interpolator *fit, size_t width, const double *values, double *coefficients);

#endif
