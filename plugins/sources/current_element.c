/* Small electric currents: the dipole in 3D, and the line source in 2D. */
#include "sources.h"

enum {
    CHUNK = 256
};

typedef struct element_values {
    mom_point_list positions;
    mom_vec3 direction;
    mom_complex amplitude;
} element_values;

#define POSITION_OPTION                                                              \
    {                                                                                \
        MOM_OPTION("position", POINTS, element_values, positions),                   \
            .flags = MOM_REQUIRED, .help = "Where it is; with a list, each in turn." \
    }

static const mom_option DIPOLE_OPTIONS[] = {
    POSITION_OPTION,
    {MOM_OPTION("direction", DIRECTION, element_values, direction), .fallback = "z",
     .help = "The direction of its current."},
    {MOM_OPTION("moment", COMPLEX, element_values, amplitude), .fallback = "1",
     .help = "Its current times its length, in A m."},
    {0}};

static const mom_option LINE_OPTIONS[] = {
    POSITION_OPTION,
    {MOM_OPTION("current", COMPLEX, element_values, amplitude), .fallback = "1",
     .help = "Its current along z, in A."},
    {0}};

static mom_status list(mom_scope *scope, const mom_options *options, unsigned dimension,
                       mom_source_list *sources) {
    const element_values *values = mom_options_values(options);
    if (values->amplitude == 0)
        return MOM_REFUSE(scope,
                          mom_option_location(options, dimension == 2 ? "current" : "moment"),
                          "a source of 0 has no field; give it a strength");
    for (size_t i = 0; i < values->positions.count; i++) {
        mom_source *source;
        MOM_TRY(mom_source_add(sources, &source));
        source->kind = MOM_LOCAL_SOURCE;
        source->where = mom_option_location(options, "position");
        source->position = values->positions.at[i];
        source->direction = dimension == 2 ? mom_vec(0, 0, 1) : values->direction;
        source->amplitude = values->amplitude;
        if (dimension == 2 && source->position.z != 0)
            return MOM_REFUSE(scope, source->where,
                              "a line source runs along z; give its x and y only");
        if (!(source->label = mom_format(scope, "%zu", i + 1)))
            return MOM_NO_MEMORY;
    }
    return MOM_OK;
}

static mom_status list_dipoles(mom_scope *scope, const mom_options *options,
                               const mom_environment *environment, mom_source_list *sources) {
    MOM_TRY(check_dimension(scope, options, environment, 3));
    return list(scope, options, 3, sources);
}

static mom_status list_lines(mom_scope *scope, const mom_options *options,
                             const mom_environment *environment, mom_source_list *sources) {
    MOM_TRY(check_dimension(scope, options, environment, 2));
    return list(scope, options, 2, sources);
}

static void put(const mom_field *field, size_t p, mom_complex a, mom_vec3 u, mom_complex b,
                mom_vec3 v) {
    for (unsigned c = 0; c < 3; c++) {
        const mom_complex value = a * mom_coordinate(u, c) + b * mom_coordinate(v, c);
        field->re[c][p] = creal(value), field->im[c][p] = cimag(value);
    }
}

/* E = -j k eta (G + grad grad G / k^2) p and H = grad G x p. With h = G' / R, Helmholtz's equation
 * gives grad grad G = h - (k^2 G + 3 h) R R / R^2; in 2D, p lies along z and that term drops out.
 */
static void incident(mom_scope *scope, const mom_source *source, const mom_medium *medium,
                     const mom_kernel *kernel, const mom_points *points, const mom_field *electric,
                     const mom_field *magnetic) {
    (void)scope;
    const double k = medium->wavenumber,
                 spread = medium->environment->dimension == 3 ? 1 / (k * k) : 0;
    const mom_complex factor = CMPLX(0, -k * medium->impedance) * source->amplitude;
    for (size_t first = 0; first < points->count; first += CHUNK) {
        const size_t count = mom_min(CHUNK, points->count - first);
        double distance_squared[CHUNK], g[2][CHUNK], h[2][CHUNK];
        mom_vec3 offset[CHUNK];
        for (size_t p = 0; p < count; p++) {
            offset[p] =
                mom_sub(mom_vec(points->x[first + p], points->y[first + p], points->z[first + p]),
                        source->position);
            distance_squared[p] = mom_dot(offset[p], offset[p]) + 1e-150;
        }
        kernel->evaluate(kernel->state,
                         &(mom_kernel_values){count, distance_squared, g[0], g[1], h[0], h[1]});
        for (size_t p = 0; p < count; p++) {
            const mom_complex value = CMPLX(g[0][p], g[1][p]), slope = CMPLX(h[0][p], h[1][p]);
            put(electric, first + p, factor * (value + spread * slope), source->direction,
                -factor * (value + 3 * spread * slope) *
                    (mom_dot(offset[p], source->direction) / distance_squared[p]),
                offset[p]);
            if (magnetic)
                put(magnetic, first + p, source->amplitude * slope,
                    mom_cross(offset[p], source->direction), 0, offset[p]);
        }
    }
}

static const mom_excitation_interface DIPOLES = {sizeof DIPOLES, list_dipoles, incident},
                                      LINES = {sizeof LINES, list_lines, incident};

const mom_component DIPOLE = {sizeof DIPOLE,
                              MOM_KIND_EXCITATION,
                              "dipole",
                              "A small electric dipole.",
                              {DIPOLE_OPTIONS, sizeof(element_values)},
                              .interface = &DIPOLES,
                              .example = "position: [0, 0.1, 0.7]"};
const mom_component LINE_SOURCE = {sizeof LINE_SOURCE,
                                   MOM_KIND_EXCITATION,
                                   "line-source",
                                   "An electric line current along z, in 2D.",
                                   {LINE_OPTIONS, sizeof(element_values)},
                                   .interface = &LINES,
                                   .example = "position: [0.1, 0.7]"};
