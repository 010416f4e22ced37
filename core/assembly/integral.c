/* The terms of an operator, as products of sampled components. */
#include "assembly/integral.h"

mom_status mom_assemble(mom_scope *scope, const mom_assembler *assembler, const mom_terms *terms,
                        mom_operator *matrix) {
    const mom_space *space = assembler->space;
    const bool surface = space->patches[0].components == SURFACE_COMPONENTS;
    integral *op;
    MOM_NEW(scope, op, 1);
    op->assembler = assembler;
    memcpy(&op->terms, terms, mom_min(terms->size, sizeof *terms));
    terms = &op->terms;
    if (surface ? terms->double_layer != NULL : terms->curl != NULL)
        return MOM_FAIL(
            scope, MOM_BAD_PLUGIN,
            "a formulation asks for a term that its basis cannot carry; mend the plugin");
    op->symmetric =
        !terms->weight && !terms->curl && !terms->double_layer && !terms->centroid_testing;
    op->components[0] = space->patches[0].components;
    op->components[1] = terms->curl ? 6 : terms->double_layer ? 3 : 0;
    for (mom_shape shape = MOM_SEGMENT; shape <= MOM_QUADRILATERAL; shape++)
        MOM_TRY(element_rule(scope, shape, 1, &op->centroid[shape - MOM_SEGMENT]));
    *matrix =
        (mom_operator){space->unknown_count, op->symmetric, space->boxes, fill_block, .state = op};
    return MOM_OK;
}

mom_complex gradient_factor(const integral *op, size_t source) {
    return op->terms.double_layer ? op->terms.double_layer[source] : op->terms.curl != NULL;
}

static mom_vec3 vector_at(const double *values) {
    return mom_vec(values[0], values[1], values[2]);
}

static void put_vector(double *out, size_t stride, mom_vec3 value) {
    out[0] = value.x, out[stride] = value.y, out[2 * stride] = value.z;
}

/* With grad G = h (r - r'), both gradient terms are sums of products of test and source components:
 *     t . n x (grad G x s) = h (t' x r, t') . (s, s x r'),  where t' = t x n
 *     t s dG/dn'           = h (t x, t y, t) . (-s n'_x, -s n'_y, s r' . n') */
static void test_gradient(const integral *op, size_t e, const surface_point *point,
                          const double *density, double *out) {
    const patch *element = &op->assembler->space->patches[e];
    const mom_vec3 r = mom_sub(point->position, op->assembler->space->origin);
    const mom_vec3 normal = mom_normalized(patch_area_normal(element, point));
    for (size_t i = 0; i < element->functions; i++, out += (size_t)op->components[1] * LANES) {
        if (!op->terms.curl) {
            put_vector(out, LANES, mom_scale(density[i], mom_vec(r.x, r.y, 1)));
            continue;
        }
        const mom_vec3 turned = mom_scale(
            -op->terms.curl[e], mom_cross(vector_at(density + SURFACE_COMPONENTS * i), normal));
        put_vector(out, LANES, mom_cross(turned, r));
        put_vector(out + (size_t)3 * LANES, LANES, turned);
    }
}

static void source_gradient(const integral *op, const patch *element, const surface_point *point,
                            const double *density, double *out) {
    const mom_vec3 r = mom_sub(point->position, op->assembler->space->origin);
    for (size_t j = 0; j < element->functions; j++, out += op->components[1]) {
        if (op->terms.curl) {
            put_vector(out, 1, vector_at(density + SURFACE_COMPONENTS * j));
            put_vector(out + 3, 1, mom_cross(vector_at(out), r));
            continue;
        }
        const mom_vec3 normal = mom_normalized(patch_area_normal(element, point));
        put_vector(out, 1,
                   mom_scale(density[j], mom_vec(-normal.x, -normal.y, mom_dot(r, normal))));
    }
}

void sample_test(const integral *op, size_t e, const rule *points, size_t lane,
                 const samples *into) {
    const patch *element = &op->assembler->space->patches[e];
    const size_t width = (size_t)element->functions * element->components;
    const double weight = op->terms.weight ? op->terms.weight[e] : 1;
    for (size_t p = 0; p < points->count; p++) {
        const mom_uv at = {points->u[p], points->v[p]};
        const surface_point point = patch_point(element, at);
        double density[MAX_PATCH_VALUES];
        patch_density(element, at, points->w[p], density);
        put_vector(into->positions + 3 * p * LANES + lane, LANES, point.position);
        for (size_t k = 0; k < width; k++)
            into->values[0][(p * width + k) * LANES + lane] = weight * density[k];
        if (op->components[1])
            test_gradient(op, e, &point, density,
                          into->values[1] + p * element->functions * op->components[1] * LANES +
                              lane);
    }
}

void sample_source(const integral *op, source_element source, const rule *points,
                   const samples *into) {
    const patch *element = source.shape;
    const size_t width = (size_t)element->functions * element->components;
    for (size_t q = 0; q < points->count; q++) {
        const mom_uv at = {points->u[q], points->v[q]};
        const surface_point point = patch_point(element, at);
        double *values = into->values[0] + q * width;
        patch_density(element, at, points->w[q], values);
        put_vector(into->positions + 3 * q, 1, point.position);
        if (op->components[1])
            source_gradient(op, element, &point, values,
                            into->values[1] + q * element->functions * op->components[1]);
        for (size_t k = 0; k < width; k++)
            values[k] *= k % element->components == 3 ? op->terms.charge : op->terms.current;
    }
}

void add_gram(const mom_assembler *assembler, size_t e, mom_complex factor, mom_complex *entries) {
    const patch *element = &assembler->space->patches[e];
    const rule *points = far_rule(assembler, e, LEVELS - 1);
    const size_t count = element->functions, step = element->components;
    for (size_t p = 0; p < points->count; p++) {
        const mom_uv at = {points->u[p], points->v[p]};
        const surface_point point = patch_point(element, at);
        const mom_complex weight =
            factor * (points->w[p] / mom_norm(patch_area_normal(element, &point)));
        double f[MAX_PATCH_VALUES];
        patch_density(element, at, 1, f);
        for (size_t j = 0; j < count; j++)
            for (size_t i = 0; i < count; i++)
                entries[j * count + i] += weight * (step == 1 ? f[i] * f[j]
                                                              : mom_dot(vector_at(f + i * step),
                                                                        vector_at(f + j * step)));
    }
}
