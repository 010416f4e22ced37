/* STEP, IGES and BREP files. Gmsh gives the first two in millimetres, whatever unit they declare.
 */
#include "job.h"

#include <errno.h>
#include <momkit/text.h>
#include <stdlib.h>
#include <string.h>

/* The text without blanks and line ends, which STEP allows anywhere. */
static const char *squeezed(const mom_text *text) {
    char *out = text->cursor;
    for (const char *c = text->cursor; c < text->end; c++)
        if ((unsigned char)*c > ' ')
            *out++ = *c;
    *out = '\0';
    return text->cursor;
}

static double step_unit(const char *text) {
    static const struct {
        const char *mark;
        double metres;
    } units[] = {{"CONVERSION_BASED_UNIT('INCH'", 0.0254}, {"CONVERSION_BASED_UNIT('FOOT'", 0.3048},
                 {"SI_UNIT(.MILLI.,.METRE.)", 1e-3},       {"SI_UNIT(.CENTI.,.METRE.)", 1e-2},
                 {"SI_UNIT(.MICRO.,.METRE.)", 1e-6},       {"SI_UNIT($,.METRE.)", 1}};
    for (size_t i = 0; i < MOM_COUNT(units); i++)
        if (strcasestr(text, units[i].mark))
            return units[i].metres;
    return 1e-3;
}

/* The 14th field of the global section, whose lines have a G in column 73. Its texts are "5Hhello".
 */
static double iges_unit(mom_text text) {
    static const double metres[] = {0.0254, 0.0254, 1e-3,    1e-3, 0.3048, 1609.344,
                                    1,      1e3,    25.4e-6, 1e-6, 1e-2,   25.4e-9};
    char global[1024] = {0};
    size_t length = 0;
    for (const char *line; length + 72 < sizeof global && (line = mom_text_line(&text));)
        if (strlen(line) > 72 && line[72] == 'G')
            memcpy(global + length, line, 72), length += 72;
    const char delimiter = *(strncmp(global, "1H", 2) == 0 ? global + 2 : ",");
    char *at = global;
    for (unsigned field = 1; at && field < 14; field++) {
        const size_t count = strtoul(at, &at, 10);
        at = strchr(*at == 'H' && count < strlen(at) ? at + count + 1 : at, delimiter);
        at = at && *at ? at + 1 : NULL;
    }
    const size_t flag = at ? strtoul(at, NULL, 10) : 2;
    return flag < MOM_COUNT(metres) ? metres[flag] : 1e-3;
}

static mom_status copy_model(const gmsh_job *job, const char *ending, const mom_text *text) {
    const char *path = mom_format(job->scope, "%s/cad.%s", job->folder, ending);
    if (!path)
        return MOM_NO_MEMORY;
    FILE *copy = fopen(path, "wbe");
    const size_t bytes = (size_t)(text->end - text->cursor);
    const bool written = copy && fwrite(text->cursor, 1, bytes, copy) == bytes;
    if (!copy || fclose(copy) != 0 || !written)
        return MOM_FAIL(job->scope, MOM_IO,
                        "cannot write '%s': %s; set TMPDIR to a folder with room", path,
                        strerror(errno));
    return MOM_OK;
}

static const char *format_of(const mom_text *text) {
    const size_t start = mom_min((size_t)(text->end - text->cursor), 400);
    if (memmem(text->cursor, start, "ISO-10303-21", 12))
        return "step";
    if (memmem(text->cursor, start, "CASCADE Topology", 16))
        return "brep";
    return start > 80 && text->cursor[72] == 'S' ? "iges" : NULL;
}

static mom_status read_cad(mom_scope *scope, const char *path, const mom_mesh_request *request,
                           mom_mesh *mesh, mom_mesh_outcome *outcome) {
    mom_text text;
    gmsh_job *job;
    MOM_TRY(mom_text_load(scope, path, request->named_at, &text));
    MOM_TRY(mom_text_decode(&text));
    const char *format = format_of(&text);
    const double seconds = 120 + 1e-4 * (double)(text.end - text.cursor);
    if (!format)
        return MOM_REFUSE(scope, text.where,
                          "this does not start as a STEP, IGES or BREP file does; export it again");
    MOM_TRY(job_begin(scope, request, request->unit > 0 ? request->unit : 1, &job));
    MOM_TRY(copy_model(job, format, &text));
    if (strcmp(format, "brep") != 0) {
        const double declared =
            strcmp(format, "step") == 0 ? step_unit(squeezed(&text)) : iges_unit(text);
        job->unit = 1e-3 * mom_mesh_file_unit(scope, path, declared, request) / declared;
    }
    /* Faces that touch or cross are cut and joined, so that their meshes match. Gmsh sizes curved
     * faces by itself. */
    MOM_TRY(job_write(
        job, mom_format(scope,
                        "SetFactory(\"OpenCASCADE\");\nMerge \"cad.%s\";\nDelete { Volume{:}; "
                        "}\nfaces() = Surface{:};\n"
                        "If (#faces() > 1)\nBooleanFragments{ Surface{:}; Delete; }{}\nEndIf\n"
                        "Mesh.MeshSizeFromCurvature = %d;\nMesh.MeshSizeMin = %.17g;\n",
                        format, request->basis_order > 1 ? 8 : 20,
                        request->element_size / job->unit / 50)));
    return job_run(job, request->element_size, request->order, seconds, mesh, outcome);
}

static const mom_mesh_interface MESH = {sizeof MESH, MOM_2D | MOM_3D, NULL,
                                        "step|stp|iges|igs|brep|brp", read_cad};

const mom_component CAD = {sizeof CAD, MOM_KIND_MESH, "gmsh",
                           "Meshes STEP, IGES and BREP files with Gmsh (.step, .iges, .brep).",
                           .interface = &MESH};
