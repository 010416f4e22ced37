/* The series is summed for a wave along +z with E along +x, under the time factor exp(-i omega t)
 * in which it is usually written. Conjugating and turning the axes gives every other wave. */
#include "mie.h"

static const mom_complex IMAGINARY = _Complex_I;

mom_status mie_create(mom_scope *scope, double radius, const mom_medium *medium,
                      mie_sphere *sphere) {
    bessel_table at;
    *sphere = (mie_sphere){radius,
                           medium->wavenumber,
                           medium->impedance,
                           series_terms(medium->wavenumber * radius),
                           NULL,
                           NULL};
    MOM_TRY(riccati_functions(scope, sphere->terms, medium->wavenumber * radius, &at));
    MOM_NEW(scope, sphere->electric, sphere->terms);
    MOM_NEW(scope, sphere->magnetic, sphere->terms);
    for (size_t n = 1; n < sphere->terms; n++) {
        sphere->electric[n] = at.dj[n] / (at.dj[n] + IMAGINARY * at.dy[n]);
        sphere->magnetic[n] = at.j[n] / (at.j[n] + IMAGINARY * at.y[n]);
    }
    return MOM_OK;
}

/* The sums that multiply cos(phi) in E_r and E_theta, and -sin(phi) in E_phi. With the coefficients
 * exchanged, they multiply sin(phi) and cos(phi) in eta H. `radial` is NULL for the far field. */
static void sum_series(const mie_sphere *sphere, bool magnetic, double cosine,
                       const bessel_table *radial, double rho, mom_complex sums[3]) {
    const mom_complex *a = magnetic ? sphere->magnetic : sphere->electric,
                      *b = magnetic ? sphere->electric : sphere->magnetic;
    double pi_n = 1, pi_before = 0;
    mom_complex power = 1;
    sums[0] = sums[1] = sums[2] = 0;
    for (size_t order = 1; order < sphere->terms; order++) {
        const double n = (double)order, tau = n * cosine * pi_n - (n + 1) * pi_before;
        power *= IMAGINARY;
        const mom_complex weight = power * (2 * n + 1) / (n * (n + 1)) / rho;
        const mom_complex xi =
            radial ? radial->j[order] + IMAGINARY * radial->y[order] : conj(IMAGINARY * power);
        const mom_complex slope =
            radial ? radial->dj[order] + IMAGINARY * radial->dy[order] : conj(power);
        sums[0] += radial ? weight * IMAGINARY * a[order] * n * (n + 1) * pi_n * xi / rho : 0;
        sums[1] += weight * (IMAGINARY * a[order] * tau * slope - b[order] * pi_n * xi);
        sums[2] += weight * (IMAGINARY * a[order] * pi_n * slope - b[order] * tau * xi);
        const double next = ((2 * n + 1) * cosine * pi_n - (n + 1) * pi_before) / n;
        pi_before = pi_n, pi_n = next;
    }
}

static void add(mom_cvec3 *sum, mom_complex scale, mom_vec3 direction) {
    sum->x += scale * direction.x, sum->y += scale * direction.y, sum->z += scale * direction.z;
}

/* The scattered E, or eta H. H is the same series about the incident H in place of the incident E.
 */
static mom_cvec3 scattered(const mie_sphere *sphere, const mom_source *wave, bool magnetic,
                           mom_vec3 direction, const bessel_table *radial, double rho) {
    const mom_frame from = mom_spherical_frame(wave->theta, wave->phi);
    const mom_vec3 z = mom_scale(-1, from.radial), across = mom_cross(z, direction);
    const double sine = mom_norm(across);
    const mom_vec3 phi = sine > 1e-9 ? mom_scale(1 / sine, across) : from.phi,
                   theta = mom_cross(phi, direction);
    mom_complex sums[3];
    sum_series(sphere, magnetic, mom_dot(z, direction), radial, rho, sums);
    mom_cvec3 field = {0};
    for (unsigned part = 0; part < 2; part++) {
        const mom_vec3 along = part ? from.phi : from.theta,
                       x = magnetic ? mom_cross(z, along) : along;
        const mom_complex amplitude = part ? wave->e_phi : wave->e_theta;
        const double cos_phi = mom_dot(mom_cross(z, x), phi), minus_sin_phi = mom_dot(x, phi);
        add(&field, amplitude * conj(sums[0]) * sine * cos_phi, direction);
        add(&field, amplitude * conj(sums[1]) * cos_phi, theta);
        add(&field, amplitude * conj(sums[2]) * minus_sin_phi, phi);
    }
    return field;
}

mom_cvec3 mie_far_field(const mie_sphere *sphere, const mom_source *wave, mom_vec3 direction) {
    return scattered(sphere, wave, false, direction, NULL, sphere->wavenumber);
}

mom_status mie_near_field(mom_scope *scope, const mie_sphere *sphere, const mom_source *wave,
                          mom_vec3 point, mom_cvec3 *electric, mom_cvec3 *magnetic) {
    const double rho = sphere->wavenumber * mom_norm(point), eta = sphere->impedance;
    const mom_frame from = mom_spherical_frame(wave->theta, wave->phi);
    const mom_complex phase = cexp(CMPLX(0, sphere->wavenumber * mom_dot(from.radial, point)));
    bessel_table radial;
    MOM_TRY(riccati_functions(scope, sphere->terms, rho, &radial));
    *electric = scattered(sphere, wave, false, mom_normalized(point), &radial, rho);
    add(electric, phase * wave->e_theta, from.theta);
    add(electric, phase * wave->e_phi, from.phi);
    mom_cvec3 h = scattered(sphere, wave, true, mom_normalized(point), &radial, rho);
    add(&h, phase * wave->e_phi, from.theta);
    add(&h, -phase * wave->e_theta, from.phi);
    *magnetic = (mom_cvec3){h.x / eta, h.y / eta, h.z / eta};
    return MOM_OK;
}

mom_status mie_current(mom_scope *scope, const mie_sphere *sphere, const mom_source *wave,
                       mom_vec3 normal, mom_cvec3 *current) {
    mom_cvec3 e, h;
    MOM_TRY(mie_near_field(scope, sphere, wave, mom_scale(sphere->radius, normal), &e, &h));
    *current = (mom_cvec3){normal.y * h.z - normal.z * h.y, normal.z * h.x - normal.x * h.z,
                           normal.x * h.y - normal.y * h.x};
    return MOM_OK;
}
