/* What each function of an element does to its charge. */
#ifndef MOM_CORE_CHARGES_H
#define MOM_CORE_CHARGES_H

#include "space/space.h"

/* Adding the element's interior functions, times `correction`, to a function makes its charge
 * uniform. For an interior function that means none at all, so the sum is a loop. Where that cannot
 * be done, the function has a charge of its own. */
typedef struct function_charge {
    double flux; /* out of the element */
    bool own_charge;
    const double *correction; /* by function of the element */
} function_charge;

/* One for each function of each element, in the order of `first_function`. */
mom_status analyse_charges(mom_scope *scope, const mom_space *space, function_charge **charges);

#endif
