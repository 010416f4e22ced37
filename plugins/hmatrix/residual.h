/* The check on a solution, against rows of the true operator. */
#ifndef HMATRIX_RESIDUAL_H
#define HMATRIX_RESIDUAL_H

#include "entries.h"

/* Estimates the length of the longest column of `given` - A `solved`. */
mom_status sample_residual(mom_scope *scope, const entries *all, mom_matrix given,
                           mom_matrix solved, double *length);

#endif
