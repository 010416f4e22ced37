#include "cases.h"

static const char *with_part(const char *part) {
    return text_of(ONE_METRE "formulation: rwg-efie\nexcitation: plane-wave\ngeometry: %s\n", part);
}

static double area_of(const char *yaml) {
    const mom_mesh *mesh = mesh_of(yaml);
    double area = 0;
    for (size_t e = 0; e < mom_mesh_element_count(mesh); e++)
        area += mom_mesh_extent(mesh, e);
    return area;
}

/* Table I of Rao, Wilton and Glisson, and their convergence study. */
TEST(the_papers_meshes_have_its_counts) {
    static const struct {
        const char *part;
        size_t patches, boundary_edges, unknowns;
    } rows[] = {
        {"{type: rectangle, size: 0.15, divisions: [5, 6]}", 60, 22, 79},
        {"{type: rectangle, size: 1, divisions: [6, 7]}", 84, 26, 113},
        {"{type: bent-plate, size: 1, angle: 50, fraction: 0.3333, divisions: 6}", 72, 24, 96},
        {"{type: sphere, radius: 0.2, sectors: 8, bands: 7}", 96, 0, 144},
        {"{type: rectangle, size: 1, divisions: 3}", 18, 12, 21},
        {"{type: rectangle, size: 1, divisions: 4}", 32, 16, 40},
        {"{type: rectangle, size: 1, divisions: 5}", 50, 20, 65}};
    for (size_t i = 0; i < MOM_COUNT(rows); i++) {
        const mom_problem_facts *facts = facts_of(with_part(rows[i].part));
        CHECK(facts->triangles == rows[i].patches &&
              facts->boundary_edges == rows[i].boundary_edges &&
              facts->unknowns == rows[i].unknowns);
    }
}

static const struct {
    const char *part;
    double area;
    bool closed;
} SHAPES[] = {{"{type: rectangle, size: [0.5, 0.2]}", 0.1, false},
              {"{type: bent-plate, size: [0.5, 0.2], angle: 120}", 0.1, false},
              {"{type: disk, radius: 0.3}", 0.09 * MOM_PI, false},
              {"{type: cylinder, radius: 0.1, height: 0.5, caps: no}", 0.1 * MOM_PI, false},
              {"{type: box, size: [0.1, 0.2, 0.3]}", 0.22, true},
              {"{type: cylinder, radius: 0.1, height: 0.5}", 0.12 * MOM_PI, true},
              {"{type: sphere, radius: 0.3}", 0.36 * MOM_PI, true}};

TEST(shapes_have_their_area_and_are_whole) {
    for (size_t i = 0; i < MOM_COUNT(SHAPES); i++) {
        const mom_problem_facts *facts = facts_of(with_part(SHAPES[i].part));
        CHECK_NEAR(area_of(with_part(SHAPES[i].part)) / SHAPES[i].area, 1, 0.01);
        CHECK(facts->closed_bodies == SHAPES[i].closed &&
              (facts->boundary_edges == 0) == SHAPES[i].closed && facts->junction_edges == 0);
        CHECK_BELOW(facts->longest_edge, 0.1 * sqrt(2) + 1e-9);
    }
    CHECK(warning_count() == 0);
}

TEST(closed_shapes_face_outward) {
    for (size_t i = 0; i < MOM_COUNT(SHAPES); i++) {
        const mom_mesh *mesh = mesh_of(with_part(SHAPES[i].part));
        double least = INFINITY;
        for (size_t e = 0; SHAPES[i].closed && e < mom_mesh_element_count(mesh); e++)
            least = fmin(least, mom_dot(mom_mesh_normal(mesh, e, (mom_uv){0.3, 0.3}),
                                        mom_mesh_position(mesh, e, (mom_uv){0.3, 0.3})));
        CHECK_ABOVE(least, 0.04);
    }
}

TEST(edge_refinement_narrows_the_rims) {
    for (size_t i = 0; i + 1 < MOM_COUNT(SHAPES); i++) {
        const char *plain = with_part(SHAPES[i].part),
                   *graded = text_of("%sset geometry.edge-refinement=8", plain);
        CHECK_BELOW(facts_of(graded)->shortest_edge, facts_of(plain)->longest_edge / 8);
        CHECK_NEAR(area_of(graded) / area_of(plain), 1, 1e-12);
        CHECK(facts_of(graded)->closed_bodies == SHAPES[i].closed);
    }
    CHECK_TEXT(refusal_of(with_part("{type: sphere, radius: 0.3, edge-refinement: 4}")), "no rims");
}

TEST(parts_are_scaled_then_turned_then_moved) {
    const mom_box box =
        facts_of(with_part("{type: rectangle, size: [0.2, 0.1], scale: 2, rotate: {axis: [0, 0, "
                           "3], angle: 90}, translate: [1, 0, 5 cm]}"))
            ->box;
    CHECK_BELOW(mom_distance(box.low, mom_vec(0.9, -0.2, 0.05)) +
                    mom_distance(box.high, mom_vec(1.1, 0.2, 0.05)),
                1e-14);
    const mom_box bent = facts_of(with_part("{type: bent-plate, size: 0.3, angle: 30, fraction: "
                                            "0.2, rotate: {axis: y, angle: 90}}"))
                             ->box;
    CHECK_NEAR(bent.low.x, -0.03, 1e-14); /* the flap, which pointed to -z */
}
