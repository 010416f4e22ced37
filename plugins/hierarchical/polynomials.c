#include "polynomials.h"

smooth scaled_legendre(unsigned degree, smooth x, smooth s) {
    smooth before = constant(0), current = constant(1);
    for (unsigned n = 1; n <= degree; n++) {
        const smooth next = blend((2.0 * n - 1) / n, product(x, current), -(n - 1.0) / n,
                                  product(product(s, s), before));
        before = current, current = next;
    }
    return current;
}

smooth jacobi(unsigned degree, double alpha, double beta, smooth x) {
    smooth before = constant(0), current = constant(1);
    for (unsigned n = 1; n <= degree; n++) {
        const double sum = 2 * n + alpha + beta, lead = 2 * n * (n + alpha + beta) * (sum - 2);
        const smooth linear = blend((sum - 1) * sum * (sum - 2) / lead, x,
                                    (sum - 1) * (alpha * alpha - beta * beta) / lead, constant(1));
        const smooth next = blend(1, product(linear, current),
                                  -2 * (n + alpha - 1) * (n + beta - 1) * sum / lead, before);
        before = current, current = next;
    }
    return current;
}
