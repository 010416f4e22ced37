/* Right-hand sides: incident fields, tested. */
#include "assembly/incident.h"

#include "assembly/arena.h"
#include "assembly/combine.h"

static mom_field view_of(field_chunk *chunk) {
    return (mom_field){{chunk->re[0], chunk->re[1], chunk->re[2]},
                       {chunk->im[0], chunk->im[1], chunk->im[2]}};
}

static void direct_field(const mom_assembler *assembler, const mom_source *source,
                         const mom_points *points, field_chunk *electric, field_chunk *magnetic) {
    const mom_setting *setting = assembler->setting;
    const mom_field e = view_of(electric), h = view_of(magnetic ? magnetic : electric);
    setting->excitation->incident(assembler->scope, source, setting->medium, setting->kernel,
                                  points, &e, magnetic ? &h : NULL);
}

static void add_mirrored(const mom_environment *environment, size_t count, double sign,
                         const field_chunk *image, field_chunk *sum) {
    for (size_t p = 0; p < count; p++) {
        const mom_vec3 re = mirror_direction(
            environment, mom_vec(image->re[0][p], image->re[1][p], image->re[2][p]));
        const mom_vec3 im = mirror_direction(
            environment, mom_vec(image->im[0][p], image->im[1][p], image->im[2][p]));
        for (unsigned c = 0; c < 3; c++) {
            sum->re[c][p] += sign * mom_coordinate(re, c);
            sum->im[c][p] += sign * mom_coordinate(im, c);
        }
    }
}

/* Over a conductor with the reflection M, the image adds -M E(M r) and +M H(M r). */
void incident_field(const mom_assembler *assembler, const mom_source *source,
                    const mom_points *points, field_chunk *electric, field_chunk *magnetic) {
    const mom_environment *environment = assembler->space->environment;
    direct_field(assembler, source, points, electric, magnetic);
    if (!environment->mirrored)
        return;
    double x[FIELD_CHUNK], y[FIELD_CHUNK], z[FIELD_CHUNK];
    for (size_t p = 0; p < points->count; p++) {
        const mom_vec3 image =
            mirror_point(environment, mom_vec(points->x[p], points->y[p], points->z[p]));
        x[p] = image.x, y[p] = image.y, z[p] = image.z;
    }
    field_chunk e, h;
    direct_field(assembler, source, &(mom_points){points->count, x, y, z}, &e,
                 magnetic ? &h : NULL);
    add_mirrored(environment, points->count, -1, &e, electric);
    if (magnetic)
        add_mirrored(environment, points->count, 1, &h, magnetic);
}

size_t chunk_end(const mom_assembler *assembler, size_t first) {
    const size_t *start = assembler->points.first_point;
    size_t end = first + 1;
    while (end < assembler->space->element_count && start[end + 1] - start[first] <= FIELD_CHUNK)
        end++;
    return end;
}

// NOLINTNEXTLINE(*.Padding): there is one a thread
typedef struct tester {
    const mom_assembler *assembler;
    const mom_terms *terms;
    const mom_source *source;
    field_chunk electric, magnetic;
    double x[FIELD_CHUNK], y[FIELD_CHUNK], z[FIELD_CHUNK]; /* for rules that the cloud lacks */
    mom_vec3 areas[FIELD_CHUNK];
    double *values;
    mom_complex *by_function;
} tester;

/* Tests the fields at `count` points of the chunks, from `first` on. */
static void test_points(const tester *t, size_t e, size_t first, size_t count,
                        const mom_vec3 *areas, const double *values) {
    const mom_space *space = t->assembler->space;
    const patch *element = &space->patches[e];
    const double weight = t->terms->weight ? t->terms->weight[e] : 1,
                 curl = t->terms->curl ? t->terms->curl[e] : 0;
    mom_complex *out = t->by_function + space->first_function[e];
    for (size_t p = 0; p < count; p++) {
        mom_cvec3 field = field_at(&t->electric, first + p);
        field = (mom_cvec3){weight * field.x, weight * field.y, weight * field.z};
        if (curl != 0) {
            const mom_cvec3 h = field_at(&t->magnetic, first + p);
            const mom_vec3 n = mom_scale(curl, mom_normalized(areas[p]));
            field = (mom_cvec3){field.x + n.y * h.z - n.z * h.y, field.y + n.z * h.x - n.x * h.z,
                                field.z + n.x * h.y - n.y * h.x};
        }
        for (size_t i = 0; i < element->functions; i++, values += element->components)
            out[i] += element->components == 1
                          ? values[0] * field.z
                          : component_along(mom_vec(values[0], values[1], values[2]), field);
    }
}

static void evaluate(tester *t, const mom_points *points) {
    incident_field(t->assembler, t->source, points, &t->electric,
                   t->terms->curl ? &t->magnetic : NULL);
}

