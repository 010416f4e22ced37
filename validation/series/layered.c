#include "layered.h"

static const mom_complex IMAGINARY = _Complex_I;

/* One harmonic's E_z and dE_z/drho at a radius, up to a factor. Both are continuous between layers.
 */
typedef struct boundary_value {
    mom_complex field, slope;
} boundary_value;

static mom_status cross_layer(mom_scope *scope, mom_complex k, double inner, double outer,
                              size_t terms, boundary_value *values) {
    bessel_table from = {0}, to;
    if (inner > 0)
        MOM_TRY(cylinder_functions(scope, terms, k * inner, &from));
    MOM_TRY(cylinder_functions(scope, terms, k * outer, &to));
    for (size_t n = 0; n < terms; n++) {
        boundary_value next = {to.j[n], k * to.dj[n]};
        if (inner > 0 &&
            // NOLINTNEXTLINE(*.NullDereference): with an inner radius, `from` is set
            cabs(from.dy[n]) < 1e130) { /* otherwise this harmonic does not reach so far in */
            const mom_complex a = values[n].field * from.dy[n] - values[n].slope / k * from.y[n];
            const mom_complex b = values[n].slope / k * from.j[n] - values[n].field * from.dj[n];
            next = (boundary_value){a * to.j[n] + b * to.y[n], k * (a * to.dj[n] + b * to.dy[n])};
        }
        const double size = cabs(next.field) + cabs(next.slope / k);
        values[n] = size > 0 ? (boundary_value){next.field / size, next.slope / size}
                             : (boundary_value){outer, (double)n};
    }
    return MOM_OK;
}

static mom_complex hankel(const bessel_table *table, size_t n) {
    return table->j[n] - IMAGINARY * table->y[n];
}

static mom_complex hankel_slope(const bessel_table *table, size_t n) {
    return table->dj[n] - IMAGINARY * table->dy[n];
}

static mom_complex power_of_j(size_t n) {
    return (mom_complex[]){1, IMAGINARY, -1, -IMAGINARY}[n % 4];
}

/* A line current I has the field -(k eta I / 4) H_0(k R). */
static mom_complex line_strength(const cylinder_wave *wave) {
    return -wave->medium->wavenumber * wave->medium->impedance * wave->source->amplitude / 4;
}

mom_status layered_scatter(mom_scope *scope, const layered_cylinder *body, const mom_medium *medium,
                           const mom_source *source, cylinder_wave *wave) {
    const double k = medium->wavenumber,
                 outermost = body->layer_count ? body->layers[body->layer_count - 1].outer_radius
                                               : body->core_radius;
    const bool line = source->kind == MOM_LOCAL_SOURCE;
    *wave = (cylinder_wave){medium, source,
                            line ? atan2(source->position.y, source->position.x)
                                 : source->phi * MOM_DEGREE,
                            series_terms(k * outermost) + (line ? 20 : 0), NULL};
    boundary_value *values;
    MOM_NEW(scope, values, wave->terms);
    MOM_NEW(scope, wave->coefficients, wave->terms);
    for (size_t n = 0; n < wave->terms;
         n++) /* E_z = Z_s H_phi, and H_phi = (dE_z/drho) / (j k eta) */
        values[n] = (boundary_value){body->core_impedance, IMAGINARY * k * medium->impedance};
    for (size_t i = 0; i < body->layer_count; i++) {
        const mom_complex index = csqrt(body->layers[i].permittivity);
        MOM_TRY(cross_layer(scope, k * (cimag(index) > 0 ? -index : index),
                            i ? body->layers[i - 1].outer_radius : body->core_radius,
                            body->layers[i].outer_radius, wave->terms, values));
    }
    bessel_table surface, at_source = {0};
    MOM_TRY(cylinder_functions(scope, wave->terms, k * outermost, &surface));
    if (line)
        MOM_TRY(cylinder_functions(scope, wave->terms, k * mom_norm(source->position), &at_source));
    for (size_t n = 0; n < wave->terms && cabs(surface.dy[n]) < 1e130; n++)
        wave->coefficients[n] =
            (line ? line_strength(wave) * hankel(&at_source, n)
                  : -source->e_theta * power_of_j(n)) *
            (values[n].slope * surface.j[n] - values[n].field * k * surface.dj[n]) /
            (values[n].field * k * hankel_slope(&surface, n) -
             values[n].slope * hankel(&surface, n));
    return MOM_OK;
}

static double angular(const cylinder_wave *wave, size_t n, double phi) {
    return n ? 2 * cos((double)n * (phi - wave->angle)) : 1;
}

mom_complex layered_far_field(const cylinder_wave *wave, mom_vec3 direction) {
    const double k = wave->medium->wavenumber, phi = atan2(direction.y, direction.x);
    mom_complex sum =
        wave->source->kind == MOM_LOCAL_SOURCE
            ? line_strength(wave) * cexp(CMPLX(0, k * mom_dot(direction, wave->source->position)))
            : 0;
    for (size_t n = 0; n < wave->terms; n++)
        sum += wave->coefficients[n] * power_of_j(n) * angular(wave, n, phi);
    return csqrt(CMPLX(0, 2 / (MOM_PI * k))) * sum;
}

mom_status layered_near_field(mom_scope *scope, const cylinder_wave *wave, mom_vec3 point,
                              mom_complex *e_z, mom_complex *h_phi) {
    const double k = wave->medium->wavenumber, phi = atan2(point.y, point.x);
    bessel_table at;
    mom_complex slope; /* dE_z / d(k rho) */
    if (wave->source->kind == MOM_LOCAL_SOURCE) {
        const mom_vec3 offset = mom_sub(point, wave->source->position);
        MOM_TRY(cylinder_functions(scope, 1, k * mom_norm(offset), &at));
        *e_z = line_strength(wave) * hankel(&at, 0);
        slope = line_strength(wave) * hankel_slope(&at, 0) *
                mom_dot(mom_normalized(offset), mom_normalized(point));
    } else {
        *e_z =
            -wave->source->e_theta * cexp(CMPLX(0, k * mom_norm(point) * cos(phi - wave->angle)));
        slope = IMAGINARY * cos(phi - wave->angle) * *e_z;
    }
    MOM_TRY(cylinder_functions(scope, wave->terms, k * mom_norm(point), &at));
    for (size_t n = 0; n < wave->terms && wave->coefficients[n] != 0; n++) {
        *e_z += wave->coefficients[n] * hankel(&at, n) * angular(wave, n, phi);
        slope += wave->coefficients[n] * hankel_slope(&at, n) * angular(wave, n, phi);
    }
    *h_phi = slope / (IMAGINARY * wave->medium->impedance);
    return MOM_OK;
}
