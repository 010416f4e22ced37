/* The series for TM waves on concentric circular layers at the origin. */
#ifndef SERIES_LAYERED_H
#define SERIES_LAYERED_H

#include "bessel.h"

#include <momkit/excitation.h>

typedef struct layer {
    double outer_radius;
    mom_complex permittivity; /* relative to the surroundings */
} layer;

typedef struct layered_cylinder {
    double core_radius;         /* 0 for none */
    mom_complex core_impedance; /* 0 for a conductor */
    size_t layer_count;
    const layer *layers; /* from the inside out */
} layered_cylinder;

/* The scattered field is the sum of c_n H_n(k rho) exp(j n (phi - angle)) over all n, with c_-n =
 * (-1)^n c_n. */
typedef struct cylinder_wave {
    const mom_medium *medium;
    const mom_source *source; /* a plane wave, or a line source outside the layers */
    double angle;
    size_t terms;
    mom_complex *coefficients;
} cylinder_wave;

mom_status layered_scatter(mom_scope *scope, const layered_cylinder *body, const mom_medium *medium,
                           const mom_source *source, cylinder_wave *wave);

/* sqrt(rho) exp(jk rho) E_z: scattered for a plane wave, and whole for a line source. */
mom_complex layered_far_field(const cylinder_wave *wave, mom_vec3 direction);

/* The whole E_z and H_phi at a point outside the layers. On a bare core, H_phi is the current. */
mom_status layered_near_field(mom_scope *scope, const cylinder_wave *wave, mom_vec3 point,
                              mom_complex *e_z, mom_complex *h_phi);

#endif
