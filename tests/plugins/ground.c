/* The ground plane against the explicitly mirrored model, and the background medium. */
#include "cases.h"

#include <string.h>

static const mom_vec3 ABOVE[] = {{0, 0.6, 0.8}, {0.6, 0.64, 0.48}, {-0.96, 0.168, 0.224}},
                      ABOVE_IN_2D[] = {{0.6, 0.8, 0}, {-0.96, 0.28, 0}};

/* The mirrored model is lit by the wave and, as its second source, by the reflection times `sign`.
 */
static double mirror_error(quantity wanted, const char *grounded, const char *mirrored, double sign,
                           bool flat) {
    const size_t count = flat ? 2 : 3;
    field_set both = solve_for(wanted, mirrored, count, flat ? ABOVE_IN_2D : ABOVE);
    for (size_t i = 0; i < count; i++) {
        const mom_cvec3 a = both.at[i], b = both.at[count + i];
        both.at[i] = (mom_cvec3){a.x + sign * b.x, a.y + sign * b.y, a.z + sign * b.z};
    }
    both.sources = 1;
    return peak_error(solve_for(wanted, grounded, count, flat ? ABOVE_IN_2D : ABOVE), both);
}

static void check_in_3d(const char *method, const char *half, const char *whole) {
    for (unsigned phi = 0; phi < 2; phi++) {
        const char *start = text_of(
            ONE_METRE "%s\nexcitation: {type: plane-wave, theta: 50, phi: 20, polarization: %s}\n",
            method, phi ? "phi" : "theta");
        const char *grounded = text_of("%sgreen: ground-plane\ngeometry: %s", start, half);
        const char *mirrored =
            text_of("%sgeometry: %s\nset excitation.theta=[50, 130]", start, whole);
        CHECK_BELOW(
            mirror_error(phi ? MAGNETIC_FIELD : FAR_FIELD, grounded, mirrored, phi ? -1 : 1, false),
            2e-4);
        CHECK_NEAR(power_of(grounded).imbalance, 0,
                   strstr(method, "cfie") ? 0.15 : 1e-3); /* the MFIE is coarse here */
    }
}

TEST(a_body_above_the_plane) {
    check_in_3d("formulation: rwg-efie",
                "{type: disk, radius: 0.15, element-size: 0.06, translate: [0, 0, 0.03]}",
                "[{type: disk, radius: 0.15, element-size: 0.06, translate: [0, 0, 0.03]}, {type: "
                "disk, radius: 0.15, element-size: 0.06, translate: [0, 0, -0.03]}]");
}

TEST(bodies_that_touch_the_plane) {
    check_in_3d(
        "formulation: efie\nbasis: {type: hierarchical, order: 2}",
        "{type: rectangle, size: 0.2, divisions: 2, rotate: {axis: x, angle: 90}, translate: [0, "
        "0, 0.1]}",
        "{type: rectangle, size: [0.2, 0.4], divisions: [2, 4], rotate: {axis: x, angle: 90}}");
    check_in_3d("formulation: cfie\nbasis: quad-edge",
                "{type: box, size: [0.3, 0.2, 0.1], divisions: [6, 4, 2], translate: [0, 0, 0.05]}",
                "{type: box, size: [0.3, 0.2, 0.2], divisions: [6, 4, 4]}");
}

TEST(strips_and_cells_in_2d) {
#define ROD \
    "{type: circle, radius: 0.1, divisions: 16, material: {permittivity: 3-1j}, translate: [0.3, "
#define PIPE "{type: circle, radius: 0.1, material: {surface-impedance: 80}, translate: [-0.3, "
    const char *start =
        ONE_METRE "formulation: tm-reaction\nexcitation: {type: plane-wave, phi: 40}\n";
    const char *grounded =
        text_of("%sgreen: ground-plane\ngeometry: [" ROD "0.11]}, " PIPE
                "0.2]}, {type: contour, points: [[0, 0], [0, 0.3]], element-size: 0.05}]",
                start);
    const char *mirrored =
        text_of("%sgeometry: [" ROD "0.11]}, " ROD "-0.11]}, " PIPE "0.2]}, " PIPE
                "-0.2]}, {type: contour, points: [[0, -0.3], [0, 0.3]], "
                "element-size: 0.05}]\nset excitation.phi=[40, -40]",
                start);
    CHECK_BELOW(mirror_error(FAR_FIELD, grounded, mirrored, -1, true), 2e-4);
    CHECK_BELOW(mirror_error(ELECTRIC_FIELD, grounded, mirrored, -1, true), 2e-4);
}

TEST(the_tangential_field_vanishes_on_a_raised_plane) {
    const field_set field =
        solve_for(ELECTRIC_FIELD,
                  ONE_METRE "formulation: rwg-efie\ngreen: {type: ground-plane, height: -0.17}\n"
                            "geometry: {type: rectangle, size: 0.3}\nexcitation: {type: dipole, "
                            "position: [0.1, 0, 0.3], direction: [1, 1, 1]}",
                  2, (const mom_vec3[]){{0.2, 0.1, -0.17}, {0, 0, -0.2}});
    CHECK_BELOW(cabs(field.at[0].x) + cabs(field.at[0].y), 1e-9 * cabs(field.at[0].z));
    CHECK(field_norm(field.at[1]) == 0);
}

TEST(what_lies_below_the_plane_is_refused) {
    const char *start = ONE_METRE "formulation: rwg-efie\ngreen: ground-plane\nexcitation: "
                                  "plane-wave\ngeometry: {type: sphere, radius: 0.1}\n";
    CHECK_TEXT(refusal_of(start), "case.yaml:5: ...below the ground plane");
    CHECK_TEXT(
        refusal_of(text_of("%sset geometry.translate=[0, 0, 1]\nset excitation.theta=100", start)),
        "arrive from below");
}

TEST(a_background_shortens_the_wavelength) {
    const char *yaml = ONE_METRE "formulation: rwg-efie\ngreen: {permittivity: 4}\nexcitation: "
                                 "plane-wave\ngeometry: {type: sphere, radius: 0.2 lambda}\n";
    const field_set found = solve_for(CURRENT, yaml, 30, spread_directions(30, 3, 0.1));
    CHECK_NEAR(found.medium.impedance * 2 / MOM_VACUUM_IMPEDANCE * found.medium.wavenumber,
               4 * MOM_PI, 1e-12);
    CHECK_BELOW(peak_error(found, mie_for(CURRENT, &found, 0.1)), 0.03);
}
