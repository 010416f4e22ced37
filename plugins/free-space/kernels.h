/* The kernels of a homogeneous medium, for each instruction set. */
#ifndef FREE_SPACE_KERNELS_H
#define FREE_SPACE_KERNELS_H

#include <momkit/green.h>
#include <momkit/simd.h>

typedef void kernel_function(const void *state, const mom_kernel_values *values);

/* exp(-j k R) / (4 pi R). The state is the wavenumber. */
MOM_ISA_DECLARE(kernel_function, spherical_wave);

#endif
