/* The functions of Rao, Wilton and Glisson (1982), and the EFIE on them. */
#include <momkit/formulation.h>

static void traits(const mom_options *options, mom_basis_traits *basis) {
    (void)options;
    basis->functions = MOM_SURFACE_CURRENT;
    basis->triangles = true;
}

static void layout(const mom_options *options, const mom_basis_element *element,
                   mom_basis_layout *functions) {
    (void)options, (void)element;
    for (unsigned edge = 0; edge < 3; edge++)
        functions->edge_functions[edge] = 1;
    functions->degree = 1;
}

/* The paper's (6), f = l / (2 A) rho, is the Piola map of the vector from the free vertex. */
static void evaluate(const mom_options *options, const mom_basis_element *element,
                     const mom_basis_values *values) {
    (void)options, (void)element;
    for (unsigned edge = 0; edge < 3; edge++) {
        const mom_uv free_vertex = mom_reference_corner(MOM_TRIANGLE, edge + 2);
        for (size_t p = 0, at = edge * values->count; p < values->count; p++, at++) {
            values->f_u[at] = values->u[p] - free_vertex.u;
            values->f_v[at] = values->v[p] - free_vertex.v;
            values->divergence[at] = 2;
        }
    }
}

static const mom_basis_interface BASIS = {sizeof BASIS, traits, layout, evaluate};

static const mom_component RWG = {
    sizeof RWG, MOM_KIND_BASIS, "rwg",
    "Rao-Wilton-Glisson functions: one for each edge between triangles.", .interface = &BASIS};

static const mom_formulation_interface FORMULATION = {sizeof FORMULATION, .basis = "rwg",
                                                      .basis_fixed = true, .extends = "efie"};

static const mom_component RWG_EFIE = {
    sizeof RWG_EFIE, MOM_KIND_FORMULATION, "rwg-efie",
    "The EFIE on triangles with RWG functions, for open and closed surfaces and junctions.",
    .interface = &FORMULATION};

MOM_PLUGIN(&RWG, &RWG_EFIE);
