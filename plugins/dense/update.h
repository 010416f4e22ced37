/* The update C -= A B^T, where the factorization spends its time.
 *
 * In single precision it takes three real products in place of four:
 *     A B^T = (Ar Br^T - Ai Bi^T) + j ((Ar + Ai) (Br + Bi)^T - Ar Br^T - Ai Bi^T)
 * That costs the smaller part of each entry some accuracy, which refinement restores. */
#ifndef DENSE_UPDATE_H
#define DENSE_UPDATE_H

#include "panels.h"

/* The tiles of one panel as their real parts, imaginary parts and sums; NULL in double precision.
 */
typedef struct split_panel {
    size_t width;
    float *tiles, *products; /* the products are each thread's scratch */
} split_panel;

mom_status split_panel_create(mom_scope *scope, const panels *layout, split_panel *split);
void split_tile(const split_panel *split, size_t row, mom_matrix tile);

/* `a` and `b` are the tiles that were split as `row` and `column`. */
void subtract_outer_product(const split_panel *split, size_t row, size_t column, mom_matrix a,
                            mom_matrix b, mom_matrix c);

#endif
