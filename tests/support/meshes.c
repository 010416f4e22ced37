#include "meshes.h"

#include <stdio.h>
#include <stdlib.h>

test_mesh copy_mesh(const char *yaml) {
    const mom_mesh *mesh = mesh_of(yaml);
    test_mesh copy = {mom_mesh_node_count(mesh), mom_mesh_element_count(mesh), NULL, NULL};
    copy.nodes = allocate(copy.node_count, sizeof *copy.nodes);
    copy.faces = allocate(copy.face_count, sizeof *copy.faces);
    for (size_t n = 0; n < copy.node_count; n++)
        copy.nodes[n] = mom_mesh_node(mesh, n);
    for (size_t e = 0; e < copy.face_count; e++) {
        const mom_element *element = mom_mesh_element(mesh, e);
        copy.faces[e] =
            (polygon){element->shape,
                      {element->nodes[0], element->nodes[1], element->nodes[2], element->nodes[3]}};
    }
    return copy;
}

static uint32_t *permutation(size_t count) {
    uint32_t *order = allocate(count, sizeof *order);
    for (uint32_t i = 0; i < count; i++) {
        const size_t other = (size_t)(random_number() * (i + 1));
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

void renumber(test_mesh *mesh) {
    const uint32_t *node_order = permutation(mesh->node_count),
                   *face_order = permutation(mesh->face_count);
    mom_vec3 *nodes = allocate(mesh->node_count, sizeof *nodes);
    polygon *faces = allocate(mesh->face_count, sizeof *faces);
    for (size_t n = 0; n < mesh->node_count; n++)
        nodes[node_order[n]] = mesh->nodes[n];
    for (size_t e = 0; e < mesh->face_count; e++) {
        const polygon *old = &mesh->faces[e];
        const unsigned start = (unsigned)(random_number() * 12);
        faces[face_order[e]].count = old->count;
        for (unsigned c = 0; c < old->count; c++)
            faces[face_order[e]].nodes[c] = node_order[old->nodes[(c + start) % old->count]];
    }
    mesh->nodes = nodes, mesh->faces = faces;
}

void flip_some(test_mesh *mesh) {
    for (polygon *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (random_number() < 0.5) {
            const uint32_t first = face->nodes[0];
            face->nodes[0] = face->nodes[2], face->nodes[2] = first;
        }
}

void unweld(test_mesh *mesh, double jitter) {
    mom_vec3 *nodes = allocate(4 * mesh->face_count, sizeof *nodes);
    uint32_t count = 0;
    for (polygon *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (unsigned c = 0; c < face->count; c++) {
            const double x = random_number(), y = random_number(), z = random_number();
            nodes[count] = mom_along(mesh->nodes[face->nodes[c]], jitter, mom_vec(x, y, z));
            face->nodes[c] = count++;
        }
    mesh->nodes = nodes, mesh->node_count = count;
}

const char *part_of(const test_mesh *mesh, double scale) {
    static unsigned serial;
    const char *name = text_of("mesh%u.obj", ++serial);
    FILE *file = fopen(scratch_path(name), "we");
    if (!file)
        abort();
    for (const mom_vec3 *node = mesh->nodes; node < mesh->nodes + mesh->node_count; node++)
        (void)fprintf(file, "v %.17g %.17g %.17g\n", scale * node->x, scale * node->y,
                      scale * node->z);
    for (const polygon *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (unsigned c = 0; c < face->count; c++)
            (void)fprintf(file, "%s %u%s", c ? "" : "f", face->nodes[c] + 1,
                          c + 1 == face->count ? "\n" : "");
    (void)fclose(file);
    return text_of("{type: file, path: %s}", name);
}
