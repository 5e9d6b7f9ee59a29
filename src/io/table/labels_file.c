/* Clusterings, as labels or as the edits of the PACE challenge. */
#include "io/table/labels_file.h"

#include "base/partition.h"
#include "io/input.h"
#include "io/output.h"
#include "io/table/lookalikes.h"
#include "io/table/numbers.h"
#include "io/table/record_columns.h"
#include "io/table/vertex_names.h"

#include <string.h>

typedef struct {
    const Instance *instance;
    Names clusters;
    int32_t *labels, count;
    RecordColumns columns;
    bool has_titles;
    int first_number; /* of the vertices, where the rows stand in their order */
} LabelReader;

static Status row_vertex(const Text *text, const LabelReader *reader, const Row *row,
                         int32_t *vertex) {
    if (reader->columns.record >= row->count)
        return bad_line(text, "expected a vertex and its cluster");
    if (reader->columns.record >= 0)
        return known_vertex(text, reader->instance, row->cell[reader->columns.record], vertex);
    char number[NUMBER_NAME_SIZE];
    (void)snprintf(number, sizeof number, "%d", reader->first_number + reader->count);
    return known_vertex(text, reader->instance, span_of(number), vertex);
}

static Status read_label(const Text *text, LabelReader *reader, const Row *row) {
    Span cluster = row_text(row, reader->columns.tag);
    int32_t vertex = 0;
    if (row->count <= reader->columns.tag || row->extent > reader->columns.width)
        return bad_line(text, "expected a vertex and its cluster");
    TRY(row_vertex(text, reader, row, &vertex));
    reader->count++;
    if (reader->labels[vertex] >= 0)
        return bad_line(text, "vertex '%.*s' is listed twice",
                        SPAN_FORMAT(row_text(row, reader->columns.record)));
    char own_name[NUMBER_NAME_SIZE + 1]; /* of a vertex that has no cluster, and so is alone */
    if (is_absent(cluster))
        cluster = (Span){own_name, (size_t)snprintf(own_name, sizeof own_name, "\n%d", vertex)};
    return check_memory(text->context,
                        (reader->labels[vertex] = names_add(&reader->clusters, cluster)) >= 0);
}

/* METIS and scikit-learn write one number a line, for vertices that count from 0 or 1. */
static bool is_one_column(Text text, Dialect dialect, const Instance *instance) {
    int64_t rows = 0;
    for (Row row; next_row(&text, &dialect, &row); rows++)
        if (row.extent != 1 || !is_numeric(row_text(&row, 0)))
            return false;
    return rows == instance->graph.n &&
           (find_vertex(instance, span_of("0")) >= 0 || find_vertex(instance, span_of("1")) >= 0);
}

static Status check_all_labelled(const Text *text, const LabelReader *reader) {
    char buffer[NUMBER_NAME_SIZE];
    for (int32_t u = 0; u < reader->instance->graph.n; u++)
        if (reader->labels[u] < 0) {
            const Span name = vertex_name(reader->instance, u, buffer);
            return bad_line(text, "the file ends without vertex '%.*s'", SPAN_FORMAT(name));
        }
    return CCLP_OK;
}

/* A title may have a header's words too, but then the header follows it. */
static bool is_header(Text below, Dialect dialect, const Instance *instance, const Row *row) {
    Row next;
    const bool is_title = next_row(&below, &dialect, &next) && is_record_header(instance, &next) &&
                          find_vertex(instance, row_text(&next, 0)) < 0;
    return row->filled > 1 && is_record_header(instance, row) && !is_title;
}

/* Every vertex must turn up, so a row that is passed over as a title or a comment loses nothing. */
static Status parse_labels(Text *text, LabelReader *reader) {
    Dialect dialect = {find_separator(text, ""), ""};
    RecordColumns *columns = &reader->columns;
    reader->first_number = find_vertex(reader->instance, span_of("0")) < 0;
    if (columns->record == 0 && is_one_column(*text, dialect, reader->instance))
        *columns = (RecordColumns){.record = -1, .tag = 0, .width = 1};
    Row row;
    for (int rows = 0; next_row(text, &dialect, &row); rows += rows < MAX_TITLE_ROWS) {
        const bool is_above = !reader->count && rows < MAX_TITLE_ROWS && !columns->has_header;
        if (is_above && (reader->has_titles || is_header(*text, dialect, reader->instance, &row))) {
            TRY(find_record_columns(*text, dialect, reader->instance, &row, TAG_CLUSTER, columns));
            continue;
        }
        const Span first = row_text(&row, 0);
        const bool may_skip =
            span_starts(first, "#") || span_starts(first, "%") || (is_above && !is_numeric(first));
        if (!may_skip || row_vertex(text, reader, &row, &(int32_t){0}) == CCLP_OK)
            TRY(read_label(text, reader, &row));
    }
    return check_all_labelled(text, reader);
}

/* As MCL writes them: each line is the vertices of one cluster. */
static Status parse_groups(Text *text, LabelReader *reader, char separator) {
    Dialect dialect = {separator, "#"};
    int32_t vertex = 0;
    for (Row row; next_row(text, &dialect, &row); reader->count++)
        for (Span cell; next_cell(&row.line, separator, &cell);) {
            if (!cell_text(cell).length)
                continue;
            TRY(known_vertex(text, reader->instance, cell, &vertex));
            if (reader->labels[vertex] >= 0)
                return bad_line(text, "vertex '%.*s' is listed twice", SPAN_FORMAT(cell));
            reader->labels[vertex] = reader->count;
        }
    return check_all_labelled(text, reader);
}

