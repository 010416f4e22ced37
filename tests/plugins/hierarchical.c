#include "meshes.h"

#define EFIE                                                                           \
    ONE_METRE "formulation: efie\nexcitation: {type: plane-wave, theta: 50, phi: 20, " \
              "polarization: [theta, phi]}\n"

static const char *const KINDS[] = {"quadrilaterals", "triangles"};

TEST(the_first_order_is_rwg_and_quad_edge) {
    for (size_t kind = 0; kind < 2; kind++) {
        const char *shape = EFIE "geometry: {type: sphere, radius: 0.1, element-size: 0.06}\n";
        CHECK_BELOW(matrix_difference(
                        matrix_of(text_of("%sbasis: {type: hierarchical, order: 1, elements: %s}",
                                          shape, KINDS[kind])),
                        matrix_of(text_of("%sbasis: %s", shape, kind ? "rwg" : "quad-edge"))),
                    1e-13);
    }
}

static double sphere_error(const char *yaml, double radius) {
    const field_set found = pattern_of(yaml);
    return rms_error(found, mie_for(FAR_FIELD, &found, radius));
}

TEST(the_error_falls_steeply_with_the_order) {
    for (size_t kind = 0; kind < 2; kind++) {
        double previous = 0.04;
        for (unsigned order = 2; order <= 4; order++) {
            const double error = sphere_error(
                text_of(EFIE "geometry: {type: sphere, radius: 0.32, element-size: 0.26}\n"
                             "basis: {type: hierarchical, order: %u, elements: %s}",
                        order, KINDS[kind]),
                0.32);
            CHECK_BELOW(error, previous / 4);
            previous = error;
        }
        CHECK_BELOW(previous, 3e-4);
    }
}

TEST(elements_may_be_a_wavelength_across) {
    CHECK_BELOW(sphere_error(EFIE "geometry: {type: sphere, radius: 1.25, element-size: 1}\nbasis: "
                                  "{type: hierarchical, order: 5}",
                             1.25),
                5e-3);
    CHECK(!warned("too large"));
}

TEST(triangles_and_quadrilaterals_mix) {
    const char *mixed = EFIE "geometry: {type: sphere, radius: 0.2, sectors: 6, bands: 4}\nbasis: "
                             "{type: hierarchical, order: 3}\n";
    CHECK(facts_of(mixed)->triangles == 12 && facts_of(mixed)->quadrilaterals == 12);
    CHECK_BELOW(sphere_error(mixed, 0.2), 4e-3);
}

TEST(currents_are_accurate_at_any_point) {
    const field_set found = solve_for(CURRENT,
                                      EFIE "geometry: {type: sphere, radius: 0.2, element-size: "
                                           "0.16}\nbasis: {type: hierarchical, order: 4}",
                                      100, spread_directions(100, 3, 0.2));
    CHECK_BELOW(peak_error(found, mie_for(CURRENT, &found, 0.2)), 4e-3);
}

TEST(the_order_drops_in_graded_rims_and_the_current_stays_whole) {
    const char *full = EFIE "geometry: {type: rectangle, size: [0.8, 0.5], element-size: 0.3, "
                            "edge-refinement: 100}\nbasis: hierarchical\n";
    const char *dropped = text_of("%sset basis.order-drop=true", full);
    CHECK_BELOW((double)facts_of(dropped)->unknowns, 0.6 * (double)facts_of(full)->unknowns);
    CHECK_BELOW(rms_error(pattern_of(dropped), pattern_of(full)), 4e-3);
}
