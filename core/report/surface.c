#include "report/surface.h"

#include "base/escape.h"
#include "output/facets.h"

/* Each point as four floats: its place from the centre, and the current's magnitude. */
static mom_status write_points(buffer *out, const facets *all, mom_vec3 centre) {
    float *numbers;
    MOM_NEW(out->scope, numbers, 4 * all->point_count);
    for (size_t i = 0; i < all->point_count; i++) {
        const mom_vec3 at = mom_sub(all->points[i], centre);
        numbers[4 * i] = (float)at.x, numbers[4 * i + 1] = (float)at.y,
                    numbers[4 * i + 2] = (float)at.z;
        numbers[4 * i + 3] = (float)sqrt(squared_norm(all->values[i].current));
    }
    buffer_put(out, ",\"points\":\"");
    write_base64(out, numbers, 4 * all->point_count * sizeof *numbers);
    return out->status;
}

/* The corners of the strips (2 each), or of the faces as triangles (3 each). */
static mom_status write_cells(buffer *out, const facets *all, size_t each) {
    uint32_t *corners = NULL;
    size_t count = 0;
    for (size_t i = 0, first = 0; i < all->cell_count; first = all->ends[i++])
        for (size_t fan = first;
             (all->ends[i] - first == 2) == (each == 2) && fan + each <= all->ends[i]; fan++)
            for (size_t k = 0; k < each; k++)
                MOM_PUSH(out->scope, corners, count, all->corners[k == 0 ? first : fan + k]);
    buffer_print(out, "\",\"%s\":\"", each == 2 ? "strips" : "faces");
    write_base64(out, corners, count * sizeof *corners);
    return out->status;
}

mom_status write_surface(buffer *out, const mom_solution *solution) {
    facets all;
    mom_box box = mom_empty_box();
    MOM_TRY(make_facets(out->scope, solution, &all));
    for (size_t i = 0; i < all.point_count; i++)
        box = mom_box_with(box, all.points[i]);
    const mom_vec3 centre = mom_box_centre(box);
    buffer_print(out, "{\"dimension\":%u", mom_solution_medium(solution)->environment->dimension);
    MOM_TRY(write_points(out, &all, centre));
    MOM_TRY(write_cells(out, &all, 2));
    MOM_TRY(write_cells(out, &all, 3));
    buffer_put(out, "\"}");
    return out->status;
}
