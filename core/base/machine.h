/* What the machine offers: instruction sets, threads and memory. */
#ifndef MOM_CORE_MACHINE_H
#define MOM_CORE_MACHINE_H

#include <momkit/simd.h>

/* Settles the instruction set and the number of threads of a new root scope. */
mom_status machine_configure(mom_scope *root);

/* The memory that this process can still take, and what sets that limit. */
typedef struct memory_limit {
    double bytes;
    const char *cause;
} memory_limit;

memory_limit machine_available_memory(void);

double machine_resident_memory(void);

/* The most memory that the process has held, since it started or since the last restart. */
double machine_peak_memory(const mom_scope *scope);

/* Measures anew, as if the process still had only the `resident` bytes that it began with. */
void machine_restart_peak_memory(mom_scope *scope, double resident);

const char *machine_blas_core(void);

/* How many threads BLAS uses: a build on pthreads has its own pool, and one on OpenMP follows that.
 */
typedef struct blas_threads {
    int pool, openmp;
} blas_threads;

/* Returns the previous setting, to be put back. */
blas_threads set_blas_threads(blas_threads wanted);

#endif
