/* What all plots are made of: the canvas, labels, and axes with round ticks. */
#ifndef MOM_CORE_AXES_H
#define MOM_CORE_AXES_H

#include "base/print.h"

typedef struct plot_axis {
    double low, high, step; /* in decades, if logarithmic */
    double from, to;        /* on the canvas */
    bool logarithmic;
} plot_axis;

/* With `rounded`, the ends move out to ticks. */
plot_axis axis_over(double low, double high, bool logarithmic, bool rounded, double from,
                    double to);

/* Where a value lies on the canvas; outside the axis, its end. */
double place_on(const plot_axis *a, double value);

void begin_svg(buffer *out, const char *title, double height);
void draw_text(buffer *out, double x, double y, const char *attributes, const char *text);

/* The frame, the ticks and the labels. */
void draw_axes(buffer *out, const plot_axis *x, const plot_axis *y, const char *x_label,
               const char *y_label, bool grid);

#endif
