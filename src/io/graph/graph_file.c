/* Detects a graph's format, builds the graph and says how it was read. */
#include "io/graph/graph_file.h"

#include "io/graph/edge_doubts.h"
#include "io/graph/listing.h"
#include "io/graph/relations.h"
#include "io/graph/separator.h"
#include "io/input.h"
#include "io/table/numbers.h"
#include "io/table/tags_file.h"
#include "io/table/typed_table.h"
#include "model/constraints.h"

#include <string.h>

enum { MAX_LINE_SIZE = 1 << 28 };

typedef struct {
    GraphFormat format;
    const char *option, *name;
    Match (*match)(const Reader *reader);
    Status (*read)(Reader *reader);
    const char *takes; /* of the options that only some formats have a use for */
} Format;

/* In the order of detection. */
static const Format KNOWN[] = {
    {FORMAT_GRAPHML, "graphml", "GraphML", match_graphml, read_graphml, "values"},
    {FORMAT_GML, "gml", "GML", match_gml, read_gml, "values"},
    {FORMAT_PAJEK, "pajek", "Pajek", match_pajek, read_pajek, "values relation"},
    {FORMAT_JSON, "json", "node-link JSON", match_node_link, read_node_link, "values"},
    {FORMAT_DL, "dl", "UCINET DL", match_ucinet, read_ucinet, "values"},
    {FORMAT_ADJLIST, "adjlist", "adjacency list", match_adjacency_list, read_neighbour_lists,
     "separator comments"},
    {FORMAT_SIF, "sif", "SIF", match_sif, read_neighbour_lists,
     "separator comments relation decimal"},
    {FORMAT_LGL, "lgl", "LGL", match_lgl, read_lgl, "values"},
    {FORMAT_CYTOSCAPE, "cytoscape", "Cytoscape edge table", match_cytoscape, read_cytoscape,
     "values relation separator comments"},
    {FORMAT_MTX, "mtx", "Matrix Market", match_matrix_market, read_matrix_market, "decimal"},
    {FORMAT_MULTICUT, "multicut", "MULTICUT", match_multicut, read_multicut, "decimal"},
    {FORMAT_PACE, "pace", "PACE", match_pace, read_pace, ""},
    {FORMAT_DIMACS, "dimacs", "DIMACS", match_dimacs, read_pace, "decimal"},
    {FORMAT_CPLIB, "cplib", "CP-Lib", match_cplib, read_cplib, "decimal"},
    {FORMAT_MATRIX, "matrix", "dense matrix", match_matrix, read_matrix,
     "separator comments decimal header"},
    {FORMAT_METIS, "metis", "METIS", match_metis, read_metis, "decimal"},
    {FORMAT_EDGES, "edges", "edge list", NULL, read_edge_list,
     "values separator comments decimal header columns two-tables"}};

/* The user's options win over the file's. */
static Status follow_setting(const Text *text, Span key, Span value, Reader *reader) {
    Options *options = &reader->options;
    while (value.length && strchr(",;", value.text[value.length - 1]))
        value.length--;
    for (size_t f = 0; span_is(key, "format") && !options->format && f < COUNT_OF(KNOWN); f++)
        if (span_is(value, KNOWN[f].option))
            options->format = KNOWN[f].format;
    if (span_is(key, "header") && !options->header)
        options->header = span_is(value, "yes") ? HEADER_YES : HEADER_NO;
    if (span_is(key, "weighted") && !options->weighted)
        options->weighted = span_is(value, "1") ? SAID_YES : SAID_NO;
    reader->listing.input.names_scores |= span_is(key, "scores");
    double *number = span_is(key, "missing")     ? &options->missing
                     : span_is(key, "threshold") ? &options->threshold
                                                 : NULL;
    if (number && isnan(*number) && (!parse_real(value, number) || !is_usable_weight(*number)))
        return bad_line(text, "the value '%.*s' is " WEIGHT_RANGE, SPAN_FORMAT(value));
    return CCLP_OK;
}

/* In a file that cclp has written, names are exact, values attract, and loops are lone vertices. */
static Status follow_directive(Text text, Reader *reader) {
    Options *options = &reader->options;
    Span line, word, key;
    for (int i = 0; i < MAX_TITLE_ROWS && next_line(&text, &line); i++) {
        if (!next_word(&line, &word) || !span_is_among(word, "# % c") || !next_word(&line, &word) ||
            !span_is(word, GRAPH_DIRECTIVE))
            continue;
        options->exact_names = options->drop_loops = true;
        if (!options->distances)
            options->distances = SAID_NO;
        options->two_tables = options->two_tables ? options->two_tables : SAID_NO;
        while (next_word(&line, &word) && next_field(&word, '=', &key))
            TRY(follow_setting(&text, key, word, reader));
    }
    return CCLP_OK;
}

