/* A symmetric matrix is factored like Cholesky's, with pivoting inside the diagonal tiles only.
 * Nearly all the work is then matrix products, where LAPACK's own symmetric code runs at half their
 * speed. Refinement against the original matrix shows whether that much pivoting was enough. */
#include "factors.h"

#include "update.h"

static void find_scales(const panels *matrix, double *scales) {
    double largest = 0;
    for (size_t i = 0; i < matrix->order; i++) {
        scales[i] = mom_matrix_norm(
            mom_columns(panel_rows(matrix, i / matrix->width, i, 1), i % matrix->width, 1));
        largest = fmax(largest, scales[i]);
    }
    for (size_t i = 0; i < matrix->order; i++)
        scales[i] = 1 / sqrt(scales[i] > 1e-20 * largest ? scales[i] : largest > 0 ? largest : 1);
}

/* Copies doubles, each multiplied by its row's scale and by `factor`, or its column's scale if
 * there is one. */
static void copy_scaled(mom_matrix from, const double *rows, const double *columns, double factor,
                        mom_matrix to) {
    for (size_t j = 0; j < from.columns; j++) {
        const mom_complex *in = mom_columns(from, j, 1).data;
        const double scale = columns ? columns[j] : factor;
        float complex *singles = mom_columns(to, j, 1).data;
        mom_complex *doubles = mom_columns(to, j, 1).data;
        if (to.precision == MOM_SINGLE)
            for (size_t i = 0; i < from.rows; i++)
                singles[i] = (float complex)(scale * rows[i] * in[i]);
        else
            for (size_t i = 0; i < from.rows; i++)
                doubles[i] = scale * rows[i] * in[i];
    }
}

typedef struct elimination {
    factors *f;
    const panels *original;
    size_t step;
    split_panel split;
    struct target {
        size_t row, column; /* of tiles */
    } * targets;
} elimination;

static mom_matrix tile_of(const panels *a, size_t row, size_t column) {
    return panel_rows(a, column, row * a->width, a->width);
}

static mom_status copy_panel(void *state, size_t k) {
    const elimination *e = state;
    const mom_matrix from = panel(e->original, k);
    copy_scaled(from, e->f->scales + e->original->order - from.rows,
                e->f->scales + k * e->original->width, 1, panel(&e->f->stored, k));
    return MOM_OK;
}

static mom_status divide_tile(void *state, size_t index) {
    const elimination *e = state;
    const size_t row = e->step + 1 + index;
    mom_tile_apply(&e->f->tiles[e->step], MOM_SOLVE_U_RIGHT, tile_of(&e->f->stored, row, e->step));
    split_tile(&e->split, row, tile_of(&e->f->stored, row, e->step));
    return MOM_OK;
}

/* The first target is the next diagonal tile, which is factored while the others are updated. */
static mom_status update_tile(void *state, size_t index) {
    const elimination *e = state;
    const struct target at = e->targets[index];
    const mom_matrix tile = tile_of(&e->f->stored, at.row, at.column);
    subtract_outer_product(&e->split, at.row, at.column, tile_of(&e->f->stored, at.row, e->step),
                           tile_of(&e->f->stored, at.column, e->step), tile);
    return index == 0 ? mom_tile_factor(e->f->scope, tile, true, &e->f->tiles[at.row]) : MOM_OK;
}

static mom_status eliminate(elimination *e) {
    mom_scope *scope = e->f->scope, *work;
    const panels *a = &e->f->stored;
    MOM_TRY(mom_scope_open(scope, &work));
    MOM_NEW(work, e->targets, a->count * a->count);
    MOM_TRY(split_panel_create(work, a, &e->split));
    MOM_TRY(mom_tile_factor(scope, tile_of(a, 0, 0), true, &e->f->tiles[0]));
    for (e->step = 0; e->step + 1 < a->count; e->step++) {
        size_t count = 0;
        MOM_TRY(mom_progress(scope, "factor", 1 - pow(1 - (double)e->step / (double)a->count, 3)));
        for (size_t column = e->step + 1; column < a->count; column++)
            for (size_t row = column; row < a->count; row++)
                e->targets[count++] = (struct target){row, column};
        MOM_TRY(mom_parallel_for(scope, NULL, a->count - e->step - 1, divide_tile, e));
        MOM_TRY(mom_parallel_for(scope, NULL, count, update_tile, e));
    }
    mom_scope_close(work);
    return MOM_OK;
}

