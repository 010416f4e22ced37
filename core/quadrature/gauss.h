/* Quadrature rules on [0, 1]. */
#ifndef MOM_CORE_GAUSS_H
#define MOM_CORE_GAUSS_H

#include <momkit/base.h>

enum {
    MAX_LINE_POINTS = 48
};

typedef struct line_rule {
    unsigned count;
    double x[MAX_LINE_POINTS], w[MAX_LINE_POINTS];
} line_rule;

/* Legendre's polynomial on [-1, 1]. */
double legendre(unsigned degree, double x);

/* Gauss-Legendre: exact to degree 2 count - 1. */
void gauss_rule(unsigned count, line_rule *rule);

/* Exact to degree 2 count - 3, and for x ln x + (1 - x) ln(1 - x): the way that the potential of an
 * element behaves toward its edges. With `steep`, for ln x + ln(1 - x), as its gradient does.
 * At least 3 points. */
void edge_rule(unsigned count, bool steep, line_rule *rule);

#endif
