/* Orthogonal polynomials of a function of (u, v), carried along with their derivatives. */
#ifndef HIERARCHICAL_POLYNOMIALS_H
#define HIERARCHICAL_POLYNOMIALS_H

typedef struct smooth {
    double value, du, dv;
} smooth;

static inline smooth constant(double value) {
    return (smooth){value, 0, 0};
}

/* a f + b g */
static inline smooth blend(double a, smooth f, double b, smooth g) {
    return (smooth){a * f.value + b * g.value, a * f.du + b * g.du, a * f.dv + b * g.dv};
}

static inline smooth product(smooth f, smooth g) {
    return (smooth){f.value * g.value, f.du * g.value + f.value * g.du,
                    f.dv * g.value + f.value * g.dv};
}

/* Legendre's polynomial made homogeneous, s^n P_n(x / s). */
smooth scaled_legendre(unsigned degree, smooth x, smooth s);

/* Jacobi's polynomial for the weight (1 - x)^alpha (1 + x)^beta. */
smooth jacobi(unsigned degree, double alpha, double beta, smooth x);

#endif
