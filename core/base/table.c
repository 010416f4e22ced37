#include <momkit/table.h>
#include <momkit/text.h>
#include <string.h>

enum {
    MAX_COLUMNS = 256
};

typedef struct table_row {
    size_t line, first, count; /* of its cells */
} table_row;

struct mom_table {
    mom_scope *scope;
    const char *path;
    char **cells;
    table_row *rows, header;
    size_t cell_count, row_count, columns;
    size_t margin;                 /* empty columns on the left */
    size_t comma_line, point_line; /* where a decimal comma and a decimal point were first seen */
};

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* The separator that one line suggests; 0 if it has no digit at its start, and so is no data. */
static char separator_of(const char *line) {
    const char *start = line + strspn(line, " \t;,|\"'+-.");
    if (!is_digit(*start) && strncmp(start, "\xE2\x88\x92", 3) != 0)
        return 0;
    for (const char *candidate = ";|"; *candidate; candidate++)
        if (strchr(line, *candidate))
            return *candidate;
    for (const char *blank = strpbrk(start, " \t"); blank; blank = strpbrk(blank + 1, " \t")) {
        const char before = blank[-1], after = blank[strspn(blank, " \t")];
        if (before != ',' && before != ' ' && before != '\t' &&
            after != ',') /* a blank with no comma beside it */
            return strchr(line, '\t') && !strchr(start, ' ') ? '\t' : ' ';
    }
    return strchr(line, ',') ? ',' : ' ';
}

/* Cuts the next cell off the line, and removes its quotes. */
static char *next_cell(char **rest, char separator) {
    char *in = *rest + strspn(*rest, separator == '\t' ? " " : " \t"), *cell = in, *out = in;
    for (bool quoted = false;
         *in && (quoted || (*in != separator && !(separator == ' ' && *in == '\t'))); in++)
        if (*in != '"')
            *out++ = *in;
        else if (quoted && in[1] == '"')
            *out++ = *in++;
        else
            quoted = !quoted;
    *rest = *in ? in + 1 : NULL;
    *out = '\0';
    return cell;
}

/* Plain blanks and minus signs for typographic ones. */
static char *plain_cell(char *cell) {
    for (char *c; (c = strstr(cell, "\xC2\xA0"));)
        memset(c, ' ', 2);
    cell = mom_trim(cell);
    if (strncmp(cell, "\xE2\x88\x92", 3) == 0)
        *(cell += 2) = '-';
    return cell;
}

static void settle_decimal_mark(mom_table *table, char *cell, size_t line) {
    char *comma = strchr(cell, ',');
    double value;
    if (comma)
        *comma = '.';
    if (!strchr(cell, '.') || !mom_parse_real(cell, &value)) {
        if (comma)
            *comma = ',';
        return;
    }
    size_t *first = comma ? &table->comma_line : &table->point_line;
    *first = *first ? *first : line;
}

static bool repeats_header(const mom_table *table, table_row row) {
    for (size_t i = 0; row.count == table->header.count && i < row.count; i++)
        if (strcmp(table->cells[row.first + i], table->cells[table->header.first + i]) != 0)
            return false;
    return row.count == table->header.count;
}

/* A spreadsheet's errors start like one: #N/A, #DIV/0!, #NAME? */
static bool is_remark(const char *cell) {
    const char *last = cell + strlen(cell) - 1;
    return *cell == '#' && strcmp(cell, "#N/A") != 0 && (strchr(cell, ' ') || !strchr("!?", *last));
}

/* Whether what stands as the header is a row of data but for its first cell. Between blanks, a
 * whole number may belong to a name, as in "NACA 0012". */
static bool header_is_damaged_data(const mom_table *table, table_row first, size_t margin,
                                   char separator) {
    if (table->header.count != first.count || first.count < margin + 2)
        return false;
    for (size_t i = margin + 1; i < first.count; i++) {
        const char *cell = table->cells[table->header.first + i];
        double value;
        if (mom_parse_real(cell, &value) && (separator != ' ' || value == 0 || strchr(cell, '.')))
            return true;
    }
    return false;
}

