/* Solving at one frequency: one factorization, all sources. */
#ifndef MOM_CORE_SOLVE_H
#define MOM_CORE_SOLVE_H

#include "run/problem.h"

/* What one frequency took, and how far its answer can be trusted. All doubles, to be stored by
 * table. */
typedef struct solve_figures {
    double fill_seconds, factor_seconds, solve_seconds;
    double residual, condition, matrix_bytes, rank;
    double supplied, radiated, absorbed, imbalance; /* for the source that balances worst */
    double peak_memory;
    const char *method;
} solve_figures;

/* Gets consecutive solutions. Nothing in `scope` outlives the call. */
typedef mom_status (*batch_visitor)(mom_scope *scope, const mom_solution *solutions, size_t count,
                                    void *user);

mom_status solve_frequency(mom_scope *scope, const mom_problem *problem, double frequency,
                           batch_visitor visit, void *user, solve_figures *figures);

#endif
