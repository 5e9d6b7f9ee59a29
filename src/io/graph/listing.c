/* Collects the vertices and pairs of a file, for all the readers. */
#include "io/graph/listing.h"

#include "io/table/column_titles.h"
#include "io/table/numbers.h"
#include "io/table/vertex_names.h"

#include <stdarg.h>
#include <string.h>

void listing_free(Listing *listing) {
    names_free(&listing->names);
    names_free(&listing->relations);
    names_free(&listing->sources);
    VECTOR_FREE(listing->source_of);
    input_free(&listing->input);
}

void extend_remark(Reader *reader, const char *format, ...) {
    char *remarks = reader->listing.remarks, text[250];
    FORMAT_ARGUMENTS(text, format);
    (void)snprintf(remarks + strlen(remarks), sizeof reader->listing.remarks - strlen(remarks),
                   "%s", text);
}

void remark(Reader *reader, const char *format, ...) {
    char text[240];
    FORMAT_ARGUMENTS(text, format);
    extend_remark(reader, "; %s", text);
}

Status set_size(Reader *reader, int64_t vertices, int64_t edges) {
    if (vertices < 0 || vertices > MAX_VERTICES || edges < 0 || edges > MAX_EDGES)
        return bad_line(&reader->text, "a graph has 0 to %d vertices and 0 to %d edges",
                        MAX_VERTICES, MAX_EDGES);
    reader->listing.input.vertices = (int32_t)vertices;
    /* The file's size caps what its header can claim. */
    return check_memory(reader->text.context,
                        VECTOR_RESERVE(reader->listing.input.ends,
                                       MIN(2 * (size_t)edges, reader->text.rest.length / 2)));
}

Status add_listed_name(Reader *reader, Span name, int32_t *vertex) {
    TRY(check_memory(reader->text.context,
                     (*vertex = names_add(&reader->listing.names, name)) >= 0));
    if (*vertex >= MAX_VERTICES)
        return bad_line(&reader->text, "more than %d vertices", MAX_VERTICES);
    reader->listing.input.vertices = (int32_t)reader->listing.names.end.size;
    return CCLP_OK;
}

Status add_prefixed_name(Reader *reader, Span prefix, Span id, int32_t *vertex) {
    char name[MAX_NAME_SIZE];
    if (!prefix.length || prefix.length + id.length + 1 >= MAX_NAME_SIZE)
        return bad_line(&reader->text,
                        "a vertex needs a source or a side, and with it a name of under %d bytes",
                        MAX_NAME_SIZE);
    memcpy(name, prefix.text, prefix.length);
    name[prefix.length] = ':';
    memcpy(name + prefix.length + 1, id.text, id.length);
    return add_listed_name(reader, (Span){name, prefix.length + 1 + id.length}, vertex);
}

Status read_name(Reader *reader, Span cell, char buffer[MAX_NAME_SIZE], Span *name) {
    TRY(cell_name(&reader->text, cell, buffer, name));
    if (!span_trim(*name).length)
        return bad_line(&reader->text, "a vertex has no name");
    if (name->length != cell.length && span_has(*name, "\r\n") && !reader->options.exact_names)
        return bad_line(&reader->text, "a name in quotes runs over a line break up to here; close "
                                       "the quote earlier, or give --exact-names");
    return CCLP_OK;
}

Status add_vertex(Reader *reader, Span cell, int32_t *vertex) {
    char buffer[MAX_NAME_SIZE];
    Span name;
    TRY(read_name(reader, cell, buffer, &name));
    return add_listed_name(reader, name, vertex);
}

Status check_value(Reader *reader, double value) {
    Listing *listing = &reader->listing;
    const Options *options = &reader->options;
    if (isnan(value) && !listing->empty_values++)
        listing->first_empty_line = reader->text.line;
    if (value > 0 && value < 1e-20 && (!options->weighted || has_threshold(options)))
        listing->distance_sign = "some are as tiny as e-values";
    if (isnan(value) || is_usable_value(value) || options->weighted == SAID_NO ||
        has_threshold(options) || ignores_values(options))
        return CCLP_OK;
    return doubt(&reader->text, "the weight %g is " WEIGHT_RANGE, value);
}

Status read_value(Reader *reader, Span text, double *value) {
    if (!parse_number(&reader->listing.decimals, reader->text.line, text, value))
        *value = sign_of_word(text);
    if (isnan(*value) && !is_absent(text))
        return bad_line(&reader->text, "the value '%.*s' is not a number%s", SPAN_FORMAT(text),
                        reader->options.format == FORMAT_EDGES
                            ? "; --values names the column of the values, or none"
                            : "");
    return check_value(reader, *value);
}

void take_value_title(Reader *reader, Span title) {
    Listing *listing = &reader->listing;
    if (has_word(title, DISTANCE_TITLES))
        listing->distance_sign = "their title says so";
    listing->input.names_scores |= has_word(title, SCORE_WORDS);
}

Status add_pair(Reader *reader, int32_t u, int32_t v, const double *value) {
    Listing *listing = &reader->listing;
    if (ignores_values(&reader->options))
        value = NULL;
    listing->input.loops += u == v && (!value || fabs(*value) > 0);
    if (u == v || (value && isnan(*value)))
        return CCLP_OK;
    if (listing->input.ends.size / 2 >= MAX_EDGES)
        return bad_line(&reader->text, "more than %d edges", MAX_EDGES);
    return check_memory(reader->text.context,
                        VECTOR_PUSH(listing->input.ends, u) &&
                            VECTOR_PUSH(listing->input.ends, v) &&
                            (!value || VECTOR_PUSH(listing->input.values, *value)));
}

Status read_numbered_pair(Reader *reader, Span line, int64_t first, int64_t limit, bool has_value) {
    const Span whole = line;
    Span word = {0};
    int64_t ends[2];
    if (!next_integer(&line, &ends[0]) || !next_integer(&line, &ends[1]) ||
        (has_value && !next_word(&line, &word)) || line.length)
        return bad_line(&reader->text, "expected two vertex numbers%s, not '%.*s'",
                        has_value ? " and a value" : "", SPAN_FORMAT(whole));
    for (int i = 0; i < 2; i++) {
        if (ends[i] < first || ends[i] - first >= limit)
            return bad_line(&reader->text,
                            "vertex %" PRId64 " is out of the range %" PRId64 " to %" PRId64,
                            ends[i], first, first + limit - 1);
        reader->listing.input.vertices =
            MAX(reader->listing.input.vertices, (int32_t)(ends[i] - first + 1));
    }
    double value = 1;
    if (has_value)
        TRY(read_value(reader, word, &value));
    return add_pair(reader, (int32_t)(ends[0] - first), (int32_t)(ends[1] - first),
                    has_value ? &value : NULL);
}

bool next_data_line(Text *text, const char *comments, Span *line) {
    while (next_line(text, line))
        if (!strchr(comments, line->text[0]))
            return true;
    return false;
}

Status check_edge_count(const Text *text, int64_t seen, int64_t promised) {
    if (seen > promised)
        return bad_line(text, "more edges than the %" PRId64 " of the header", promised);
    if (seen < promised)
        return bad_line(text, "the file ends after %" PRId64 " of its %" PRId64 " edges", seen,
                        promised);
    return CCLP_OK;
}
