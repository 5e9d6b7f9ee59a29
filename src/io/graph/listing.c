/* Collects the vertices and pairs of a file, for all the readers. */
#include "io/graph/listing.h"

#include "io/numbers.h"
#include "io/vertex_names.h"

#include <stdarg.h>
#include <string.h>

void listing_free(Listing *listing) {
    names_free(&listing->names);
    VECTOR_FREE(listing->ends);
    VECTOR_FREE(listing->values);
}

void remark(Reader *reader, const char *format, ...) {
    char *remarks = reader->listing.remarks, text[200];
    FORMAT_ARGUMENTS(text, format);
    (void)snprintf(remarks + strlen(remarks), sizeof reader->listing.remarks - strlen(remarks),
                   "; %s", text);
}

void warn(Reader *reader, const char *format, ...) {
    FORMAT_ARGUMENTS(reader->listing.warning, format);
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

Status add_vertex(Reader *reader, Span cell, int32_t *vertex) {
    char buffer[MAX_NAME_SIZE];
    Span name;
    TRY(cell_name(&reader->text, cell, buffer, &name));
    if (!span_trim(name).length)
        return bad_line(&reader->text, "a vertex has no name");
    TRY(check_memory(reader->text.context,
                     (*vertex = names_add(&reader->listing.names, name)) >= 0));
    if (*vertex >= MAX_VERTICES)
        return bad_line(&reader->text, "more than %d vertices", MAX_VERTICES);
    reader->listing.vertices = (int32_t)reader->listing.names.end.size;
    return CCLP_OK;
}

Status read_value(Reader *reader, Span text, double *value) {
    Listing *listing = &reader->listing;
    if (parse_number(&listing->decimals, reader->text.line, text, value)) {
        *value = above_threshold(&reader->options, *value);
        return !reader->options.weighted || is_usable_value(*value)
                   ? CCLP_OK
                   : bad_line(&reader->text, "the weight %.*s is " WEIGHT_RANGE, SPAN_FORMAT(text));
    }
    *value = span_is_among(text, "+ pos positive true")    ? 1
             : span_is_among(text, "- neg negative false") ? -1
                                                           : NAN;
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

/* The name in lower case, or its number in the shortest form. */
static Span plain_form(Span name, char buffer[MAX_NAME_SIZE]) {
    double number = 0;
    int64_t integer = 0;
    if (name.length > MAX_NAME_SIZE ||
        (is_digit(name.text[0]) && name.text[0] != '0' && parse_integer(name, &integer)))
        return name;
    if (parse_real(name, &number) && fabs(number) < 1e15)
        return span_of(format_real(number, buffer));
    for (size_t at = 0; at < name.length; at++)
        buffer[at] = (char)(name.text[at] >= 'A' && name.text[at] <= 'Z' ? name.text[at] | 0x20
                                                                         : name.text[at]);
    return span_trim((Span){buffer, name.length});
}

Status remark_on_lookalikes(Reader *reader) {
    const Names *names = &reader->listing.names;
    Names forms = {0}; /* of the names that are not in plain form */
    IntVector owners = {0};
    bool allocated = true;
    for (int32_t u = 0, twin = -1; allocated && twin < 0 && u < (int32_t)names->end.size; u++) {
        char buffer[MAX_NAME_SIZE];
        const Span name = names_get(names, u), form = plain_form(name, buffer);
        if (spans_equal(name, form))
            continue;
        const int32_t index = names_add(&forms, form);
        allocated = index >= 0 && VECTOR_PUSH(owners, u);
        twin = allocated && owners.data[index] != u ? owners.data[index] : names_find(names, form);
        if (twin >= 0)
            remark(reader, "names such as '%.*s' and '%.*s' are different vertices",
                   SPAN_FORMAT(names_get(names, twin)), SPAN_FORMAT(name));
    }
    names_free(&forms);
    VECTOR_FREE(owners);
    return check_memory(reader->text.context, allocated);
}