static Status check_line_lengths(Text text) {
    /* A line over the limit covers one of these blocks. */
    const size_t block = MAX_LINE_SIZE / 2;
    bool is_suspect = false;
    for (size_t at = 0; at + block <= text.rest.length; at += block)
        is_suspect |= !span_has((Span){text.rest.text + at, block}, "\n\r");
    for (Span line; is_suspect && next_raw_line(&text, &line);)
        if (line.length > MAX_LINE_SIZE)
            return bad_line(&text, "the line is longer than %d MiB", MAX_LINE_SIZE >> 20);
    return CCLP_OK;
}

static Status prepare(Reader *reader, Arena *arena) {
    const Options *options = &reader->options;
    TRY(check_line_lengths(reader->text));
    for (int64_t i = 0; i < options->skip_lines && next_raw_line(&reader->text, &(Span){0}); i++)
        continue;
    TRY(follow_directive(reader->text, reader));
    const char *comments = !options->comments                       ? "#%"
                           : strcmp(options->comments, "none") == 0 ? ""
                                                                    : options->comments;
    reader->dialect.comments = comments;
    reader->dialect.value_key = ignores_values(options) ? NULL : options->values;
    const bool is_table = find_table(reader->text.context, reader->text.name);
    TRY(choose_separator(&reader->text, is_table ? "," : options->separator, &reader->dialect,
                         arena));
    reader->top = reader->text;
    reader->listing.decimals.mark = (DecimalMark)options->decimal;
    return CCLP_OK;
}

static Status check_options(const Reader *reader, const Format *format) {
    const Options *given = &reader->text.context->options;
    const cclp_table *table = reader->table;
    const char *takes = format->takes, *name = format->name;
    if (table) {
        static const char *const TAKES[] = {[CCLP_TABLE_ROWS] = "values decimal columns two-tables",
                                            [CCLP_TABLE_SORTED] =
                                                "values decimal columns two-tables",
                                            [CCLP_TABLE_PAIRS] = "values decimal",
                                            [CCLP_TABLE_MATRIX] = ""};
        takes = format->format == FORMAT_EDGES ? TAKES[table->layout] : "";
        name = format->format == FORMAT_EDGES ? "a table of this kind" : "a matrix in memory";
    }
    const struct {
        const char *name;
        bool is_given;
    } options[] = {{"values", given->values && !ignores_values(given)},
                   {"relation", given->relation},
                   {"separator", given->separator},
                   {"comments", given->comments},
                   {"decimal", given->decimal},
                   {"header", given->header},
                   {"columns", given->columns},
                   {"two-tables", given->two_tables == SAID_YES},
                   {"skip-lines", table && given->skip_lines}};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (options[i].is_given && !span_is_among(span_of(options[i].name), takes))
            TRY(doubt(&reader->top, "--%s has no effect on %s", options[i].name, name));
    return CCLP_OK;
}

/* A table in memory says what its first row is, and only one that is not numbered can be either. */
static Status choose_table_format(Reader *reader) {
    const cclp_table *table = reader->table;
    Options *options = &reader->options;
    const bool is_numbered =
        table->layout == CCLP_TABLE_PAIRS || table->layout == CCLP_TABLE_MATRIX;
    const bool has_titles = table->width && table->columns[0].title,
               could_be_matrix =
                   !is_numbered && has_titles && !options->columns && !options->values;
    const bool is_matrix =
        table->layout == CCLP_TABLE_MATRIX ||
        (could_be_matrix &&
         (options->format ? options->format == FORMAT_MATRIX : match_matrix(reader) == MATCH_YES));
    if (options->format && options->format != (is_matrix ? FORMAT_MATRIX : FORMAT_EDGES))
        return fail(reader->text.context, CCLP_ERROR_INPUT,
                    "--format has no effect on a graph that is no file");
    options->format = is_matrix ? FORMAT_MATRIX : FORMAT_EDGES;
    options->header = has_titles ? HEADER_YES : HEADER_NO;
    return is_numbered ? read_typed_vertices(reader) : CCLP_OK;
}

static Status choose_format(Reader *reader, const Format **format) {
    const Options *options = &reader->options;
    const bool is_named = options->format || options->columns;
    if (reader->table)
        TRY(choose_table_format(reader));
    const int64_t given =
        options->format == FORMAT_CSV ||
                (!options->format && (options->columns || options->header == HEADER_COUNTS))
            ? FORMAT_EDGES
            : options->format;
    reader->is_detected = reader->table ? !is_named : given == FORMAT_AUTO;
    if (given == FORMAT_AUTO && match_graphml(reader) == MATCH_NO &&
        match_node_link(reader) == MATCH_NO)
        TRY(refuse_other_formats(reader->text));
    for (*format = KNOWN; (*format)->match; ++*format) {
        const Match match = given ? (Match)(given == (*format)->format) : (*format)->match(reader);
        TRY(check_memory(reader->text.context, match != MATCH_OUT_OF_MEMORY));
        if (match == MATCH_YES)
            break;
        if (match == MATCH_AMBIGUOUS && !options->header)
            return bad_line(&reader->text,
                            "the file reads both as %s and as an edge list; give --format %s, or "
                            "for an edge list --header no or --header counts",
                            (*format)->name, (*format)->option);
    }
    reader->options.format = (*format)->format;
    return check_options(reader, *format);
}

