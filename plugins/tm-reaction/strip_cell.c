/* One uniform axial current on each strip and each cell: (17) and (20) of Hwang and Burnside. */
#include "reaction.h"

typedef struct basis_values {
    bool curved;
} basis_values;

static const mom_option OPTIONS[] = {{MOM_OPTION("curved", FLAG, basis_values, curved),
                                      .fallback = "true",
                                      .help = "Let strips and cells follow the arcs of circles and "
                                              "rings; false gives polygons, as in the paper."},
                                     {0}};

static void traits(const mom_options *options, mom_basis_traits *basis) {
    basis->functions = MOM_AXIAL_CURRENT;
    basis->triangles = basis->quadrilaterals = true;
    basis->geometry_order = ((const basis_values *)mom_options_values(options))->curved ? 2 : 1;
}

static void layout(const mom_options *options, const mom_basis_element *element,
                   mom_basis_layout *functions) {
    (void)options, (void)element;
    functions->interior_functions = 1;
}

static void evaluate(const mom_options *options, const mom_basis_element *element,
                     const mom_basis_values *values) {
    (void)options, (void)element;
    for (size_t p = 0; p < values->count; p++)
        values->f_u[p] = 1;
}

static const mom_basis_interface BASIS = {sizeof BASIS, traits, layout, evaluate};

const mom_component STRIP_CELL = {sizeof STRIP_CELL,
                                  MOM_KIND_BASIS,
                                  "strip-cell",
                                  "A uniform axial current on each strip and cell, in 2D.",
                                  {OPTIONS, sizeof(basis_values)},
                                  .interface = &BASIS};
