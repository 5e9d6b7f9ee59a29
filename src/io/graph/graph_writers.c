/* Writes a graph in each format, so that it reads back the same with no option. */
#include "io/graph/graph_writers.h"

#include "io/graph/edge_doubts.h"
#include "io/input.h"
#include "io/output.h"
#include "io/table/vertex_names.h"

#include <string.h>

/* Names with any of these are quoted, so that no reader takes them for separators or comments. */
#define SPECIAL ",;|#%{[<*>"

typedef struct {
    OutputFile file;
    const Instance *instance;
    const Graph *graph;
    bool has_weights; /* also where they are just 1 and -1, if some -1 was listed */
} Writer;

static void write_weight(Writer *writer, const char *before, int32_t u, int32_t v) {
    const Arc *arc = find_arc(writer->graph, u, v);
    const double weight = arc ? true_weight(writer->graph, &writer->instance->weights, arc)
                              : writer->instance->weights.missing;
    char text[REAL_TEXT_SIZE];
    output_print(&writer->file, "%s%s", before,
                 is_constraint(&writer->instance->weights, weight)
                     ? (weight > 0 ? "inf" : "-inf")
                     : format_real(weight + 0.0, text));
}

/* Scores stay scores, which the next reader must give a threshold. */
static void write_directive(Writer *writer, char mark, const char *settings) {
    const Input *input = writer->instance->input;
    char text[REAL_TEXT_SIZE];
    if (!writer->has_weights && !*settings)
        return;
    output_print(&writer->file, "%c " GRAPH_DIRECTIVE "%s", mark, settings);
    if (input->needs_threshold)
        output_print(&writer->file, " scores=1");
    else if (writer->has_weights)
        output_print(&writer->file, " weighted=1");
    if (writer->has_weights && (!input->needs_threshold || input->has_chosen_missing))
        output_print(&writer->file, " missing=%s",
                     format_real(writer->instance->weights.missing + 0.0, text));
    output_print(&writer->file, "\n");
}

static void write_numbered_pair(Writer *writer, const char *before, int32_t u, int32_t v, int first,
                                bool with_weight) {
    output_span(&writer->file, span_of(before));
    output_integer(&writer->file, u + first, true);
    output_integer(&writer->file, v + first, false);
    if (with_weight)
        write_weight(writer, " ", u, v);
    output_span(&writer->file, span_of("\n"));
}

static void write_numbered_pairs(Writer *writer, const char *before, int first,
                                 bool lower_triangle) {
    for (int32_t u = 0; u < writer->graph->n; u++)
        FOR_ARCS (arc, writer->graph, u) {
            if ((arc->to < u) == lower_triangle)
                write_numbered_pair(writer, before, u, arc->to, first, writer->has_weights);
        }
    const IntVector *more = &writer->instance->listed_as_missing;
    for (size_t i = 0; writer->has_weights && i < more->size; i += 2)
        write_numbered_pair(writer, before, more->data[i + lower_triangle],
                            more->data[i + !lower_triangle], first, true);
}

static int64_t listed_pairs(const Writer *writer) {
    return (arc_count(writer->graph) +
            writer->has_weights * (int64_t)writer->instance->listed_as_missing.size) /
           2;
}

static void write_pace(Writer *writer) {
    output_print(&writer->file, "p cep %d %" PRId64 "\n", writer->graph->n, listed_pairs(writer));
    write_numbered_pairs(writer, "", 1, false);
}

static void write_dimacs(Writer *writer) {
    write_directive(writer, 'c', "");
    output_print(&writer->file, "p edge %d %" PRId64 "\n", writer->graph->n, listed_pairs(writer));
    write_numbered_pairs(writer, "e ", 1, false);
}

static void write_matrix_market(Writer *writer) {
    output_print(&writer->file, "%%%%MatrixMarket matrix coordinate %s symmetric\n",
                 writer->has_weights ? "real" : "pattern");
    write_directive(writer, '%', "");
    output_print(&writer->file, "%d %d %" PRId64 "\n", writer->graph->n, writer->graph->n,
                 listed_pairs(writer));
    write_numbered_pairs(writer, "", 1, true);
}

