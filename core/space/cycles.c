/* The links of a spanning tree are accepted first. Any other link is accepted once the accepted
 * ones close a cycle with it, so each cycle has a link that no earlier one has, and all are
 * independent. Cycles around a single mesh node are taken for as long as there are any. What is
 * then left goes around a hole or through a handle, and gets the shortest cycle of any length. */
#include "space/cycles.h"

/* For each item, the links that touch it. */
typedef struct incidence {
    size_t *start;
    uint32_t *links;
} incidence;

typedef struct graph {
    mom_scope *scope, *work;
    const graph_link *links;
    size_t link_count;
    incidence at_element, at_node;
    bool *accepted;
    uint32_t *queue, *reached_by, *visit, visits; /* of the latest search */
    uint32_t *pending;
    size_t pending_count;
    cycle_basis *cycles;
} graph;

static uint32_t end_of(const graph_link *item, bool by_node, size_t end) {
    return by_node ? item->nodes[end] : end ? item->to : item->from;
}

static mom_status list_links(const graph *g, bool by_node, size_t items, incidence *result) {
    MOM_NEW(g->work, result->start, items + 2);
    MOM_NEW(g->work, result->links, 2 * g->link_count);
    for (size_t i = 0; i < 2 * g->link_count; i++)
        result->start[end_of(&g->links[i / 2], by_node, i % 2) + 2]++;
    for (size_t i = 2; i < items + 2; i++)
        result->start[i] += result->start[i - 1];
    for (size_t i = 0; i < 2 * g->link_count; i++)
        result->links[result->start[end_of(&g->links[i / 2], by_node, i % 2) + 1]++] =
            (uint32_t)(i / 2);
    return MOM_OK;
}

static uint32_t across(const graph_link *item, uint32_t element) {
    return item->from == element ? item->to : item->from;
}

/* Breadth first from `start` until `goal`, along accepted links that end in the node `hub`, or any
 * if that is MOM_NONE. With no goal it follows all links instead, and accepts those by which it
 * arrives. */
static bool search(graph *g, uint32_t start, uint32_t goal, uint32_t hub) {
    size_t count = 1;
    g->queue[0] = start;
    g->visit[start] = goal == MOM_NONE ? g->visits : ++g->visits;
    for (size_t next = 0; next < count; next++) {
        const uint32_t element = g->queue[next];
        const incidence *near = hub == MOM_NONE ? &g->at_element : &g->at_node;
        for (size_t i = near->start[hub == MOM_NONE ? element : hub];
             i < near->start[(hub == MOM_NONE ? element : hub) + 1]; i++) {
            const graph_link *item = &g->links[near->links[i]];
            const uint32_t other = across(item, element);
            if ((item->from != element && item->to != element) || g->visit[other] == g->visits ||
                (goal != MOM_NONE && !g->accepted[near->links[i]]))
                continue;
            g->visit[other] = g->visits;
            g->reached_by[other] = near->links[i];
            g->accepted[near->links[i]] = true;
            g->queue[count++] = other;
            if (other == goal)
                return true;
        }
    }
    return false;
}

/* Records the cycle that the latest search found, and has the links around it tried again. */
static mom_status accept(graph *g, uint32_t index) {
    const graph_link *closing = &g->links[index];
    cycle_basis *cycles = g->cycles;
    cycles->first[index] = cycles->crossing_count;
    MOM_PUSH(g->scope, cycles->crossings, cycles->crossing_count, ((crossing){index, true}));
    for (uint32_t at = closing->to; at != closing->from;
         at = across(&g->links[g->reached_by[at]], at))
        MOM_PUSH(g->scope, cycles->crossings, cycles->crossing_count,
                 ((crossing){g->reached_by[at], g->links[g->reached_by[at]].from == at}));
    cycles->length[index] = (uint32_t)(cycles->crossing_count - cycles->first[index]);
    g->accepted[index] = true;
    for (size_t end = 0; end < 2; end++)
        for (size_t i = g->at_node.start[closing->nodes[end]];
             i < g->at_node.start[closing->nodes[end] + 1]; i++)
            if (!g->accepted[g->at_node.links[i]])
                MOM_PUSH(g->work, g->pending, g->pending_count, g->at_node.links[i]);
    return MOM_OK;
}

static mom_status close_local_cycles(graph *g) {
    while (g->pending_count > 0) {
        const uint32_t index = g->pending[--g->pending_count];
        const graph_link *item = &g->links[index];
        if (!g->accepted[index] && (search(g, item->from, item->to, item->nodes[0]) ||
                                    search(g, item->from, item->to, item->nodes[1])))
            MOM_TRY(accept(g, index));
    }
    return MOM_OK;
}

mom_status find_cycles(mom_scope *scope, const mom_mesh *mesh, size_t count,
                       const graph_link *links, cycle_basis *cycles) {
    const size_t elements = mesh->cell_count + 1;
    graph g = {.scope = scope, .links = links, .link_count = count, .visits = 1, .cycles = cycles};
    *cycles = (cycle_basis){0};
    MOM_NEW(scope, cycles->first, count);
    MOM_NEW(scope, cycles->length, count);
    MOM_TRY(mom_scope_open(scope, &g.work));
    MOM_NEW(g.work, g.accepted, count);
    MOM_NEW(g.work, g.queue, 3 * elements);
    g.reached_by = g.queue + elements, g.visit = g.reached_by + elements;
    MOM_TRY(list_links(&g, false, elements, &g.at_element));
    MOM_TRY(list_links(&g, true, mesh->node_count, &g.at_node));
    for (uint32_t e = 0; e < elements; e++)
        if (g.visit[e] == 0)
            search(&g, e, MOM_NONE, MOM_NONE);
    for (uint32_t i = 0; i < count; i++)
        MOM_PUSH(g.work, g.pending, g.pending_count, i);
    for (uint32_t i = 0; i < count; i++) {
        MOM_TRY(close_local_cycles(&g));
        if (!g.accepted[i] && search(&g, links[i].from, links[i].to, MOM_NONE))
            MOM_TRY(accept(&g, i));
    }
    mom_scope_close(g.work);
    return MOM_OK;
}
