/* Currents at points that the user names. */
#include "fields/solution.h"

static foot_point foot_on(const mom_space *space, uint32_t e, mom_vec3 point) {
    foot_point foot = {.element = e};
    surface_point unused;
    foot.distance = patch_nearest(&space->patches[e], point, &foot.at, &unused);
    return foot;
}

foot_point nearest_point(const mom_space *space, const box_tree *elements, mom_vec3 point,
                         double reach) {
    foot_point best = {.element = MOM_NONE, .distance = INFINITY};
    uint32_t e;
    for (box_search s = box_search_start(elements, mom_box_around(point, reach));
         box_search_next(&s, &e);) {
        const foot_point foot = foot_on(space, e, point);
        if (foot.distance < best.distance)
            best = foot;
    }
    return best;
}

/* In 2D, a point at the surface of a conductor means the strip there, although it lies in a cell
 * too. */
static foot_point meant_point(const mom_space *space, const box_tree *elements, mom_vec3 point) {
    foot_point best = nearest_point(space, elements, point, 0);
    if (best.element == MOM_NONE || space->environment->dimension == 3 ||
        space->patches[best.element].shape == MOM_SEGMENT)
        return best;
    double least = 0.1 * space->patches[best.element].radius;
    uint32_t e;
    for (box_search s = box_search_start(elements, mom_box_around(point, 0));
         box_search_next(&s, &e);) {
        const foot_point foot = foot_on(space, e, point);
        if (space->patches[e].shape == MOM_SEGMENT && foot.distance < least)
            best = foot, least = foot.distance;
    }
    return best;
}

mom_status check_on_mesh(mom_scope *scope, const mom_space *space, const box_tree *elements,
                         mom_vec3 point, mom_location where) {
    const foot_point foot = meant_point(space, elements, point);
    if (foot.element != MOM_NONE && foot.distance <= 0.5 * space->patches[foot.element].radius)
        return MOM_OK;
    return MOM_REFUSE(
        scope, where,
        "the point %s m is not on the scatterer, so there is no current at it; check its unit, "
        "and the part's scale, rotate and translate",
        point_text(point).text);
}

/* On an edge or a node the current along it jumps, so the elements that meet there are averaged. */
static surface_value value_at(const mom_solution *solution, mom_vec3 point) {
    const mom_space *space = space_of(solution);
    const foot_point best = meant_point(space, solution->elements, point);
    const patch *nearest = &space->patches[best.element];
    surface_value sum = {0};
    double count = 0;
    uint32_t e;
    for (box_search s = box_search_start(solution->elements, mom_box_around(point, 0));
         box_search_next(&s, &e);) {
        const foot_point foot = foot_on(space, e, point);
        const bool alike =
            (space->patches[e].shape == MOM_SEGMENT) == (nearest->shape == MOM_SEGMENT);
        if (!alike || foot.distance > best.distance + 1e-6 * nearest->radius)
            continue;
        const surface_value value = current_on(solution, e, foot.at);
        sum = (surface_value){add_fields(sum.current, 1, value.current), sum.charge + value.charge};
        count++;
    }
    return (surface_value){add_fields((mom_cvec3){0}, 1 / count, sum.current), sum.charge / count};
}

mom_status mom_current(mom_scope *scope, const mom_solution *solution, size_t count,
                       const mom_vec3 *points, mom_cvec3 *currents, mom_complex *charges) {
    for (size_t i = 0; i < count; i++) {
        MOM_TRY(
            check_on_mesh(scope, space_of(solution), solution->elements, points[i], mom_nowhere()));
        const surface_value value = value_at(solution, points[i]);
        currents[i] = value.current;
        if (charges)
            charges[i] = value.charge;
    }
    return MOM_OK;
}
