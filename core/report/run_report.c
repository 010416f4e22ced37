/* The report of one run. */
#include "base/context.h"
#include "report/curves.h"
#include "report/report.h"
#include "report/surface.h"
#include "run/checkpoint.h"

#include <sys/stat.h>

static const double LARGEST_TABLE = 2e8; /* in bytes, that is read back to be drawn */

/* No table, and a line on the page, if it is too large. */
static mom_status read_back(page *report, const char *name, const mom_table **table) {
    const char *path = folder_partial_path(report->scope, report->folder, name);
    struct stat file;
    *table = NULL;
    if (!path)
        return MOM_NO_MEMORY;
    if (stat(path, &file) != 0 || (double)file.st_size <= LARGEST_TABLE)
        return mom_table_read(report->scope, path, mom_nowhere(), table);
    page_text(report, "p", "A table of %s is too large to draw here.",
              bytes_text((double)file.st_size).text);
    return MOM_OK;
}

static mom_status add_sweep(page *report, const mom_table *table, size_t swept, const char *name,
                            const char *title) {
    curve_set set;
    MOM_TRY(find_curves(report->scope, table, swept, MOST_SERIES, &set));
    plot figure = set.frame;
    figure.name = name, figure.title = title;
    for (const curve *own = set.at; own < set.at + set.count; own++) {
        MOM_TRY(plot_add(report->scope, &figure, own->label, own->count));
        for (size_t i = 0; i < own->count; i++)
            series_add(&figure, cell_value(table, own->rows[i], swept) / set.x_unit,
                       cell_value(table, own->rows[i], own->column));
    }
    MOM_TRY(page_plot(report, &figure));
    if (swept == 0)
        return MOM_OK;
    figure.name = mom_format(report->scope, "%s-polar", name);
    figure.style = strstr(mom_table_name(table, swept), "theta") ? POLAR_ELEVATION : POLAR_AZIMUTH;
    return page_plot(report, &figure);
}

/* The frequency is the first column of every table. */
static mom_status add_table(page *report, const mom_problem *problem, result_table which) {
    static const char *const names[RESULT_TABLES][3] = {
        [MONOSTATIC] = {"monostatic", "monostatic-frequency", "Monostatic"},
        [BISTATIC] = {"bistatic", "bistatic-frequency", "Far-field pattern"},
        [PORTS] = {"ports", "ports", "Input impedance"}};
    const mom_table *table;
    size_t swept;
    if (!names[which][0] || !table_wanted(&problem->outputs, which))
        return MOM_OK;
    MOM_TRY(read_back(report, table_file(which), &table));
    if (!table)
        return MOM_OK;
    MOM_TRY(main_sweep(report->scope, table, &swept));
    MOM_TRY(add_sweep(report, table, swept, names[which][0], names[which][2]));
    return swept > 0 && problem->facts.frequencies.count > 2
               ? add_sweep(report, table, 0, names[which][1], names[which][2])
               : MOM_OK;
}

static mom_status add_currents(page *report, const mom_problem *problem) {
    const mom_source *source = problem->sources.at;
    const char *path =
        folder_partial_path(report->scope, report->folder, piece_name(0, SURFACE_PIECE).text);
    const mom_table *table = NULL;
    mom_text surface;
    page_text(report, "h2", "Currents%s", problem->outputs.near_field ? " and near field" : "");
    const char *unit;
    const double hertz = problem->facts.frequencies.at[0],
                 frequency = hertz / frequency_unit(hertz, &unit);
    if (source->kind != MOM_PLANE_WAVE)
        page_text(report, "p", "At %.6g %s, for the source '%s'.", frequency, unit, source->label);
    else if (problem->facts.dimension == 2)
        page_text(report, "p", "At %.6g %s, for the wave from \317\206 = %g\302\260.", frequency,
                  unit, source->phi);
    else
        page_text(report, "p",
                  "At %.6g %s, for the wave from \316\270 = %g\302\260, \317\206 = %g\302\260 in "
                  "polarization %s.",
                  frequency, unit, source->theta, source->phi, source->label);
    MOM_TRY(path ? mom_text_load(report->scope, path, mom_nowhere(), &surface) : MOM_NO_MEMORY);
    buffer_put(&report->html, "<div class=\"figures\">\n<figure id=\"model\"><canvas width=\"720\" "
                              "height=\"520\"></canvas>\n<script type=\"application/json\">");
    buffer_append(&report->html, surface.cursor, (size_t)(surface.end - surface.cursor));
    buffer_print(&report->html,
                 "</script>\n<figcaption>Drag to %s, and scroll to zoom. Double-click to start "
                 "over.</figcaption></figure>\n",
                 problem->facts.dimension == 3 ? "turn (with Shift, to move)" : "move");
    if (problem->outputs.near_field)
        MOM_TRY(read_back(report, piece_name(0, table_file(NEAR_FIELD)).text, &table));
    if (table)
        MOM_TRY(report_near_field(report, &problem->outputs, table));
    buffer_put(&report->html, "</div>\n");
    return MOM_OK;
}

