/* Quadrature rules on the reference elements. */
#ifndef MOM_CORE_RULES_H
#define MOM_CORE_RULES_H

#include "quadrature/gauss.h"

#include <momkit/mesh.h>

enum {
    LANES = 8, /* arrays of points are padded to a multiple of this */
    MAX_RULE_DEGREE = 39,
    MAX_RULE_POINTS = 448
};

typedef struct rule {
    size_t count;
    double *u, *v, *w; /* padded with points of no weight */
} rule;

static inline size_t padded(size_t count) {
    return (count + LANES - 1) / LANES * LANES;
}

/* Exact for polynomials of this degree: in all on a triangle, in each variable otherwise. */
mom_status element_rule(mom_scope *scope, mom_shape shape, unsigned degree, rule *result);

/* Any reference element as the image of the unit square (s, t). A triangle is the square with its
 * side s = 0 collapsed into the corner `apex`; a segment ignores t. This is a piece of that square.
 */
typedef struct square_cell {
    mom_shape shape;
    unsigned apex;
    double start[2], width[2];
} square_cell;

static inline square_cell whole_element(mom_shape shape, unsigned apex) {
    return (square_cell){shape, apex, {0, 0}, {1, 1}};
}

/* The point at fractions (s, t) of the cell. Returns the reference area a unit of s and t. */
double cell_point(const square_cell *cell, double s, double t, mom_uv *at);

/* One half (0 or 1) of the cell, cut across s (direction 0) or t (direction 1). */
square_cell cell_half(square_cell cell, unsigned direction, unsigned half);

/* The product of `line` with itself on the cell, t running fastest, into arrays that have room. */
void cell_rule(const square_cell *cell, const line_rule *line, rule *result);

#endif
