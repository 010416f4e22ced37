/* The polynomials behind the Hankel functions, fitted to the C library's j0, y0, j1 and y1. */
#include "kernels.h"

/* What each polynomial stands for, at one argument: see hankel_fit. */
static void sample_functions(double s, double values[2][4]) {
    const double x = HANKEL_SWITCH * sqrt((1 + s) / 2), logarithm = 2 / MOM_PI * log(x);
    values[0][0] = j0(x);
    values[0][1] = y0(x) - logarithm * j0(x);
    values[0][2] = j1(x) / x;
    values[0][3] = (y1(x) - logarithm * j1(x) + 2 / (MOM_PI * x)) / x;

    const double far = HANKEL_SWITCH / sqrt((1 + s) / 2);
    const mom_complex unwound = sqrt(MOM_PI * far / 4) * cexp(CMPLX(0, far)) * CMPLX(1, -1);
    const mom_complex zeroth = CMPLX(j0(far), -y0(far)) * unwound,
                      first = CMPLX(-y1(far), -j1(far)) * unwound;
    values[1][0] = creal(zeroth), values[1][1] = cimag(zeroth) * far;
    values[1][2] = creal(first), values[1][3] = cimag(first) * far;
}

/* Adds weight T_n(s), written in powers of s. */
static void add_chebyshev(size_t n, double weight, double *powers) {
    double coefficient = n ? ldexp(weight, (int)n - 1) : weight;
    for (size_t k = 0; 2 * k <= n; k++) {
        const size_t power = n - 2 * k;
        powers[power] += coefficient;
        if (power >= 2)
            coefficient *= -(double)(power * (power - 1)) / (double)(4 * (k + 1) * (n - k - 1));
    }
}

void fit_hankel(double wavenumber, hankel_fit *fit) {
    enum {
        NODES = 24
    };
    double values[NODES][2][4];
    *fit = (hankel_fit){.wavenumber = wavenumber};
    for (size_t i = 0; i < NODES; i++)
        sample_functions(cos(MOM_PI * ((double)i + 0.5) / NODES), values[i]);
    for (size_t n = 0; n < SMALL_TERMS; n++)
        for (size_t which = 0; which < (n < LARGE_TERMS ? 8 : 4); which++) {
            double sum = 0;
            for (size_t i = 0; i < NODES; i++)
                sum += values[i][which / 4][which % 4] *
                       cos(MOM_PI * (double)(n * (2 * i + 1) % (4 * NODES)) / (2 * NODES));
            add_chebyshev(n, (n ? 2 : 1) * sum / NODES,
                          which < 4 ? fit->small[which] : fit->large[which - 4]);
        }
}
