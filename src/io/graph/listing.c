/* Collects the vertices and pairs of a file, for all the readers. */
#include "io/graph/listing.h"

#include "io/numbers.h"
#include "io/vertex_names.h"

#include <stdarg.h>
#include <string.h>

void listing_free(Listing *listing) {
    names_free(&listing->names);
    names_free(&listing->relations);
    names_free(&listing->sources);
    VECTOR_FREE(listing->source_of);
    VECTOR_FREE(listing->ends);
    VECTOR_FREE(listing->values);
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

void warn(Reader *reader, const char *format, ...) {
    Listing *listing = &reader->listing;
    if (listing->warning_count == MAX_WARNINGS)
        return;
    FORMAT_ARGUMENTS(listing->warnings[listing->warning_count], format);
    listing->warning_count++;
}

Status set_size(Reader *reader, int64_t vertices, int64_t edges) {
    if (vertices < 0 || vertices > MAX_VERTICES || edges < 0 || edges > MAX_EDGES)
        return bad_line(&reader->text, "a graph has 0 to %d vertices and 0 to %d edges",
                        MAX_VERTICES, MAX_EDGES);
    reader->listing.vertices = (int32_t)vertices;
    /* The file's size caps what its header can claim. */
    return check_memory(
        reader->text.context,
        VECTOR_RESERVE(reader->listing.ends, MIN(2 * (size_t)edges, reader->text.rest.length / 2)));
}

Status add_listed_name(Reader *reader, Span name, int32_t *vertex) {
    TRY(check_memory(reader->text.context,
                     (*vertex = names_add(&reader->listing.names, name)) >= 0));
    if (*vertex >= MAX_VERTICES)
        return bad_line(&reader->text, "more than %d vertices", MAX_VERTICES);
    reader->listing.vertices = (int32_t)reader->listing.names.end.size;
    return CCLP_OK;
}

Status add_vertex_of_side(Reader *reader, int side, Span cell, int32_t *vertex) {
    char buffer[MAX_NAME_SIZE];
    Span name;
    TRY(cell_name(&reader->text, cell, buffer, &name));
    if (!span_trim(name).length)
        return bad_line(&reader->text, "a vertex has no name");
    if (side < 0 || !reader->options.two_tables)
        return add_listed_name(reader, name, vertex);
    char marked[MAX_NAME_SIZE];
    const int length = snprintf(marked, sizeof marked, "%s:%.*s", side ? "right" : "left",
                                (int)MIN(name.length, MAX_NAME_SIZE), name.text);
    return length < MAX_NAME_SIZE
               ? add_listed_name(reader, (Span){marked, (size_t)length}, vertex)
               : bad_line(&reader->text, "with --two-tables, a name has under %d bytes",
                          MAX_NAME_SIZE);
}

Status add_vertex(Reader *reader, Span cell, int32_t *vertex) {
    return add_vertex_of_side(reader, -1, cell, vertex);
}

Status read_value(Reader *reader, Span text, double *value) {
    Listing *listing = &reader->listing;
    if (parse_number(&listing->decimals, reader->text.line, text, value)) {
        listing->has_tiny_value |= *value > 0 && *value < 1e-20;
        *value = above_threshold(&reader->options, *value);
        return !reader->options.weighted || is_usable_value(*value)
                   ? CCLP_OK
                   : bad_line(&reader->text, "the weight %.*s is " WEIGHT_RANGE, SPAN_FORMAT(text));
    }
    *value = span_is_among(text, PLUS_WORDS) ? 1 : span_is_among(text, MINUS_WORDS) ? -1 : NAN;
    if (isnan(*value) && !is_absent(text))
        return bad_line(&reader->text, "the value '%.*s' is not a number%s", SPAN_FORMAT(text),
                        reader->options.format == FORMAT_EDGES
                            ? "; name the vertices' columns and any value's, as in --columns 1,2"
                            : "");
    if (isnan(*value) && !listing->empty_values++)
        listing->first_empty_line = reader->text.line;
    return CCLP_OK;
}

Status add_pair(Reader *reader, int32_t u, int32_t v, const double *value) {
    Listing *listing = &reader->listing;
    value = ignores_values(&reader->options) ? NULL : value;
    listing->loops += u == v;
    if (u == v || (value && isnan(*value)))
        return CCLP_OK;
    if (listing->ends.size / 2 >= MAX_EDGES)
        return bad_line(&reader->text, "more than %d edges", MAX_EDGES);
    return check_memory(reader->text.context, VECTOR_PUSH(listing->ends, u) &&
                                                  VECTOR_PUSH(listing->ends, v) &&
                                                  (!value || VECTOR_PUSH(listing->values, *value)));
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
        reader->listing.vertices = MAX(reader->listing.vertices, (int32_t)(ends[i] - first + 1));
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
