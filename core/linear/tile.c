/* Factors of a small matrix. LAPACK gives a symmetric one as P L B L^T P^T, with blocks of one or
 * two rows in B. For each block there is a T with T B T^T = 1, which makes the factor P L T^-1. */
#include <cblas.h>
#include <lapacke.h>
#include <momkit/linear.h>

static mom_complex entry_of(mom_matrix a, size_t i, size_t j) {
    const size_t at = i + j * a.stride;
    return a.precision == MOM_SINGLE ? ((const float complex *)a.data)[at]
                                     : ((const double complex *)a.data)[at];
}

static void set_entry(mom_matrix a, size_t i, size_t j, mom_complex value) {
    if (a.precision == MOM_SINGLE)
        ((float complex *)a.data)[i + j * a.stride] = (float complex)value;
    else
        ((double complex *)a.data)[i + j * a.stride] = value;
}

/* The rows of T for the block [a b; b c]. Its b dominates, so one of (1, +-1) is a safe first row.
 */
static void root_of_pair(mom_complex a, mom_complex b, mom_complex c, mom_complex *rows) {
    const double sign = cabs(a + c + 2 * b) >= cabs(a + c - 2 * b) ? 1 : -1;
    const mom_complex first = a + c + 2 * sign * b, ratio = (a - c) / first;
    const mom_complex scales[] = {1 / csqrt(first),
                                  1 / csqrt(a + c - 2 * sign * b - ratio * (a - c))};
    rows[0] = scales[0];
    rows[1] = scales[0] * sign;
    rows[2] = scales[1] * (1 - ratio);
    rows[3] = scales[1] * (-1 - ratio) * sign;
}

static mom_status factor_symmetric(mom_scope *scope, mom_tile *tile, lapack_int *info) {
    const mom_matrix a = tile->factors;
    const lapack_int n = (lapack_int)a.rows, room = 64 * n;
    mom_complex *work; /* LAPACK's, then the blocks' lower entries */
    MOM_NEW(scope, tile->roots, 2 * a.rows);
    MOM_NEW(scope, work, (size_t)room + a.rows);
    const mom_matrix below = mom_matrix_of(work + room, a.rows, 1, a.precision);
    *info = a.precision == MOM_SINGLE
                ? LAPACKE_csytrf_rk_work(LAPACK_COL_MAJOR, 'L', n, a.data, (lapack_int)a.stride,
                                         below.data, tile->pivots, (void *)work, room)
                : LAPACKE_zsytrf_rk_work(LAPACK_COL_MAJOR, 'L', n, a.data, (lapack_int)a.stride,
                                         below.data, tile->pivots, work, room);
    for (size_t i = 0; *info == 0 && i < a.rows; i += tile->pivots[i] < 0 ? 2 : 1)
        if (tile->pivots[i] < 0)
            root_of_pair(entry_of(a, i, i), entry_of(below, i, 0), entry_of(a, i + 1, i + 1),
                         tile->roots + 2 * i);
        else
            tile->roots[2 * i] = 1 / csqrt(entry_of(a, i, i));
    mom_free(work);
    return MOM_OK;
}

mom_status mom_tile_factor(mom_scope *scope, mom_matrix a, bool symmetric, mom_tile *tile) {
    const lapack_int n = (lapack_int)a.rows;
    lapack_int info = 0;
    *tile = (mom_tile){.factors = a, .symmetric = symmetric};
    MOM_NEW(scope, tile->pivots, a.rows);
    if (symmetric)
        MOM_TRY(factor_symmetric(scope, tile, &info));
    else if (a.precision == MOM_SINGLE)
        info =
            LAPACKE_cgetrf_work(LAPACK_COL_MAJOR, n, n, a.data, (lapack_int)a.stride, tile->pivots);
    else
        info =
            LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, a.data, (lapack_int)a.stride, tile->pivots);
    if (info != 0)
        return MOM_FAIL(scope, MOM_NUMERICAL,
                        "the matrix is singular; look for parts that lie on top of each other");
    return MOM_OK;
}

