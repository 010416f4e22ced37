#include "update.h"

#include <cblas.h>
#include <omp.h>

mom_status split_panel_create(mom_scope *scope, const panels *layout, split_panel *split) {
    const size_t each = 3 * layout->width * layout->width;
    *split = (split_panel){.width = layout->width};
    if (layout->precision == MOM_DOUBLE || layout->count < 3)
        return MOM_OK;
    MOM_NEW(scope, split->tiles, each * layout->count);
    MOM_NEW(scope, split->products,
            each * mom_max(mom_thread_count(scope), (size_t)omp_get_num_threads()));
    return MOM_OK;
}

void split_tile(const split_panel *split, size_t row, mom_matrix tile) {
    const size_t area = split->width * split->width;
    for (size_t j = 0; split->tiles && j < tile.columns; j++) {
        const float *restrict from = mom_columns(tile, j, 1).data;
        float *restrict to = split->tiles + 3 * area * row + j * tile.rows;
        for (size_t i = 0; i < tile.rows; i++)
            to[i] = from[2 * i], to[area + i] = from[2 * i + 1],
            to[2 * area + i] = from[2 * i] + from[2 * i + 1];
    }
}

void subtract_outer_product(const split_panel *split, size_t row, size_t column, mom_matrix a,
                            mom_matrix b, mom_matrix c) {
    const int rows = (int)c.rows, columns = (int)c.columns, inner = (int)a.columns;
    if (!split->tiles) {
        mom_multiply("NT", -1, a, b, 1, c);
        return;
    }
    const size_t area = split->width * split->width;
    float *products = split->products + 3 * area * (size_t)omp_get_thread_num();
    for (size_t part = 0; part < 3; part++) {
        const float *left = split->tiles + (3 * row + part) * area,
                    *right = split->tiles + (3 * column + part) * area;
        if (row == column)
            cblas_ssyrk(CblasColMajor, CblasLower, CblasNoTrans, rows, inner, 1, left, rows, 0,
                        products + part * area, rows);
        else
            cblas_sgemm(CblasColMajor, CblasNoTrans, CblasTrans, rows, columns, inner, 1, left,
                        rows, right, columns, 0, products + part * area, rows);
    }
    for (size_t j = 0; j < c.columns; j++) {
        const float *restrict real = products + j * c.rows, *restrict imaginary = real + area,
                              *restrict sum = imaginary + area;
        float *restrict to = mom_columns(c, j, 1).data;
        for (size_t i = row == column ? j : 0; i < c.rows; i++) {
            to[2 * i] -= real[i] - imaginary[i];
            to[2 * i + 1] -= sum[i] - real[i] - imaginary[i];
        }
    }
}