/* The layouts, in the order in which they are tried. Each must name every vertex once, so no file
 * fits two of them with different clusterings, unless its clusters are named as all its vertices
 * are. */
#define GROUP_SEPARATORS "\t, ;"
enum { VERTEX_FIRST, CLUSTER_FIRST, GROUPS, LAYOUTS = GROUPS + sizeof GROUP_SEPARATORS - 1 };

static Status parse_as(Text text, int layout, LabelReader *reader) {
    *reader = (LabelReader){
        .instance = reader->instance,
        .labels = reader->labels,
        .has_titles = reader->has_titles,
        .columns = {.record = layout == CLUSTER_FIRST, .tag = layout != CLUSTER_FIRST, .width = 2}};
    for (int32_t u = 0; u < reader->instance->graph.n; u++)
        reader->labels[u] = -1;
    Status status = layout < GROUPS
                        ? parse_labels(&text, reader)
                        : parse_groups(&text, reader, GROUP_SEPARATORS[layout - GROUPS]);
    if (status == CCLP_OK)
        status = refuse_lookalikes(&text, reader->instance, &reader->clusters, 0, FOLD_NONE);
    names_free(&reader->clusters);
    return status;
}

/* If no layout fits, the error is that of the first. */
static Status parse_any_layout(Text text, LabelReader *reader) {
    int layout = VERTEX_FIRST;
    Status status = parse_as(text, layout, reader);
    while (status == CCLP_ERROR_INPUT && !reader->columns.has_header && ++layout < LAYOUTS)
        status = parse_as(text, layout, reader);
    if (status != CCLP_OK)
        return layout == VERTEX_FIRST || status != CCLP_ERROR_INPUT
                   ? status
                   : parse_as(text, VERTEX_FIRST, reader);
    TRY(check_replacement(&text, reader->columns.width));
    if (layout != VERTEX_FIRST)
        note(text.context, "%s: read with %s", text.name,
             layout == CLUSTER_FIRST ? "the cluster first, and then the vertex"
                                     : "a cluster on each line");
    return CCLP_OK;
}

Status read_labels_file(Context *context, const Instance *graph, const char *path,
                        int32_t *labels) {
    InputFile file;
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = parse_any_layout(
            file.text,
            &(LabelReader){.instance = graph, .labels = labels, .has_titles = file.has_titles});
    input_close(&file);
    return status;
}

static void write_edit(OutputFile *file, const Instance *instance, int32_t u, int32_t v) {
    output_vertex(file, instance, u, output_separator(file, ' '));
    output_vertex(file, instance, v, '\n');
}

static void write_edits(OutputFile *file, const Instance *instance, const int32_t *labels,
                        const Groups *clusters) {
    const Graph *graph = &instance->graph;
    if (file->is_binary)
        output_print(file, "source,target\n");
    for (int32_t i = 0; i < graph->n; i++) {
        const int32_t u = clusters->items[i];
        FOR_ARCS (arc, graph, u) {
            const double weight = true_weight(graph, &instance->weights, arc);
            if (arc->to > u && (labels[arc->to] == labels[u] ? weight < 0 : weight > 0))
                write_edit(file, instance, u, arc->to);
        }
        for (int32_t j = i + 1; instance->weights.missing < 0 && j < clusters->start[labels[u] + 1];
             j++)
            if (!find_arc(graph, u, clusters->items[j]))
                write_edit(file, instance, u, clusters->items[j]);
    }
}

static void write_labels(OutputFile *file, const Instance *instance, const int32_t *labels,
                         const char *const *ids, int64_t retired, char separator) {
    file->is_csv |= separator == ',';
    output_print(file, "vertex%ccluster\n", separator);
    for (int32_t u = 0; u < instance->graph.n; u++) {
        output_vertex(file, instance, u, separator);
        if (ids)
            output_cell_text(file, span_of(ids[labels[u]]), file->is_csv ? ",;|" : "", file->is_csv,
                             '\n');
        else
            output_print(file, "%d\n", labels[u]);
    }
    if (ids && retired >= 0)
        output_print(file, RETIRED_MARK "%c%lld\n", separator, (long long)retired);
}

Status write_labels_file(Context *context, const Instance *graph, const int32_t *labels,
                         const char *const *ids, int64_t retired_id, const char *path) {
    TRY(check_labels(context, &graph->graph, labels));
    const int32_t n = graph->graph.n;
    SCOPED(arena_free) Arena arena = {0};
    const Groups clusters = group_by_label(&arena, labels, n, n);
    OutputFile file;
    Status status = arena.failed ? out_of_memory(context) : output_open(context, path, &file);
    if (status == CCLP_OK) {
        if (context->options.output_format == OUTPUT_EDITS)
            write_edits(&file, graph, labels, &clusters);
        else
            write_labels(
                &file, graph, labels, ids, retired_id,
                output_separator(&file, context->options.output_format == OUTPUT_CSV ? ',' : '\t'));
        status = output_close(&file);
    }
    return status;
}