static void describe(Reader *reader, const char *format, const Instance *instance) {
    Context *context = reader->text.context;
    const Listing *listing = &reader->listing;
    const Input *input = instance->input;
    const Reading *used = &input->used;
    if (!isnan(used->threshold))
        remark(reader,
               used->distances == SAID_YES ? "values are distances, which attract below %g"
                                           : "values count from the threshold %g",
               used->threshold);
    if (input->has_sizes && used->weighted == SAID_NO)
        remark(reader, "a value gives only the sign");
    if (instance->graph.is_weighted)
        remark(reader, "weighted, so the ratio guarantee does not apply; unlisted pairs weigh %g",
               used->missing);
    if (instance->weights.hard > 0)
        remark(reader, "inf is a must-link and -inf a cannot-link");
    if (listing->decimals.has_comma)
        remark(reader, "decimal commas");
    note(context,
         "%s: %s, %d vertices, %" PRId64 " +edges; %" PRId64 " loops, %" PRId64 " repeats, %" PRId64
         " pairs in both directions, %" PRId64 " with conflicting signs, %" PRId64
         " empty values%s",
         reader->text.name, format, instance->graph.n, instance->plus_edges, input->loops,
         input->counts.repeats, input->counts.both_ways, input->counts.conflicts,
         listing->empty_values, listing->remarks);
    if (listing->empty_values)
        warn(context,
             "%s:%" PRId64 ": the first of %" PRId64 " empty values, whose pairs count as unlisted",
             reader->text.name, MAX(listing->first_empty_line, 1), listing->empty_values);
}

static Status add_more_vertices(Reader *reader, const char *path) {
    Listing *listing = &reader->listing;
    if (listing->input.vertices && !listing->names.end.size)
        return fail(reader->text.context, CCLP_ERROR_INPUT,
                    "%s numbers its vertices, so %s can add none; --vertices is for named ones",
                    reader->text.name, path);
    TRY(read_vertex_list(reader->text.context, path, &listing->names));
    remark(reader, "%zu vertices are from %s alone",
           listing->names.end.size - (size_t)listing->input.vertices, path);
    listing->input.vertices = (int32_t)listing->names.end.size;
    return CCLP_OK;
}

static Status read_listing(Reader *reader, Arena *arena, const Format **format) {
    TRY(prepare(reader, arena));
    TRY(choose_format(reader, format));
    TRY((*format)->read(reader));
    TRY(check_relations(reader));
    if (reader->options.vertices)
        TRY(add_more_vertices(reader, reader->options.vertices));
    TRY(doubt_names(reader));
    return doubt_values(reader);
}

/* Moves the listing's rows and names into the instance. */
static Status build(Reader *reader, Instance *instance) {
    Context *context = reader->text.context;
    Listing *listing = &reader->listing;
    TRY(check_memory(context, instance && (instance->input = malloc(sizeof *instance->input))));
    Input *input = instance->input;
    *input = listing->input;
    input->asked = reading_of(&reader->options);
    input->has_chosen_missing = !isnan(context->options.missing);
    input->has_exact_names = context->options.exact_names;
    input->drops_loops = reader->options.drop_loops;
    instance->names = listing->names;
    instance->source_of = listing->source_of;
    instance->source_names = listing->sources;
    instance->has_source_in_names = listing->has_source_in_names;
    instance->counts_from_zero = listing->counts_from_zero;
    memcpy(instance->id_columns, listing->id_columns, sizeof instance->id_columns);
    listing->input = (Input){0};
    listing->names = listing->sources = (Names){0};
    listing->source_of = (IntVector){0};
    const Status status = build_instance(context, instance);
    if (status == CCLP_ERROR_INPUT) {
        char cause[sizeof context->error];
        memcpy(cause, context->error, sizeof cause);
        return fail(context, status, "%s: %s", reader->text.name, cause);
    }
    return status == CCLP_OK && !context->has_witness
               ? check_constraints(context, instance, reader->text.name)
               : status;
}

Status read_graph_file(Context *context, const char *path, Instance **graph) {
    *graph = NULL;
    InputFile file;
    const Format *format = NULL;
    Arena arena = {0};
    Status status = input_open_graph(context, path, &file);
    Reader reader = {file.text, file.text, file.table, context->options,
                     .listing.id_columns = {-1, -1}};
    if (status == CCLP_OK)
        status = read_listing(&reader, &arena, &format);
    arena_free(&arena);
    input_close(&file);
    if (status == CCLP_OK)
        status = build(&reader, *graph = calloc(1, sizeof **graph));
    if (status == CCLP_OK && !context->has_witness)
        describe(&reader, format->name, *graph);
    listing_free(&reader.listing);
    if (status != CCLP_OK) {
        instance_free(*graph);
        *graph = NULL;
    }
    return status;
}
