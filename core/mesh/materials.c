/* Materials by group, and the elements that each material keeps. */
#include "base/names.h"
#include "mesh/part.h"
#include "mesh/split.h"

#include <string.h>

static bool is_in_use(const mom_mesh *mesh, size_t region) {
    for (size_t e = 0; e < mesh->cell_count; e++)
        if (mesh->cells[e].element.region == region)
            return true;
    return false;
}

static mom_status assign_one(mom_mesh *mesh, const entry *item, const reading *in, bool *assigned) {
    suggestion hint = {.wrong = item->key};
    bool found = false;
    for (size_t r = 1; r < mesh->region_count; r++) {
        suggestion_offer(&hint, mesh->regions[r].group);
        if (!mom_same_name(mesh->regions[r].group, item->key))
            continue;
        found = assigned[r] = true;
        mesh->regions[r].material = NULL;
        if (!mom_same_name(item->value->text, "none"))
            MOM_TRY(read_material(in, item->value, &mesh->regions[r].material));
    }
    if (!found)
        return MOM_REFUSE(in->scope, item->where, "this part has no group '%s'; %s", item->key,
                          suggestion_text(&hint));
    return MOM_OK;
}

/* Afterwards only the groups that are left out have no material. */
static mom_status assign_groups(mom_mesh *mesh, const mom_options *common, const reading *in) {
    const node *map = node_get(common->given, "materials");
    bool *assigned;
    MOM_NEW(mesh->scope, assigned, mesh->region_count);
    if (map && map->kind != NODE_MAP)
        return MOM_REFUSE(in->scope, map->where,
                          "'materials' maps groups to materials; write it as {wing: pec}");
    for (size_t i = 0; map && i < map->count; i++)
        MOM_TRY(assign_one(mesh, &map->entries[i], in, assigned));
    for (size_t r = 1; r < mesh->region_count; r++) {
        if (assigned[r] || mesh->regions[r].material)
            continue;
        if (map && !mom_option_given(common, "material") && is_in_use(mesh, r))
            return MOM_REFUSE(
                in->scope, map->where,
                "the group '%s' has no material; list it here ('none' leaves it out), "
                "or give the part a 'material' for the rest",
                mesh->regions[r].group);
        mesh->regions[r].material = mesh->regions[0].material;
    }
    return MOM_OK;
}

static bool is_conducting_cell(const mom_mesh *mesh, size_t e) {
    const mom_element *element = &mesh->cells[e].element;
    return element->shape != MOM_SEGMENT &&
           mesh->regions[element->region].material->kind != MOM_DIELECTRIC;
}

/* In 2D a conductor's area gives way to strips along its outline, unless the file has them too. */
static mom_status outline_conductors(mom_mesh *mesh) {
    edge_cuts pass;
    bool *has_strip;
    MOM_TRY(cuts_begin(mesh, &pass));
    MOM_NEW(pass.scope, has_strip, mesh->node_count);
    const size_t count = mesh->cell_count;
    for (size_t e = 0; e < count; e++)
        for (unsigned c = 0; c < 2 && mesh->cells[e].element.shape == MOM_SEGMENT; c++)
            has_strip[mesh->cells[e].element.nodes[c]] = true;
    for (size_t e = 0; e < count; e++)
        for (unsigned edge = 0; is_conducting_cell(mesh, e) && edge < mesh->cells[e].element.shape;
             edge++) {
            const side other = opposite_side(&pass.edges, side_of(e, edge));
            const vertex ends[] = {corner_vertex(mesh, e, edge), corner_vertex(mesh, e, edge + 1)};
            const bool on_outline = other == MOM_NONE || !is_conducting_cell(mesh, other / 4);
            if (on_outline && !(has_strip[ends[0].node] && has_strip[ends[1].node]))
                MOM_TRY(add_piece(mesh, e, MOM_SEGMENT, ends));
        }
    for (size_t e = 0; e < count; e++)
        if (is_conducting_cell(mesh, e))
            retire(mesh, e);
    return cuts_end(mesh, &pass);
}

mom_status assign_materials(mom_mesh *mesh, const mom_options *common, const reading *in,
                            unsigned dimension) {
    MOM_TRY(assign_groups(mesh, common, in));
    for (size_t e = 0; e < mesh->cell_count; e++) {
        const mom_material *material = mesh->regions[mesh->cells[e].element.region].material;
        const bool line = mesh->cells[e].element.shape == MOM_SEGMENT;
        if (!material || (line && (dimension == 3 || material->kind == MOM_DIELECTRIC)))
            retire(mesh, e);
    }
    for (size_t r = 1; r < mesh->region_count; r++)
        if (!mesh->regions[r].material)
            mesh->regions[r].material = mesh->regions[0].material;
    MOM_TRY(mesh_compact(mesh));
    return dimension == 2 ? outline_conductors(mesh) : MOM_OK;
}
