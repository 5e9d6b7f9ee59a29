/* Detects a graph's format, builds the graph and says how it was read. */
#include "io/graph/graph_file.h"

#include "io/graph/edge_doubts.h"
#include "io/graph/edge_layout.h"
#include "io/graph/edge_rows.h"
#include "io/graph/hints.h"
#include "io/graph/listing.h"
#include "io/graph/relations.h"
#include "io/graph/separator.h"
#include "io/input.h"
#include "io/numbers.h"
#include "io/tags_file.h"
#include "model/constraints.h"

#include <string.h>

enum { MAX_LINE_SIZE = 1 << 28 };

typedef struct {
    GraphFormat format;
    const char *option, *name;
    Match (*match)(const Reader *reader);
    Status (*read)(Reader *reader);
} Format;

/* In the order of detection. */
static const Format KNOWN[] = {
    {FORMAT_GRAPHML, "graphml", "GraphML", match_graphml, read_graphml},
    {FORMAT_GML, "gml", "GML", match_gml, read_gml},
    {FORMAT_PAJEK, "pajek", "Pajek", match_pajek, read_pajek},
    {FORMAT_JSON, "json", "node-link JSON", match_node_link, read_node_link},
    {FORMAT_DL, "dl", "UCINET DL", match_ucinet, read_ucinet},
    {FORMAT_ADJLIST, "adjlist", "adjacency list", match_adjacency_list, read_neighbour_lists},
    {FORMAT_SIF, "sif", "SIF", match_sif, read_neighbour_lists},
    {FORMAT_LGL, "lgl", "LGL", match_lgl, read_lgl},
    {FORMAT_CYTOSCAPE, "cytoscape", "Cytoscape edge table", match_cytoscape, read_cytoscape},
    {FORMAT_MTX, "mtx", "Matrix Market", match_matrix_market, read_matrix_market},
    {FORMAT_MULTICUT, "multicut", "MULTICUT", match_multicut, read_multicut},
    {FORMAT_PACE, "pace", "PACE", match_pace, read_pace},
    {FORMAT_DIMACS, "dimacs", "DIMACS", match_dimacs, read_pace},
    {FORMAT_CPLIB, "cplib", "CP-Lib", match_cplib, read_cplib},
    {FORMAT_MATRIX, "matrix", "dense matrix", match_matrix, read_matrix},
    {FORMAT_METIS, "metis", "METIS", match_metis, read_metis},
    {FORMAT_EDGES, "edges", "edge list", NULL, read_edge_list}};

/* The user's options win over the file's. */
static Status follow_setting(const Text *text, Span key, Span value, Options *options) {
    while (value.length && strchr(",;", value.text[value.length - 1]))
        value.length--;
    for (size_t f = 0; span_is(key, "format") && !options->format && f < COUNT_OF(KNOWN); f++)
        if (span_is(value, KNOWN[f].option))
            options->format = KNOWN[f].format;
    if (span_is(key, "header") && !options->header)
        options->header = span_is(value, "yes") ? HEADER_YES : HEADER_NO;
    options->weighted |= span_is(key, "weighted") && span_is(value, "1");
    double *number = span_is(key, "missing")     ? &options->missing
                     : span_is(key, "threshold") ? &options->threshold
                                                 : NULL;
    if (number && isnan(*number) && (!parse_real(value, number) || !is_usable_weight(*number)))
        return bad_line(text, "the value '%.*s' is " WEIGHT_RANGE, SPAN_FORMAT(value));
    return CCLP_OK;
}

static Status follow_directive(Text text, Options *options) {
    Span line, word, key;
    for (int i = 0; i < MAX_TITLE_ROWS && next_line(&text, &line); i++)
        if (next_word(&line, &word) && span_is_among(word, "# % c") && next_word(&line, &word) &&
            span_is(word, GRAPH_DIRECTIVE))
            while (next_word(&line, &word) && next_field(&word, '=', &key))
                TRY(follow_setting(&text, key, word, options));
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
    TRY(follow_directive(reader->text, &reader->options));
    const char *comments = !options->comments                       ? "#%"
                           : strcmp(options->comments, "none") == 0 ? ""
                                                                    : options->comments;
    TRY(check_value_options(reader->text.context, options));
    reader->dialect.comments = comments;
    reader->dialect.value_key = ignores_values(options) ? NULL : options->values;
    TRY(choose_separator(&reader->text, options->separator, &reader->dialect, arena));
    reader->listing.decimals.mark = (DecimalMark)options->decimal;
    return CCLP_OK;
}

