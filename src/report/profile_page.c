#include "report/pages.h"

#include "io/output.h"
#include "report/page.h"

#include <math.h>

enum { PANEL_HEIGHT = 230 };

static Status write_table(Context *context, json_t *rows) {
    OutputFile file;
    TRY(output_open(context, context->options.table, &file));
    for (size_t line = 0; line <= json_array_size(rows); line++) {
        const char *key = NULL, *comma = "";
        json_t *value = NULL, *row = json_array_get(rows, line ? line - 1 : 0);
        json_object_foreach(row, key, value) {
            char number[REAL_TEXT_SIZE];
            output_print(&file, "%s%s", comma,
                         !line                   ? key
                         : json_is_number(value) ? format_real(json_number_value(value), number)
                         : json_is_null(value)   ? ""
                         : json_is_true(value)   ? "1"
                                                 : "0");
            comma = ",";
        }
        output_print(&file, "\n");
    }
    return output_close(&file);
}

static double number_at(const json_t *rows, size_t row, const char *key) {
    return json_number_value(json_object_get(json_array_get(rows, row), key));
}

/* `keys` ends with NULL. */
static void find_range(const json_t *rows, const char *const *keys, double range[2]) {
    double low = INFINITY, high = -INFINITY;
    for (; *keys; keys++)
        for (size_t row = 0; row < json_array_size(rows); row++) {
            low = MIN(low, number_at(rows, row, *keys));
            high = MAX(high, number_at(rows, row, *keys));
        }
    const double margin = high > low ? (high - low) / 20 : MAX(fabs(high) / 20, 0.01);
    range[0] = low - margin;
    range[1] = high + margin;
}

static void draw_panel(OutputFile *svg, const json_t *rows, const char *parameter,
                       const char *const *keys, int panel) {
    Frame frame = {90, 40 + PANEL_HEIGHT * panel, 620, PANEL_HEIGHT - 60};
    find_range(rows, (const char *const[]){parameter, NULL}, frame.x_range);
    find_range(rows, keys, frame.y_range);
    svg_axes(svg, &frame, parameter, keys[0]);
    for (int series = 0; keys[series]; series++) {
        svg_key(svg, 735, frame.top + 20 * (series + 1), series_colour(series), keys[series]);
        double last_x = 0, last_y = 0;
        for (size_t row = 0; row < json_array_size(rows); row++) {
            const double x = frame_x(&frame, number_at(rows, row, parameter)),
                         y = frame_y(&frame, number_at(rows, row, keys[series]));
            if (row)
                svg_line(svg, last_x, last_y, x, y, series_colour(series));
            svg_dot(svg, last_x = x, last_y = y, series ? 2 : 4, series_colour(series));
        }
    }
}

static void draw_profile(OutputFile *svg, const json_t *rows, const char *parameter) {
    static const char *const PANELS[][4] = {
        {"clusters"}, {"cost", "lower_bound"}, {"f1", "precision", "recall"}};
    const int panels = json_object_get(json_array_get(rows, 0), "f1") ? 3 : 2;
    svg_begin(svg, 880, 40 + PANEL_HEIGHT * panels, "The best clustering at each value");
    for (int panel = 0; panel < panels; panel++)
        draw_panel(svg, rows, parameter, PANELS[panel], panel);
    svg_end(svg);
}

Status show_profile(Context *context, json_t *figures, const char *parameter) {
    json_t *rows = json_object_get(figures, "rows");
    OutputFile file;
    if (context->options.table)
        TRY(write_table(context, rows));
    if (context->options.plot) {
        TRY(output_open(context, context->options.plot, &file));
        draw_profile(&file, rows, parameter);
        TRY(output_close(&file));
    }
    if (!context->options.report)
        return CCLP_OK;
    TRY(page_open(context, figures, &file, "A profile over the %s", parameter));
    draw_profile(&file, rows, parameter);
    page_section(&file, "Ranges",
                 "One clustering is the best found at every value of a range. Where that is "
                 "proved, it is optimal between the values too.");
    page_table(&file, json_incref(json_object_get(figures, "ranges")));
    page_section(&file, "Values",
                 "Up to the next value, the better of the two clusterings is within gap_to_next of "
                 "the optimum.");
    page_table(&file, json_incref(rows));
    return page_close(&file);
}
