/* A symmetric matrix is factored like Cholesky's, with pivoting inside the diagonal tiles only.
 * Nearly all the work is then matrix products, where LAPACK's own symmetric code runs at half their
 * speed. Refinement against the original matrix shows whether that much pivoting was enough. */
#include "factors.h"

#include "update.h"

double largest_diagonal(const panels *matrix) {
    double largest = 0;
    for (size_t i = 0; i < matrix->order; i++) {
        const mom_matrix entry =
            mom_columns(panel_rows(matrix, i / matrix->width, i, 1), i % matrix->width, 1);
        largest = fmax(largest, mom_matrix_norm(entry));
    }
    return largest;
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
    mom_matrix_copy(panel(e->original, k), e->f->scale, panel(&e->f->stored, k));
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
    *f = (factors){.stored = panel_layout(matrix->order, matrix->symmetric, precision),
                   .scale = 1 / largest_diagonal(matrix)};
    if (!isfinite(f->scale))
        f->scale = 1;
    MOM_TRY(
        mom_check_memory(parent, panel_bytes(&f->stored),
                         precision == MOM_DOUBLE ? "factoring in double precision" : "factoring"));
    MOM_TRY(mom_scope_open(parent, &f->scope));
    MOM_TRY(allocate_panels(f->scope, &f->stored));
    MOM_NEW(f->scope, f->tiles, f->stored.count);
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

mom_status apply_factors(const factors *f, mom_matrix columns) {
    const double size = mom_largest_column(columns), scale = size > 0 ? 1 / size : 1;
    char *room;
    MOM_NEW(f->scope, room, columns.rows * columns.columns * f->stored.precision);
    const mom_matrix x = mom_matrix_of(room, columns.rows, columns.columns, f->stored.precision);
    mom_matrix_copy(columns, scale, x);
    substitute(f, x);
    mom_matrix_copy(x, f->scale / scale, columns);
    mom_free(room);
    return MOM_OK;
}
