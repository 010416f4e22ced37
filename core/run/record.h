/* run.json. */
#ifndef MOM_CORE_RECORD_H
#define MOM_CORE_RECORD_H

#include "run/solve.h"

typedef struct run_record {
    const mom_problem *problem;
    const solve_figures *figures; /* by frequency */
    mom_run_summary summary;
    unsigned processes;
} run_record;

/* Fills in the summary's times, memory, residual and method from the figures. */
void sum_figures(run_record *record);

mom_status write_run_json(buffer *out, const run_record *record);

#endif
