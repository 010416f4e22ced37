/* The edge functions of Deshpande (2003), Appendix A, and the EFIE on them. */
#include <momkit/formulation.h>

static void traits(const mom_options *options, mom_basis_traits *basis) {
    (void)options;
    basis->functions = MOM_SURFACE_CURRENT;
    basis->quadrilaterals = true;
}

static void layout(const mom_options *options, const mom_basis_element *element,
                   mom_basis_layout *functions) {
    (void)options, (void)element;
    for (unsigned edge = 0; edge < 4; edge++)
        functions->edge_functions[edge] = 1;
    functions->degree = 1;
}

/* Each function points along its edge's outward normal n, and grows from the opposite edge as
 * (1 + n . (u, v)) / 4. The Piola map makes that the paper's (A3) and (A4), with a normal component
 * of 1 and the divergence l / (4 det J), on warped quadrilaterals too. */
static void evaluate(const mom_options *options, const mom_basis_element *element,
                     const mom_basis_values *values) {
    static const mom_uv outward[] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};
    (void)options, (void)element;
    for (unsigned edge = 0; edge < 4; edge++)
        for (size_t p = 0, at = edge * values->count; p < values->count; p++, at++) {
            const double size =
                (1 + outward[edge].u * values->u[p] + outward[edge].v * values->v[p]) / 4;
            values->f_u[at] = size * outward[edge].u;
            values->f_v[at] = size * outward[edge].v;
            values->divergence[at] = 0.25;
        }
}

static const mom_basis_interface BASIS = {sizeof BASIS, traits, layout, evaluate};

static const mom_component QUAD_EDGE = {sizeof QUAD_EDGE, MOM_KIND_BASIS, "quad-edge",
                                        "One function for each edge between convex quadrilaterals.",
                                        .interface = &BASIS};

static const mom_formulation_interface FORMULATION = {sizeof FORMULATION, .basis = "quad-edge",
                                                      .basis_fixed = true, .extends = "efie"};

static const mom_component QUAD_EFIE = {
    sizeof QUAD_EFIE, MOM_KIND_FORMULATION, "quad-efie",
    "The EFIE on flat or warped quadrilaterals, for open and closed surfaces and junctions.",
    .interface = &FORMULATION};

MOM_PLUGIN(&QUAD_EDGE, &QUAD_EFIE);
