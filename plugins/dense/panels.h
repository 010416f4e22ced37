/* A square matrix in panels of columns. Of a symmetric one, each panel starts at its diagonal tile,
 * so that only one triangle is stored and touched. */
#ifndef DENSE_PANELS_H
#define DENSE_PANELS_H

#include <momkit/linear.h>

typedef struct panels {
    size_t order, width, count;
    bool symmetric;
    mom_precision precision;
    char *data;
} panels;

panels panel_layout(size_t order, bool symmetric, mom_precision precision);
double panel_bytes(const panels *layout);
mom_status allocate_panels(mom_scope *scope, panels *layout);

/* Panel k from its first stored row on. */
mom_matrix panel(const panels *a, size_t k);

/* The same from row `first` of the matrix on, at most `rows` of them. */
mom_matrix panel_rows(const panels *a, size_t k, size_t first, size_t rows);

mom_status fill_panels(mom_scope *scope, const mom_operator *matrix, const panels *a);

/* residuals -= A solutions */
void subtract_product(const panels *a, mom_matrix solutions, mom_matrix residuals);

#endif
