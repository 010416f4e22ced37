/* Making a mesh fit to solve on. With `report`, each kind of repair raises one warning. */
#ifndef MOM_CORE_REPAIR_H
#define MOM_CORE_REPAIR_H

#include "mesh/mesh.h"

/* Joins nodes that coincide, to a tolerance relative to the edges at each. */
mom_status weld_nodes(mom_mesh *mesh, bool report);

/* Drops collapsed and repeated elements, and mends crossed and concave quadrilaterals. */
mom_status clean_elements(mom_mesh *mesh, bool report);

/* Splits the elements that have another's node in the middle of an edge, so that current crosses.
 */
mom_status stitch_hanging_nodes(mom_mesh *mesh);

/* Gives neighbours the same normal, outward on closed surfaces, and numbers those bodies. */
mom_status orient_mesh(mom_mesh *mesh);

#endif
