/* VTK's XML format for unstructured grids, which ParaView reads. */
#ifndef MOM_CORE_VTU_H
#define MOM_CORE_VTU_H

#include "fields/solution.h"

mom_status write_current_vtu(buffer *out, const mom_solution *solution);

/* With `columns`, the points are the rows of a line or a plane grid. `magnetic` may be NULL. */
mom_status write_field_vtu(buffer *out, mom_point_list points, size_t columns,
                           const mom_cvec3 *electric, const mom_cvec3 *magnetic);

#endif
