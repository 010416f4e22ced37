/* Iterative refinement, and inverse iteration. */
#include <momkit/linear.h>
#include <string.h>

enum {
    MAX_STEPS = 12
};

/* Refinement has stalled when a step gains less than this. */
static const double LEAST_GAIN = 3;

typedef struct refiner {
    const mom_inverse *inverse;
    mom_matrix given, solutions;  /* in the caller's order */
    mom_matrix residuals, active; /* of the columns that are still worked on, packed to the front */
    size_t *origin;               /* of each of those */
} refiner;

static mom_complex *column(mom_matrix a, size_t j) {
    return mom_columns(a, j, 1).data;
}

static mom_status correct(refiner *r) {
    MOM_TRY(r->inverse->apply(r->inverse->state, r->residuals));
    for (size_t j = 0; j < r->residuals.columns; j++) {
        mom_complex *x = column(r->solutions, r->origin[j]);
        const mom_complex *step = column(r->residuals, j);
        for (size_t i = 0; i < r->given.rows; i++)
            x[i] += step[i];
        mom_matrix_copy(mom_columns(r->solutions, r->origin[j], 1), 1,
                        mom_columns(r->active, j, 1));
        mom_matrix_copy(mom_columns(r->given, r->origin[j], 1), 1, mom_columns(r->residuals, j, 1));
    }
    return r->inverse->subtract_product(
        r->inverse->state, mom_columns(r->active, 0, r->residuals.columns), r->residuals);
}

/* Drops the columns that are done, and keeps the largest of their residuals in `settled`. */
static void drop_settled(refiner *r, double limit, double *settled) {
    size_t kept = 0;
    for (size_t j = 0; j < r->residuals.columns; j++) {
        const double norm = mom_matrix_norm(mom_columns(r->residuals, j, 1));
        if (norm <= limit) {
            *settled = fmax(*settled, norm);
            continue;
        }
        mom_matrix_copy(mom_columns(r->residuals, j, 1), 1, mom_columns(r->residuals, kept, 1));
        r->origin[kept++] = r->origin[j];
    }
    r->residuals.columns = kept;
}

mom_status mom_refine(mom_scope *scope, const mom_inverse *inverse, double tolerance,
                      double reference, mom_matrix columns, double *residual) {
    mom_scope *work;
    mom_complex *room;
    const size_t each = columns.rows * columns.columns;
    refiner r = {.inverse = inverse, .given = columns};
    MOM_TRY(mom_scope_open(scope, &work));
    MOM_NEW(work, room, 3 * each);
    MOM_NEW(work, r.origin, columns.columns);
    r.solutions = mom_matrix_of(room, columns.rows, columns.columns, MOM_DOUBLE);
    r.residuals = mom_matrix_of(room + each, columns.rows, columns.columns, MOM_DOUBLE);
    r.active = mom_matrix_of(room + 2 * each, columns.rows, columns.columns, MOM_DOUBLE);
    mom_matrix_copy(columns, 1, r.residuals);
    for (size_t j = 0; j < columns.columns; j++)
        r.origin[j] = j;

    double settled = 0, worst = INFINITY;
    for (unsigned step = 0; step < MAX_STEPS && r.residuals.columns > 0; step++) {
        const double before = worst;
        MOM_TRY(correct(&r));
        drop_settled(&r, tolerance * reference, &settled);
        worst = mom_largest_column(r.residuals);
        if (!(worst * LEAST_GAIN < before))
            break;
    }
    if (r.residuals.columns == 0)
        mom_matrix_copy(r.solutions, 1, columns);
    *residual = isnan(worst) ? INFINITY : reference > 0 ? fmax(worst, settled) / reference : 0;
    mom_scope_close(work);
    return MOM_OK;
}

/* For a symmetric matrix the conjugate between the steps makes this a power iteration on A^-H A^-1.
 */
mom_status mom_inverse_norm(mom_scope *scope, const mom_inverse *inverse, double *norm) {
    mom_complex *values;
    MOM_NEW(scope, values, inverse->order);
    const mom_matrix x = mom_matrix_of(values, inverse->order, 1, MOM_DOUBLE);
    uint64_t random = 1;
    for (size_t i = 0; i < inverse->order; i++) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        values[i] = CMPLX(random >> 63 ? 1 : -1, random >> 62 & 1 ? 1 : -1);
    }
    for (unsigned step = 0; step < 2; step++) {
        const double scale = 1 / mom_matrix_norm(x);
        for (size_t i = 0; i < inverse->order; i++)
            values[i] = scale * conj(values[i]);
        MOM_TRY(inverse->apply(inverse->state, x));
    }
    *norm = mom_matrix_norm(x);
    mom_free(values);
    return MOM_OK;
}
