/* Filling a hierarchical matrix, with the operator's entries or with their factors. */
#ifndef HMATRIX_FACTOR_H
#define HMATRIX_FACTOR_H

#include "entries.h"

/* `tolerance` is that of each block, relative to its own norm. */
mom_status compress_operator(entries *all, double tolerance, const hmatrix *into);

/* A = L M^T. The entries come from `stored` if there is one; else none is kept unfactored. */
mom_status factor_operator(entries *all, const hmatrix *stored, double tolerance,
                           const hmatrix *into);

#endif
