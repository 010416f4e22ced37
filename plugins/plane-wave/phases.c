#include "phases.h"

void MOM_ISA_NAME(sample_wave)(mom_vec3 wave, const mom_cvec3 *amplitude, const mom_points *points,
                               const mom_field *field) {
    const mom_complex amplitudes[] = {amplitude->x, amplitude->y, amplitude->z};
    const size_t count = points->count;
    const double *x = points->x, *y = points->y, *z = points->z;
    double *cosine = field->re[2], *sine = field->im[2]; /* overwritten last */
#pragma omp simd
    for (size_t p = 0; p < count; p++)
        mom_phasor(wave.x * x[p] + wave.y * y[p] + wave.z * z[p], &cosine[p], &sine[p]);
    for (size_t c = 0; c < 3; c++) {
        const double a = creal(amplitudes[c]), b = cimag(amplitudes[c]);
        double *re = field->re[c], *im = field->im[c];
#pragma omp simd
        for (size_t p = 0; p < count; p++) {
            const double real = a * cosine[p] - b * sine[p],
                         imaginary = a * sine[p] + b * cosine[p];
            re[p] = real, im[p] = imaginary;
        }
    }
}
