/* The scatterer as flat pieces with the currents at their corners, for drawing. */
#ifndef MOM_CORE_FACETS_H
#define MOM_CORE_FACETS_H

#include "fields/solution.h"

/* Elements share no points, since currents jump between them. */
typedef struct facets {
    size_t point_count, cell_count, corner_count;
    mom_vec3 *points;
    surface_value *values;
    uint32_t *corners;
    uint32_t *ends; /* where each cell's corners end */
} facets;

/* Curved elements and those of higher order are cut into several cells. */
mom_status make_facets(mom_scope *scope, const mom_solution *solution, facets *all);

mom_status add_facet(mom_scope *scope, facets *all, size_t count, const uint32_t *corners);

#endif
