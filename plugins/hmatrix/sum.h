/* A block that is not yet evaluated: full + u v^T - (x1 y1^T + x2 y2^T + ...). Keeping updates
 * pending until a block is needed lets each block be compressed once, not once an update. */
#ifndef HMATRIX_SUM_H
#define HMATRIX_SUM_H

#include "blocks.h"

typedef struct product {
    const block *x, *y;
} product;

typedef struct sum {
    mom_scope *scope; /* owns whatever is not a view of the sum that this one is a quarter of */
    const cluster *rows, *columns;
    mom_matrix full; /* or no data */
    mom_matrix u, v;
    size_t room; /* the columns that u and v can grow to; 0 while they are views */
    size_t product_count;
    product *products;
} sum;

mom_status sum_open(mom_scope *scope, const block *target, mom_precision precision, sum *s);

/* Starts `part` as a quarter of `whole`, or as its transpose. */
mom_status take_quarter(const sum *whole, size_t row, size_t column, bool transposed, sum *part);

mom_status add_low_rank(sum *s, mom_matrix u, mom_matrix v);

/* Moves the products that have a leaf for a factor into u v^T. */
mom_status evaluate_products(sum *s, double tolerance);

/* Lowers the rank of u v^T. */
mom_status shorten(sum *s, double tolerance);

/* y = S x, or with S^T. */
mom_status apply_sum(const sum *s, bool transposed, mom_matrix x, mom_matrix y);

#endif
