/* The parallel loop that all threading goes through. */
#include "base/context.h"
#include "base/machine.h"

#include <cblas.h>
#include <omp.h>

unsigned mom_thread_count(const mom_scope *scope) {
    return context_of(scope)->settings.threads;
}

blas_threads set_blas_threads(blas_threads wanted) {
    const blas_threads previous = {openblas_get_num_threads(), omp_get_max_threads()};
    if (openblas_get_parallel() == OPENBLAS_THREAD)
        openblas_set_num_threads(wanted.pool);
    omp_set_num_threads(wanted.openmp);
    return previous;
}

static mom_status run_in_turn(mom_scope *scope, const char *phase, size_t count, mom_job job,
                              void *state) {
    for (size_t i = 0; i < count; i++) {
        MOM_TRY(job(state, i));
        if (phase)
            MOM_TRY(mom_progress(scope, phase, (double)(i + 1) / (double)count));
    }
    return MOM_OK;
}

static mom_status run_together(mom_scope *scope, const char *phase, size_t count, mom_job job,
                               void *state) {
    _Atomic mom_status outcome = MOM_OK;
    _Atomic size_t finished = 0;
#pragma omp parallel for schedule(dynamic) num_threads(mom_thread_count(scope))
    for (size_t i = 0; i < count; i++) {
        if (outcome != MOM_OK)
            continue;
        mom_status status = job(state, i);
        if (status == MOM_OK && phase)
            status = mom_progress(scope, phase, (double)++finished / (double)count);
        if (status != MOM_OK)
            outcome = status;
    }
    return outcome;
}

mom_status mom_parallel_for(mom_scope *scope, const char *phase, size_t count, mom_job job,
                            void *state) {
    if (omp_in_parallel())
        return run_in_turn(scope, phase, count, job, state);
    /* A pool of BLAS threads would fight ours for the cores. */
    const blas_threads previous = set_blas_threads((blas_threads){1, 1});
    const mom_status status = count > 1 ? run_together(scope, phase, count, job, state)
                                        : run_in_turn(scope, phase, count, job, state);
    set_blas_threads(previous);
    return status;
}
