#include "quadrature/polynomial.h"

#include "quadrature/gauss.h"

#include <lapacke.h>
#include <string.h>

/* Gauss points in each direction; on the triangle, their barycentric blend, which is as well
 * spread. */
static mom_uv node_at(mom_shape shape, const line_rule *line, unsigned i, unsigned j) {
    if (shape != MOM_TRIANGLE)
        return (mom_uv){2 * line->x[i] - 1, shape == MOM_SEGMENT ? 0 : 2 * line->x[j] - 1};
    const double a = line->x[i], b = line->x[j], c = line->x[line->count - 1 - i - j];
    return (mom_uv){(1 + 2 * a - b - c) / 3, (1 + 2 * b - a - c) / 3};
}

mom_status interpolator_create(mom_scope *scope, mom_shape shape, unsigned degree,
                               interpolator *result) {
    const size_t count = result->count = polynomial_terms(shape, degree);
    double *vandermonde;
    MOM_NEW(scope, result->u, count);
    MOM_NEW(scope, result->v, count);
    MOM_NEW(scope, result->inverse, count * count);
    MOM_NEW(scope, vandermonde, count * count);
    line_rule line;
    gauss_rule(degree + 1, &line);
    size_t p = 0;
    for (unsigned j = 0; j < polynomial_rows(shape, degree); j++)
        for (unsigned i = 0; i < polynomial_row_length(shape, degree, j); i++, p++) {
            const mom_uv at = node_at(shape, &line, i, j);
            result->u[p] = at.u, result->v[p] = at.v;
            monomials(shape, degree, at, vandermonde + p * count);
            result->inverse[p * count + p] = 1;
        }
    /* Read by columns, both matrices are transposed, and so is the answer. */
    lapack_int pivots[MAX_TERMS];
    const lapack_int n = (lapack_int)count;
    if (LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, n, vandermonde, n, pivots, result->inverse, n) != 0)
        return MOM_FAIL(scope, MOM_NUMERICAL,
                        "LAPACK failed on a small, regular matrix; check the BLAS installation");
    mom_free(vandermonde);
    return MOM_OK;
}

void interpolate(const interpolator *fit, size_t width, const double *values,
                 double *coefficients) {
    memset(coefficients, 0, fit->count * width * sizeof *coefficients);
    for (size_t m = 0; m < fit->count; m++)
        for (size_t p = 0; p < fit->count; p++)
            for (size_t k = 0; k < width; k++)
                coefficients[m * width + k] +=
                    fit->inverse[m * fit->count + p] * values[p * width + k];
}
