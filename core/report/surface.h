/* The scatterer with its currents, as model.js draws it. */
#ifndef MOM_CORE_SURFACE_H
#define MOM_CORE_SURFACE_H

#include "base/print.h"
#include "fields/solution.h"

/* The piece of the first frequency that holds it. */
#define SURFACE_PIECE "surface.json"

mom_status write_surface(buffer *out, const mom_solution *solution);

#endif
