#ifndef PLANE_WAVE_PHASES_H
#define PLANE_WAVE_PHASES_H

#include <momkit/excitation.h>
#include <momkit/simd.h>

/* Writes amplitude exp(j wave . r) at each point. */
typedef void wave_function(mom_vec3 wave, const mom_cvec3 *amplitude, const mom_points *points,
                           const mom_field *field);

MOM_ISA_DECLARE(wave_function, sample_wave);

#endif