/* Rows of x, or its columns, so that one piece of code serves both sides. */
typedef struct lines {
    mom_matrix x;
    bool columns;
} lines;

static size_t line_length(lines all) {
    return all.columns ? all.x.rows : all.x.columns;
}

static mom_complex line_entry(lines all, size_t line, size_t k) {
    return all.columns ? entry_of(all.x, k, line) : entry_of(all.x, line, k);
}

static void set_line_entry(lines all, size_t line, size_t k, mom_complex value) {
    set_entry(all.x, all.columns ? k : line, all.columns ? line : k, value);
}

static void *line_start(lines all, size_t line) {
    return (all.columns ? mom_columns(all.x, line, 1) : mom_rows(all.x, line, 1)).data;
}

static void permute(const mom_tile *tile, lines all, bool backward) {
    const size_t n = tile->factors.rows;
    const int step = all.columns ? 1 : (int)all.x.stride;
    for (size_t turn = 0; turn < n; turn++) {
        const size_t i = backward ? n - 1 - turn : turn, other = (size_t)abs(tile->pivots[i]) - 1;
        if (other != i)
            (all.x.precision == MOM_SINGLE ? cblas_cswap : cblas_zswap)(
                (int)line_length(all), line_start(all, i), step, line_start(all, other), step);
    }
}

static void apply_roots(const mom_tile *tile, lines all, bool transposed) {
    for (size_t i = 0; i < tile->factors.rows; i += tile->pivots[i] < 0 ? 2 : 1) {
        const mom_complex *t = tile->roots + 2 * i;
        if (tile->pivots[i] > 0) {
            for (size_t k = 0; k < line_length(all); k++)
                set_line_entry(all, i, k, t[0] * line_entry(all, i, k));
            continue;
        }
        for (size_t k = 0; k < line_length(all); k++) {
            const mom_complex a = line_entry(all, i, k), b = line_entry(all, i + 1, k);
            set_line_entry(all, i, k, t[0] * a + t[transposed ? 2 : 1] * b);
            set_line_entry(all, i + 1, k, t[transposed ? 1 : 2] * a + t[3] * b);
        }
    }
}

static void solve_triangle(mom_matrix a, enum CBLAS_UPLO half, enum CBLAS_TRANSPOSE operation,
                           lines all) {
    const float complex one_single = 1;
    const double complex one_double = 1;
    const bool single = a.precision == MOM_SINGLE;
    (single ? cblas_ctrsm : cblas_ztrsm)(CblasColMajor, all.columns ? CblasRight : CblasLeft, half,
                                         operation, half == CblasLower ? CblasUnit : CblasNonUnit,
                                         (int)all.x.rows, (int)all.x.columns,
                                         single ? (const void *)&one_single : &one_double, a.data,
                                         (int)a.stride, all.x.data, (int)all.x.stride);
}

void mom_tile_apply(const mom_tile *tile, mom_tile_solve which, mom_matrix x) {
    const lines all = {x, which == MOM_SOLVE_U_RIGHT};
    if (x.rows == 0 || x.columns == 0)
        return;
    if (!tile->symmetric && which != MOM_SOLVE_L) {
        solve_triangle(tile->factors, CblasUpper, which == MOM_SOLVE_UT ? CblasTrans : CblasNoTrans,
                       all);
    } else if (which == MOM_SOLVE_U) {
        apply_roots(tile, all, true);
        solve_triangle(tile->factors, CblasLower, CblasTrans, all);
        permute(tile, all, true);
    } else { /* L^-1 x; for a symmetric matrix U^-T is the same, and x U^-1 is its transpose */
        permute(tile, all, false);
        solve_triangle(tile->factors, CblasLower, all.columns ? CblasTrans : CblasNoTrans, all);
        if (tile->symmetric)
            apply_roots(tile, all, false);
    }
}
