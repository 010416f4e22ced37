/* The `material` option. */
#include "base/names.h"
#include "config/options.h"

typedef struct material_values {
    mom_complex surface_impedance, permittivity;
    double conductivity, thickness;
    const mom_options *coating;
} material_values;

#define PERMITTIVITY_OPTIONS(permittivity_flags)                                       \
    {MOM_OPTION("permittivity", COMPLEX, material_values, permittivity),               \
     .flags = (permittivity_flags),                                                    \
     .help = "Relative permittivity. Loss is a negative imaginary part, as in 4-1j."}, \
    {                                                                                  \
        MOM_OPTION("conductivity", REAL, material_values, conductivity),               \
            .unit = MOM_SIEMENS_PER_METRE, .max = 1e12,                                \
            .help = "Conductivity, added to the permittivity as loss."                 \
    }

static const mom_option COATING_OPTIONS[] = {
    {MOM_OPTION("thickness", REAL, material_values, thickness), .unit = MOM_METRES,
     .flags = MOM_REQUIRED | MOM_POSITIVE, .help = "Thickness of the coat."},
    PERMITTIVITY_OPTIONS(MOM_REQUIRED),
    {0}};

static const mom_option_table COATING_TABLE = {COATING_OPTIONS, sizeof(material_values)};

static const mom_option MATERIAL_OPTIONS[] = {
    {MOM_OPTION("surface-impedance", COMPLEX, material_values, surface_impedance), .unit = MOM_OHMS,
     .help = "Impedance of a closed 2D surface, or the resistance of an open sheet."},
    PERMITTIVITY_OPTIONS(0),
    {MOM_OPTION("coating", GROUP, material_values, coating), .group = &COATING_TABLE,
     .help = "A thin dielectric coat on a conductor."},
    {0}};

const mom_option_table MATERIAL_TABLE = {MATERIAL_OPTIONS, sizeof(material_values)};

void mom_material_permittivity(const mom_material *material, double frequency,
                               mom_complex *permittivity) {
    /* sigma / (omega eps0), with eps0 = 1 / (eta0 c) */
    const double loss = material->conductivity * MOM_VACUUM_IMPEDANCE * MOM_SPEED_OF_LIGHT /
                        (2 * MOM_PI * frequency);
    *permittivity = material->permittivity - CMPLX(0, loss);
}

/* Gain is nearly always a sign taken from the other time convention. */
static mom_status check_passive(const reading *in, const mom_material *material) {
    if (cimag(material->permittivity) > 0)
        return MOM_REFUSE(in->scope, material->where,
                          "this permittivity has gain; with the time factor exp(+jwt), "
                          "write loss as a negative imaginary part, %g-%gj",
                          creal(material->permittivity), cimag(material->permittivity));
    if (creal(material->surface_impedance) < 0)
        return MOM_REFUSE(in->scope, material->where,
                          "this surface impedance has gain; give it a real part of 0 or more");
    return MOM_OK;
}

static mom_status read_material_map(const reading *in, const node *value, mom_material *material) {
    const mom_options *options;
    MOM_TRY(read_options(in, value, &MATERIAL_TABLE, "a material", &options));
    const material_values *given = options->values;
    const bool impedance = mom_option_given(options, "surface-impedance");
    const bool dielectric =
        mom_option_given(options, "permittivity") || mom_option_given(options, "conductivity");
    if (impedance + dielectric + (given->coating != NULL) != 1)
        return MOM_REFUSE(
            in->scope, value->where,
            "give a material just one of surface-impedance, permittivity and coating");
    material->kind = impedance    ? MOM_IMPEDANCE_SURFACE
                     : dielectric ? MOM_DIELECTRIC
                                  : MOM_COATED_CONDUCTOR;
    material->surface_impedance = given->surface_impedance;
    if (given->coating)
        options = given->coating, given = options->values;
    material->permittivity = mom_option_given(options, "permittivity") ? given->permittivity : 1;
    material->conductivity = given->conductivity;
    material->thickness = given->thickness;
    return check_passive(in, material);
}

mom_status read_material(const reading *in, const node *value, const mom_material **result) {
    mom_material *material;
    MOM_NEW(in->scope, material, 1);
    *material = (mom_material){.kind = MOM_CONDUCTOR, .where = value->where, .permittivity = 1};
    *result = material;
    if (value->kind != NODE_SCALAR)
        return read_material_map(in, value, material);
    if (mom_same_name(value->text, "pec"))
        return MOM_OK;
    return MOM_REFUSE(in->scope, value->where,
                      "unknown material '%s'; write pec, or a map with surface-impedance, "
                      "permittivity or coating",
                      value->text);
}
