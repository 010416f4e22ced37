/* Fields at any point, however near to the surface:
 *     3D:  E = -j k eta (int G J + int grad G div J / k^2),  H = int grad G x J
 *     2D:  E_z = -j k eta int G J + int dG/dn' M */
#include "fields/solution.h"

enum {
    POINTS_A_JOB = 32
};

typedef struct near_job {
    const mom_solution *solution;
    size_t count;
    const mom_vec3 *points;
    mom_cvec3 *electric, *magnetic;
} near_job;

/* Component c of a current_chunk, integrated with G (channel 0) and with its gradient's x, y and z.
 */
typedef struct integrals {
    mom_complex of[MAX_CHANNELS][SURFACE_COMPONENTS];
} integrals;

static void add_exactly(const mom_solution *solution, size_t e, const patch *element,
                        mom_vec3 point, integrals *sums) {
    const mom_assembler *assembler = solution->system->assembler;
    const inner_plan plan = inner_plan_for(assembler, e, element, true);
    const size_t width = (size_t)element->functions * element->components;
    const mom_complex *coefficients = solution->coefficients + assembler->space->first_function[e];
    double moments[MAX_MOMENTS], potentials[2 * MAX_CHANNELS * MAX_PATCH_VALUES];
    assembler->kernels->moments(&plan, point, moments);
    assembler->kernels->potentials(&plan, moments, potentials);
    for (size_t channel = 0; channel < MAX_CHANNELS; channel++)
        for (size_t k = 0; k < width; k++) {
            const mom_complex value = coefficients[k / element->components] *
                                      CMPLX(potentials[2 * channel * width + k],
                                            potentials[(2 * channel + 1) * width + k]);
            if (element->components > 1 || channel == 0)
                sums->of[channel][k % element->components] += value;
            else if (channel == 3 && solution->system->magnetic) /* dG/dn' = -n' . grad G */
                sums->of[1][1] -= solution->system->magnetic[e] * value;
        }
}

typedef struct kernel_chunk {
    _Alignas(64) double offset[3][FIELD_CHUNK], distance_squared[FIELD_CHUNK];
    _Alignas(64) double value_re[FIELD_CHUNK], value_im[FIELD_CHUNK], gradient_re[FIELD_CHUNK],
        gradient_im[FIELD_CHUNK];
} kernel_chunk;

static void evaluate_kernel(const mom_kernel *kernel, const current_chunk *chunk, mom_vec3 point,
                            kernel_chunk *out) {
    for (size_t p = 0; p < chunk->count; p++) {
        const mom_vec3 offset = mom_sub(point, mom_vec(chunk->x[p], chunk->y[p], chunk->z[p]));
        out->offset[0][p] = offset.x, out->offset[1][p] = offset.y, out->offset[2][p] = offset.z;
        out->distance_squared[p] = mom_dot(offset, offset) + 1e-150;
    }
    kernel->evaluate(kernel->state,
                     &(mom_kernel_values){chunk->count, out->distance_squared, out->value_re,
                                          out->value_im, out->gradient_re, out->gradient_im});
}

static void add_sampled(const current_chunk *chunk, const kernel_chunk *kernel, size_t components,
                        integrals *sums) {
    for (size_t c = 0; c < components; c++) {
        const double *re = chunk->re[c], *im = chunk->im[c];
        double a_re = 0, a_im = 0, x_re = 0, x_im = 0, y_re = 0, y_im = 0, z_re = 0, z_im = 0;
#pragma omp simd reduction(+ : a_re, a_im, x_re, x_im, y_re, y_im, z_re, z_im)
        for (size_t p = 0; p < chunk->count; p++) {
            const double h_re = kernel->gradient_re[p] * re[p] - kernel->gradient_im[p] * im[p];
            const double h_im = kernel->gradient_re[p] * im[p] + kernel->gradient_im[p] * re[p];
            a_re += kernel->value_re[p] * re[p] - kernel->value_im[p] * im[p];
            a_im += kernel->value_re[p] * im[p] + kernel->value_im[p] * re[p];
            x_re += h_re * kernel->offset[0][p], x_im += h_im * kernel->offset[0][p];
            y_re += h_re * kernel->offset[1][p], y_im += h_im * kernel->offset[1][p];
            z_re += h_re * kernel->offset[2][p], z_im += h_im * kernel->offset[2][p];
        }
        sums->of[0][c] += CMPLX(a_re, a_im), sums->of[1][c] += CMPLX(x_re, x_im);
        sums->of[2][c] += CMPLX(y_re, y_im), sums->of[3][c] += CMPLX(z_re, z_im);
    }
}

