#include "quadrature/rules.h"

double cell_point(const square_cell *cell, double s, double t, mom_uv *at) {
    s = cell->start[0] + s * cell->width[0];
    t = cell->start[1] + t * cell->width[1];
    if (cell->shape != MOM_TRIANGLE) {
        const bool segment = cell->shape == MOM_SEGMENT;
        *at = (mom_uv){2 * s - 1, segment ? 0 : 2 * t - 1};
        return 2 * cell->width[0] * (segment ? 1 : 2 * cell->width[1]);
    }
    double share[3];
    share[cell->apex] = 1 - s;
    share[(cell->apex + 1) % 3] = s * (1 - t);
    share[(cell->apex + 2) % 3] = s * t;
    *at = (mom_uv){share[1], share[2]};
    return s * cell->width[0] * cell->width[1];
}

square_cell cell_half(square_cell cell, unsigned direction, unsigned half) {
    cell.width[direction] /= 2;
    cell.start[direction] += half * cell.width[direction];
    return cell;
}

static void add_point(rule *result, mom_uv at, double weight) {
    result->u[result->count] = at.u;
    result->v[result->count] = at.v;
    result->w[result->count++] = weight;
}

void cell_rule(const square_cell *cell, const line_rule *line, rule *result) {
    const bool segment = cell->shape == MOM_SEGMENT;
    result->count = 0;
    for (unsigned i = 0; i < line->count; i++)
        for (unsigned j = 0; j < (segment ? 1 : line->count); j++) {
            mom_uv at;
            const double area = cell_point(cell, line->x[i], line->x[j], &at);
            add_point(result, at, area * line->w[i] * (segment ? 1 : line->w[j]));
        }
}

/* The points with barycentric coordinates (a, b, 1 - a - b) in every order. */
typedef struct orbit {
    double a, b, weight;
} orbit;

/* The classical fully symmetric rules, known as Dunavant's. Their weights sum to 1. */
static const struct {
    unsigned degree;
    orbit orbits[5];
} TRIANGLE_RULES[] = {
    {1, {{1.0 / 3, 1.0 / 3, 1}}},
    {2, {{1.0 / 6, 1.0 / 6, 1.0 / 3}}},
    {4,
     {{0.445948490915965, 0.445948490915965, 0.223381589678011},
      {0.091576213509771, 0.091576213509771, 0.109951743655322}}},
    {6,
     {{0.249286745170910, 0.249286745170910, 0.116786275726379},
      {0.063089014491502, 0.063089014491502, 0.050844906370207},
      {0.053145049844817, 0.310352451033784, 0.082851075618374}}},
    {8,
     {{1.0 / 3, 1.0 / 3, 0.144315607677787},
      {0.459292588292723, 0.459292588292723, 0.095091634267285},
      {0.170569307751760, 0.170569307751760, 0.103217370534718},
      {0.050547228317031, 0.050547228317031, 0.032458497623198},
      {0.008394777409958, 0.263112829634638, 0.027230314174435}}},
};

static void add_orbit(rule *result, orbit points) {
    const double share[] = {points.a, points.b, 1 - points.a - points.b};
    const unsigned count = points.a != points.b ? 6 : points.a == 1.0 / 3 ? 1 : 3;
    for (unsigned i = 0; i < count; i++)
        add_point(result, (mom_uv){share[i % 3], share[(i + 1 + i / 3) % 3]}, points.weight / 2);
}

static bool symmetric_triangle_rule(unsigned degree, rule *result) {
    for (size_t r = 0; r < MOM_COUNT(TRIANGLE_RULES); r++) {
        if (TRIANGLE_RULES[r].degree < degree)
            continue;
        for (size_t i = 0; i < 5 && TRIANGLE_RULES[r].orbits[i].weight > 0; i++)
            add_orbit(result, TRIANGLE_RULES[r].orbits[i]);
        return true;
    }
    return false;
}

mom_status element_rule(mom_scope *scope, mom_shape shape, unsigned degree, rule *result) {
    const unsigned side = (degree + (shape == MOM_TRIANGLE)) / 2 + 1;
    const size_t room = padded((size_t)side * (shape == MOM_SEGMENT ? 1 : side));
    *result = (rule){0};
    MOM_NEW(scope, result->u, 3 * room);
    result->v = result->u + room;
    result->w = result->v + room;
    if (shape != MOM_TRIANGLE || !symmetric_triangle_rule(degree, result)) {
        line_rule line;
        const square_cell whole = whole_element(shape, 0);
        gauss_rule(side, &line);
        cell_rule(&whole, &line, result);
    }
    for (size_t i = result->count; i < room; i++)
        result->u[i] = result->u[0], result->v[i] = result->v[0];
    return MOM_OK;
}
