/* An integral operator, and the pieces that its blocks are made from. */
#ifndef MOM_CORE_INTEGRAL_H
#define MOM_CORE_INTEGRAL_H

#include "assembly/assembler.h"

typedef struct integral {
    const mom_assembler *assembler;
    mom_terms terms;
    bool symmetric;
    unsigned components[2]; /* of the two channels of `samples` */
    rule centroid[3];       /* by shape */
} integral;

/* A source element, or its mirror image. */
typedef struct source_element {
    uint32_t index;
    const patch *shape;
    bool image;
} source_element;

/* What multiplies the second channel: 0 if the pair has none. */
mom_complex gradient_factor(const integral *op, size_t source);

/* Write one element's samples: a test element's into one lane. The arrays must have room. */
void sample_test(const integral *op, size_t element, const rule *points, size_t lane,
                 const samples *into);
void sample_source(const integral *op, source_element source, const rule *points,
                   const samples *into);

/* The entries of a touching or nearly touching pair, by source function and then test function.
 * `work` has room for near_work_size() numbers. */
size_t near_work_size(const integral *op);
void near_pair(const integral *op, size_t test, source_element source, double *work,
               mom_complex *entries);

/* Adds factor <f_i, f_j> over one element to entries[j * functions + i]. */
void add_gram(const mom_assembler *assembler, size_t element, mom_complex factor,
              mom_complex *entries);

mom_status fill_block(const void *state, const mom_block *block);

#endif
