

#include "report/comparison.h"

#include "io/input.h"
#include "io/output.h"
#include "report/svg.h"

#include <math.h>
#include <string.h>

const char *const CELL_FIGURE_NAMES[CELL_FIGURES] = {
    "cost",    "best_cost", "mean_trial_cost", "relaxation", "lower_bound", "ratio",
    "seconds", "precision", "recall",          "f1",         "ari",         "nmi"};

const char *status_name(RunStatus status) {
    static const char *const NAMES[] = {"ok", "time_limit", "interrupted", "failed"};
    return NAMES[status];
}

static void write_latex_text(OutputFile *file, const char *text) {
    for (; *text; text++)
        output_print(file, strchr("#$%&_{}~^\\<>|", *text) ? "\\symbol{%d}" : "%c", *text);
}

static void write_latex_number(OutputFile *file, const char *before, double value) {
    output_print(file, "%s", before);
    output_print(file, isnan(value) ? "--" : "%.6g", value);
}

/* A row for each graph. A cell is the best cost, and then that of the mean trial. */
static void write_latex(OutputFile *file, const ComparisonView *comparison) {
    output_print(file,
                 "%% The best cost, and in brackets the mean of all "
                 "trials.\n\\begin{tabular}{l*{%d}{r}}\ngraph",
                 comparison->method_count);
    for (int m = 0; m < comparison->method_count; m++) {
        output_print(file, " & \\texttt{");
        write_latex_text(file, comparison->method_names[m]);
        output_print(file, "}");
    }
    output_print(file, " \\\\\n\\hline\n");
    const Outcome *cell = comparison->cells;
    for (int g = 0; g < comparison->path_count; g++) {
        output_print(file, "\\texttt{");
        write_latex_text(file, comparison->paths[g]);
        output_print(file, "}");
        for (int m = 0; m < comparison->method_count; m++, cell++) {
            write_latex_number(file, " & ", cell->figure[CELL_BEST_COST]);
            write_latex_number(file, " (", cell->figure[CELL_MEAN_TRIAL_COST]);
            output_print(file, ")");
        }
        output_print(file, " \\\\\n");
    }
    output_print(file, "\\end{tabular}\n");
}

Status check_comparison_endings(Context *context) {
    const char *const paths[] = {context->options.table, context->options.plot};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i] && has_extension(paths[i], "pdf png jpg jpeg eps ps gif xlsx xls parquet"))
            return fail(context, CCLP_ERROR_INPUT,
                        "cannot write %s: a table is CSV or .tex, and a plot is SVG", paths[i]);
    return CCLP_OK;
}

Status write_comparison_table(Context *context, const ComparisonView *comparison,
                              const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    if (has_extension(path, "tex")) {
        write_latex(&file, comparison);
        return output_close(&file);
    }
    output_print(&file, "graph,method,status");
    for (int f = 0; f < shown_figures(context); f++)
        output_print(&file, ",%s", CELL_FIGURE_NAMES[f]);
    output_print(&file, ",error\n");
    const Outcome *cell = comparison->cells;
    for (int g = 0; g < comparison->path_count; g++)
        for (int m = 0; m < comparison->method_count; m++, cell++) {
            output_csv_text(&file, span_of(comparison->paths[g]));
            output_print(&file, ",");
            output_csv_text(&file, span_of(comparison->method_names[m]));
            output_print(&file, ",%s", status_name(cell->status));
            for (int f = 0; f < shown_figures(context); f++) {
                char number[REAL_TEXT_SIZE];
                output_print(&file, ",%s",
                             isnan(cell->figure[f]) ? "" : format_real(cell->figure[f], number));
            }
            output_print(&file, ",");
            output_csv_text(&file, span_of(cell->message));
            output_print(&file, "\n");
        }
    return output_close(&file);
}

enum { ROW_HEIGHT = 30, TOP = 50 };

static double plotted(const Outcome *cell, bool is_time) {
    return is_time ? log10(cell->figure[CELL_SECONDS] + 1e-4) : cell->figure[CELL_RATIO];
}

static void draw_panel(OutputFile *svg, const ComparisonView *comparison, bool is_time) {
    const int methods = comparison->method_count, graphs = comparison->path_count;
    Frame frame = {is_time ? 620 : 150,
                   TOP,
                   is_time ? 280 : 430,
                   ROW_HEIGHT * methods,
                   {is_time ? -4 : 0.995, is_time ? 0 : 1.05}};
    for (size_t i = 0; i < (size_t)graphs * methods; i++)
        frame.x_range[1] = fmax(frame.x_range[1],
                                plotted(&comparison->cells[i], is_time) + (is_time ? 0.2 : 0.01));
    for (int m = 0; m < methods; m += 2)
        svg_rectangle(svg, frame.left, TOP + ROW_HEIGHT * m, frame.width, ROW_HEIGHT, 0xF0F0F0);
    svg_axes(svg, &frame, is_time ? "log10 of seconds" : "cost / best proved bound", NULL);
    for (size_t i = 0; i < (size_t)graphs * methods; i++) {
        const Outcome *cell = &comparison->cells[i];
        const size_t graph = i / methods, row = i % methods;
        const double value = plotted(cell, is_time),
                     y = TOP +
                         ROW_HEIGHT * ((double)row + 0.2 + 0.6 * ((double)graph + 0.5) / graphs);
        if (!isnan(value) && cell->status != RUN_FAILED)
            svg_dot(svg, frame_x(&frame, value), y, 3, series_colour(cell->status != RUN_OK));
    }
}

Status draw_comparison(Context *context, const ComparisonView *comparison, const char *path) {
    OutputFile svg;
    TRY(output_open(context, path, &svg));
    svg_begin(&svg, 930, TOP + ROW_HEIGHT * comparison->method_count + 50,
              "A dot for each graph; red where a run was cut short");
    for (int m = 0; m < comparison->method_count; m++)
        svg_text(&svg, 142, TOP + ROW_HEIGHT * (m + 0.5) + 4, "end", "%.22s",
                 comparison->method_names[m]);
    draw_panel(&svg, comparison, false);
    draw_panel(&svg, comparison, true);
    svg_end(&svg);
    return output_close(&svg);
}
