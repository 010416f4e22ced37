#include "report/axes.h"

#include "base/escape.h"
#include "report/plot.h"

#include <math.h>

static double round_step(double span, double length) {
    const double rough = span * 75 / fmax(length, 150), unit = pow(10, floor(log10(rough)));
    if (span >= 90 && fmod(span, 90) == 0 && span <= 360) /* angles */
        return span > 180 ? 45 : span > 90 ? 30 : 15;
    return unit * (rough / unit > 7 ? 10 : rough / unit > 3 ? 5 : rough / unit > 1.4 ? 2 : 1);
}

plot_axis axis_over(double low, double high, bool logarithmic, bool rounded, double from,
                    double to) {
    if (!(low <= high))
        low = high = 1;
    plot_axis a = {
        logarithmic ? log10(low) : low, logarithmic ? log10(high) : high, 1, from, to, logarithmic};
    if (a.high - a.low <= 1e-9 * fabs(a.high) + 1e-300) {
        const double room = a.high == 0 ? 1 : 0.05 * fabs(a.high);
        a.low -= room, a.high += room;
    }
    a.step = logarithmic ? ceil((a.high - a.low) / 7) : round_step(a.high - a.low, fabs(to - from));
    if (rounded)
        a.low = a.step * floor(a.low / a.step), a.high = a.step * ceil(a.high / a.step);
    return a;
}

static double place_linear(const plot_axis *a, double value) {
    return a->from + (a->to - a->from) * fmin(1, fmax(0, (value - a->low) / (a->high - a->low)));
}

double place_on(const plot_axis *a, double value) {
    return place_linear(a, a->logarithmic ? log10(value) : value);
}

void begin_svg(buffer *out, const char *title, double height) {
    buffer_print(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %.0f\" "
        "font-family=\"sans-serif\" "
        "font-size=\"13\" fill=\"#222\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
        PLOT_WIDTH, height);
    draw_text(out, PLOT_MARGIN, 22, "font-size=\"15\" font-weight=\"bold\"", title);
}

void draw_text(buffer *out, double x, double y, const char *attributes, const char *text) {
    buffer_print(out, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    write_xml_text(out, text);
    buffer_put(out, "</text>\n");
}

static void draw_ticks(buffer *out, const plot_axis *own, const plot_axis *other, bool upright,
                       bool grid) {
    const double first = ceil(own->low / own->step - 1e-9);
    for (int i = 0; i < 50 && (first + i) * own->step <= own->high + 1e-9 * own->step; i++) {
        const double value = (first + i) * own->step + 0.0, at = place_linear(own, value);
        const double end = grid ? other->to : other->from + (upright ? -4 : 4);
        char label[32];
        print_to(label, sizeof label, "%.8g", own->logarithmic ? pow(10, value) : value);
        buffer_print(out, "<path d=\"M%.1f %.1f%c%.1f\" stroke=\"%s\"/>",
                     upright ? other->from : at, upright ? at : other->from, upright ? 'H' : 'V',
                     end, grid ? "#ddd" : "#555");
        draw_text(out, upright ? other->from - 7 : at, upright ? at + 4 : other->from + 18,
                  upright ? "text-anchor=\"end\"" : "text-anchor=\"middle\"", label);
    }
}

void draw_axes(buffer *out, const plot_axis *x, const plot_axis *y, const char *x_label,
               const char *y_label, bool grid) {
    draw_ticks(out, x, y, false, grid);
    draw_ticks(out, y, x, true, grid);
    buffer_print(out,
                 "<rect class=\"frame\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
                 "fill=\"none\" stroke=\"#555\"/>\n",
                 x->from, y->to, x->to - x->from, y->from - y->to);
    draw_text(out, (x->from + x->to) / 2, y->from + 38, "text-anchor=\"middle\"", x_label);
    draw_text(out, -(y->from + y->to) / 2, 16, "text-anchor=\"middle\" transform=\"rotate(-90)\"",
              y_label);
}
