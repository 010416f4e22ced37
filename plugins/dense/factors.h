/* The factors of a dense matrix: C C^T by tiles if it is symmetric, and LAPACK's LU if not. */
#ifndef DENSE_FACTORS_H
#define DENSE_FACTORS_H

#include "panels.h"

typedef struct factors {
    mom_scope *scope; /* owns all of it */
    panels stored;
    mom_tile *tiles;
    double *scales; /* of its rows and columns, which make the diagonal's entries of size 1 */
} factors;

mom_status factor_panels(mom_scope *parent, const panels *matrix, mom_precision precision,
                         factors *f);

/* Replaces columns of doubles by the solutions that the factors give. */
mom_status apply_factors(factors *f, mom_matrix columns);

/* An estimate of the scaled matrix's condition number. */
mom_status estimate_condition(factors *f, double *condition);

#endif
