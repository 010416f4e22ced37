/* The electric field integral equation on any surface basis:
 *     j k eta (<t, G J> - <div t, G div J> / k^2) = <t, E_incident> */
#include "averaged.h"

#include <momkit/formulation.h>

typedef enum testing {
    GALERKIN,
    CENTROID,
    CENTROID_AVERAGED
} testing;

typedef struct efie_values {
    unsigned accuracy, testing;
} efie_values;

static const mom_option EFIE_OPTIONS[] = {
    MOM_ACCURACY_OPTION(efie_values, accuracy),
    {MOM_OPTION("testing", CHOICE, efie_values, testing),
     .choices = "galerkin|centroid|centroid-averaged", .fallback = "galerkin",
     .help = "Galerkin's integral; one point on each triangle, as Rao, Wilton and Glisson test; or "
             "that matrix averaged with its transpose."},
    {0}};

static mom_status discretize(mom_scope *scope, const mom_options *options, const mom_model *model,
                             mom_discretization *result) {
    const efie_values *values = mom_options_values(options);
    for (size_t e = 0; e < mom_mesh_element_count(model->mesh); e++) {
        const mom_material *material =
            mom_mesh_region(model->mesh, mom_mesh_element(model->mesh, e)->region)->material;
        if (material->kind != MOM_CONDUCTOR)
            return MOM_REFUSE(scope, material->where,
                              "the EFIE cannot model this material; make the part a conductor");
    }
    MOM_TRY(mom_space_create(scope, model->mesh, model->basis, model->environment,
                             model->wavelength, &result->space));
    result->unknowns = mom_space_unknowns(result->space);
    result->symmetric = values->testing != CENTROID;
    return MOM_OK;
}

typedef struct equation {
    const mom_assembler *assembler;
    mom_terms terms;
} equation;

static mom_status right_hand_side(mom_scope *scope, const void *state, const mom_source *source,
                                  mom_complex *column) {
    const equation *efie = state;
    return mom_assemble_source(scope, efie->assembler, &efie->terms, source, column);
}

static mom_status build(mom_scope *scope, const mom_options *options,
                        const mom_discretization *discretization, const mom_setting *setting,
                        mom_system *system) {
    const efie_values *values = mom_options_values(options);
    const double k = setting->medium->wavenumber;
    equation *efie;
    MOM_NEW(scope, efie, 1);
    MOM_TRY(mom_assembler_create(scope, discretization->space, setting, values->accuracy,
                                 &efie->assembler));
    efie->terms =
        (mom_terms){sizeof efie->terms, CMPLX(0, k * setting->medium->impedance), .current = 1,
                    .charge = -1 / (k * k), .centroid_testing = values->testing != GALERKIN};
    system->assembler = efie->assembler;
    system->state = efie;
    system->right_hand_side = right_hand_side;
    MOM_TRY(mom_assemble(scope, efie->assembler, &efie->terms, &system->matrix));
    return values->testing == CENTROID_AVERAGED ? average_with_transpose(scope, &system->matrix)
                                                : MOM_OK;
}

static const mom_formulation_interface EFIE_INTERFACE = {
    sizeof EFIE_INTERFACE, 3, "rwg", "free-space", .discretize = discretize, .build = build};

static const mom_component EFIE = {sizeof EFIE,
                                   MOM_KIND_FORMULATION,
                                   "efie",
                                   "The electric field integral equation, on any surface basis.",
                                   {EFIE_OPTIONS, sizeof(efie_values)},
                                   .interface = &EFIE_INTERFACE};

MOM_PLUGIN(&EFIE);
