/* Between triangles and quadrilaterals. */
#include "mesh/refine.h"

mom_status convert_to_triangles(mom_mesh *mesh) {
    for (size_t e = 0, count = mesh->cell_count; e < count; e++) {
        if (mesh->cells[e].element.shape != MOM_QUADRILATERAL)
            continue;
        /* The shorter diagonal; between equal ones, the one nearer to a fixed direction, so that
         * the choice does not depend on the order of the nodes. */
        const mom_vec3 even = mom_sub(mesh_corner(mesh, e, 2), mesh_corner(mesh, e, 0));
        const mom_vec3 odd = mom_sub(mesh_corner(mesh, e, 3), mesh_corner(mesh, e, 1)),
                       fixed = {0.8, 0.5, 0.33};
        const bool equal = fabs(mom_norm(even) - mom_norm(odd)) < 1e-4 * mom_norm(even);
        MOM_TRY(split_diagonally(mesh, e,
                                 equal ? fabs(mom_dot(odd, fixed)) > fabs(mom_dot(even, fixed))
                                       : mom_norm(odd) < mom_norm(even)));
    }
    return mesh_compact(mesh);
}

/* The edge of a flat triangle that is clearly longer than both others, or MOM_NONE. */
static side hypotenuse(const mom_mesh *mesh, size_t e) {
    const mom_element *element = &mesh->cells[e].element;
    if (element->shape != MOM_TRIANGLE || element->order > 1 || element->region == MOM_NONE)
        return MOM_NONE;
    for (unsigned c = 0; c < 3; c++)
        if (mesh_edge_length(mesh, e, c) >
            1.001 * fmax(mesh_edge_length(mesh, e, c + 1), mesh_edge_length(mesh, e, c + 2)))
            return side_of(e, c);
    return MOM_NONE;
}

/* Two triangles in one plane that share their longest edge make a convex quadrilateral. */
static void pair_triangles(mom_mesh *mesh, const mesh_edges *edges) {
    for (size_t e = 0; e < mesh->cell_count; e++) {
        const side own = hypotenuse(mesh, e),
                   other = own == MOM_NONE ? own : opposite_side(edges, own);
        if (other == MOM_NONE || hypotenuse(mesh, other / 4) != other)
            continue;
        mom_element *first = &mesh->cells[e].element;
        const mom_element *second = &mesh->cells[other / 4].element;
        const mom_vec3 bend = mom_cross(mom_normalized(mesh_vector_area(mesh, e)),
                                        mom_normalized(mesh_vector_area(mesh, other / 4)));
        if (first->region != second->region || mom_norm(bend) > 1e-6)
            continue;
        const uint32_t nodes[] = {side_node(mesh, own, 0), second->nodes[(other % 4 + 2) % 3],
                                  side_node(mesh, own, 1), first->nodes[(own % 4 + 2) % 3]};
        first->shape = MOM_QUADRILATERAL;
        for (unsigned c = 0; c < 4; c++)
            first->nodes[c] = nodes[c];
        retire(mesh, other / 4);
    }
}

mom_status convert_to_quadrilaterals(mom_mesh *mesh) {
    edge_cuts cuts;
    MOM_TRY(cuts_begin(mesh, &cuts));
    pair_triangles(mesh, &cuts.edges);
    MOM_TRY(cuts_end(mesh, &cuts));
    bool triangles = false;
    for (size_t e = 0; e < mesh->cell_count; e++)
        triangles = triangles || mesh->cells[e].element.shape == MOM_TRIANGLE;
    if (!triangles)
        return MOM_OK;
    /* A triangle makes three quadrilaterals; to match their edges, every other element is split
     * too. */
    MOM_TRY(cuts_begin(mesh, &cuts));
    for (size_t edge = 0; edge < cuts.edges.count; edge++)
        cuts.fraction[edge] = 0.5;
    for (size_t e = 0, count = mesh->cell_count; e < count; e++)
        MOM_TRY(split_at_centre(mesh, &cuts, e));
    return cuts_end(mesh, &cuts);
}
