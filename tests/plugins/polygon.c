#include "cases.h"

static const char *polygon(const char *options) {
    return text_of(ONE_METRE "formulation: quad-efie\nexcitation: {type: plane-wave, theta: "
                             "30}\ngeometry:\n  type: polygon\n  unit: cm\n%s\n",
                   options);
}

#define ELL "  vertices: [[0, 0], [60, 0], [60, 30], [30, 30], [30, 60], [0, 60], [0, 0]]\n"
#define HOLE "[[10, 10], [10, 20], [20, 20], [20, 10]]"

static double area_of(const mom_mesh *mesh) {
    double area = 0;
    for (size_t e = 0; e < mom_mesh_element_count(mesh); e++)
        area += mom_mesh_extent(mesh, e);
    return area;
}

TEST(a_concave_plate_with_a_hole_is_meshed_in_either_kind) {
    const char *quads = polygon(ELL "  holes: [" HOLE "]\n  element-size: 0.04"),
               *triangles = text_of("%sset formulation=rwg-efie\n", quads);
    CHECK(facts_of(quads)->triangles == 0 && facts_of(triangles)->quadrilaterals == 0);
    CHECK_NEAR(area_of(mesh_of(quads)), 0.26, 1e-12);
    CHECK_NEAR(area_of(mesh_of(triangles)), 0.26, 1e-12);
    CHECK_BELOW(facts_of(triangles)->worst_aspect, 2.2);
    const char *graded = text_of("%sset geometry.edge-refinement=8", quads);
    CHECK_BELOW(facts_of(graded)->shortest_edge, 0.04 / 8);
    CHECK_NEAR(area_of(mesh_of(graded)), 0.26, 1e-12);
    CHECK(facts_of(graded)->triangles == 0 && warning_count() == 0);
}

TEST(a_polygon_scatters_like_the_same_rectangle) {
    const char *square = polygon("  vertices: [[-25, -15], [25, -15], [25, 15], [-25, 15]]\n  "
                                 "element-size: 0.05\n  edge-refinement: 8");
    const char *built_in = text_of("%sset geometry={type: rectangle, size: [0.5, 0.3], "
                                   "element-size: 0.05, edge-refinement: 8}",
                                   square);
    CHECK_BELOW(rms_error(pattern_of(square), pattern_of(built_in)), 5e-3);
}

TEST(faulty_outlines_are_refused_by_name) {
    CHECK_TEXT(refusal_of(polygon("  vertices: [[0, 0], [9, 9], [9, 0], [0, 9]]")),
               "case.yaml:7: the outline crosses itself...sides 1 and 3");
    CHECK_TEXT(refusal_of(polygon("  vertices: [[0, 0], [9, 0], [4, 0], [4, 4]]")),
               "the outline crosses itself");
    CHECK_TEXT(refusal_of(polygon("  vertices: [[0, 0], [1, 1], [2, 2]]")),
               "do not span one plane");
    CHECK_TEXT(refusal_of(polygon(ELL "  holes: [" HOLE ", [[40, 40], [50, 40], [50, 50]]]")),
               "case.yaml:8: hole 2 lies outside the outline");
    CHECK_TEXT(refusal_of(polygon(ELL "  holes: [[[20, 20], [50, 40], [20, 40]]]")),
               "hole 1 crosses or touches the outline");
    CHECK_TEXT(refusal_of(polygon(ELL "  holes: [[[12, 12], [14, 12], [14, 14]], " HOLE "]")),
               "hole 1 lies inside hole 2");
}
