/* Touching and nearly touching pairs. The potentials of the inner element are exact at any point
 * (inner_kernel.c); they are continuous, but rough along that element's edges. The outer integral
 * uses a rule that is exact for that roughness at its own edges, and is cut in two wherever the
 * potential's highest Legendre coefficients show more: at slivers, folds and thin gaps. */
#include "assembly/integral.h"

enum {
    MAX_CUTS = 14,
    MAX_POINTS = MAX_OUTER_POINTS * MAX_OUTER_POINTS
};

typedef struct outer_integral {
    const integral *op;
    size_t element;
    const patch *outer;
    inner_plan plan;
    const outer_rule *line;
    size_t moment_count;
    mom_complex gradient_factor;
    double scale;    /* the integral of the potential's size over the whole element */
    double *moments; /* by point */
    mom_complex *entries;
    size_t outer_step, inner_step; /* in `entries`, from one function to the next */
} outer_integral;

size_t near_work_size(const integral *op) {
    return (size_t)MAX_POINTS * (op->components[1] ? MAX_MOMENTS : 2 * MAX_TERMS);
}

static void add_single_layer(const outer_integral *in, const double *test,
                             const double *potentials) {
    const mom_terms *terms = &in->op->terms;
    const size_t step = in->outer->components, count = in->plan.source->functions;
    const mom_complex factor = terms->factor * (terms->weight ? terms->weight[in->element] : 1);
    for (size_t j = 0; j < count; j++) {
        mom_complex scaled[SURFACE_COMPONENTS] = {0};
        for (size_t c = 0; c < step; c++)
            scaled[c] = factor * (c == 3 ? terms->charge : terms->current) *
                        CMPLX(potentials[j * step + c], potentials[(count + j) * step + c]);
        mom_complex *out = in->entries + j * in->inner_step;
        for (size_t i = 0; i < in->outer->functions; i++) {
            const double *t = test + i * step;
            out[i * in->outer_step] += step == 1 ? t[0] * scaled[0]
                                                 : t[0] * scaled[0] + t[1] * scaled[1] +
                                                       t[2] * scaled[2] + t[3] * scaled[3];
        }
    }
}

/* The integral of dG/d(axis) times component c of function j. */
static mom_complex slope(const patch *source, const double *potentials, size_t axis, size_t j,
                         size_t c) {
    const size_t width = (size_t)source->functions * source->components,
                 at = 2 * (axis + 1) * width + j * source->components + c;
    return CMPLX(potentials[at], potentials[at + width]);
}

static void add_curl(const outer_integral *in, mom_vec3 normal, const double *test,
                     const double *potentials) {
    const patch *source = in->plan.source;
    for (size_t j = 0; j < source->functions; j++) {
        mom_complex curl[3];
        for (size_t c = 0; c < 3; c++)
            curl[c] = slope(source, potentials, (c + 1) % 3, j, (c + 2) % 3) -
                      slope(source, potentials, (c + 2) % 3, j, (c + 1) % 3);
        for (size_t i = 0; i < in->outer->functions; i++) {
            const double *t = test + i * SURFACE_COMPONENTS;
            const mom_vec3 turned = mom_scale(-in->op->terms.curl[in->element],
                                              mom_cross(mom_vec(t[0], t[1], t[2]), normal));
            in->entries[j * in->inner_step + i * in->outer_step] +=
                turned.x * curl[0] + turned.y * curl[1] + turned.z * curl[2];
        }
    }
}

static void add_point(const outer_integral *in, mom_uv at, double weight, const double *moments) {
    double test[MAX_PATCH_VALUES], potentials[2 * MAX_CHANNELS * MAX_PATCH_VALUES];
    patch_density(in->outer, at, weight, test);
    in->op->assembler->kernels->potentials(&in->plan, moments, potentials);
    add_single_layer(in, test, potentials);
    if (!in->plan.gradient)
        return;
    if (in->op->terms.curl) {
        const surface_point point = patch_point(in->outer, at);
        add_curl(in, mom_normalized(patch_area_normal(in->outer, &point)), test, potentials);
        return;
    }
    for (size_t j = 0; j < in->plan.source->functions; j++)
        for (size_t i = 0; i < in->outer->functions; i++)
            in->entries[j * in->inner_step + i * in->outer_step] +=
                in->gradient_factor * test[i] * slope(in->plan.source, potentials, 2, j, 0);
}

/* The size of the last Legendre coefficients of the potential, along s (0) or t (1), times the
 * area. */
static double roughness(const outer_integral *in, const rule *points, unsigned direction) {
    const size_t n = in->line->line.count, lines = points->count / n;
    const size_t along = direction == 0 ? lines : 1, across = direction == 0 ? 1 : n;
    double sum = 0;
    for (size_t line = 0; line < lines; line++) {
        double tail[2] = {0, 0}, area = 0;
        for (size_t i = 0, p = line * across; i < n; i++, p += along) {
            tail[0] += in->line->tail[0][i] * in->moments[p * in->moment_count];
            tail[1] += in->line->tail[1][i] * in->moments[p * in->moment_count];
            area += points->w[p];
        }
        sum += area * (fabs(tail[0]) + 0.25 * fabs(tail[1]));
    }
    return sum;
}

