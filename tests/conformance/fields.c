/* Green's functions and excitations, against the equations that they solve. */
#include "suite.h"

static const double STEP = 1e-4;

typedef struct radial {
    mom_complex value, slope;
} radial;

static radial kernel_at(const mom_kernel *kernel, double distance) {
    const double squared = distance * distance;
    double parts[4];
    kernel->evaluate(kernel->state,
                     &(mom_kernel_values){1, &squared, &parts[0], &parts[1], &parts[2], &parts[3]});
    return (radial){CMPLX(parts[0], parts[1]), distance * CMPLX(parts[2], parts[3])};
}

typedef double (*kernel_fault)(const surroundings *around, double distance);

/* A Green's function may refuse one dimension, but not both. */
static mom_status in_both_dimensions(const subject *s, kernel_fault fault_at, double *fault) {
    mom_status outcome = MOM_BAD_INPUT;
    for (unsigned dimension = 2; dimension <= 3; dimension++) {
        surroundings *around;
        const mom_status status = surround(s->scope, &s->instance, dimension, &around);
        if (status == MOM_BAD_INPUT)
            continue;
        MOM_TRY(outcome = status);
        for (unsigned i = 1; i < 12; i++)
            raise_to(fault, fault_at(around, 0.03 * i * i));
    }
    return outcome;
}

static double gradient_at(const surroundings *around, double r) {
    const mom_complex slope =
        (kernel_at(&around->kernel, r + STEP).value - kernel_at(&around->kernel, r - STEP).value) /
        (2 * STEP);
    return cabs(slope / kernel_at(&around->kernel, r).slope - 1);
}

/* G'' + (d - 1) G' / R + k^2 G = 0 */
static double helmholtz_at(const surroundings *around, double r) {
    const radial here = kernel_at(&around->kernel, r);
    const mom_complex bend =
        (kernel_at(&around->kernel, r + STEP).slope - kernel_at(&around->kernel, r - STEP).slope) /
        (2 * STEP);
    return cabs(1 + ((around->environment.dimension - 1) * here.slope / r +
                     pow(around->medium.wavenumber, 2) * here.value) /
                        bend);
}

/* A unit flux out of the source, the declared growth toward it, and an outgoing wave far away. */
static double source_at(const surroundings *around, double r) {
    const double near = 1e-6 * r, far = 1e5 * (1 + r);
    const radial inner = kernel_at(&around->kernel, near), outer = kernel_at(&around->kernel, far);
    const bool inverse = cabs(near * inner.slope / inner.value) > 0.5;
    return cabs(1 + inner.slope * (around->environment.dimension == 2 ? 2 * MOM_PI * near
                                                                      : 4 * MOM_PI * near * near)) +
           (inverse != (around->environment.singularity == MOM_INVERSE_DISTANCE)) +
           cabs(outer.slope / outer.value / CMPLX(0, -around->medium.wavenumber) - 1);
}

static mom_status gradient_fault(const subject *s, double *fault) {
    return in_both_dimensions(s, gradient_at, fault);
}

static mom_status helmholtz_fault(const subject *s, double *fault) {
    return in_both_dimensions(s, helmholtz_at, fault);
}

static mom_status source_fault(const subject *s, double *fault) {
    return in_both_dimensions(s, source_at, fault);
}

mom_status check_green(const subject *s) {
    MOM_TRY(check(s, "gradient against finite differences", gradient_fault, 1e-4));
    MOM_TRY(check(s, "Helmholtz's equation", helmholtz_fault, 1e-4));
    return check(s, "a unit source, the declared singularity, and an outgoing wave", source_fault,
                 1e-4);
}

typedef struct maxwell_check {
    const mom_excitation_interface *excitation;
    const surroundings *around;
    double *fault;
} maxwell_check;

/* curl E = -j k eta H and curl eta H = j k E at one point; a port has no field, and must balance
 * power. */
static mom_status check_source(mom_scope *scope, const mom_solution *solution, void *state) {
    const maxwell_check *c = state;
    const mom_source *source = mom_solution_source(solution);
    const mom_medium *medium = &c->around->medium;
    if (source->kind == MOM_PORT) {
        mom_power power = {.size = sizeof power};
        MOM_TRY(mom_power_balance(scope, solution, &power));
        raise_to(c->fault, 0.1 * power.imbalance);
        return MOM_OK;
    }
    double at[3][7], parts[4][3][7]; /* the point, and one to either side along each axis */
    for (unsigned axis = 0; axis < 3; axis++)
        for (unsigned p = 0; p < 7; p++)
            at[axis][p] = (axis < medium->environment->dimension) *
                          (0.31 - 0.47 * axis + (p / 2 == axis ? (p % 2 ? STEP : -STEP) : 0));
    const mom_field e = {{parts[0][0], parts[0][1], parts[0][2]},
                         {parts[1][0], parts[1][1], parts[1][2]}};
    const mom_field h = {{parts[2][0], parts[2][1], parts[2][2]},
                         {parts[3][0], parts[3][1], parts[3][2]}};
    c->excitation->incident(scope, source, medium, &c->around->kernel,
                            &(mom_points){7, at[0], at[1], at[2]}, &e, &h);
    double error = 0, size = 0;
    for (unsigned i = 0; i < 6; i++) {
        const mom_field *own = i < 3 ? &e : &h, *other = i < 3 ? &h : &e;
        const size_t a = (i + 1) % 3, b = (i + 2) % 3;
        const mom_complex curl = CMPLX(own->re[b][2 * a + 1] - own->re[b][2 * a] -
                                           own->re[a][2 * b + 1] + own->re[a][2 * b],
                                       own->im[b][2 * a + 1] - own->im[b][2 * a] -
                                           own->im[a][2 * b + 1] + own->im[a][2 * b]) /
                                 (2 * STEP);
        const mom_complex wanted = CMPLX(0, medium->wavenumber) *
                                   CMPLX(other->re[i % 3][6], other->im[i % 3][6]) *
                                   (i < 3 ? -medium->impedance : 1);
        error += cabs((i < 3 ? 1 : medium->impedance) * curl - wanted), size += cabs(wanted);
    }
    raise_to(c->fault, error / size);
    return MOM_OK;
}

static mom_status maxwell_fault(const subject *s, double *fault) {
    mom_status outcome = MOM_BAD_INPUT;
    for (unsigned dimension = 2; dimension <= 3; dimension++) {
        const mom_problem *problem;
        surroundings *around;
        const mom_status status = problem_from(
            s->scope,
            mom_format(
                s->scope,
                "geometry: {type: rectangle, size: [0.2, 0.05]}\nformulation: %s\nexcitation: {%s}",
                dimension == 2 ? "tm-reaction" : "efie", s->keys),
            &problem);
        if (status == MOM_BAD_INPUT)
            continue;
        MOM_TRY(outcome = status);
        MOM_TRY(surround(s->scope, NULL, dimension, &around));
        MOM_TRY(mom_solve(s->scope, problem, 0, check_source,
                          &(maxwell_check){s->instance.component->interface, around, fault}));
    }
    return outcome;
}

mom_status check_excitation(const subject *s) {
    return check(s, "Maxwell's equations, or for ports the power balance", maxwell_fault, 1e-4);
}
