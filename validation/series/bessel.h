/* Bessel functions of complex argument, for the series. They share no code with the solver. */
#ifndef SERIES_BESSEL_H
#define SERIES_BESSEL_H

#include <momkit/scope.h>

/* J_n and Y_n with their derivatives, for n from 0 to count - 1. Y is infinite where it overflows.
 */
typedef struct bessel_table {
    mom_complex *j, *y, *dj, *dy;
} bessel_table;

mom_status cylinder_functions(mom_scope *scope, size_t count, mom_complex z, bessel_table *table);

/* The same for Riccati's functions x j_n(x) and x y_n(x). */
mom_status riccati_functions(mom_scope *scope, size_t count, double x, bessel_table *table);

/* How many terms a series needs for a body of electrical radius x. */
size_t series_terms(double x);

#endif
