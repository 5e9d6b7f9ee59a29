#include "io/tags_file.h"

#include "io/column_titles.h"
#include "io/graph/lookalikes.h"
#include "io/input.h"
#include "io/labels_file.h"
#include "io/numbers.h"
#include "io/vertex_names.h"

#define RECORD_TITLES "vertex node name id nodeid vertexid record recordid uniqueid"
#define TAG_TITLES                                                                                 \
    "cluster community membership partition group clusterid source sourcedataset dataset entity "  \
    "entityid label truth"

typedef struct {
    Text text;
    Dialect dialect;
    const Instance *graph;
    int record_column, tag_column;
    int64_t width;
} Table;

/* The first row is a header if a title names the records, and is no vertex itself. */
static Status start_table(Table *table, bool has_tags) {
    table->dialect = (Dialect){find_separator(&table->text, ""), ""};
    table->tag_column = 1;
    table->width = has_tags ? 2 : INT64_MAX;
    Text after = table->text;
    Row row;
    /* Rows above a header are a title, unless they start with a vertex. */
    if (next_row(&after, &table->dialect, &row) && find_vertex(table->graph, row_text(&row, 0)) < 0)
        skip_to_header(&table->text, table->dialect,
                       "vertex record recordid uniqueid nodeid vertexid id");
    after = table->text;
    if (!next_row(&after, &table->dialect, &row))
        return bad_line(&after, "the file lists no vertex");
    const int record = find_title(&row, RECORD_TITLES), tag = find_title(&row, TAG_TITLES);
    const bool is_header = (record >= 0 && tag >= 0) ||
                           (record >= 0 && find_vertex(table->graph, row_text(&row, record)) < 0) ||
                           (tag >= 0 && find_vertex(table->graph, row_text(&row, !tag)) < 0);
    if (!is_header)
        return CCLP_OK;
    if (has_tags && row.extent != 2 && (record < 0 || tag < 0))
        return bad_line(&after, "expected two columns, or titles such as vertex and cluster");
    table->record_column = record >= 0 ? record : !tag;
    table->tag_column = tag >= 0 ? tag : !record;
    table->width = row.extent;
    table->text = after;
    return CCLP_OK;
}

static Status record_name(const Table *table, const Row *row, char buffer[MAX_NAME_SIZE],
                          Span *name) {
    if (!row_text(row, table->record_column).length || row->extent > table->width)
        return bad_line(&table->text, "expected a vertex and one value at most, not '%.*s'",
                        SPAN_FORMAT(row->line));
    return cell_name(&table->text, row->cell[table->record_column], buffer, name);
}

/* A record with an empty tag is as one that is not listed. */
static Status read_tag(const Table *table, const Row *row, Names *strangers, Tags *tags) {
    const Text *text = &table->text;
    char buffers[2][MAX_NAME_SIZE];
    Span record, name;
    TRY(record_name(table, row, buffers[0], &record));
    if (row->count <= table->tag_column && table->dialect.separator == ' ')
        return bad_line(text, "expected a vertex and its value, not '%.*s'",
                        SPAN_FORMAT(row->line));
    if (is_absent(row_text(row, table->tag_column)))
        return CCLP_OK;
    TRY(cell_name(text, row->cell[table->tag_column], buffers[1], &name));
    const int32_t vertex = find_vertex(table->graph, record), tag = names_add(&tags->names, name),
                  stranger = vertex < 0 ? names_add(strangers, record) : 0;
    TRY(check_memory(text->context, tag >= 0 && stranger >= 0));
    const size_t place = (size_t)(vertex < 0 ? table->graph->graph.n + stranger : vertex);
    if (place >= MAX_VERTICES)
        return bad_line(text, "more than %d records", MAX_VERTICES);
    TRY(check_memory(text->context,
                     place < tags->of_record.size || VECTOR_PUSH(tags->of_record, -1)));
    int32_t *own = &tags->of_record.data[place];
    if (*own >= 0 && *own != tag)
        return bad_line(text, "vertex '%.*s' is listed with two different values",
                        SPAN_FORMAT(record));
    tags->tagged_vertices += vertex >= 0 && *own < 0;
    *own = tag;
    return CCLP_OK;
}

static Status read_tags(Table *table, Names *strangers, Tags *tags) {
    Context *context = table->text.context;
    tags->vertices = table->graph->graph.n;
    for (int32_t u = 0; u < tags->vertices; u++)
        TRY(check_memory(context, VECTOR_PUSH(tags->of_record, -1)));
    TRY(start_table(table, true));
    TRY(check_replacement(&table->text, table->width));
    for (Row row; next_row(&table->text, &table->dialect, &row);)
        TRY(read_tag(table, &row, strangers, tags));
    if (!tags->tagged_vertices && tags->of_record.size)
        return bad_line(&table->text, "the file ends, and has named no vertex of the graph");
    note(context, "%s: %d of the %d vertices, %zu other records, and %zu different values",
         table->text.name, tags->tagged_vertices, tags->vertices, strangers->end.size,
         tags->names.end.size);
    Span twins[2] = {0};
    TRY(check_memory(context, find_lookalikes(&tags->names, twins)));
    if (twins[0].length)
        note(context, "%s: warning: values such as '%.*s' and '%.*s' count as different",
             table->text.name, SPAN_FORMAT(twins[0]), SPAN_FORMAT(twins[1]));
    return CCLP_OK;
}

Status read_tags_file(Context *context, const Instance *graph, const char *path, Tags *tags) {
    *tags = (Tags){0};
    InputFile file;
    Names strangers = {0};
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = read_tags(&(Table){.text = file.text, .graph = graph}, &strangers, tags);
    input_close(&file);
    names_free(&strangers);
    return status;
}

static Status read_records(Table *table, Names *vertices) {
    TRY(start_table(table, false));
    for (Row row; next_row(&table->text, &table->dialect, &row);) {
        char buffer[MAX_NAME_SIZE];
        Span name;
        TRY(record_name(table, &row, buffer, &name));
        if (span_starts(name, "```")) /* any other text could be a name */
            return bad_line(&table->text, "remove the Markdown fence around the list");
        TRY(check_memory(table->text.context, names_add(vertices, name) >= 0));
        if (vertices->end.size > MAX_VERTICES)
            return bad_line(&table->text, "more than %d vertices", MAX_VERTICES);
    }
    return CCLP_OK;
}

Status read_vertex_list(Context *context, const char *path, Names *vertices) {
    InputFile file;
    const Instance so_far = {.names = *vertices}; /* only looked at before any is added */
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = read_records(&(Table){.text = file.text, .graph = &so_far}, vertices);
    input_close(&file);
    return status;
}
