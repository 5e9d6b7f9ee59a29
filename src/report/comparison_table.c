#include "report/comparison.h"

#include "base/file_id.h"
#include "io/input.h"
#include "io/output.h"

#include <math.h>
#include <string.h>

enum { LEADING_COLUMNS = 6 };
static const char *const MARKS[RUN_STATUSES] = {"", "$^\\dagger$", "$^\\dagger$", "$^\\ddagger$"};

static void write_text(OutputFile *file, Span text) {
    for (const char *at = text.text; at < text.text + text.length; at++) {
        if (strchr("#$%&_{}", *at))
            output_print(file, "\\%c", *at);
        else if (strchr("~^\\<>|\"[*", *at))
            output_print(file, "\\texttt{\\symbol{%d}}", *at);
        else
            output_print(file, "%c", (uint8_t)*at < ' ' ? ' ' : *at);
    }
}

/* A name is short unless that would make it another's too. */
static void write_name(OutputFile *file, const char *const *names, int count, int index,
                       Span shorten(const char *)) {
    bool is_unique = true;
    for (int other = 0; other < count; other++)
        is_unique &= other == index || !spans_equal(shorten(names[other]), shorten(names[index]));
    write_text(file, is_unique ? shorten(names[index]) : span_of(names[index]));
}

/* A built-in name such as pivot-1.34 has no extension to lose. */
static Span short_method_name(const char *name) {
    return has_extension(name, "rule") ? bare_name(name) : span_of(file_name(name));
}

/* Seven digits, but for zeros at the end. A bound is rounded down. */
static void write_cost(OutputFile *file, double value, bool is_bound) {
    if (isnan(value)) {
        output_print(file, "--");
        return;
    }
    int decimals = value > 0 ? MIN(MAX(6 - (int)floor(log10(value)), 0), 12) : 0;
    const double scaled = value * pow(10, decimals);
    double digits = round(scaled);
    if (is_bound && digits / pow(10, decimals) > value)
        digits--;
    for (; decimals > 0 && fmod(digits, 10) == 0; decimals--)
        digits /= 10;
    output_print(file, "%.*f", decimals, digits / pow(10, decimals));
}

static void write_seconds(OutputFile *file, double seconds) {
    if (isnan(seconds))
        output_print(file, "--");
    else if (seconds < 0.001)
        output_print(file, "$<$0.001");
    else
        output_print(file, "%.*f", (seconds < 100) + (seconds < 10) + (seconds < 0.1), seconds);
}

static double least_figure(const ComparisonView *view, int graph, CellFigure figure) {
    double least = NAN;
    for (int m = 0; m < view->method_count; m++)
        least = fmin(least, cell_at(view, graph, m)->figure[figure]);
    return least;
}

static void write_line(OutputFile *file, const ComparisonView *view, int graph, CellFigure figure,
                       const char *title) {
    const double least = least_figure(view, graph, figure);
    output_print(file, "%s", title);
    for (int m = 0; m < view->method_count; m++) {
        const Outcome *cell = cell_at(view, graph, m);
        const bool is_best = figure != CELL_SECONDS && cell->figure[figure] == least;
        output_print(file, " & %s%s", figure == CELL_BEST_COST ? MARKS[cell->status] : "",
                     is_best ? "\\textbf{" : "");
        if (figure == CELL_SECONDS)
            write_seconds(file, cell->figure[figure]);
        else
            write_cost(file, cell->figure[figure], false);
        output_print(file, "%s", is_best ? "}" : "");
    }
    output_print(file, " \\\\\n");
}

static void write_graph(OutputFile *file, const ComparisonView *view, int graph) {
    const GraphRuns *own = &view->graphs[graph];
    double lp_value = NAN;
    for (int m = 0; m < view->method_count; m++)
        if (view->rounds_lp[m])
            lp_value = fmin(lp_value, cell_at(view, graph, m)->figure[CELL_RELAXATION]);
    write_name(file, view->paths, view->path_count, graph, bare_name);
    const double facts[] = {own->vertices < 0 ? NAN : (double)own->vertices,
                            own->vertices < 0 ? NAN : (double)own->plus_edges, own->bound,
                            lp_value};
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        output_print(file, " & ");
        write_cost(file, facts[i], i == 2);
    }
    write_line(file, view, graph, CELL_BEST_COST, " & best");
    if (!isnan(least_figure(view, graph, CELL_MEAN_TRIAL_COST)))
        write_line(file, view, graph, CELL_MEAN_TRIAL_COST, "& & & & & mean trial");
    write_line(file, view, graph, CELL_SECONDS, "& & & & & seconds");
    output_print(file, "\\hline\n");
}

static void write_note(OutputFile *file, const ComparisonView *view, const char *mark,
                       const char *text) {
    bool is_used = false;
    for (size_t i = 0; i < (size_t)view->path_count * (size_t)view->method_count; i++)
        is_used |= strcmp(MARKS[view->cells[i].status], mark) == 0;
    if (is_used)
        output_print(file, "\\multicolumn{%d}{l}{\\footnotesize %s%s} \\\\\n",
                     LEADING_COLUMNS + view->method_count, mark, text);
}

/* It needs no package. */
static void write_latex(OutputFile *file, const ComparisonView *view) {
    output_print(
        file,
        "%% For each graph: its vertices n, its +edges m, the best proved bound, and the value "
        "of the\n%% cluster LP's solution. For each method: the best cost of all seeds, the "
        "mean cost of a trial,\n%% and a run's mean time with its LP. The least costs are "
        "bold.\n\\begin{tabular}{lrrrrl*{%d}{r}}\n\\hline\ngraph & $n$ & $m$ & bound & LP &",
        view->method_count);
    for (int m = 0; m < view->method_count; m++) {
        output_print(file, " & ");
        write_name(file, view->method_names, view->method_count, m, short_method_name);
    }
    output_print(file, " \\\\\n\\hline\n");
    for (int graph = 0; graph < view->path_count; graph++)
        write_graph(file, view, graph);
    write_note(file, view, MARKS[RUN_TIME_LIMIT], "A run or its LP was cut short.");
    write_note(file, view, MARKS[RUN_FAILED], "A run failed.");
    output_print(file, "\\end{tabular}\n");
}

static void write_csv(OutputFile *file, const ComparisonView *view, int figures) {
    output_print(file, "graph,method,status");
    for (int f = 0; f < figures; f++)
        output_print(file, ",%s", CELL_FIGURE_NAMES[f]);
    output_print(file, ",error\n");
    for (int g = 0; g < view->path_count; g++)
        for (int m = 0; m < view->method_count; m++) {
            const Outcome *cell = cell_at(view, g, m);
            output_csv_text(file, span_of(view->paths[g]));
            output_print(file, ",");
            output_csv_text(file, span_of(view->method_names[m]));
            output_print(file, ",%s", RUN_STATUS_NAMES[cell->status]);
            for (int f = 0; f < figures; f++)
                output_exact_cell(file, cell->figure[f]);
            output_print(file, ",");
            output_csv_text(file, span_of(cell->message));
            output_print(file, "\n");
        }
}

Status write_comparison_table(Context *context, const ComparisonView *view, const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    if (has_extension(path, "tex"))
        write_latex(&file, view);
    else
        write_csv(&file, view, shown_figures(context));
    return output_close(&file);
}
