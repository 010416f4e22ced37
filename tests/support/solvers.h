/* Driving a solver through its interface alone. */
#ifndef TESTS_SOLVERS_H
#define TESTS_SOLVERS_H

#include "cases.h"

typedef struct solver_trial {
    mom_status status;
    mom_solver_report report;
    double residual; /* worked out here, from every entry */
} solver_trial;

/* Solves for `count` random right-hand sides. */
solver_trial try_solver(const char *yaml, const mom_operator *matrix, size_t count);

/* An operator on stored entries, whose unknowns stand in a row. */
mom_operator stored_operator(full_matrix entries);

#endif