static void find_moments(const outer_integral *in, const rule *points) {
    for (size_t p = 0; p < points->count; p++)
        in->op->assembler->kernels->moments(
            &in->plan, patch_point(in->outer, (mom_uv){points->u[p], points->v[p]}).position,
            in->moments + p * in->moment_count);
}

static void add_points(const outer_integral *in, const rule *points) {
    for (size_t p = 0; p < points->count; p++)
        add_point(in, (mom_uv){points->u[p], points->v[p]}, points->w[p],
                  in->moments + p * in->moment_count);
}

static void integrate_cell(outer_integral *in, square_cell cell, unsigned cuts) {
    double u[MAX_POINTS], v[MAX_POINTS], w[MAX_POINTS];
    rule points = {0, u, v, w};
    cell_rule(&cell, &in->line->line, &points);
    find_moments(in, &points);
    const size_t terms = in->moment_count / (2 * channel_count(&in->plan));
    for (size_t p = 0; cuts == 0 && p < points.count; p++)
        in->scale += w[p] * fabs(in->moments[p * in->moment_count]) +
                     w[p] * fabs(in->moments[p * in->moment_count + terms]);
    const double in_s = roughness(in, &points, 0),
                 in_t = cell.shape == MOM_SEGMENT ? 0 : roughness(in, &points, 1);
    if (cuts == MAX_CUTS ||
        !(fmax(in_s, in_t) > in->op->assembler->wanted->roughness * in->scale)) {
        add_points(in, &points);
        return;
    }
    for (unsigned half = 0; half < 2; half++)
        integrate_cell(in, cell_half(cell, in_t > in_s, half), cuts + 1);
}

/* Collapsing the square at the sharpest corner lines its directions up with a sliver. */
static unsigned sharpest_corner(const mom_mesh *mesh, size_t e) {
    unsigned shortest = 0;
    for (unsigned edge = 1; edge < 3; edge++)
        if (mesh_edge_length(mesh, e, edge) < (1 - 1e-9) * mesh_edge_length(mesh, e, shortest))
            shortest = edge;
    return (shortest + 2) % 3;
}

/* Of a symmetric pair, the smaller element is the outer one, whichever is tested. */
static bool source_is_outer(const integral *op, size_t test, size_t source) {
    const double ratio =
        op->assembler->space->patches[source].radius / op->assembler->space->patches[test].radius;
    const double inverse =
        op->assembler->space->patches[test].radius / op->assembler->space->patches[source].radius;
    return op->symmetric && (ratio < 0.999 || (inverse >= 0.999 && source < test));
}

/* Between flat elements in one plane, or on one line, the gradient terms vanish. */
static bool are_coplanar(const patch *a, const patch *b) {
    if (!a->affine || !b->affine || (a->shape == MOM_SEGMENT) != (b->shape == MOM_SEGMENT))
        return false;
    const surface_point point = patch_point(b, mom_reference_centre(b->shape));
    const mom_vec3 normal = mom_normalized(patch_area_normal(b, &point));
    for (unsigned c = 0; c < a->shape; c++)
        if (fabs(mom_dot(normal, mom_sub(patch_point(a, mom_reference_corner(a->shape, c)).position,
                                         b->centre))) > 1e-10 * b->radius)
            return false;
    return true;
}

static void symmetrize(size_t count, mom_complex *entries) {
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < j; i++)
            entries[j * count + i] = entries[i * count + j] =
                0.5 * (entries[j * count + i] + entries[i * count + j]);
}

void near_pair(const integral *op, size_t test, source_element source, double *work,
               mom_complex *entries) {
    const mom_assembler *assembler = op->assembler;
    const mom_space *space = assembler->space;
    const size_t tests = space->patches[test].functions;
    const bool swapped = source_is_outer(op, test, source.index),
               self = test == source.index && !source.image;
    const size_t outer = swapped ? source.index : test, inner = swapped ? test : source.index;
    const patch *inner_patch = source.image ? &space->images[inner] : &space->patches[inner];
    const bool gradient = gradient_factor(op, source.index) != 0 &&
                          (!op->terms.curl || op->terms.curl[test] != 0) &&
                          !are_coplanar(&space->patches[test], source.shape);
    outer_integral in = {.op = op,
                         .element = outer,
                         .outer = &space->patches[outer],
                         .plan = inner_plan_for(assembler, inner, inner_patch, gradient),
                         .line = near_rule(assembler, outer, gradient && op->terms.curl && !self),
                         .gradient_factor = gradient_factor(op, source.index),

                         .entries = entries,
                         .outer_step = swapped ? tests : 1,
                         .inner_step = swapped ? 1 : tests};
    in.moments = work;
    in.moment_count = 2 * channel_count(&in.plan) *
                      polynomial_terms(inner_patch->shape, inner_patch->density_degree);
    memset(entries, 0, tests * source.shape->functions * sizeof *entries);
    if (op->terms.centroid_testing) {
        find_moments(&in, &op->centroid[in.outer->shape - MOM_SEGMENT]);
        add_points(&in, &op->centroid[in.outer->shape - MOM_SEGMENT]);
    } else {
        integrate_cell(&in, whole_element(in.outer->shape, sharpest_corner(space->mesh, outer)), 0);
    }
    if (test == source.index && !op->terms.centroid_testing && !gradient)
        symmetrize(tests, entries);
    if (self && op->terms.identity && op->terms.identity[test] != 0)
        add_gram(assembler, test, op->terms.identity[test], entries);
}
