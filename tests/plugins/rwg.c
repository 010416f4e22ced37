/* The RWG EFIE against the laws that any right answer obeys, and against series. */
#include "meshes.h"

#define EFIE                                                                                   \
    "formulation: rwg-efie\nexcitation: {type: plane-wave, theta: 50, phi: 20, polarization: " \
    "[theta, phi]}\n"

static const char *sphere(double size) {
    return text_of(ONE_METRE EFIE "geometry: {type: sphere, radius: 0.2, element-size: %g}\n",
                   size);
}

static double sphere_error(const char *yaml) {
    const field_set found = pattern_of(yaml);
    return rms_error(found, mie_for(FAR_FIELD, &found, 0.2));
}

TEST(the_error_on_a_sphere_falls_as_h_squared) {
    const double coarse = sphere_error(sphere(0.075)), fine = sphere_error(sphere(0.0375));
    CHECK_BELOW(fine, 0.015);
    CHECK_NEAR(log2(coarse / fine), 2, 0.15);
}

TEST(currents_on_a_sphere_converge_to_the_series) {
    const field_set found = solve_for(CURRENT, sphere(0.0225), 300, spread_directions(300, 3, 0.2));
    CHECK_BELOW(peak_error(found, mie_for(CURRENT, &found, 0.2)), 0.02);
}

TEST(centroid_testing_converges_too) {
    CHECK_BELOW(sphere_error(text_of("%sset formulation.testing=centroid", sphere(0.0375))), 0.025);
    CHECK_BELOW(
        sphere_error(text_of("%sset formulation.testing=centroid-averaged", sphere(0.0375))),
        0.025);
}

static const char BENT[] = ONE_METRE EFIE "geometry: {type: bent-plate, size: [0.6, 0.4], angle: "
                                          "65, fraction: 0.3, translate: [0.1, 0.2, 0.3]}\n";

TEST(scattering_is_reciprocal) {
    const mom_frame a = mom_spherical_frame(50, 20), b = mom_spherical_frame(130, 250);
    const field_set from_a = solve_for(FAR_FIELD, BENT, 1, &b.radial);
    const field_set from_b =
        solve_for(FAR_FIELD, text_of("%sset excitation.theta=130\nset excitation.phi=250", BENT), 1,
                  &a.radial);
    CHECK_NEAR(field_along(from_a.at[0], b.phi) / field_along(from_b.at[1], a.theta), 1, 1e-7);
    CHECK_NEAR(field_along(from_a.at[1], b.phi) / field_along(from_b.at[1], a.phi), 1, 1e-7);
}

TEST(the_optical_theorem_holds) {
    const mom_power power = power_of(BENT);
    CHECK_ABOVE(power.radiated, 1e-5);
    CHECK_NEAR(power.supplied / power.radiated, 1, 2e-4);
}

TEST(turning_the_body_with_the_wave_changes_nothing) {
    const mom_frame before = mom_spherical_frame(100, 10), after = mom_spherical_frame(100, 47);
    const char *centred = text_of("%sset geometry.translate=[0, 0, 0]\n", BENT);
    const field_set plain = solve_for(FAR_FIELD, centred, 1, &before.radial);
    const field_set turned = solve_for(
        FAR_FIELD,
        text_of("%sset geometry.rotate={axis: z, angle: 37}\nset excitation.phi=57", centred), 1,
        &after.radial);
    for (size_t i = 0; i < 2; i++)
        CHECK_NEAR(field_along(turned.at[i], after.theta) / field_along(plain.at[i], before.theta),
                   1, 2e-4);
}

TEST(scaling_the_body_with_the_wavelength_scales_the_field) {
    const test_mesh mesh = copy_mesh(BENT);
    field_set small = pattern_of(
        text_of("%sset geometry=%s\nset frequency=299792458e3", BENT, part_of(&mesh, 1e-3)));
    for (size_t i = 0; i < small.sources * small.count; i++)
        small.at[i] = (mom_cvec3){1e3 * small.at[i].x, 1e3 * small.at[i].y, 1e3 * small.at[i].z};
    CHECK_BELOW(peak_error(small, pattern_of(BENT)), 2e-4);
}

TEST(renumbering_changes_nothing) {
    test_mesh mesh = copy_mesh(BENT);
    renumber(&mesh);
    CHECK_BELOW(peak_error(pattern_of(text_of("%sset geometry=%s", BENT, part_of(&mesh, 1))),
                           pattern_of(BENT)),
                2e-4);
}

/* A fin on a plate; the wave's E lies along x, across the junction. */
static const char TEE[] =
    ONE_METRE "formulation: rwg-efie\nexcitation: {type: plane-wave, theta: 40}\ngeometry:\n"
              "- {type: rectangle, size: [0.4, 0.2], divisions: [8, 4]}\n"
              "- {type: rectangle, size: 0.2, divisions: 4, rotate: {axis: y, angle: 90}, "
              "translate: [0, 0, 0.1]}\n";

TEST(current_obeys_kirchhoff_at_a_junction) {
    const mom_vec3 beside[] = {{-1e-6, 0.02, 0}, {1e-6, 0.02, 0}, {0, 0.02, 1e-6}};
    const field_set j = solve_for(CURRENT, TEE, 3, beside);
    CHECK(facts_of(TEE)->junction_edges == 4);
    CHECK_ABOVE(cabs(j.at[2].z) / cabs(j.at[0].x), 0.1);
    CHECK_NEAR((j.at[1].x + j.at[2].z) / j.at[0].x, 1, 1e-3);
}

/* The same tee as the three faces of a very thin solid, which needs no junction. */
TEST(a_junction_scatters_like_a_thin_solid) {
    const char *solid = text_of(
        "%sset geometry=[{type: bent-plate, size: [0.4, 0.2], divisions: [8, 4], angle: -90, "
        "translate: [-0.0002, 0, 0.0002]}, "
        "{type: bent-plate, size: [0.4, 0.2], divisions: [8, 4], angle: -90, rotate: {angle: 180}, "
        "translate: [0.0002, 0, 0.0002]}, "
        "{type: rectangle, size: [0.4, 0.2], divisions: [8, 4], translate: [0, 0, -0.0002]}]",
        TEE);
    CHECK_BELOW(rms_error(pattern_of(solid), pattern_of(TEE)), 0.02);
}

/* On a small disk, J_phi / H_0 tends to (8 j k / 3 pi) (2 a^2 - rho^2) / sqrt(a^2 - rho^2) across
 * the field. */
TEST(a_small_disk_carries_its_quasi_static_current) {
    const double a = 0.01, rho = 0.006;
    const field_set j = solve_for(
        CURRENT,
        ONE_METRE
        "geometry: {type: disk, radius: 0.01, edge-refinement: 8}\nformulation: rwg-efie\n"
        "excitation: plane-wave",
        1, &(mom_vec3){0, rho, 0});
    const double expected = 16.0 / 3 * (2 * a * a - rho * rho) / sqrt(a * a - rho * rho);
    CHECK_NEAR(j.at[0].x * MOM_VACUUM_IMPEDANCE / CMPLX(0, expected), 1, 0.03);
}