static mom_status add_row(mom_table *table, char *rest, size_t line, char separator) {
    table_row row = {line, table->cell_count, 0};
    size_t margin = SIZE_MAX;
    for (size_t i = 0; rest && i <= MAX_COLUMNS; i++) {
        char *cell = plain_cell(next_cell(&rest, separator));
        settle_decimal_mark(table, cell, line);
        MOM_PUSH(table->scope, table->cells, table->cell_count, cell);
        if (*cell)
            row.count = i + 1, margin = mom_min(margin, i);
    }
    if (row.count == 0 || is_remark(table->cells[row.first + margin]) || repeats_header(table, row))
        return MOM_OK;
    if (row.count > MAX_COLUMNS)
        return MOM_REFUSE(table->scope, ((mom_location){table->path, line}),
                          "this row has more cells than the limit of %d; put "
                          "one sample on each row",
                          MAX_COLUMNS);
    double value;
    if (table->row_count == 0 && !mom_scan_real(table->cells[row.first + margin], &value)) {
        table->header = row;
        table->comma_line = table->point_line = 0;
        return MOM_OK;
    }
    if (table->row_count == 0 && header_is_damaged_data(table, row, margin, separator))
        return MOM_REFUSE(table->scope, ((mom_location){table->path, table->header.line}),
                          "this row holds numbers, but starts with '%s'; mend that cell, or if the "
                          "row is a title, start it with #",
                          table->cells[table->header.first + margin]);
    table->margin = mom_min(table->margin, margin);
    table->columns = mom_max(table->columns, mom_max(row.count, table->header.count));
    MOM_PUSH(table->scope, table->rows, table->row_count, row);
    return MOM_OK;
}

/* The separator that most lines of data suggest. */
static char choose_separator(char *const *lines, size_t count) {
    static const char separators[] = ",;|\t ";
    size_t votes[sizeof separators] = {0}, best = 0;
    for (size_t i = 0; i < mom_min(count, 200); i++)
        votes[strchr(separators, separator_of(lines[i])) - separators]++;
    for (size_t i = 1; separators[i]; i++)
        best = votes[i] > votes[best] ? i : best;
    return separators[best];
}

mom_status mom_table_read(mom_scope *scope, const char *path, mom_location asked_at,
                          const mom_table **result) {
    mom_table *table;
    mom_text text;
    char **lines = NULL;
    size_t count = 0;
    MOM_NEW(scope, table, 1);
    *table = (mom_table){.scope = scope, .path = path, .margin = SIZE_MAX};
    MOM_TRY(mom_text_load(scope, path, asked_at, &text));
    MOM_TRY(mom_text_decode(&text));
    for (char *line; (line = mom_text_line(&text));)
        MOM_PUSH(scope, lines, count, line);
    const char separator = choose_separator(lines, count);
    for (size_t i = 0; i < count; i++)
        MOM_TRY(add_row(table, lines[i], i + 1, separator));
    mom_free((void *)lines);
    if (table->row_count == 0)
        return MOM_REFUSE(scope, ((mom_location){path, 0}),
                          "this table has no rows of numbers; save it as CSV or plain text");
    if (table->comma_line && table->point_line)
        return MOM_REFUSE(scope, ((mom_location){path, table->comma_line}),
                          "this number has a comma, but one on line %zu has a point, so "
                          "one of them may separate thousands; use one decimal mark, and no other",
                          table->point_line);
    *result = table;
    return MOM_OK;
}

size_t mom_table_rows(const mom_table *table) {
    return table->row_count;
}

size_t mom_table_columns(const mom_table *table) {
    return table->columns - table->margin;
}

static const char *cell_of(const mom_table *table, table_row row, size_t column) {
    return column + table->margin < row.count ? table->cells[row.first + table->margin + column]
                                              : "";
}

const char *mom_table_name(const mom_table *table, size_t column) {
    return cell_of(table, table->header, column);
}

uint32_t mom_table_find(const mom_table *table, const char *name) {
    for (uint32_t column = 0; column < mom_table_columns(table); column++)
        if (mom_same_name(mom_table_name(table, column), name))
            return column;
    return MOM_NONE;
}

mom_location mom_table_location(const mom_table *table, size_t row) {
    return (mom_location){table->path, table->rows[row].line};
}

const char *mom_table_text(const mom_table *table, size_t row, size_t column) {
    return cell_of(table, table->rows[row], column);
}

mom_status mom_table_number(const mom_table *table, size_t row, size_t column, double *value) {
    const char *text = mom_table_text(table, row, column);
    if (mom_parse_real(text, value))
        return MOM_OK;
    return MOM_REFUSE(table->scope, mom_table_location(table, row),
                      "column %zu holds '%.40s', where a number is needed; write it with no "
                      "unit and no thousands separator, or start a remark with #",
                      column + table->margin + 1, text);
}
