#include "solvers.h"

static const char SPHERE[] =
    ONE_METRE "geometry: {type: sphere, radius: 0.25, element-size: 0.07}\n"
              "formulation: rwg-efie\nexcitation: plane-wave\n";

TEST(single_precision_is_refined_to_the_reported_residual) {
    for (unsigned general = 0; general < 2; general++) {
        const mom_operator matrix =
            operator_of(scope, text_of("%sset formulation.testing=%s", SPHERE,
                                       general ? "centroid" : "galerkin"));
        const solver_trial trial = try_solver("dense", &matrix, 70);
        REQUIRE(trial.status);
        CHECK_TEXT(trial.report.method, "single");
        CHECK_BELOW(trial.residual, 1e-8);
        CHECK_NEAR(trial.report.residual / trial.residual, 1, 0.01);
    }
}

TEST(options_set_the_precision_and_the_tolerance) {
    const mom_operator matrix = operator_of(scope, SPHERE);
    const solver_trial forced = try_solver("{type: dense, precision: double}", &matrix, 2);
    CHECK_TEXT(forced.report.method, "double");
    CHECK_BELOW(forced.residual, 1e-12);
    CHECK_ABOVE(try_solver("{type: dense, tolerance: 1e-2}", &matrix, 2).residual, 1e-7);
}

/* Ones everywhere, plus a diagonal that single precision cannot see. */
static mom_operator nearly_singular(double diagonal) {
    enum {
        N = 300
    };
    const full_matrix entries = {N, true, allocate((size_t)N * N, sizeof(mom_complex))};
    for (size_t i = 0; i < (size_t)N * N; i++)
        entries.at[i] = CMPLX(1, 0.5) + (i % (N + 1) ? 0 : diagonal * (1 + random_number()));
    return stored_operator(entries);
}

TEST(stalled_refinement_turns_to_double) {
    const mom_operator matrix = nearly_singular(1e-7);
    const solver_trial trial = try_solver("{type: dense, tolerance: 1e-6}", &matrix, 3);
    REQUIRE(trial.status);
    CHECK_TEXT(trial.report.method, "double");
    CHECK_BELOW(trial.residual, 1e-6);
    CHECK_ABOVE(trial.report.condition, 3e6);
}

TEST(a_hopeless_matrix_is_an_error) {
    const mom_operator matrix = nearly_singular(1e-15);
    CHECK(try_solver("dense", &matrix, 1).status == MOM_NUMERICAL);
}

TEST(a_sweep_is_as_exact_as_the_tolerance_asks) {
    const char *tight =
        text_of("%sset solver={type: dense, tolerance: 1e-13}\nset excitation.theta=70\n", SPHERE);
    const field_set all =
        pattern_of(text_of("%sset excitation.phi={from: 0, to: 90, count: 91}", tight));
    const field_set one = pattern_of(text_of("%sset excitation.phi=37", tight));
    field_set picked = one;
    picked.at = all.at + 37 * all.count;
    CHECK_BELOW(peak_error(picked, one), 2e-12);
}

TEST(a_sweep_equals_its_sources_one_by_one) {
    field_set all = pattern_of(text_of(
        "%sset excitation={type: plane-wave, theta: 70, phi: {from: 0, to: 360, count: 1201}}",
        SPHERE));
    for (size_t index = 7; index < 1201; index += 550) {
        const field_set one =
            pattern_of(text_of("%sset excitation={type: plane-wave, theta: 70, phi: %.12g}", SPHERE,
                               all.source[index].phi));
        field_set picked = one;
        picked.at = all.at + index * all.count;
        CHECK_BELOW(peak_error(picked, one), 1e-7);
    }
}
