/* `reference: exact`: recognizes the shapes that have a series. */
#include "layered.h"
#include "mie.h"

#include <momkit/reference.h>
#include <momkit/text.h>
#include <stdlib.h>

static mom_status refuse(mom_scope *scope, const mom_exact_problem *problem, const char *reason) {
    return MOM_REFUSE(
        scope, problem->where,
        "there is no exact series for this case, since %s. There are series for a conducting "
        "sphere under a plane wave, and for concentric circles and rings; otherwise compare with "
        "an entry or a file",
        reason);
}

static double length_option(const mom_exact_problem *problem, size_t part, const char *name) {
    const double *value = mom_option_value(problem->shapes[part].options, name, MOM_OPTION_REAL);
    return value ? *value * *(const double *)mom_option_value(problem->common[part], "scale",
                                                              MOM_OPTION_REAL)
                 : 0;
}

static const mom_material *material_of(const mom_exact_problem *problem, size_t part) {
    return *(const mom_material *const *)mom_option_value(problem->common[part], "material",
                                                          MOM_OPTION_MATERIAL);
}

static mom_vec3 centre_of(const mom_exact_problem *problem, size_t part) {
    return *(const mom_vec3 *)mom_option_value(problem->common[part], "translate",
                                               MOM_OPTION_POINT);
}

static bool is_a(const mom_exact_problem *problem, size_t part, const char *name) {
    return mom_same_name(problem->shapes[part].component->name, name);
}

static mom_status sphere_field(mom_scope *scope, const mom_exact_problem *problem, size_t count,
                               const mom_vec3 *directions, mom_cvec3 *fields) {
    if (problem->part_count != 1 || !is_a(problem, 0, "sphere") ||
        material_of(problem, 0)->kind != MOM_CONDUCTOR)
        return refuse(scope, problem, "its geometry is not one conducting sphere");
    if (problem->source->kind != MOM_PLANE_WAVE)
        return refuse(scope, problem, "its source is not a plane wave");
    mie_sphere sphere;
    MOM_TRY(mie_create(scope, length_option(problem, 0, "radius"), problem->medium, &sphere));
    for (size_t i = 0; i < count; i++)
        fields[i] = mie_far_field(&sphere, problem->source, directions[i]);
    return MOM_OK;
}

typedef struct annulus {
    double inner, outer;
    const mom_material *material;
} annulus;

static int by_radius(const void *first, const void *second) {
    const annulus *a = first, *b = second;
    return (a->outer > b->outer) - (a->outer < b->outer);
}

static layer layer_of(const mom_medium *medium, const mom_material *material, double outer) {
    mom_complex permittivity;
    mom_material_permittivity(material, medium->frequency, &permittivity);
    return (layer){outer, permittivity / medium->environment->permittivity};
}

/* A conductor hides all that is inside it, and the gaps between parts are layers of the
 * surroundings. */
static void stack_layers(const mom_medium *medium, const annulus *rings, size_t count,
                         layer *layers, layered_cylinder *body) {
    *body = (layered_cylinder){.layers = layers};
    for (size_t i = 0; i < count; i++) {
        const mom_material *material = rings[i].material;
        const double reached =
            body->layer_count ? layers[body->layer_count - 1].outer_radius : body->core_radius;
        if (material->kind != MOM_DIELECTRIC)
            *body = (layered_cylinder){rings[i].outer, material->surface_impedance, 0, layers};
        else if (rings[i].inner > reached * (1 + 1e-12))
            layers[body->layer_count++] = (layer){rings[i].inner, 1};
        if (material->kind == MOM_DIELECTRIC || material->kind == MOM_COATED_CONDUCTOR)
            layers[body->layer_count++] =
                layer_of(medium, material, rings[i].outer + material->thickness);
    }
}

static mom_status cylinder_field(mom_scope *scope, const mom_exact_problem *problem, size_t count,
                                 const mom_vec3 *directions, mom_cvec3 *fields) {
    annulus *rings;
    layer *layers;
    MOM_NEW(scope, rings, problem->part_count);
    MOM_NEW(scope, layers, 2 * problem->part_count);
    for (size_t i = 0; i < problem->part_count; i++) {
        if ((!is_a(problem, i, "circle") && !is_a(problem, i, "ring")) ||
            mom_distance(centre_of(problem, i), centre_of(problem, 0)) > 0)
            return refuse(scope, problem,
                          "its parts are not all circles and rings around one centre");
        rings[i] = (annulus){
            length_option(problem, i, "inner-radius"),
            length_option(problem, i, is_a(problem, i, "ring") ? "outer-radius" : "radius"),
            material_of(problem, i)};
    }
    qsort(rings, problem->part_count, sizeof *rings, by_radius);
    mom_source source = *problem->source;
    source.position = mom_sub(source.position, centre_of(problem, 0));
    const annulus *last = &rings[problem->part_count - 1];
    if (source.kind == MOM_LOCAL_SOURCE &&
        mom_norm(source.position) <= last->outer + last->material->thickness)
        return refuse(scope, problem, "its source is not outside the layers");
    layered_cylinder body;
    cylinder_wave wave;
    stack_layers(problem->medium, rings, problem->part_count, layers, &body);
    MOM_TRY(layered_scatter(scope, &body, problem->medium, &source, &wave));
    for (size_t i = 0; i < count; i++)
        fields[i] = (mom_cvec3){0, 0, layered_far_field(&wave, directions[i])};
    return MOM_OK;
}

static mom_status far_field(mom_scope *scope, const mom_exact_problem *problem, size_t count,
                            const mom_vec3 *directions, mom_cvec3 *fields) {
    const mom_source *source = problem->source;
    if (problem->medium->environment->mirrored)
        return refuse(scope, problem, "it has a ground plane");
    MOM_TRY((problem->medium->environment->dimension == 2 ? cylinder_field : sphere_field)(
        scope, problem, count, directions, fields));
    const mom_vec3 arrival = source->kind == MOM_PLANE_WAVE
                                 ? mom_spherical_frame(source->theta, source->phi).radial
                                 : mom_vec(0, 0, 0);
    for (size_t i = 0; i < count; i++) { /* the series are about the body's own centre */
        const mom_complex shift =
            cexp(CMPLX(0, problem->medium->wavenumber *
                              mom_dot(mom_add(arrival, directions[i]), centre_of(problem, 0))));
        fields[i] = (mom_cvec3){shift * fields[i].x, shift * fields[i].y, shift * fields[i].z};
    }
    return MOM_OK;
}

static const void *ability(const char *name) {
    static const mom_exact_ability exact = {sizeof exact, far_field};
    return mom_same_name(name, MOM_EXACT_ABILITY) ? &exact : NULL;
}

static const mom_component EXACT = {
    sizeof EXACT, MOM_KIND_SERVICE, "exact",
    "Series for a conducting sphere and for concentric circular layers.", .ability = ability};

MOM_PLUGIN(&EXACT);
