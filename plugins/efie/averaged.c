#include "averaged.h"

typedef struct averaged {
    mom_scope *scope;
    mom_operator matrix;
} averaged;

static mom_status fill(const void *state, const mom_block *block) {
    const averaged *op = state;
    mom_block turned = {block->column_count, block->row_count, block->columns, block->rows, NULL,
                        block->column_count};
    MOM_NEW(op->scope, turned.values, block->row_count * block->column_count);
    MOM_TRY(op->matrix.fill(op->matrix.state, block));
    MOM_TRY(op->matrix.fill(op->matrix.state, &turned));
    for (size_t j = 0; j < block->column_count; j++)
        for (size_t i = 0; i < block->row_count; i++) {
            mom_complex *entry = &block->values[i + j * block->stride];
            *entry = 0.5 * (*entry + turned.values[j + i * turned.stride]);
        }
    mom_free(turned.values);
    return MOM_OK;
}

mom_status average_with_transpose(mom_scope *scope, mom_operator *matrix) {
    averaged *op;
    MOM_NEW(scope, op, 1);
    *op = (averaged){scope, *matrix};
    matrix->symmetric = true;
    matrix->fill = fill;
    matrix->state = op;
    return MOM_OK;
}
