#include "bessel.h"

#include <math.h>

size_t series_terms(double x) {
    return (size_t)(x + 6 * cbrt(x)) + 9;
}

/* Miller's method: the recurrence f_(n-1) = 2 (n + shift) / z f_n - f_(n+1), run downward from far
 * beyond the last order, gives the regular solution up to a factor. Returns the length of `f`. */
static mom_status regular_solution(mom_scope *scope, size_t count, mom_complex z, double shift,
                                   mom_complex **f, size_t *length) {
    *length = mom_max(count, (size_t)cabs(z)) + (size_t)(12 * cbrt(cabs(z))) + 24;
    MOM_NEW(scope, *f, *length + 1);
    (*f)[*length - 1] = 1;
    for (size_t n = *length - 1; n > 0; n--) {
        (*f)[n - 1] = 2 * ((double)n + shift) / z * (*f)[n] - (*f)[n + 1];
        if (cabs((*f)[n - 1]) > 1e100)
            for (size_t m = n - 1; m < *length && (*f)[m] != 0; m++)
                (*f)[m] *= 1e-100;
    }
    return MOM_OK;
}

/* Y upward from its first two orders, and both derivatives: f_n' = (n + 2 shift) / z f_n - f_(n+1).
 */
static mom_status complete(mom_scope *scope, size_t count, mom_complex z, double shift,
                           const mom_complex first_y[2], bessel_table *table) {
    MOM_NEW(scope, table->y, count + 2);
    MOM_NEW(scope, table->dj, count);
    MOM_NEW(scope, table->dy, count);
    table->y[0] = first_y[0], table->y[1] = first_y[1];
    for (size_t n = 1; n < count; n++)
        table->y[n + 1] = cabs(table->y[n]) < 1e140
                              ? 2 * ((double)n + shift) / z * table->y[n] - table->y[n - 1]
                              : INFINITY;
    for (size_t n = 0; n < count; n++) {
        table->dj[n] = ((double)n + 2 * shift) / z * table->j[n] - table->j[n + 1];
        table->dy[n] = ((double)n + 2 * shift) / z * table->y[n] - table->y[n + 1];
    }
    return MOM_OK;
}

/* J is scaled by exp(jz) = J_0 + 2 sum j^n J_n, which does not cancel for Im z <= 0. Y_0 follows
 * from Neumann's series, and Y_1 from the same series differentiated. */
mom_status cylinder_functions(mom_scope *scope, size_t count, mom_complex z, bessel_table *table) {
    size_t length;
    MOM_TRY(regular_solution(scope, count, z, 0, &table->j, &length));
    mom_complex *j = table->j, sum = j[0], turn = 1;
    for (size_t n = 1; n < length; n++)
        sum += 2 * (turn *= CMPLX(0, 1)) * j[n];
    const mom_complex scale = cexp(CMPLX(0, 1) * z) / sum,
                      logarithm = clog(z / 2) + 0.57721566490153286;
    for (size_t n = 0; n < length; n++)
        j[n] *= scale;
    mom_complex y[2] = {logarithm * j[0], logarithm * j[1] - j[0] / z};
    for (size_t m = 1; 2 * m < length; m++) {
        const double weight = (m % 2 ? 1.0 : -1.0) / (double)m;
        y[0] += 2 * weight * j[2 * m];
        y[1] -= weight * (j[2 * m - 1] - j[2 * m + 1]);
    }
    return complete(scope, count, z, 0, (const mom_complex[]){2 / MOM_PI * y[0], 2 / MOM_PI * y[1]},
                    table);
}

mom_status riccati_functions(mom_scope *scope, size_t count, double x, bessel_table *table) {
    size_t length;
    MOM_TRY(regular_solution(scope, count, x, 0.5, &table->j, &length));
    const mom_complex *j = table->j;
    const mom_complex scale =
        cabs(j[0]) > cabs(j[1]) ? sin(x) / j[0] : (sin(x) / x - cos(x)) / j[1];
    for (size_t n = 0; n < length; n++)
        table->j[n] *= scale;
    return complete(scope, count, x, 0.5, (const mom_complex[]){-cos(x), -cos(x) / x - sin(x)},
                    table);
}
