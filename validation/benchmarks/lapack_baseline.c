/* Prints the seconds that LAPACK's zgetrf takes on a random matrix of the given order. */
#include <lapacke.h>
#include <momkit/momkit.h>
#include <momkit/text.h>
#include <stdio.h>

static mom_status time_factorization(mom_scope *scope, lapack_int order) {
    mom_complex *matrix;
    lapack_int *pivots, seed[] = {1, 2, 3, 5};
    MOM_NEW(scope, matrix, (size_t)order * (size_t)order);
    MOM_NEW(scope, pivots, (size_t)order);
    for (size_t column = 0; column < (size_t)order; column++)
        LAPACKE_zlarnv_work(2, seed, order, matrix + column * (size_t)order);
    const double start = mom_seconds();
    LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, order, order, matrix, order, pivots);
    printf("%.4f\n", mom_seconds() - start);
    return MOM_OK;
}

int main(int count, char **words) {
    int64_t order = 0;
    if (count != 2 || !mom_parse_integer(words[1], &order) || order < 1 || order > 1000000) {
        (void)fputs("usage: lapack-baseline ORDER\n", stderr);
        return 2;
    }
    mom_scope *scope;
    const bool failed = mom_open(NULL, &scope) || time_factorization(scope, (lapack_int)order);
    if (failed)
        (void)fprintf(stderr, "%s\n", mom_error_message(scope));
    mom_scope_close(scope);
    return failed;
}
