/* Mie's series for a plane wave on a conducting sphere at the origin. */
#ifndef SERIES_MIE_H
#define SERIES_MIE_H

#include "bessel.h"

#include <momkit/excitation.h>

typedef struct mie_sphere {
    double radius, wavenumber, impedance;
    size_t terms;
    mom_complex *electric, *magnetic; /* the coefficients a_n and b_n */
} mie_sphere;

mom_status mie_create(mom_scope *scope, double radius, const mom_medium *medium,
                      mie_sphere *sphere);

/* r exp(jkr) E of the scattered wave. */
mom_cvec3 mie_far_field(const mie_sphere *sphere, const mom_source *wave, mom_vec3 direction);

/* The whole fields at a point outside the sphere or on it. */
mom_status mie_near_field(mom_scope *scope, const mie_sphere *sphere, const mom_source *wave,
                          mom_vec3 point, mom_cvec3 *electric, mom_cvec3 *magnetic);

/* n x H at the point of the surface in the unit direction `normal`. */
mom_status mie_current(mom_scope *scope, const mie_sphere *sphere, const mom_source *wave,
                       mom_vec3 normal, mom_cvec3 *current);

#endif