static void test_with_rule(tester *t, size_t e, const rule *points) {
    const cloud own = {.x = t->x, .y = t->y, .z = t->z, .areas = t->areas};
    sample_cloud(&t->assembler->space->patches[e], points, &own, 0, t->values);
    evaluate(t, &(mom_points){points->count, t->x, t->y, t->z});
    test_points(t, e, 0, points->count, t->areas, t->values);
}

static mom_vec3 cell_position(const patch *element, const square_cell *cell, double s, double t) {
    mom_uv at;
    cell_point(cell, s, t, &at);
    return patch_point(element, at).position;
}

/* Near a local source the element is cut until each piece is small beside its distance. */
static void test_cell(tester *t, size_t e, square_cell cell, unsigned cuts) {
    const patch *element = &t->assembler->space->patches[e];
    const double length[] = {
        mom_distance(cell_position(element, &cell, 0, 0.5), cell_position(element, &cell, 1, 0.5)),
        mom_distance(cell_position(element, &cell, 1, 0), cell_position(element, &cell, 1, 1))};
    if (cuts < 40 &&
        fmax(length[0], length[1]) >
            0.6 * mom_distance(cell_position(element, &cell, 0.5, 0.5), t->source->position)) {
        for (unsigned half = 0; half < 2; half++)
            test_cell(t, e, cell_half(cell, length[1] > length[0], half), cuts + 1);
        return;
    }
    double u[MAX_RULE_POINTS], v[MAX_RULE_POINTS], w[MAX_RULE_POINTS];
    rule points = {0, u, v, w};
    cell_rule(&cell, &t->assembler->gauss[near_rule(t->assembler, e, false)->line.count], &points);
    test_with_rule(t, e, &points);
}

static bool needs_own_rule(const tester *t, size_t e) {
    const patch *element = &t->assembler->space->patches[e];
    return t->terms->centroid_testing ||
           (t->source->kind == MOM_LOCAL_SOURCE &&
            element->radius > t->assembler->wanted->closeness[0] *
                                  mom_distance(element->centre, t->source->position));
}

static void test_centroid(tester *t, size_t e) {
    const mom_shape shape = t->assembler->space->patches[e].shape;
    mom_uv at = mom_reference_centre(shape);
    double area = shape == MOM_TRIANGLE ? 0.5 : (double)shape;
    test_with_rule(t, e, &(rule){1, &at.u, &at.v, &area});
}

static void test_field(tester *t) {
    const cloud *all = &t->assembler->points;
    const size_t count = t->assembler->space->element_count;
    for (size_t first = 0, end; first < count; first = end) {
        end = chunk_end(t->assembler, first);
        const size_t start = all->first_point[first];
        evaluate(t, &(mom_points){all->first_point[end] - start, all->x + start, all->y + start,
                                  all->z + start});
        for (size_t e = first; e < end; e++)
            if (!needs_own_rule(t, e))
                test_points(t, e, all->first_point[e] - start,
                            all->first_point[e + 1] - all->first_point[e],
                            all->areas + all->first_point[e], all->values + all->first_value[e]);
    }
    for (size_t e = 0; e < count; e++)
        if (t->terms->centroid_testing)
            test_centroid(t, e);
        else if (needs_own_rule(t, e))
            test_cell(t, e, whole_element(t->assembler->space->patches[e].shape, 0), 0);
}

static mom_status test_source(mom_scope *scope, arena *scratch, tester *t,
                              const mom_combination *unknowns, mom_complex *column) {
    const mom_space *space = t->assembler->space;
    ARENA_NEW(scratch, t->by_function, function_total(space));
    memset(t->by_function, 0, function_total(space) * sizeof(mom_complex));
    if (t->source->kind == MOM_LOCAL_SOURCE || t->terms->centroid_testing)
        ARENA_NEW(scratch, t->values, (size_t)MAX_RULE_POINTS * MAX_PATCH_VALUES);
    if (t->source->kind == MOM_PORT)
        MOM_TRY(add_port_source(scope, space, t->source, t->by_function));
    else
        test_field(t);
    mom_complex *gathered = column;
    if (unknowns)
        ARENA_NEW(scratch, gathered, space->unknown_count);
    gather_from_elements(space, t->by_function, gathered);
    if (unknowns)
        restrict_to_combination(unknowns, gathered, column);
    return MOM_OK;
}

mom_status mom_assemble_source(mom_scope *scope, const mom_assembler *assembler,
                               const mom_terms *terms, const mom_source *source,
                               const mom_combination *unknowns, mom_complex *column) {
    mom_terms known = {0};
    memcpy(&known, terms, mom_min(terms->size, sizeof known));
    arena scratch = {0};
    tester t = {.assembler = assembler, .terms = &known, .source = source};
    return arena_finish(&scratch, scope, test_source(scope, &scratch, &t, unknowns, column));
}
