/* A template for a basis plugin: the six linear-normal functions on a triangle.
 *
 * They span all linear vector fields, where the three RWG functions span half of them. Each edge
 * has two, and the flux of each rises linearly toward one end of the edge.
 *
 * A basis only describes its functions on the reference triangle, whose corners are (0, 0), (1, 0)
 * and (0, 1). momkit numbers the unknowns, maps the functions onto the mesh, and integrates. */
#include <momkit/basis.h>

/* ---- Options. The core checks the case file against the table, and fills in this struct. ---- */

typedef struct linear_options {
    bool curved;
} linear_options;

static const mom_option OPTIONS[] = {
    {MOM_OPTION("curved", FLAG, linear_options, curved), .fallback = "true",
     .help = "Mesh built-in shapes in quadratic triangles that follow the true surface."},
    {0}, /* the end */
};

/* ---- What kind of basis it is. ---- */

static void traits(const mom_options *options, mom_basis_traits *basis) {
    const linear_options *values = mom_options_values(options);
    basis->functions = MOM_SURFACE_CURRENT;
    basis->triangles = true; /* and not quadrilaterals, which the core then splits for us */
    basis->geometry_order = values->curved ? 2 : 1;
}

/* ---- Which functions an element carries. ---- */

static void layout(const mom_options *options, const mom_basis_element *element,
                   mom_basis_layout *functions) {
    (void)options, (void)element;
    for (unsigned edge = 0; edge < 3; edge++)
        functions->edge_functions[edge] = 2;
    functions->interior_functions = 0;
    functions->degree = 1;
}

/* ---- The functions themselves. ---- */

/* The barycentric coordinate of a corner: 1 there, and 0 on the opposite edge. */
static double barycentric(unsigned corner, double u, double v) {
    return corner == 0 ? 1 - u - v : corner == 1 ? u : v;
}

/* The function of an edge whose flux peaks at its end `peak` is
 *     f = 2 lambda_peak (r_peak - r_free),
 * where r_free is the corner off the edge. It runs along the edge from r_free to r_peak, so it has
 * no flux there; and it vanishes on the third edge. Its total flux is 1, and so its divergence
 * is 2. */
static void write_function(unsigned peak, unsigned free_corner, size_t function,
                           const mom_basis_values *values) {
    const mom_uv to = mom_reference_corner(MOM_TRIANGLE, peak),
                 from = mom_reference_corner(MOM_TRIANGLE, free_corner);
    for (size_t point = 0; point < values->count; point++) {
        const size_t at = function * values->count + point;
        const double size = 2 * barycentric(peak, values->u[point], values->v[point]);
        values->f_u[at] = size * (to.u - from.u);
        values->f_v[at] = size * (to.v - from.v);
        values->divergence[at] = 2;
    }
}

/* The core joins the k-th function of an edge to the k-th of the neighbour there, so both must peak
 * at the same end. Edge i runs from corner i to the next, and `reversed` says whether that is
 * against the direction that all elements on this edge agree on. */
static void evaluate(const mom_options *options, const mom_basis_element *element,
                     const mom_basis_values *values) {
    (void)options;
    for (unsigned edge = 0; edge < 3; edge++)
        for (unsigned k = 0; k < 2; k++) {
            const unsigned end = element->reversed[edge] ? 1 - k : k;
            write_function((edge + end) % 3, (edge + 2) % 3, 2 * edge + k, values);
        }
}

/* ---- The plugin: one component, behind one exported symbol. ---- */

static const mom_basis_interface BASIS = {
    .size = sizeof BASIS,
    .traits = traits,
    .layout = layout,
    .evaluate = evaluate,
};

static const mom_component LINEAR_NORMAL = {
    .size = sizeof LINEAR_NORMAL,
    .kind = MOM_KIND_BASIS,
    .name = "linear-normal",
    .summary = "Two functions for each edge between triangles, with linear flux.",
    .options = {OPTIONS, sizeof(linear_options)},
    .interface = &BASIS,
};

MOM_PLUGIN(&LINEAR_NORMAL);
