#include "io/table/tags_file.h"

#include "io/input.h"
#include "io/table/labels_file.h"
#include "io/table/lookalikes.h"
#include "io/table/numbers.h"
#include "io/table/vertex_names.h"
#include "model/quotas.h"

typedef struct {
    Text text;
    Dialect dialect;
    const Instance *graph;
    TagKind kind;
    RecordColumns columns;
    Names strangers; /* the records that are in no graph */
    bool has_titles;
    bool has_open_id; /* one that several sources have */
} Table;

static Status start_table(Table *table) {
    table->dialect = (Dialect){find_separator(&table->text, ""), ""};
    table->columns = (RecordColumns){0, 1, -1, table->kind == TAG_NONE ? INT64_MAX : 2};
    Text after = table->text;
    Row row;
    /* Rows above a header are a title, unless they start with a vertex. */
    if (!table->has_titles && next_row(&after, &table->dialect, &row) &&
        find_vertex(table->graph, row_text(&row, 0)) < 0)
        skip_to_header(&table->text, table->dialect,
                       "vertex record recordid uniqueid nodeid vertexid id");
    after = table->text;
    if (!next_row(&after, &table->dialect, &row))
        return bad_line(&after, "the file lists no vertex");
    if (!table->has_titles && !is_record_header(table->graph, &row))
        return CCLP_OK;
    table->text = after;
    return find_record_columns(after, table->dialect, table->graph, &row, table->kind,
                               &table->columns);
}

static Status record_name(const Table *table, const Row *row, char buffer[MAX_NAME_SIZE],
                          Span *name) {
    if (!row_text(row, table->columns.record).length || row->extent > table->columns.width)
        return bad_line(&table->text, "expected a vertex and one value at most, not '%.*s'",
                        SPAN_FORMAT(row->line));
    return cell_name(&table->text, row->cell[table->columns.record], buffer, name);
}

/* The vertex with this source and this id, whether or not the graph's names hold their sources. */
static int32_t find_sourced(const Instance *graph, Span source, Span id) {
    char name[2 * MAX_NAME_SIZE];
    (void)snprintf(name, sizeof name, "%.*s:%.*s", (int)source.length, source.text, (int)id.length,
                   id.text);
    const int32_t vertex = find_vertex(graph, graph->has_source_in_names ? span_of(name) : id);
    const bool is_from_there =
        vertex >= 0 && (size_t)vertex < graph->source_of.size &&
        graph->source_of.data[vertex] == names_find(&graph->source_names, source);
    return is_from_there ? vertex : -1;
}

/* A vertex is named ID or SOURCE:ID, as the other ids allow, so a file may have the other form.
 * Returns how many vertices the record can be. */
static int find_record(const Table *table, const Row *row, Span record,
                       int32_t found[MAX_SOURCES]) {
    const Instance *graph = table->graph;
    const int32_t sources = (int32_t)MIN(graph->source_names.end.size, MAX_SOURCES);
    const Span source = row_text(row, table->columns.source);
    const bool has_source = names_find(&graph->source_names, source) >= 0;
    found[0] = has_source ? find_sourced(graph, source, record) : -1;
    if (found[0] < 0 && (!has_source || graph->has_source_in_names))
        found[0] = find_vertex(graph, record);
    if (found[0] >= 0 || has_source)
        return found[0] >= 0;
    int count = 0;
    for (int32_t s = 0; s < sources; s++) {
        const Span own = names_get(&graph->source_names, s);
        const bool is_prefixed = record.length > own.length && record.text[own.length] == ':' &&
                                 spans_equal((Span){record.text, own.length}, own);
        found[count] =
            find_sourced(graph, own, is_prefixed ? span_after(record, own.length + 1) : record);
        count += found[count] >= 0;
    }
    return count;
}

/* Of the vertices that share an id, the one that still has a +edge into the id's earlier cluster.
 */
static int32_t choose_heir(const Table *table, const Tags *tags, const int32_t *found, int count,
                           int32_t tag) {
    const Instance *graph = table->graph;
    for (int i = 0; i < count; i++)
        FOR_ARCS (arc, &graph->graph, found[i]) {
            if (tags->of_record.data[arc->to] == tag && tags->of_record.data[found[i]] < 0 &&
                true_weight(&graph->graph, &graph->weights, arc) > 0)
                return found[i];
        }
    return -1;
}

