#include "residual.h"

#include "random.h"

enum {
    GROUPS = 4,
    ROWS = 48, /* in a group */
    STRIP = 1024
};

typedef struct sampling {
    mom_scope *scope;
    const mom_operator *matrix;
    size_t count;
    uint32_t rows[GROUPS * ROWS];
    mom_matrix solved, residual;
} sampling;

static mom_status subtract_rows(void *state, size_t group) {
    const sampling *s = state;
    const size_t count = mom_min(ROWS, s->count - group * ROWS);
    uint32_t columns[STRIP];
    mom_matrix strip;
    MOM_TRY(new_matrix(s->scope, count, STRIP, MOM_DOUBLE, &strip));
    for (size_t first = 0; first < s->matrix->order; first += STRIP) {
        strip.columns = mom_min(STRIP, s->matrix->order - first);
        for (size_t j = 0; j < strip.columns; j++)
            columns[j] = (uint32_t)(first + j);
        const mom_block wanted = {count,   strip.columns, s->rows + group * ROWS,
                                  columns, strip.data,    strip.stride};
        MOM_TRY(s->matrix->fill(s->matrix->state, &wanted));
        mom_multiply("NN", -1, strip, mom_rows(s->solved, first, strip.columns), 1,
                     mom_rows(s->residual, group * ROWS, count));
    }
    mom_free(strip.data);
    return MOM_OK;
}

mom_status sample_residual(mom_scope *scope, const entries *all, mom_matrix given,
                           mom_matrix solved, double *length) {
    const size_t order = all->matrix->order;
    sampling s = {scope, all->matrix, mom_min(order, (size_t)GROUPS * ROWS), .solved = solved};
    uint64_t seed = 1;
    MOM_TRY(new_matrix(scope, s.count, given.columns, MOM_DOUBLE, &s.residual));
    /* In runs where the unknowns of an element cost as much as one. */
    const size_t run = is_coarse_grained(&all->tree) && s.count < order ? 6 : 1;
    for (size_t i = 0, first = 0; i < s.count; i++) {
        first = i % run ? first : run * stratified(&seed, i / run, s.count / run, order / run);
        s.rows[i] = all->tree.unknowns[first + i % run];
        mom_matrix_copy(mom_rows(given, s.rows[i], 1), 1, mom_rows(s.residual, i, 1));
    }
    MOM_TRY(mom_parallel_for(scope, NULL, (s.count + ROWS - 1) / ROWS, subtract_rows, &s));
    *length = mom_largest_column(s.residual) * sqrt((double)order / (double)s.count);
    mom_free(s.residual.data);
    return MOM_OK;
}