/* `patches` are the elements or their images; those near the point are taken out of the chunk. */
static void add_chunk(const mom_solution *solution, const patch *patches, size_t first, size_t end,
                      const current_chunk *chunk, mom_vec3 point, integrals *sums) {
    const mom_assembler *assembler = solution->system->assembler;
    const size_t *start = assembler->points.first_point;
    kernel_chunk kernel;
    evaluate_kernel(assembler->setting->kernel, chunk, point, &kernel);
    for (size_t e = first; e < end; e++) {
        if (patches[e].radius <
            0.5 * assembler->wanted->closeness[1] * mom_distance(point, patches[e].centre))
            continue;
        add_exactly(solution, e, &patches[e], point, sums);
        for (size_t p = start[e] - start[first]; p < start[e + 1] - start[first]; p++)
            kernel.value_re[p] = kernel.value_im[p] = kernel.gradient_re[p] =
                kernel.gradient_im[p] = 0;
    }
    add_sampled(chunk, &kernel,
                patches->components > 1      ? SURFACE_COMPONENTS
                : solution->system->magnetic ? 3
                                             : 1,
                sums);
}

static void add_scattered(const mom_medium *medium, const integrals *s, mom_cvec3 *electric,
                          mom_cvec3 *magnetic) {
    const double k = medium->wavenumber;
    const mom_complex factor = CMPLX(0, -k * medium->impedance);
    if (medium->environment->dimension == 2) {
        electric->z += factor * s->of[0][0] - s->of[1][1] - s->of[2][2];
        return;
    }
    *electric = add_fields(*electric, factor, (mom_cvec3){s->of[0][0], s->of[0][1], s->of[0][2]});
    *electric =
        add_fields(*electric, factor / (k * k), (mom_cvec3){s->of[1][3], s->of[2][3], s->of[3][3]});
    *magnetic = add_fields(*magnetic, 1,
                           (mom_cvec3){s->of[2][2] - s->of[3][1], s->of[3][0] - s->of[1][2],
                                       s->of[1][1] - s->of[2][0]});
}

static void finish_point(const near_job *job, size_t i, const integrals *sums) {
    const mom_solution *solution = job->solution;
    const mom_environment *around = space_of(solution)->environment;
    const mom_vec3 point = job->points[i];
    mom_cvec3 electric = {0}, magnetic = {0};
    if (!around->mirrored || mom_dot(point, around->mirror_normal) >= around->mirror_offset) {
        if (solution->source->kind != MOM_PORT) {
            field_chunk e, h;
            incident_field(solution->system->assembler, solution->source,
                           &(mom_points){1, &point.x, &point.y, &point.z}, &e, &h);
            electric = field_at(&e, 0), magnetic = field_at(&h, 0);
        }
        add_scattered(mom_solution_medium(solution), sums, &electric, &magnetic);
    }
    job->electric[i] = electric;
    if (job->magnetic)
        job->magnetic[i] = magnetic;
}

static mom_status evaluate_some(void *state, size_t index) {
    const near_job *job = state;
    const mom_space *space = space_of(job->solution);
    const size_t first = index * POINTS_A_JOB, count = mom_min(POINTS_A_JOB, job->count - first);
    integrals sums[POINTS_A_JOB] = {0};
    current_chunk chunk;
    for (size_t e = 0, end; e < space->element_count; e = end) {
        end = chunk_end(job->solution->system->assembler, e);
        sample_currents(job->solution, e, end, &chunk);
        for (unsigned image = 0; image <= space->environment->mirrored; image++) {
            if (image)
                mirror_currents(space->environment, &chunk);
            for (size_t i = 0; i < count; i++)
                add_chunk(job->solution, image ? space->images : space->patches, e, end, &chunk,
                          job->points[first + i], &sums[i]);
        }
    }
    for (size_t i = 0; i < count; i++)
        finish_point(job, first + i, &sums[i]);
    return MOM_OK;
}

mom_status mom_near_field(mom_scope *scope, const mom_solution *solution, size_t count,
                          const mom_vec3 *points, mom_cvec3 *electric, mom_cvec3 *magnetic) {
    if (magnetic && space_of(solution)->environment->dimension == 2)
        return MOM_FAIL(
            scope, MOM_BAD_INPUT,
            "in 2D only the electric near field is given; pass NULL for the magnetic one");
    near_job job = {solution, count, points, electric, magnetic};
    return mom_parallel_for(scope, count > 1000 ? "near field" : NULL,
                            (count + POINTS_A_JOB - 1) / POINTS_A_JOB, evaluate_some, &job);
}