static void write_metis(Writer *writer) {
    const Graph *graph = writer->graph;
    write_directive(writer, '%', " format=metis");
    output_print(&writer->file, "%d %" PRId64 "%s\n", graph->n, arc_count(graph) / 2,
                 graph->is_weighted ? " 1" : "");
    for (int32_t u = 0; u < graph->n; u++) {
        FOR_ARCS (arc, graph, u) {
            output_print(&writer->file, "%s%d", arc == graph->arcs + graph->start[u] ? "" : " ",
                         arc->to + 1);
            if (graph->is_weighted)
                write_weight(writer, " ", u, arc->to);
        }
        output_print(&writer->file, "\n");
    }
}

/* Other programs give unlisted pairs no weight, so every pair that has one is listed. */
static void write_multicut(Writer *writer) {
    const int32_t n = writer->graph->n;
    const bool is_sparse = writer->instance->weights.missing == 0;
    output_print(&writer->file, "MULTICUT\n");
    if (is_sparse)
        write_numbered_pairs(writer, "", 0, false);
    for (int32_t u = 0; !is_sparse && u < n; u++)
        for (int32_t v = u + 1; v < n; v++)
            write_numbered_pair(writer, "", u, v, 0, true);
    if (n == 1 || (n && is_sparse && !degree(writer->graph, n - 1)))
        output_print(&writer->file, "0 %d 0\n", n - 1);
}

static void write_cplib(Writer *writer) {
    output_print(&writer->file, "%d", writer->graph->n);
    for (int32_t u = 0; u < writer->graph->n; u++)
        for (int32_t v = u + 1; v < writer->graph->n; v++)
            write_weight(writer, v == u + 1 ? "\n" : " ", u, v);
    output_print(&writer->file, "\n");
}

static void write_matrix(Writer *writer) {
    const int32_t n = writer->graph->n;
    if (writer->instance->input->needs_threshold)
        write_directive(writer, '#', " format=matrix");
    else if (writer->has_weights || n < 3 || has_doubtful_name(&writer->instance->names))
        write_directive(writer, '#', " format=matrix threshold=0");
    output_print(&writer->file, ",");
    for (int32_t u = 0; u < n; u++)
        output_name(&writer->file, writer->instance, u, SPECIAL, true, u + 1 < n ? ',' : '\n');
    for (int32_t u = 0; u < n; u++) {
        output_name(&writer->file, writer->instance, u, SPECIAL, true, ',');
        for (int32_t v = 0; v < n; v++)
            if (u == v)
                output_print(&writer->file, "%s0", v ? "," : "");
            else
                write_weight(writer, v ? "," : "", u, v);
        output_print(&writer->file, "\n");
    }
}

static void write_row(Writer *writer, int32_t u, int32_t v, char separator) {
    const bool has_weight = writer->has_weights, is_csv = separator == ',' || writer->file.is_csv;
    output_name(&writer->file, writer->instance, u, SPECIAL, is_csv, separator);
    output_name(&writer->file, writer->instance, v, SPECIAL, is_csv,
                (char)(has_weight ? separator : '\n'));
    if (!has_weight)
        return;
    write_weight(writer, "", u, v);
    output_print(&writer->file, "\n");
}

/* A vertex in no pair is kept as a loop. */
static void write_rows(Writer *writer, char separator) {
    for (int32_t u = 0; u < writer->graph->n; u++) {
        if (!degree(writer->graph, u))
            write_row(writer, u, u, separator);
        FOR_ARCS (arc, writer->graph, u) {
            if (arc->to > u)
                write_row(writer, u, arc->to, separator);
        }
    }
    const IntVector *more = &writer->instance->listed_as_missing;
    for (size_t i = 0; i < more->size; i += 2)
        write_row(writer, more->data[i], more->data[i + 1], separator);
}

static void write_edges(Writer *writer) {
    write_directive(writer, '#', " format=edges header=no");
    write_rows(writer, output_separator(&writer->file, '\t'));
}

/* Other programs know no directive, so there is none if the rows alone give the same graph. */
static void write_csv(Writer *writer) {
    const Instance *instance = writer->instance;
    const bool is_doubtful = find_vertex(instance, span_of("source")) >= 0 ||
                             find_vertex(instance, span_of("target")) >= 0 ||
                             has_doubtful_name(&instance->names);
    const int64_t pairs = listed_pairs(writer), n = writer->graph->n;
    const bool lists_negative = pairs > instance->plus_edges && instance->input->has_negative &&
                                isnan(instance->input->used.threshold);
    const bool is_implied =
        !writer->has_weights ||
        (lists_negative && (instance->weights.missing == 0 || pairs == n * (n - 1) / 2));
    if (is_doubtful || !is_implied)
        write_directive(writer, '#', " format=edges header=yes");
    output_print(&writer->file, "source,target%s\n", writer->has_weights ? ",weight" : "");
    write_rows(writer, ',');
}

