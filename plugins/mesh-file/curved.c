/* From the node order of curved elements to the lattice of mesh.h. */
#include "raw.h"

typedef struct step {
    int i, j;
} step;

static size_t place_of(mom_shape shape, int order, step at) {
    return (size_t)(at.j * (order + 1) + at.i -
                    (shape == MOM_TRIANGLE ? at.j * (at.j - 1) / 2 : 0));
}

/* Corners, then the edges in turn; the inner nodes are a smaller element, listed in the same way.
 */
static void unwind(mom_shape shape, int order, const mom_vec3 *nodes, mom_vec3 *lattice) {
    static const step TRIANGLE[] = {{0, 0}, {1, 0}, {0, 1}},
                      SQUARE[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const step *corners = shape == MOM_TRIANGLE ? TRIANGLE : SQUARE;
    for (int ring = 0, side = order; side >= 0; ring++, side -= shape == MOM_TRIANGLE ? 3 : 2) {
        for (unsigned c = 0; c < (side ? shape : 1); c++)
            lattice[place_of(shape, order,
                             (step){ring + side * corners[c].i, ring + side * corners[c].j})] =
                *nodes++;
        for (unsigned c = 0; c < shape; c++)
            for (int k = 1; k < side; k++) {
                const step from = corners[c], to = corners[(c + 1) % shape];
                lattice[place_of(shape, order,
                                 (step){ring + (side - k) * from.i + k * to.i,
                                        ring + (side - k) * from.j + k * to.j})] = *nodes++;
            }
    }
}

unsigned lattice_from_nodes(mom_shape shape, size_t count, const mom_vec3 *nodes,
                            mom_vec3 *lattice) {
    if (shape == MOM_SEGMENT) {
        for (size_t i = 0; i < count; i++)
            lattice[i] = nodes[i == 0 ? 0 : i + 1 == count ? 1 : i + 1];
        return (unsigned)count - 1;
    }
    if (shape == MOM_QUADRILATERAL && count == 8) { /* the serendipity element's own centre */
        mom_vec3 all[9] = {0};
        for (size_t i = 0; i < 8; i++)
            all[i] = nodes[i], all[8] = mom_along(all[8], i < 4 ? -0.25 : 0.5, nodes[i]);
        return lattice_from_nodes(shape, 9, all, lattice);
    }
    mom_uv unused[MOM_MAX_LATTICE];
    for (unsigned order = 1; order <= MOM_MAX_GEOMETRY_ORDER; order++)
        if (mom_reference_lattice(shape, order, unused) == count) {
            unwind(shape, (int)order, nodes, lattice);
            return order;
        }
    return 0;
}
