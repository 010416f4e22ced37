/* The inner loops, of which there is one set for each instruction set. */
#ifndef MOM_CORE_KERNELS_H
#define MOM_CORE_KERNELS_H

#include "quadrature/rules.h"
#include "space/patch.h"

#include <momkit/green.h>
#include <momkit/simd.h>

/* Quadrature points with the functions' weighted values, in two channels: the components that are
 * multiplied through G, and those through G'(R) / R. On the test side every number is LANES
 * numbers, one for each element of a pack. */
typedef struct samples {
    size_t points, functions;
    double *positions; /* by point and axis */
    double *values[2]; /* by point, function and component */
} samples;

/* Where one lane's result for one test function goes. */
typedef struct target_row {
    uint32_t offset, row; /* the offset is LANES * function + lane */
    double sign;
} target_row;

/* Where the results for one source function go. */
typedef struct target_column {
    mom_complex *values;
    size_t function;
    double sign;
} target_column;

typedef struct scatter_task {
    const double *result; /* of a far_task */
    size_t test_functions;
    const target_row *rows, *rows_end;
    const target_column *columns, *columns_end;
    double weight;
} scatter_task;

typedef struct far_task {
    const samples *test, *source;
    const mom_kernel *kernel;
    unsigned components[2]; /* of each channel; 0 drops the second */
    mom_complex factor[2];
    double *result; /* overwritten: complex, by source function, test function and lane */
} far_task;

/* The integral over one source element from one point, however near. */
typedef struct inner_plan {
    const patch *source;
    const mom_kernel *kernel;
    bool gradient, logarithmic;
    double digits;
    unsigned degree;        /* of the smooth part of the integrand */
    const line_rule *gauss; /* by number of points */
    const rule *plain;      /* suffices beyond `plain_distance` from the element's centre */
    double plain_distance;
} inner_plan;

/* Moments are by channel (G, then its gradient's x, y and z), real and imaginary part, and term of
 * the source's density. Potentials are likewise, with function and component in place of the term.
 * A segment has no gradient along z; that channel holds dG/dn' instead. */
enum {
    MAX_CHANNELS = 4,
    MAX_MOMENTS = 2 * MAX_CHANNELS * MAX_TERMS
};

static inline size_t channel_count(const inner_plan *plan) {
    return plan->gradient ? MAX_CHANNELS : 1;
}

/* Sums of weight[c][p] exp(j wave . r_p) over points p, for each of `count` complex weights. */
typedef struct radiation_task {
    mom_points points;
    size_t count;
    const double *re[3], *im[3];
} radiation_task;

typedef struct vector_kernels {
    void (*far_pairs)(const far_task *task);
    void (*scatter)(const scatter_task *task); /* adds results to a block */
    void (*moments)(const inner_plan *plan, mom_vec3 point, double *moments);
    void (*potentials)(const inner_plan *plan, const double *moments, double *potentials);
    void (*radiate)(const radiation_task *task, mom_vec3 wave, mom_complex *sums);
} vector_kernels;

MOM_ISA_DECLARE(const vector_kernels, kernel_table);

#endif