static void add_mesh(page *report, const mom_problem_facts *facts) {
    const mom_vec3 size = mom_sub(facts->box.high, facts->box.low);
    buffer_put(&report->html, "<section><h2>Mesh</h2><table>\n");
    page_fact(report, "Size", "%.4g \303\227 %.4g \303\227 %.4g m, %.3g wavelengths across", size.x,
              size.y, size.z, mom_norm(size) / facts->wavelength);
    page_fact(report, "Elements", "%zu triangles, %zu quadrilaterals, %zu strips", facts->triangles,
              facts->quadrilaterals, facts->segments);
    page_fact(report, "Edges", "%.3g to %.3g m (\316\273/%.3g at most)", facts->shortest_edge,
              facts->longest_edge, facts->wavelength / facts->longest_edge);
    page_fact(report, "Worst aspect ratio", "%.3g", facts->worst_aspect);
    if (facts->dimension == 3)
        page_fact(report, "Topology", "%zu boundary edges, %zu junction edges, %zu closed bodies",
                  facts->boundary_edges, facts->junction_edges, facts->closed_bodies);
    page_fact(report, "Unknowns", "%zu (%s, basis %s)", facts->unknowns, facts->formulation,
              facts->basis);
    buffer_put(&report->html, "</table></section>\n");
}

static void add_solution(page *report, const run_record *record) {
    const mom_run_summary *summary = &record->summary;
    const char *const phases[] = {"Mesh", "Fill", "Factor", "Solve and outputs"};
    const double seconds[] = {summary->mesh_seconds, summary->fill_seconds, summary->factor_seconds,
                              summary->solve_seconds};
    buffer_put(&report->html, "<section><h2>Solution</h2><table>\n");
    page_fact(report, "Solver", "%s: %s", record->problem->facts.solver, summary->method);
    page_fact(report, "Residual", "%.1e", summary->residual);
    if (!isnan(summary->mean_error_db))
        page_fact(report, "Error", "%.4f dB mean, %.3f dB at most, against the reference",
                  summary->mean_error_db, summary->max_error_db);
    page_fact(report, "Memory", "%s", bytes_text(summary->peak_memory_bytes).text);
    for (size_t i = 0; i < MOM_COUNT(phases); i++)
        buffer_print(
            &report->html,
            "<tr><th>%s</th><td><progress max=\"%g\" value=\"%g\"></progress> %.3g s</td></tr>\n",
            phases[i], seconds[0] + seconds[1] + seconds[2] + seconds[3], seconds[i], seconds[i]);
    buffer_put(&report->html, "</table></section>\n");
}

mom_status report_run(result_folder *folder, const run_record *record) {
    const mom_problem *problem = record->problem;
    page report;
    MOM_TRY(page_begin(folder, problem->facts.title, &report));
    page_warnings(&report, warnings_raised(folder->scope));
    buffer_put(&report.html, "<div class=\"figures\">\n");
    for (result_table table = 0; table < RESULT_TABLES; table++)
        MOM_TRY(add_table(&report, problem, table));
    buffer_put(&report.html, "</div>\n");
    MOM_TRY(add_currents(&report, problem));
    buffer_put(&report.html, "<div class=\"figures\">\n");
    add_mesh(&report, &problem->facts);
    add_solution(&report, record);
    buffer_put(&report.html, "</div>\n");
    page_case(&report, problem->input.root);
    return page_end(&report);
}
