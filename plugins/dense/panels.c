#include "panels.h"

/* Elements on a block's outline are integrated again for its neighbours, so blocks are large. */
enum {
    MAX_WIDTH = 512,
    FILL_ROWS = 3072
};

panels panel_layout(size_t order, bool symmetric, mom_precision precision) {
    const size_t width = mom_min(MAX_WIDTH, (order / 320 + 2) * 64);
    return (panels){order, width, (order + width - 1) / width, symmetric, precision, NULL};
}

/* How many entries the panels before k have. */
static size_t panel_offset(const panels *a, size_t k) {
    return k * a->width * a->order -
           (a->symmetric && k > 0 ? k * (k - 1) / 2 * a->width * a->width : 0);
}

mom_matrix panel(const panels *a, size_t k) {
    const size_t left = a->order - k * a->width;
    return mom_matrix_of(a->data + panel_offset(a, k) * a->precision,
                         a->symmetric ? left : a->order, mom_min(a->width, left), a->precision);
}

mom_matrix panel_rows(const panels *a, size_t k, size_t first, size_t rows) {
    return mom_rows(panel(a, k), first - (a->symmetric ? k * a->width : 0),
                    mom_min(rows, a->order - first));
}

static size_t entry_count(const panels *a) {
    const size_t last = a->order - (a->count - 1) * a->width;
    return panel_offset(a, a->count - 1) + last * (a->symmetric ? last : a->order);
}

double panel_bytes(const panels *layout) {
    return (double)(entry_count(layout) * layout->precision);
}

mom_status allocate_panels(mom_scope *scope, panels *layout) {
    MOM_NEW(scope, layout->data, entry_count(layout) * layout->precision);
    return MOM_OK;
}

typedef struct fill_task {
    size_t panel, first_row, rows;
} fill_task;

typedef struct filling {
    const mom_operator *matrix;
    const panels *a;
    uint32_t *indices; /* 0, 1, 2, ... */
    fill_task *tasks;
    size_t count;
} filling;

static mom_status fill_one(void *state, size_t index) {
    const filling *f = state;
    const fill_task task = f->tasks[index];
    const mom_matrix values = panel_rows(f->a, task.panel, task.first_row, task.rows);
    const mom_block block = {values.rows,
                             values.columns,
                             f->indices + task.first_row,
                             f->indices + task.panel * f->a->width,
                             values.data,
                             values.stride};
    return f->matrix->fill(f->matrix->state, &block);
}

static mom_status plan_panel(mom_scope *scope, filling *f, size_t k) {
    const panels *a = f->a;
    size_t first = a->symmetric ? k * a->width : 0;
    if (a->symmetric) { /* the diagonal tile by itself, which the operator fills by symmetry */
        MOM_PUSH(scope, f->tasks, f->count, ((fill_task){k, first, a->width}));
        first = mom_min(first + a->width, a->order);
    }
    const size_t pieces = (a->order - first + FILL_ROWS - 1) / FILL_ROWS,
                 rows = pieces ? (a->order - first + pieces - 1) / pieces : 1;
    for (; first < a->order; first += rows)
        MOM_PUSH(scope, f->tasks, f->count, ((fill_task){k, first, rows}));
    return MOM_OK;
}

mom_status fill_panels(mom_scope *scope, const mom_operator *matrix, const panels *a) {
    filling f = {.matrix = matrix, .a = a};
    MOM_NEW(scope, f.indices, a->order);
    for (size_t i = 0; i < a->order; i++)
        f.indices[i] = (uint32_t)i;
    for (size_t k = 0; k < a->count; k++)
        MOM_TRY(plan_panel(scope, &f, k));
    return mom_parallel_for(scope, "fill", f.count, fill_one, &f);
}

void subtract_product(const panels *a, mom_matrix solutions, mom_matrix residuals) {
    for (size_t k = 0; k < a->count; k++) {
        const mom_matrix stored = panel(a, k);
        const size_t first = k * a->width, end = first + stored.columns;
        mom_multiply("NN", -1, stored, mom_rows(solutions, first, stored.columns), 1,
                     mom_rows(residuals, a->order - stored.rows, stored.rows));
        if (a->symmetric)
            mom_multiply("TN", -1, panel_rows(a, k, end, a->order),
                         mom_rows(solutions, end, a->order - end), 1,
                         mom_rows(residuals, first, stored.columns));
    }
}
