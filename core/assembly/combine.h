/* Vectors on combinations of unknowns. */
#ifndef MOM_CORE_COMBINE_H
#define MOM_CORE_COMBINE_H

#include <momkit/assembly.h>

/* result = C^T column, for a right-hand side; and coefficients = C solution. */
void restrict_to_combination(const mom_combination *c, const mom_complex *column,
                             mom_complex *result);
void expand_combination(const mom_combination *c, const mom_complex *solution,
                        mom_complex *coefficients);

#endif
