/* Closing seams whose two sides have different nodes. */
#include "mesh/box_tree.h"
#include "mesh/repair.h"
#include "mesh/split.h"

enum {
    MAX_PASSES = 24
};

/* A node that lies on an element's edge, between its ends. */
typedef struct hanger {
    uint32_t node;
    unsigned edge;
    double fraction; /* 0 for none */
} hanger;

/* How far along the edge the point lies, or 0 if it is not on it. */
static double fraction_along(const mom_mesh *mesh, size_t e, unsigned edge, mom_vec3 point) {
    const mom_vec3 start = mesh_corner(mesh, e, edge),
                   span = mom_sub(mesh_corner(mesh, e, edge + 1), start);
    const double t = mom_dot(mom_sub(point, start), span) / mom_dot(span, span);
    const double height = mom_mesh_extent(mesh, e) / mom_norm(span);
    const double tolerance = 1e-3 * fmin(height, mom_norm(span));
    if (t < 1e-6 || t > 1 - 1e-6 || mom_distance(point, mom_along(start, t, span)) > tolerance)
        return 0;
    const mom_uv at =
        uv_between(corner_vertex(mesh, e, edge).at, corner_vertex(mesh, e, edge + 1).at, t);
    return mom_distance(point, mom_mesh_position(mesh, e, at)) > tolerance
               ? 0
               : t; /* a curved edge may leave its chord */
}

/* Keeps, for each element, the hanger nearest to the middle of an edge. */
static void offer(const mom_mesh *mesh, size_t e, uint32_t n, hanger *best) {
    const mom_element *element = &mesh->cells[e].element;
    for (unsigned c = 0; c < element->shape; c++)
        if (element->nodes[c] == n)
            return;
    for (unsigned edge = 0; edge < element->shape; edge++) {
        const double t = fraction_along(mesh, e, edge, mesh->nodes[n]);
        if (fabs(t - 0.5) < fabs(best->fraction - 0.5))
            *best = (hanger){n, edge, t};
    }
}

/* A fan of triangles around the hanging node. */
static mom_status split_at_hanger(mom_mesh *mesh, size_t e, hanger hung) {
    const vertex hub = {hung.node,
                        uv_between(corner_vertex(mesh, e, hung.edge).at,
                                   corner_vertex(mesh, e, hung.edge + 1).at, hung.fraction)};
    for (unsigned c = hung.edge + 1; c < hung.edge + mesh->cells[e].element.shape; c++)
        MOM_TRY(add_piece(
            mesh, e, MOM_TRIANGLE,
            (const vertex[]){hub, corner_vertex(mesh, e, c), corner_vertex(mesh, e, c + 1)}));
    retire(mesh, e);
    return MOM_OK;
}

static mom_status find_hangers(mom_scope *work, const mom_mesh *mesh, hanger *hangers) {
    bool *on_boundary;
    box_tree tree = {0};
    MOM_TRY(find_boundary_nodes(work, mesh, &on_boundary));
    for (uint32_t n = 0, e; n < mesh->node_count; n++) {
        /* Between parts, any node may hang: a fin's edge may cover several edges of a plate. */
        if (!on_boundary[n] && mesh->regions[mesh->region_count - 1].part_index == 0)
            continue;
        if (!tree.order)
            MOM_TRY(element_tree_create(work, mesh, 1e-3, &tree));
        for (box_search s = box_search_start(&tree, mom_box_around(mesh->nodes[n], 0));
             box_search_next(&s, &e);)
            offer(mesh, e, n, &hangers[e]);
    }
    return MOM_OK;
}

mom_status stitch_hanging_nodes(mom_mesh *mesh) {
    finding split = {0};
    for (size_t pass = 0, before = SIZE_MAX; pass < MAX_PASSES && split.count != before; pass++) {
        mom_scope *work;
        hanger *hangers;
        before = split.count;
        MOM_TRY(mom_scope_open(mesh->scope, &work));
        MOM_NEW(work, hangers, mesh->cell_count);
        MOM_TRY(find_hangers(work, mesh, hangers));
        for (size_t e = 0, count = mesh->cell_count; e < count; e++)
            if (hangers[e].fraction > 0) {
                finding_add(&split, mesh, e);
                MOM_TRY(split_at_hanger(mesh, e, hangers[e]));
            }
        mom_scope_close(work);
        MOM_TRY(mesh_compact(mesh));
    }
    finding_report(&split, mesh,
                   "repair: split elements at hanging nodes, so that current crosses there",
                   "meshes that match along the seam give better elements");
    return split.count ? clean_elements(mesh, true) : MOM_OK;
}
