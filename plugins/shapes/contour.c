/* A line through given points, in 2D. */
#include "sheet.h"

#include <momkit/table.h>
#include <string.h>

typedef struct contour_values {
    mom_point_list points;
    const char *path;
    double unit;
    bool closed;
} contour_values;

static const mom_option OPTIONS[] = {
    {MOM_OPTION("points", POINTS, contour_values, points), .min_count = 2,
     .help = "The points [x, y], in order."},
    {MOM_OPTION("path", PATH, contour_values, path),
     .help = "In place of points: a table with the columns x and y. Airfoil tables in Selig's and "
             "Lednicer's order are read as they come."},
    {MOM_OPTION("unit", LENGTH_UNIT, contour_values, unit), .fallback = "m",
     .help = "The unit of coordinates that have none of their own."},
    {MOM_OPTION("closed", FLAG, contour_values, closed),
     .help = "Join the last point to the first. By default only a dielectric is closed, and a line "
             "that ends where it starts."},
    {0}};

/* Lednicer's tables start with the counts of upper and lower points, and list both from the nose.
 */
static void reorder_lednicer(mom_vec3 *points, mom_point_list *list) {
    const mom_vec3 counts = points[0];
    if (counts.x < 2 || counts.y < 2 || counts.x != floor(counts.x) ||
        counts.x + counts.y != (double)list->count - 1 ||
        mom_distance(points[1], points[1 + (size_t)counts.x]) > 0)
        return;
    for (size_t low = 1, high = (size_t)counts.x; low < high; low++, high--) {
        const mom_vec3 kept = points[low];
        points[low] = points[high], points[high] = kept;
    }
    *list = (mom_point_list){list->count - 1, points + 1};
}

static mom_status read_points(mom_scope *scope, const mom_options *options, mom_point_list *list) {
    const contour_values *values = mom_options_values(options);
    const mom_table *table;
    mom_vec3 *points;
    MOM_TRY(mom_table_read(scope, values->path, mom_option_location(options, "path"), &table));
    const bool named =
        mom_table_find(table, "x") != MOM_NONE && mom_table_find(table, "y") != MOM_NONE;
    const size_t x = named ? mom_table_find(table, "x") : 0,
                 y = named ? mom_table_find(table, "y") : 1;
    MOM_NEW(scope, points, mom_table_rows(table));
    *list = (mom_point_list){mom_table_rows(table), points};
    for (size_t i = 0; i < list->count; i++) {
        MOM_TRY(mom_table_number(table, i, x, &points[i].x));
        MOM_TRY(mom_table_number(table, i, y, &points[i].y));
        for (size_t c = 2; !named && c < mom_table_columns(table); c++)
            if (strspn(mom_table_text(table, i, c), "0.") < strlen(mom_table_text(table, i, c)))
                return MOM_REFUSE(scope, mom_table_location(table, i),
                                  "this row has more than two numbers; keep only x and y, or name "
                                  "those two columns in a row above (with decimal commas, separate "
                                  "the columns by semicolons)");
    }
    reorder_lednicer(points, list);
    for (size_t i = 0; i < mom_table_rows(table); i++)
        points[i] = mom_scale(values->unit, points[i]);
    return MOM_OK;
}

mom_status add_strips(mom_vec3 from, mom_vec3 to, double count, mom_mesh *mesh) {
    MOM_TRY(mom_mesh_expect(mesh, (double)mom_mesh_element_count(mesh) + count));
    for (size_t i = 0; i < (size_t)count; i++)
        MOM_TRY(mom_mesh_add_lattice(mesh, MOM_SEGMENT, 1,
                                     (const mom_vec3[]){mom_mix(from, to, (double)i / count),
                                                        mom_mix(from, to, (double)(i + 1) / count)},
                                     0));
    return MOM_OK;
}

/* A dielectric's area is meshed by whichever plugin offers polygons. */
static mom_status fill_area(mom_scope *scope, mom_point_list points,
                            const mom_mesh_request *request, mom_mesh *mesh,
                            mom_mesh_outcome *outcome) {
    static const char start[] = "{type: polygon, vertices: [";
    char *yaml, *end;
    MOM_NEW(scope, yaml, sizeof start + 64 * points.count + 2);
    end = stpcpy(yaml, start);
    for (size_t i = 0; i < points.count; i++) {
        const char *point = mom_format(scope, "[%.17g, %.17g]%s", points.at[i].x, points.at[i].y,
                                       i + 1 < points.count ? ", " : "]}");
        if (!point)
            return MOM_NO_MEMORY;
        end = stpcpy(end, point);
    }
    mom_instance polygon;
    MOM_TRY(mom_instance_parse(scope, MOM_KIND_MESH, yaml, request->named_at, &polygon));
    return ((const mom_mesh_interface *)polygon.component->interface)
        ->generate(scope, polygon.options, request, mesh, outcome);
}

static mom_status generate(mom_scope *scope, const mom_options *options,
                           const mom_mesh_request *request, mom_mesh *mesh,
                           mom_mesh_outcome *outcome) {
    const contour_values *values = mom_options_values(options);
    mom_point_list points = values->points;
    if ((points.count > 0) == (values->path != NULL))
        return MOM_REFUSE(scope, mom_option_location(options, "path"),
                          "a contour needs either 'points' or 'path'; give one of them");
    if (values->path)
        MOM_TRY(read_points(scope, options, &points));
    if (request->material->kind == MOM_DIELECTRIC)
        return values->closed || !mom_option_given(options, "closed")
                   ? fill_area(scope, points, request, mesh, outcome)
                   : MOM_REFUSE(scope, mom_option_location(options, "closed"),
                                "a dielectric needs an area; close the contour");
    const size_t sides = points.count - !values->closed;
    double length = 0;
    for (size_t i = 0; i < sides; i++)
        length += mom_distance(points.at[i], points.at[i + 1 < points.count ? i + 1 : 0]);
    const double size = fmin(request->element_size,
                             request->size_given ? INFINITY : length / 32 / request->density);
    for (size_t i = 0; i < sides; i++) {
        const mom_vec3 from = points.at[i], to = points.at[(i + 1) % points.count];
        if (mom_distance(from, to) > 1e-10 * length)
            MOM_TRY(add_strips(from, to, ceil(mom_distance(from, to) / size * (1 - 1e-9)), mesh));
    }
    outcome->needs_grading = true;
    return MOM_OK;
}

static const mom_mesh_interface MESH = {sizeof MESH, MOM_2D, .generate = generate};

const mom_component CONTOUR = {sizeof CONTOUR,
                               MOM_KIND_MESH,
                               "contour",
                               "An open or closed line through points, or from a table, in 2D.",
                               {OPTIONS, sizeof(contour_values)},
                               .interface = &MESH,
                               .example = "points: [[0, 0], [0.3, 0], [0.3, 0.2]]"};