static Status choose_format(Reader *reader, const Format **format) {
    const Options *options = &reader->options;
    const int64_t given =
        options->format == FORMAT_CSV ||
                (!options->format && (options->columns || options->header == HEADER_COUNTS))
            ? FORMAT_EDGES
            : options->format;
    reader->is_detected = given == FORMAT_AUTO;
    if (reader->is_detected && match_graphml(reader) == MATCH_NO &&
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
    if (options->two_tables && options->format != FORMAT_EDGES)
        return fail(reader->text.context, CCLP_ERROR_INPUT,
                    "%s: --two-tables is for edge lists, and this is %s", reader->text.name,
                    (*format)->name);
    return CCLP_OK;
}

static void give_warnings(const Reader *reader) {
    for (int i = 0; i < reader->listing.warning_count; i++)
        note(reader->text.context, "%s: warning: %s", reader->text.name,
             reader->listing.warnings[i]);
}

static void describe(Reader *reader, const char *format, const char *encoding,
                     const PairCounts *counts, const Instance *instance) {
    Context *context = reader->text.context;
    const Listing *listing = &reader->listing;
    const Options *options = &reader->options;
    const char *name = reader->text.name;
    if (!isnan(options->threshold) && listing->values.size)
        remark(reader,
               options->distances ? "values are distances, which attract below %g"
                                  : "values count from the threshold %g",
               options->threshold);
    if (listing->values.size && !options->weighted)
        remark(reader, "a value gives only the sign (--weighted uses its size)");
    if (!listing->values.size && options->weighted)
        remark(reader, "the file has no weights");
    if (instance->graph.is_weighted)
        remark(reader, "weighted, so the ratio guarantee does not apply; unlisted pairs weigh %g",
               options->missing > 0 ? options->missing : instance->weights.missing);
    if (instance->weights.hard > 0)
        remark(reader, "inf is a must-link and -inf a cannot-link");
    if (listing->decimals.has_comma)
        remark(reader, "decimal commas");
    if (encoding)
        remark(reader, "the text is %s%s", encoding,
               encoding[0] == 'W' && !options->encoding ? " (--encoding names another)" : "");
    note(context,
         "%s: %s, %d vertices, %" PRId64 " +edges; %" PRId64 " loops, %" PRId64 " repeats, %" PRId64
         " pairs in both directions, %" PRId64 " with conflicting signs, %" PRId64
         " empty values%s",
         name, format, instance->graph.n, instance->plus_edges, listing->loops, counts->repeats,
         counts->both_ways, counts->conflicts, listing->empty_values, listing->remarks);
    if (listing->empty_values)
        note(context,
             "%s:%" PRId64 ": warning: the first of %" PRId64
             " empty values, whose pairs count as unlisted",
             name, listing->first_empty_line, listing->empty_values);
    if (counts->conflicts && !options->repeats)
        note(context,
             "%s: warning: %" PRId64
             " pairs have both signs and stay +edges; --repeats chooses otherwise",
             name, counts->conflicts);
    if (reader->dialect.suspect_comments && !options->comments)
        note(context,
             "%s:%" PRId64 ": warning: the first of %" PRId64
             " comments that could be rows; --comments none reads them",
             name, reader->dialect.first_suspect_line, reader->dialect.suspect_comments);
    give_warnings(reader);
}

static Status add_more_vertices(Reader *reader, const char *path) {
    Listing *listing = &reader->listing;
    if (listing->vertices && !listing->names.end.size)
        return fail(reader->text.context, CCLP_ERROR_INPUT,
                    "%s numbers its vertices, so %s can add none; --vertices is for named ones",
                    reader->text.name, path);
    TRY(read_vertex_list(reader->text.context, path, &listing->names));
    remark(reader, "%zu vertices are from %s alone",
           listing->names.end.size - (size_t)listing->vertices, path);
    listing->vertices = (int32_t)listing->names.end.size;
    return CCLP_OK;
}

static Status build(Reader *reader, PairCounts *counts, Instance **instance) {
    Context *context = reader->text.context;
    const Options *options = &reader->options;
    Listing *listing = &reader->listing;
    if (options->weighted || !isnan(options->threshold) || options->thresholds)
        TRY(check_decimals(reader->text, &listing->decimals));
    if (options->vertices)
        TRY(add_more_vertices(reader, options->vertices));
    const PairList pairs = {listing->vertices,
                            listing->ends.data,
                            listing->values.data,
                            (int64_t)listing->ends.size / 2,
                            options->weighted ||
                                counts_parallel_edges(options, listing->values.size),
                            isnan(options->missing) ? -1 : options->missing,
                            (Repeats)options->repeats,
                            options->threshold};
    const Instance named = {.names = listing->names, .counts_from_zero = listing->counts_from_zero};
    warn_for_modularity(context, &pairs, listing->loops);
    const Status status = instance_from_pairs(context, &pairs, counts, instance);
    if (status == CCLP_OK) {
        (*instance)->source_of = listing->source_of;
        listing->source_of = (IntVector){0};
        (*instance)->names = listing->names;
        (*instance)->counts_from_zero = listing->counts_from_zero;
        listing->names = (Names){0};
    } else if (counts->torn[0] != counts->torn[1]) {
        char buffers[2][NUMBER_NAME_SIZE];
        const Span u = vertex_name(&named, counts->torn[0], buffers[0]),
                   v = vertex_name(&named, counts->torn[1], buffers[1]);
        set_error(context, "%s: the pair '%.*s', '%.*s' is listed %s", reader->text.name,
                  SPAN_FORMAT(u), SPAN_FORMAT(v),
                  counts->is_contradiction
                      ? "as both inf and -inf"
                      : "with different weights; join them with --repeats sum, mean, max or min");
    }
    return status;
}

Status read_graph_file(Context *context, const char *path, Instance **graph) {
    *graph = NULL;
    InputFile file;
    const Format *format = NULL;
    PairCounts counts;
    Arena arena = {0};
    Status status = input_open(context, path, &file);
    Reader reader = {file.text, context->options};
    if (status == CCLP_OK)
        status = prepare(&reader, &arena);
    if (status == CCLP_OK)
        status = choose_format(&reader, &format);
    if (status == CCLP_OK)
        status = format->read(&reader);
    if (status == CCLP_OK)
        status = check_relations(&reader);
    if (status == CCLP_OK)
        hint_at_values(&reader, file.text);
    arena_free(&arena);
    input_close(&file);
    if (status == CCLP_OK)
        status = build(&reader, &counts, graph);
    if (status == CCLP_OK &&
        (status = check_constraints(context, *graph, reader.text.name)) != CCLP_OK) {
        instance_free(*graph);
        *graph = NULL;
    }
    if (status == CCLP_OK)
        describe(&reader, format->name, file.encoding, &counts, *graph);
    listing_free(&reader.listing);
    return status;
}

Status find_table_columns(Context *context, Span csv, int32_t columns[5]) {
    Reader reader = {.text = {context, "the table", csv},
                     .options = context->options,
                     .dialect = {',', ""},
                     .is_detected = !context->options.columns};
    const Text top = reader.text;
    Layout layout;
    reader.options.format = FORMAT_EDGES;
    Status status = find_layout(&reader, &layout);
    if (status == CCLP_OK)
        status = read_edge_rows(&reader, &layout, &(int64_t){0});
    if (status == CCLP_OK) {
        memcpy(columns, layout.column, sizeof layout.column);
        memcpy(columns + 3, layout.source_column, sizeof layout.source_column);
        hint_at_values(&reader, top);
        note(context, "the table is an edge list%s", reader.listing.remarks);
        give_warnings(&reader);
    }
    listing_free(&reader.listing);
    return status;
}
