/* A basis of short cycles for the graph whose nodes are elements, and whose links are the edges
 * that current can cross. */
#ifndef MOM_CORE_CYCLES_H
#define MOM_CORE_CYCLES_H

#include "mesh/mesh.h"

typedef struct graph_link {
    uint32_t from, to; /* elements; the ground plane is the element count */
    uint32_t nodes[2]; /* the ends of its mesh edge */
} graph_link;

/* One link of a cycle, and whether the cycle follows it. */
typedef struct crossing {
    uint32_t link;
    bool forward;
} crossing;

/* Each link outside a spanning tree closes one cycle, which is crossings[first[i]] up to first[i] +
 * length[i]. */
typedef struct cycle_basis {
    size_t *first;
    uint32_t *length; /* 0 for a link of the tree */
    crossing *crossings;
    size_t crossing_count;
} cycle_basis;

mom_status find_cycles(mom_scope *scope, const mom_mesh *mesh, size_t count,
                       const graph_link *links, cycle_basis *cycles);

#endif
