#include "output/vtu.h"

#include "base/escape.h"
#include "output/facets.h"

/* Inline binary data is its length in bytes, then the bytes, in one run of base64. */
static mom_status write_array(buffer *out, const char *type, const char *name, size_t components,
                              const void *data, size_t bytes) {
    uint64_t *framed;
    MOM_NEW(out->scope, framed, bytes / sizeof *framed + 2);
    framed[0] = bytes;
    if (data)
        memcpy(framed + 1, data, bytes);
    buffer_print(out, "<DataArray type=\"%s\" Name=\"%s\" format=\"binary\"", type, name);
    if (components > 1)
        buffer_print(out, " NumberOfComponents=\"%zu\"", components);
    buffer_put(out, ">");
    write_base64(out, framed, sizeof *framed + bytes);
    buffer_put(out, "</DataArray>\n");
    mom_free(framed);
    return out->status;
}

/* Writes NAME_re, NAME_im and NAME_magnitude of `components` complex numbers, every `stride` bytes.
 */
static mom_status write_phasors(buffer *out, const char *name, size_t count, size_t components,
                                const void *first, size_t stride) {
    static const char *const suffixes[] = {"re", "im", "magnitude"};
    double *values;
    MOM_NEW(out->scope, values, count * components);
    for (size_t part = 0; part < 3; part++) {
        const size_t width = part == 2 ? 1 : components;
        for (size_t i = 0; i < count; i++) {
            const mom_complex *phasor = (const mom_complex *)((const char *)first + i * stride);
            double sum = 0;
            for (size_t c = 0; c < components; c++) {
                sum += squared(phasor[c]);
                values[i * width + c % width] = part == 0   ? creal(phasor[c])
                                                : part == 1 ? cimag(phasor[c])
                                                            : sqrt(sum);
            }
        }
        char full[64];
        print_to(full, sizeof full, "%s_%s", name, suffixes[part]);
        MOM_TRY(write_array(out, "Float64", full, width, values, count * width * sizeof *values));
    }
    mom_free(values);
    return MOM_OK;
}

static mom_status begin_grid(buffer *out, const facets *cells, mom_point_list points) {
    static const uint8_t VTK_TYPES[] = {0, 1, 3, 5,
                                        9}; /* by corners: vertex, line, triangle, quadrilateral */
    uint8_t *types;
    MOM_NEW(out->scope, types, cells->cell_count);
    for (size_t i = 0; i < cells->cell_count; i++)
        types[i] = VTK_TYPES[cells->ends[i] - (i ? cells->ends[i - 1] : 0)];
    buffer_print(out,
                 "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                 "byte_order=\"%s\" "
                 "header_type=\"UInt64\">\n<UnstructuredGrid>\n<Piece NumberOfPoints=\"%zu\" "
                 "NumberOfCells=\"%zu\">\n<Points>\n",
                 __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian",
                 points.count, cells->cell_count);
    MOM_TRY(write_array(out, "Float64", "points", 3, points.at, points.count * sizeof *points.at));
    buffer_put(out, "</Points>\n<Cells>\n");
    MOM_TRY(write_array(out, "Int32", "connectivity", 1, cells->corners,
                        cells->corner_count * sizeof(uint32_t)));
    MOM_TRY(
        write_array(out, "Int32", "offsets", 1, cells->ends, cells->cell_count * sizeof(uint32_t)));
    MOM_TRY(write_array(out, "UInt8", "types", 1, types, cells->cell_count));
    buffer_put(out, "</Cells>\n<PointData>\n");
    return out->status;
}

static mom_status end_grid(buffer *out) {
    buffer_put(out, "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    return out->status;
}

mom_status write_current_vtu(buffer *out, const mom_solution *solution) {
    facets all;
    MOM_TRY(make_facets(out->scope, solution, &all));
    MOM_TRY(begin_grid(out, &all, (mom_point_list){all.point_count, all.points}));
    MOM_TRY(write_phasors(out, "current", all.point_count, 3, &all.values->current,
                          sizeof *all.values));
    MOM_TRY(
        write_phasors(out, "charge", all.point_count, 1, &all.values->charge, sizeof *all.values));
    return end_grid(out);
}

mom_status write_field_vtu(buffer *out, mom_point_list points, size_t columns,
                           const mom_cvec3 *electric, const mom_cvec3 *magnetic) {
    facets cells = {0};
    const size_t corners = columns <= 1 ? 1 : columns == points.count ? 2 : 4;
    for (uint32_t i = 0, step = (uint32_t)columns; i < points.count; i++)
        if (corners == 1 || (i % step + 1 < step && (corners == 2 || i + step < points.count)))
            MOM_TRY(add_facet(out->scope, &cells, corners,
                              (const uint32_t[]){i, i + 1, i + step + 1, i + step}));
    MOM_TRY(begin_grid(out, &cells, points));
    MOM_TRY(write_phasors(out, "electric", points.count, 3, electric, sizeof *electric));
    if (magnetic)
        MOM_TRY(write_phasors(out, "magnetic", points.count, 3, magnetic, sizeof *magnetic));
    return end_grid(out);
}
