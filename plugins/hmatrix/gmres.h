/* GMRES on a compressed matrix, preconditioned on the right by coarser factors of it. */
#ifndef HMATRIX_GMRES_H
#define HMATRIX_GMRES_H

#include "blocks.h"

/* Replaces one right-hand side by its solution, to a residual of `allowed` if a fixed number of
 * steps reach that. The caller checks the residual in any case. */
mom_status solve_by_gmres(const hmatrix *a, const hmatrix *factors, double allowed,
                          mom_matrix column);

#endif