static Status give_tag(Table *table, Span record, int32_t vertex, int32_t tag, Tags *tags) {
    const Text *text = &table->text;
    const int32_t stranger = vertex < 0 ? names_add(&table->strangers, record) : 0;
    TRY(check_memory(text->context, stranger >= 0));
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

/* A record with an empty tag is as one that is not listed. Open ids wait for a second pass. */
static Status read_tag(Table *table, const Row *row, bool is_second_pass, Tags *tags) {
    const Text *text = &table->text;
    char buffers[3][MAX_NAME_SIZE];
    Span record, name;
    TRY(record_name(table, row, buffers[0], &record));
    if (row->count <= table->columns.tag && table->dialect.separator == ' ')
        return bad_line(text, "expected a vertex and its value, not '%.*s'",
                        SPAN_FORMAT(row->line));
    if (is_absent(row_text(row, table->columns.tag)))
        return CCLP_OK;
    TRY(cell_name(text, row->cell[table->columns.tag], buffers[1], &name));
    const int32_t tag = names_add(&tags->names, name);
    TRY(check_memory(text->context, tag >= 0));
    int32_t found[MAX_SOURCES] = {-1};
    const int count = find_record(table, row, record, found);
    table->has_open_id |= count > 1;
    if (count > 1 && table->kind != TAG_CLUSTER)
        return bad_line(
            text, "the id '%.*s' is in several sources; write SOURCE:ID, or add a column 'source'",
            SPAN_FORMAT(record));
    if (span_is(record, RETIRED_MARK) || is_second_pass != (count > 1))
        return CCLP_OK;
    const Span source = row_text(row, table->columns.source);
    if (!count && source.length &&
        table->graph->source_of.size) { /* other sources may have its id */
        (void)snprintf(buffers[2], MAX_NAME_SIZE, "%.*s:%.*s", (int)source.length, source.text,
                       (int)record.length, record.text);
        record = span_of(buffers[2]);
    }
    return give_tag(table, record,
                    count > 1 ? choose_heir(table, tags, found, count, tag)
                    : count   ? found[0]
                              : -1,
                    tag, tags);
}

/* Two spellings of one value, or a record that is nearly a vertex which the file leaves out. */
static Status doubt_spellings(Table *table, const Tags *tags) {
    static const Folding FOLDINGS[] = {
        [TAG_CLUSTER] = FOLD_NONE, [TAG_TRUTH] = FOLD_WORDS, [TAG_SOURCE] = FOLD_ALL};
    TRY(refuse_lookalikes(&table->text, table->graph, &tags->names, 0, FOLDINGS[table->kind]));
    SCOPED(names_free) Names loose = {0};
    bool allocated = true;
    for (int32_t u = 0; allocated && table->strangers.end.size && u < tags->vertices; u++)
        allocated =
            tags->of_record.data[u] >= 0 ||
            names_add(&loose, vertex_name(table->graph, u, (char[NUMBER_NAME_SIZE]){0})) >= 0;
    const int32_t left_out = (int32_t)loose.end.size;
    for (int32_t i = 0; allocated && left_out && i < (int32_t)table->strangers.end.size; i++)
        allocated = names_add(&loose, names_get(&table->strangers, i)) >= 0;
    return allocated ? refuse_lookalikes(&table->text, table->graph, &loose, left_out, FOLD_WORDS)
                     : out_of_memory(table->text.context);
}

static Status read_tags(Table *table, Tags *tags) {
    Context *context = table->text.context;
    tags->vertices = table->graph->graph.n;
    for (int32_t u = 0; u < tags->vertices; u++)
        TRY(check_memory(context, VECTOR_PUSH(tags->of_record, -1)));
    TRY(start_table(table));
    TRY(check_replacement(&table->text, table->columns.width));
    const Text body = table->text;
    for (int pass = 0; pass <= table->has_open_id; pass++) {
        table->text = body;
        for (Row row; next_row(&table->text, &table->dialect, &row);)
            TRY(read_tag(table, &row, pass, tags));
    }
    TRY(doubt_spellings(table, tags));
    if (!tags->tagged_vertices && tags->of_record.size)
        return bad_line(&table->text, "the file ends, and has named no vertex of the graph");
    note(context, "%s: %d of the %d vertices, %zu other records, and %zu different values",
         table->text.name, tags->tagged_vertices, tags->vertices, table->strangers.end.size,
         tags->names.end.size);
    return CCLP_OK;
}

Status read_tags_file(Context *context, const Instance *graph, const char *path, TagKind kind,
                      Tags *tags) {
    *tags = (Tags){0};
    InputFile file;
    Status status = input_open(context, path, &file);
    Table table = {.text = file.text, .graph = graph, .kind = kind, .has_titles = file.has_titles};
    if (status == CCLP_OK)
        status = read_tags(&table, tags);
    input_close(&file);
    names_free(&table.strangers);
    return status;
}

static Status read_records(Table *table, Names *vertices) {
    TRY(start_table(table));
    for (Row row; next_row(&table->text, &table->dialect, &row);) {
        char buffer[MAX_NAME_SIZE];
        Span name;
        TRY(record_name(table, &row, buffer, &name));
        if (span_starts(name, "```")) /* any other text could be a name */
            return bad_line(&table->text, "remove the Markdown fence around the list");
        TRY(check_memory(table->text.context,
                         span_is(name, RETIRED_MARK) || names_add(vertices, name) >= 0));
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
        status = read_records(&(Table){.text = file.text,
                                       .graph = &so_far,
                                       .kind = TAG_NONE,
                                       .has_titles = file.has_titles},
                              vertices);
    input_close(&file);
    return status;
}
