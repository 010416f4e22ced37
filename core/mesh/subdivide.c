/* Bisecting edges. */
#include "mesh/refine.h"

static double chord(const mom_mesh *mesh, vertex a, vertex b) {
    return mom_distance(mesh->nodes[a.node], mesh->nodes[b.node]);
}

/* Cuts the longest marked edge toward the opposite corner, then each half likewise. */
static mom_status bisect_triangle(mom_mesh *mesh, size_t parent, const vertex corners[3],
                                  const vertex middles[3]) {
    unsigned longest = 3;
    double length = 0;
    for (unsigned c = 0; c < 3; c++)
        if (middles[c].node != MOM_NONE && chord(mesh, corners[c], corners[(c + 1) % 3]) > length)
            longest = c, length = chord(mesh, corners[c], corners[(c + 1) % 3]);
    if (longest == 3)
        return add_piece(mesh, parent, MOM_TRIANGLE, corners);
    const unsigned next = (longest + 1) % 3, apex = (longest + 2) % 3;
    const vertex none = {.node = MOM_NONE};
    MOM_TRY(bisect_triangle(mesh, parent,
                            (const vertex[]){corners[longest], middles[longest], corners[apex]},
                            (const vertex[]){none, none, middles[apex]}));
    return bisect_triangle(mesh, parent,
                           (const vertex[]){middles[longest], corners[next], corners[apex]},
                           (const vertex[]){none, middles[next], none});
}

static mom_status split_triangle(mom_mesh *mesh, edge_cuts *cuts, size_t parent) {
    vertex corners[3], middles[3];
    unsigned count = 0;
    for (unsigned c = 0; c < 3; c++) {
        corners[c] = corner_vertex(mesh, parent, c);
        middles[c] = (vertex){.node = MOM_NONE};
        if (is_cut(cuts, parent, c))
            MOM_TRY(cut_vertex(mesh, cuts, parent, c, &middles[c]));
        count += is_cut(cuts, parent, c);
    }
    if (count == 0)
        return MOM_OK;
    for (unsigned c = 0; c < 3 && count == 3; c++) /* four similar triangles */
        MOM_TRY(add_piece(mesh, parent, MOM_TRIANGLE,
                          (const vertex[]){corners[c], middles[c], middles[(c + 2) % 3]}));
    MOM_TRY(count == 3 ? add_piece(mesh, parent, MOM_TRIANGLE, middles)
                       : bisect_triangle(mesh, parent, corners, middles));
    retire(mesh, parent);
    return MOM_OK;
}

/* A cut that enters a quadrilateral must leave it through the opposite edge. */
static mom_status carry_across_quadrilaterals(const mom_mesh *mesh, edge_cuts *cuts) {
    const mesh_edges *edges = &cuts->edges;
    uint32_t *pending;
    size_t count = 0;
    MOM_NEW(cuts->scope, pending, edges->count);
    for (uint32_t edge = 0; edge < edges->count; edge++)
        if (cuts->fraction[edge] > 0)
            pending[count++] = edge;
    while (count > 0) {
        const uint32_t edge = pending[--count];
        for (uint32_t i = edges->start[edge]; i < edges->start[edge + 1]; i++) {
            const side own = edges->sides[i];
            if (mesh->cells[own / 4].element.shape != MOM_QUADRILATERAL ||
                cuts->fraction[edges->edge_of[own ^ 2]] > 0)
                continue;
            pending[count++] = edges->edge_of[own ^ 2];
            cuts->fraction[edges->edge_of[own ^ 2]] = 0.5;
        }
    }
    return MOM_OK;
}

mom_status bisect_marked(mom_mesh *mesh, edge_cuts *cuts) {
    MOM_TRY(carry_across_quadrilaterals(mesh, cuts));
    for (size_t e = 0, count = mesh->cell_count; e < count; e++) {
        const mom_shape shape = mesh->cells[e].element.shape;
        if (shape == MOM_TRIANGLE)
            MOM_TRY(split_triangle(mesh, cuts, e));
        else if (shape == MOM_QUADRILATERAL && is_cut(cuts, e, 0) && is_cut(cuts, e, 1))
            MOM_TRY(split_at_centre(mesh, cuts, e));
        else if (shape == MOM_QUADRILATERAL && (is_cut(cuts, e, 0) || is_cut(cuts, e, 1)))
            MOM_TRY(split_across(mesh, cuts, e, is_cut(cuts, e, 1)));
    }
    return cuts_end(mesh, cuts);
}

static mom_status bisect_longer_than(mom_mesh *mesh, double size, bool *any) {
    *any = false;
    for (size_t e = 0, count = mesh->cell_count; e < count; e++)
        if (mesh->cells[e].element.shape == MOM_SEGMENT && mesh_longest_edge(mesh, e) > size) {
            MOM_TRY(split_segment(mesh, e, 0.5));
            *any = true;
        }
    edge_cuts cuts;
    MOM_TRY(cuts_begin(mesh, &cuts));
    for (size_t edge = 0; edge < cuts.edges.count; edge++) {
        const side first = cuts.edges.sides[cuts.edges.start[edge]];
        if (mom_distance(mesh->nodes[side_node(mesh, first, 0)],
                         mesh->nodes[side_node(mesh, first, 1)]) > size)
            cuts.fraction[edge] = 0.5, *any = true;
    }
    return bisect_marked(mesh, &cuts);
}

mom_status subdivide_to_size(mom_mesh *mesh, double size) {
    double expected = 0;
    for (size_t e = 0; e < mesh->cell_count; e++) {
        const bool segment = mesh->cells[e].element.shape == MOM_SEGMENT;
        expected += fmax(mesh_longest_edge(mesh, e) / size,
                         segment ? 0 : 2 * mom_mesh_extent(mesh, e) / size / size);
    }
    MOM_TRY(mom_mesh_expect(mesh, expected));
    for (bool any = true; any;)
        MOM_TRY(bisect_longer_than(mesh, size * (1 + 1e-6), &any));
    return MOM_OK;
}

mom_status subdivide_evenly(mom_mesh *mesh) {
    bool any;
    MOM_TRY(mom_mesh_expect(mesh, 4 * (double)mesh->cell_count));
    return bisect_longer_than(mesh, 0, &any);
}
