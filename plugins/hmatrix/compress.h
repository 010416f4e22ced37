/* Compression by random sampling, which needs nothing of a block but its products. */
#ifndef HMATRIX_COMPRESS_H
#define HMATRIX_COMPRESS_H

#include "sum.h"

/* u v^T within `tolerance` of the sum, relative in the Frobenius norm, at nearly the least rank. */
mom_status compress(mom_scope *owner, const sum *s, double tolerance, mom_matrix *u, mom_matrix *v);

#endif
