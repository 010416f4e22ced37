/* The skin of a volume mesh. */
#include "raw.h"

#include <stdlib.h>
#include <string.h>

/* Each face as the digits of its corners. All formats agree on these, up to a mirror image. */
static const char *const *faces_of(raw_kind kind) {
    static const char *const tetrahedron[] = {"021", "013", "123", "203", NULL},
                             *const pyramid[] = {"0321", "014", "124", "234", "304", NULL};
    static const char *const prism[] = {"021", "345", "0143", "1254", "2035", NULL};
    static const char *const hexahedron[] = {"0321", "4567", "0154", "1265", "2376", "3047", NULL};
    static const char *const triangle[] = {"012", NULL}, *const quadrilateral[] = {"0123", NULL},
                             *const none[] = {NULL};
    return kind == RAW_TETRAHEDRON     ? tetrahedron
           : kind == RAW_PYRAMID       ? pyramid
           : kind == RAW_PRISM         ? prism
           : kind == RAW_HEXAHEDRON    ? hexahedron
           : kind == RAW_TRIANGLE      ? triangle
           : kind == RAW_QUADRILATERAL ? quadrilateral
                                       : none;
}

typedef struct face {
    uint32_t sorted[4]; /* its distinct nodes, and MOM_NONE after them */
    uint32_t element, index;
} face;

static int by_nodes(const void *first, const void *second) {
    return memcmp(((const face *)first)->sorted, ((const face *)second)->sorted,
                  sizeof(uint32_t[4]));
}

static face face_of(const raw_mesh *raw, uint32_t e, uint32_t index) {
    face result = {{MOM_NONE, MOM_NONE, MOM_NONE, MOM_NONE}, e, index};
    for (const char *digit = faces_of(raw->elements[e].kind)[index]; *digit; digit++) {
        uint32_t node = (uint32_t)raw->ids[raw->elements[e].first + (size_t)(*digit - '0')];
        for (size_t i = 0; i < 4 && node != result.sorted[i]; i++)
            if (node < result.sorted[i]) {
                const uint32_t larger = result.sorted[i];
                result.sorted[i] = node, node = larger;
            }
    }
    return result;
}

static mom_status add_face(raw_mesh *raw, face lone) {
    const raw_element solid = raw->elements[lone.element];
    int64_t nodes[4];
    size_t count = 0;
    for (const char *digit = faces_of(solid.kind)[lone.index]; *digit; digit++)
        nodes[count++] = raw->ids[solid.first + (size_t)(*digit - '0')];
    raw->text.where.line = solid.line;
    return add_raw_element(raw, (raw_kind)count, solid.id, solid.region, count, nodes);
}

mom_status add_skin(raw_mesh *raw) {
    size_t solids = 0, count = 0;
    const size_t before = raw->element_count;
    for (size_t e = 0; e < before; e++)
        solids += raw->elements[e].kind >= RAW_TETRAHEDRON;
    face *faces = NULL;
    for (uint32_t e = 0; solids > 0 && e < before; e++)
        for (uint32_t i = 0; faces_of(raw->elements[e].kind)[i]; i++)
            MOM_PUSH(raw->text.scope, faces, count, face_of(raw, e, i));
    if (!faces)
        return MOM_OK;
    qsort(faces, count, sizeof *faces, by_nodes);
    for (size_t i = 0; i < count; i++) {
        const bool lone = (i == 0 || by_nodes(&faces[i - 1], &faces[i])) &&
                          (i + 1 == count || by_nodes(&faces[i], &faces[i + 1]));
        if (lone && raw->elements[faces[i].element].kind >= RAW_TETRAHEDRON)
            MOM_TRY(add_face(raw, faces[i]));
    }
    if (raw->element_count > before)
        mom_warn(raw->text.scope, (mom_location){raw->text.where.file, 0},
                 "repair: took the skin of %zu volume elements, which is %zu %sfaces", solids,
                 raw->element_count - before, raw->curved_solids ? "flat " : "");
    return MOM_OK;
}
