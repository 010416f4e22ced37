#include "kernels.h"

void MOM_ISA_NAME(spherical_wave)(const void *state, const mom_kernel_values *values) {
    const double k = *(const double *)state;
    const size_t count = values->count;
    const double *restrict distance_squared = values->distance_squared;
    double *restrict re = values->value_re, *restrict im = values->value_im;
    double *restrict gradient_re = values->gradient_re, *restrict gradient_im = values->gradient_im;
    if (!gradient_re) {
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            const double distance = sqrt(distance_squared[i]),
                         amplitude = (0.25 / MOM_PI) / distance;
            double cosine, sine;
            mom_phasor(-k * distance, &cosine, &sine);
            re[i] = amplitude * cosine, im[i] = amplitude * sine;
        }
        return;
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++) { /* G' / R = -(1 + j k R) G / R^2 */
        const double distance = sqrt(distance_squared[i]), inverse = 1 / distance,
                     amplitude = (0.25 / MOM_PI) * inverse;
        double cosine, sine;
        mom_phasor(-k * distance, &cosine, &sine);
        re[i] = amplitude * cosine, im[i] = amplitude * sine;
        gradient_re[i] = inverse * (k * im[i] - inverse * re[i]);
        gradient_im[i] = -inverse * (k * re[i] + inverse * im[i]);
    }
}
