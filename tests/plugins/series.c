/* The series are the truth for other tests, so they are checked against what else is known. */
#include "cases.h"
#include "layered.h"
#include "mie.h"

static const mom_environment VACUUM = {.permittivity = 1};
static const mom_source WAVE = {.kind = MOM_PLANE_WAVE, .theta = 90, .e_theta = -1};

static mom_medium with_wavenumber(double k) {
    return (mom_medium){&VACUUM, k * MOM_SPEED_OF_LIGHT / (2 * MOM_PI), k, MOM_VACUUM_IMPEDANCE};
}

TEST(bessel_functions_agree_with_the_c_library) {
    for (int power = -2; power <= 3; power++) {
        const double x = 1.7 * pow(10, power);
        bessel_table table;
        REQUIRE(cylinder_functions(scope, 12, x, &table));
        for (int n = 0; n < 12; n += 1 + n)
            CHECK_BELOW(cabs(table.j[n] - jn(n, x)) +
                            cabs(table.y[n] - yn(n, x)) / (1 + fabs(yn(n, x))),
                        1e-12);
    }
}

TEST(complex_bessel_functions_have_their_wronskian) {
    const mom_complex z = CMPLX(6.3, -2.1);
    bessel_table table;
    REQUIRE(cylinder_functions(scope, 20, z, &table));
    for (size_t n = 0; n < 20; n += 3)
        CHECK_NEAR((table.j[n] * table.dy[n] - table.dj[n] * table.y[n]) * MOM_PI * z / 2, 1,
                   1e-12);
}

static double backscatter_over_area(double ka) {
    const mom_medium medium = with_wavenumber(ka);
    mie_sphere sphere;
    REQUIRE(mie_create(scope, 1, &medium, &sphere));
    return 4 * pow(field_norm(mie_far_field(&sphere, &WAVE, mom_vec(1, 0, 0))), 2);
}

TEST(the_sphere_meets_its_limits) {
    CHECK_NEAR(backscatter_over_area(1e-6) / 9e-24, 1, 1e-9); /* Rayleigh's 9 (ka)^4 */
    CHECK_NEAR(backscatter_over_area(500), 1, 1e-3);          /* geometrical optics */
}

TEST(the_spheres_tangential_field_vanishes) {
    const mom_medium medium = with_wavenumber(3.1);
    const mom_frame at = mom_spherical_frame(33, 200);
    const mom_source wave = {.theta = 70, .phi = 10, .e_theta = 0.6, .e_phi = CMPLX(0, 0.8)};
    mie_sphere sphere;
    mom_cvec3 e, h;
    REQUIRE(mie_create(scope, 1, &medium, &sphere));
    REQUIRE(mie_near_field(scope, &sphere, &wave, at.radial, &e, &h));
    CHECK_BELOW(cabs(field_along(e, at.theta)) + cabs(field_along(e, at.phi)) +
                    377 * cabs(field_along(h, at.radial)),
                1e-9);
    CHECK_ABOVE(cabs(field_along(e, at.radial)), 0.1);
}

TEST(the_cylinder_meets_its_boundary_condition_and_a_known_echo) {
    const mom_medium medium = with_wavenumber(2 * MOM_PI);
    const mom_source line = {.kind = MOM_LOCAL_SOURCE, .position = {1.3, 0.4, 0}, .amplitude = 1};
    cylinder_wave wave;
    mom_complex e, h;
    REQUIRE(layered_scatter(scope, &(layered_cylinder){0.5, CMPLX(100, 50), 0, NULL}, &medium,
                            &line, &wave));
    REQUIRE(layered_near_field(scope, &wave, mom_vec(0.3, -0.4, 0), &e, &h));
    CHECK_NEAR(e / h, CMPLX(100, 50), 1e-6);
    /* The shell of Hwang and Burnside's example backscatters 0.477 wavelengths. */
    REQUIRE(layered_scatter(scope,
                            &(layered_cylinder){0, 0, 2, (const layer[]){{0.25, 1}, {0.3, 4}}},
                            &medium, &WAVE, &wave));
    CHECK_NEAR(2 * MOM_PI * pow(cabs(layered_far_field(&wave, mom_vec(1, 0, 0))), 2), 0.477, 1e-3);
}
