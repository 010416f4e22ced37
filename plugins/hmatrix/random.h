/* Repeatable random numbers (SplitMix64), so that a run gives the same answer every time. */
#ifndef HMATRIX_RANDOM_H
#define HMATRIX_RANDOM_H

#include <momkit/base.h>

static inline uint64_t next_random(uint64_t *state) {
    uint64_t z = *state += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

/* An index from one of `strata` equal parts of 0 ... count - 1; there are no more than `count`. */
static inline size_t stratified(uint64_t *state, size_t stratum, size_t strata, size_t count) {
    const size_t first = stratum * count / strata, end = (stratum + 1) * count / strata;
    return first + next_random(state) % mom_max(end - first, 1);
}

#endif
