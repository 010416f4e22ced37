/* Operators on combinations of unknowns. */
#include "assembly/combine.h"

#include "assembly/arena.h"

#include <stdlib.h>
#include <string.h>

typedef struct combined {
    mom_scope *scope;
    mom_operator matrix;
    mom_combination combination;
} combined;

/* The old unknowns that some new ones are made of. */
typedef struct ingredients {
    size_t count;
    uint32_t *unknowns; /* sorted */
    uint32_t *position; /* in `unknowns`, of each entry of each new unknown in turn */
} ingredients;

static int by_index(const void *a, const void *b) {
    const uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

static mom_status find_ingredients(const mom_combination *c, arena *scratch, size_t count,
                                   const uint32_t *wanted, ingredients *found) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += c->start[wanted[i] + 1] - c->start[wanted[i]];
    ARENA_NEW(scratch, found->unknowns, total);
    ARENA_NEW(scratch, found->position, total);
    for (size_t i = 0, at = 0; i < count; i++)
        for (size_t k = c->start[wanted[i]]; k < c->start[wanted[i] + 1]; k++, at++)
            found->unknowns[at] = found->position[at] = c->index[k];
    qsort(found->unknowns, total, sizeof(uint32_t), by_index);
    found->count = 0;
    for (size_t i = 0; i < total; i++)
        if (i == 0 || found->unknowns[i] != found->unknowns[i - 1])
            found->unknowns[found->count++] = found->unknowns[i];
    for (size_t i = 0; i < total; i++) {
        const uint32_t *match =
            bsearch(&found->position[i], found->unknowns, found->count, sizeof(uint32_t), by_index);
        found->position[i] = (uint32_t)(match - found->unknowns);
    }
    return MOM_OK;
}

/* Combines the rows of one old column. */
static void combine_rows(const mom_combination *c, const mom_block *block, const ingredients *rows,
                         const mom_complex *old, mom_complex *out) {
    const uint32_t *position = rows->position;
    for (size_t i = 0; i < block->row_count; i++) {
        mom_complex sum = 0;
        for (size_t k = c->start[block->rows[i]]; k < c->start[block->rows[i] + 1]; k++)
            sum += c->value[k] * old[*position++];
        out[i] = sum;
    }
}

static mom_status fill_through(const combined *op, arena *scratch, const mom_block *block) {
    const mom_combination *c = &op->combination;
    ingredients rows, columns;
    MOM_TRY(find_ingredients(c, scratch, block->row_count, block->rows, &rows));
    if (block->rows == block->columns && block->row_count == block->column_count)
        columns = rows;
    else
        MOM_TRY(find_ingredients(c, scratch, block->column_count, block->columns, &columns));
    mom_complex *old, *mixed;
    ARENA_NEW(scratch, old, rows.count * columns.count);
    ARENA_NEW(scratch, mixed, rows.count);
    const mom_block inner = {rows.count,       columns.count, rows.unknowns,
                             columns.unknowns, old,           rows.count};
    MOM_TRY(op->matrix.fill(op->matrix.state, &inner));
    const uint32_t *position = columns.position;
    for (size_t j = 0; j < block->column_count; j++) {
        memset(mixed, 0, rows.count * sizeof *mixed);
        for (size_t k = c->start[block->columns[j]]; k < c->start[block->columns[j] + 1];
             k++, position++)
            for (size_t i = 0; i < rows.count; i++)
                mixed[i] += c->value[k] * old[i + *position * rows.count];
        combine_rows(c, block, &rows, mixed, block->values + j * block->stride);
    }
    return MOM_OK;
}

static mom_status fill_combined(const void *state, const mom_block *block) {
    const combined *op = state;
    arena scratch = {0};
    return arena_finish(&scratch, op->scope, fill_through(op, &scratch, block));
}

mom_status mom_operator_combine(mom_scope *scope, const mom_operator *matrix,
                                const mom_combination *combination, mom_operator *result) {
    combined *op;
    mom_box *boxes;
    MOM_NEW(scope, op, 1);
    MOM_NEW(scope, boxes, combination->new_count);
    *op = (combined){scope, *matrix, *combination};
    for (size_t j = 0; j < combination->new_count; j++) {
        boxes[j] = mom_empty_box();
        for (size_t k = combination->start[j]; k < combination->start[j + 1]; k++)
            boxes[j] = mom_box_union(boxes[j], matrix->boxes[combination->index[k]]);
    }
    *result = (mom_operator){combination->new_count, op->matrix.symmetric, boxes, fill_combined,
                             .state = op};
    return MOM_OK;
}

void restrict_to_combination(const mom_combination *c, const mom_complex *column,
                             mom_complex *result) {
    for (size_t j = 0; j < c->new_count; j++) {
        result[j] = 0;
        for (size_t k = c->start[j]; k < c->start[j + 1]; k++)
            result[j] += c->value[k] * column[c->index[k]];
    }
}

void expand_combination(const mom_combination *c, const mom_complex *solution,
                        mom_complex *coefficients) {
    memset(coefficients, 0, c->old_count * sizeof *coefficients);
    for (size_t j = 0; j < c->new_count; j++)
        for (size_t k = c->start[j]; k < c->start[j + 1]; k++)
            coefficients[c->index[k]] += c->value[k] * solution[j];
}
