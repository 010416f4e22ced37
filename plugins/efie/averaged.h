/* An operator averaged with its transpose, as footnote 2 of Rao, Wilton and Glisson proposes. */
#ifndef EFIE_AVERAGED_H
#define EFIE_AVERAGED_H

#include <momkit/solver.h>

mom_status average_with_transpose(mom_scope *scope, mom_operator *matrix);

#endif