mom_status factor_panels(mom_scope *parent, const panels *matrix, mom_precision precision,
                         factors *f) {
    *f = (factors){.stored = panel_layout(matrix->order, matrix->symmetric, precision)};
    MOM_TRY(
        mom_check_memory(parent, panel_bytes(&f->stored),
                         precision == MOM_DOUBLE ? "factoring in double precision" : "factoring"));
    MOM_TRY(mom_scope_open(parent, &f->scope));
    MOM_TRY(allocate_panels(f->scope, &f->stored));
    MOM_NEW(f->scope, f->tiles, f->stored.count);
    MOM_NEW(f->scope, f->scales, matrix->order);
    find_scales(matrix, f->scales);
    elimination e = {.f = f, .original = matrix};
    MOM_TRY(mom_parallel_for(parent, NULL, matrix->count, copy_panel, &e));
    if (matrix->symmetric)
        return eliminate(&e);
    MOM_TRY(mom_progress(parent, "factor", 0));
    return mom_tile_factor(f->scope,
                           mom_matrix_of(f->stored.data, matrix->order, matrix->order, precision),
                           false, f->tiles);
}

static void substitute(const factors *f, mom_matrix x) {
    const panels *a = &f->stored;
    if (!a->symmetric) {
        mom_tile_apply(f->tiles, MOM_SOLVE_L, x);
        mom_tile_apply(f->tiles, MOM_SOLVE_U, x);
        return;
    }
    for (size_t turn = 0; turn < 2 * a->count; turn++) { /* down the panels, and up again */
        const size_t k = turn < a->count ? turn : 2 * a->count - 1 - turn,
                     end = mom_min((k + 1) * a->width, a->order);
        const mom_matrix own = mom_rows(x, k * a->width, end - k * a->width),
                         rest = mom_rows(x, end, a->order - end);
        if (turn < a->count) {
            mom_tile_apply(&f->tiles[k], MOM_SOLVE_L, own);
            mom_multiply("NN", -1, panel_rows(a, k, end, a->order), own, 1, rest);
        } else {
            mom_multiply("TN", -1, panel_rows(a, k, end, a->order), rest, 1, own);
            mom_tile_apply(&f->tiles[k], MOM_SOLVE_U, own);
        }
    }
}

/* Solves the scaled system. The columns are brought to size 1, to suit the range of floats. */
static mom_status solve_scaled(void *state, mom_matrix columns) {
    const factors *f = state;
    const double size = mom_largest_column(columns), scale = size > 0 ? 1 / size : 1;
    char *room;
    MOM_NEW(f->scope, room, columns.rows * columns.columns * f->stored.precision);
    const mom_matrix x = mom_matrix_of(room, columns.rows, columns.columns, f->stored.precision);
    mom_matrix_copy(columns, scale, x);
    substitute(f, x);
    mom_matrix_copy(x, 1 / scale, columns);
    mom_free(room);
    return MOM_OK;
}

mom_status apply_factors(factors *f, mom_matrix columns) {
    copy_scaled(columns, f->scales, NULL, 1, columns);
    MOM_TRY(solve_scaled(f, columns));
    copy_scaled(columns, f->scales, NULL, 1, columns);
    return MOM_OK;
}

mom_status estimate_condition(factors *f, double *condition) {
    return mom_inverse_norm(
        f->scope, &(mom_inverse){sizeof(mom_inverse), f->stored.order, f, solve_scaled, NULL},
        condition);
}