static const struct {
    const char *extensions;
    void (*write)(Writer *writer);
    int first_number; /* -1 if the format keeps names */
} WRITERS[FORMAT_CSV + 1] = {[FORMAT_PACE] = {"gr pace", write_pace, 1},
                             [FORMAT_EDGES] = {"edges edgelist el tsv txt", write_edges, -1},
                             [FORMAT_DIMACS] = {"dimacs col clq", write_dimacs, 1},
                             [FORMAT_METIS] = {"graph metis", write_metis, 1},
                             [FORMAT_MTX] = {"mtx", write_matrix_market, 1},
                             [FORMAT_MULTICUT] = {"multicut", write_multicut, 0},
                             [FORMAT_CPLIB] = {"cplib", write_cplib, 1},
                             [FORMAT_MATRIX] = {"matrix", write_matrix, -1},
                             [FORMAT_CSV] = {"csv " BINARY_TABLES, write_csv, -1}};

static Status write_graph(Context *context, const Instance *instance, GraphFormat format,
                          const char *path) {
    const double n = instance->graph.n;
    const bool is_dense = format == FORMAT_CPLIB || format == FORMAT_MATRIX ||
                          (format == FORMAT_MULTICUT && instance->weights.missing != 0);
    if (format == FORMAT_PACE)
        TRY(require_unweighted(context, instance, "the PACE format"));
    if (is_dense && n * (n - 1) / 2 > MAX_EDGES)
        return fail(context, CCLP_ERROR_INPUT,
                    "cannot write %s: this format lists all %.0f pairs, and the limit is %d", path,
                    n * (n - 1) / 2, MAX_EDGES);
    if (format == FORMAT_MATRIX && n < 2)
        return fail(context, CCLP_ERROR_INPUT, "cannot write %s: a matrix has two vertices or more",
                    path);
    const bool lists_pairs = format != FORMAT_PACE && format != FORMAT_METIS && !is_dense;
    Writer writer = {.instance = instance,
                     .graph = &instance->graph,
                     .has_weights = instance->graph.is_weighted ||
                                    (lists_pairs && instance->listed_as_missing.size)};
    TRY(output_open(context, path, &writer.file));
    WRITERS[format].write(&writer);
    return output_close(&writer.file);
}

static GraphFormat format_of_name(const char *path) {
    for (int format = FORMAT_AUTO + 1; format <= FORMAT_CSV; format++)
        if (has_extension(path, WRITERS[format].extensions))
            return (GraphFormat)format;
    return FORMAT_AUTO;
}

Status write_pace_file(Context *context, const Instance *graph, const char *path) {
    const GraphFormat named = has_extension(path, "txt") ? FORMAT_AUTO : format_of_name(path);
    return write_graph(context, graph, named ? named : FORMAT_PACE, path);
}

static Status write_names(Context *context, const Instance *instance, int first, const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    const char separator = file.is_csv ? ',' : '\t';
    output_print(&file, "number%cvertex\n", separator);
    for (int32_t u = 0; u < instance->graph.n; u++) {
        output_print(&file, "%d%c", u + first, separator);
        output_vertex(&file, instance, u, '\n');
    }
    return output_close(&file);
}

Status write_graph_file(Context *context, const Instance *graph, const char *path) {
    const bool goes_by_name = !context->options.to || has_extension(path, BINARY_TABLES);
    const GraphFormat format =
        goes_by_name ? format_of_name(path) : (GraphFormat)context->options.to;
    if (!format)
        return fail(context, CCLP_ERROR_INPUT,
                    "the name '%s' does not tell the format to write; give --to %s", path,
                    &FORMAT_CHOICES[strlen("auto|")]);
    const int first = WRITERS[format].first_number;
    TRY(write_graph(context, graph, format, path));
    if (context->options.names)
        return write_names(context, graph, first != 0, context->options.names);
    if (first >= 0 && (graph->names.end.size || graph->counts_from_zero == first))
        note(context, "this format numbers the vertices from %d; --names FILE records their names",
             first);
    return CCLP_OK;
}
