/* Checking that loops of points make one plate with holes. */
#ifndef GMSH_OUTLINE_H
#define GMSH_OUTLINE_H

#include <momkit/mesh.h>

typedef struct plate {
    size_t loop_count;
    mom_point_list *loops; /* the outline, then the holes, without repeated points */
    mom_vec3 normal;
    double area, diameter;
} plate;

mom_status make_plate(mom_scope *scope, const mom_options *options, mom_point_list outline,
                      mom_point_lists holes, plate *shape);

#endif
