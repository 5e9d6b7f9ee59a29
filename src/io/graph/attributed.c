#include "io/graph/attributed.h"

#include "io/column_titles.h"
#include "io/graph/listing.h"
#include "io/numbers.h"

enum { MAX_KEYS = 1024 };

static Status find_node(Reader *reader, Attributed *graph, Span id, int32_t *node) {
    if (!span_trim(id).length || span_has(id, "\r\n"))
        return bad_line(&reader->text, "a node's id is missing, or is not on one line");
    TRY(check_memory(reader->text.context, (*node = names_add(&graph->ids, id)) >= 0 &&
                                               ((size_t)*node < graph->label_of.size ||
                                                VECTOR_PUSH(graph->label_of, -1))));
    return *node < MAX_VERTICES ? CCLP_OK
                                : bad_line(&reader->text, "more than %d vertices", MAX_VERTICES);
}

Status check_held_vertices(Reader *reader, int64_t count) {
    const int64_t most = MIN(MAX_VERTICES, 1000000 + (int64_t)reader->text.rest.length);
    return count >= 0 && count <= most
               ? CCLP_OK
               : bad_line(&reader->text, "a file of this size has 0 to %" PRId64 " vertices", most);
}

Status attributed_node(Reader *reader, Attributed *graph, Span id, Span label) {
    int32_t node = 0;
    TRY(find_node(reader, graph, id, &node));
    if (!span_trim(label).length || span_has(label, "\r\n"))
        return CCLP_OK;
    return check_memory(reader->text.context,
                        (graph->label_of.data[node] = names_add(&graph->labels, label)) >= 0);
}

static Span without_white_space(Span text) {
    while (text.length && strchr(" \t\r\n", text.text[0]))
        text = span_after(text, 1);
    while (text.length && strchr(" \t\r\n", text.text[text.length - 1]))
        text.length--;
    return text;
}

/* As graph-tool writes its doubles: 0x1.8p+1. strtod() would need the locale's decimal mark. */
static bool parse_hexadecimal(Span text, double *value) {
    static const char DIGITS[] = "0123456789abcdef";
    const bool is_negative = span_starts(text, "-");
    text = span_after(text, is_negative);
    if (!span_starts(text, "0x") || text.length > REAL_TEXT_SIZE)
        return false;
    size_t at = 2, point = 0;
    int64_t exponent = 0;
    for (*value = 0; at < text.length && (text.text[at] | 0x20) != 'p'; at++) {
        const char *digit = memchr(DIGITS, text.text[at] | 0x20, sizeof DIGITS - 1);
        if (text.text[at] == '.' && !point)
            point = at;
        else if (digit)
            *value = 16 * *value + (double)(digit - DIGITS);
        else
            return false;
    }
    if (at == text.length ||
        !parse_integer(span_after(text, at + 1 + span_starts(span_after(text, at + 1), "+")),
                       &exponent) ||
        exponent < -900 || exponent > 900)
        return false;
    *value = ldexp(is_negative ? -*value : *value,
                   (int)exponent - (point ? 4 * (int)(at - point - 1) : 0));
    return true;
}

Status attributed_value(Reader *reader, Attributed *graph, Span key, Span value) {
    Attribute attribute = {(int64_t)graph->ends.size / 2, reader->text.line,
                           names_add(&graph->keys, key)};
    value = without_white_space(value);
    if (!parse_number(&(Decimals){DECIMAL_POINT}, 1, value, &attribute.value) &&
        !parse_hexadecimal(value, &attribute.value))
        attribute.value = span_is_among(value, PLUS_WORDS)    ? 1
                          : span_is_among(value, MINUS_WORDS) ? -1
                                                              : NAN;
    attribute.is_text = isnan(attribute.value) && !is_absent(value);
    if (attribute.key >= MAX_KEYS)
        return bad_line(&reader->text, "the edges have more than %d attributes", MAX_KEYS);
    return check_memory(reader->text.context,
                        attribute.key >= 0 && VECTOR_PUSH(graph->attributes, attribute));
}

Status attributed_edge(Reader *reader, Attributed *graph, Span source, Span target) {
    int32_t u = 0, v = 0;
    TRY(find_node(reader, graph, source, &u));
    TRY(find_node(reader, graph, target, &v));
    return check_memory(reader->text.context,
                        VECTOR_PUSH(graph->ends, u) && VECTOR_PUSH(graph->ends, v));
}

/* Labels name the vertices if each has one of its own. */
static Status list_vertices(Reader *reader, const Attributed *graph) {
    const int32_t n = (int32_t)graph->label_of.size;
    int32_t vertex = 0, named = 0;
    for (; named < n && graph->label_of.data[named] >= 0; named++) {
        TRY(add_listed_name(reader, names_get(&graph->labels, graph->label_of.data[named]),
                            &vertex));
        if (vertex != named)
            break;
    }
    if (named == n)
        return CCLP_OK;
    if (graph->labels.end.size)
        remark(reader, "ids name the vertices, since their labels are missing or repeat");
    names_free(&reader->listing.names);
    reader->listing.names = (Names){0};
    for (int32_t u = 0; u < n; u++)
        TRY(add_listed_name(reader, names_get(&graph->ids, u), &vertex));
    return CCLP_OK;
}

/* How strongly an attribute claims to be the value, as for a column; 0 if not at all. */
static int claim_of_key(const Reader *reader, Span key, bool has_number) {
    const TitleRole role = role_of_title(key);
    if (reader->options.values)
        return span_is(key, reader->options.values);
    return role == TITLE_WEIGHT    ? 4
           : role == TITLE_VALUE   ? 3
           : !has_number           ? 0
           : role == TITLE_MEASURE ? 2
                                   : role == TITLE_UNKNOWN;
}

static Status choose_key(Reader *reader, const Attributed *graph, int32_t *chosen) {
    const Options *options = &reader->options;
    bool has_number[MAX_KEYS] = {false};
    for (size_t i = 0; i < graph->attributes.size; i++)
        has_number[graph->attributes.data[i].key] |= !isnan(graph->attributes.data[i].value);
    int best = 0, rival = *chosen = -1;
    for (int32_t key = 0; key < (int32_t)graph->keys.end.size; key++) {
        const int claim = claim_of_key(reader, names_get(&graph->keys, key), has_number[key]);
        rival = claim > best ? -1 : claim && claim == best ? key : rival;
        *chosen = claim > best ? key : *chosen;
        best = MAX(best, claim);
    }
    if (*chosen < 0)
        return options->values
                   ? bad_line(&reader->text, "--values: no edge has the attribute '%.60s'",
                              options->values)
                   : CCLP_OK;
    const Span name = names_get(&graph->keys, *chosen),
               other = names_get(&graph->keys, MAX(rival, 0));
    if (best == 1 && !options->values && !options->weighted && isnan(options->threshold)) {
        warn(reader,
             "the edges' attribute '%.*s' is ignored; if it is their value, give --values %.*s",
             SPAN_FORMAT(name), SPAN_FORMAT(name));
        *chosen = -1;
        return CCLP_OK;
    }
    if (rival >= 0)
        return fail(reader->text.context, CCLP_ERROR_INPUT,
                    "%s: several attributes could be the value; choose as in --values %.*s or "
                    "--values %.*s",
                    reader->text.name, SPAN_FORMAT(name), SPAN_FORMAT(other));
    reader->listing.names_distances = has_word(name, DISTANCE_WORDS);
    remark(reader, "values are the attribute '%.*s', or 1 without it", SPAN_FORMAT(name));
    return CCLP_OK;
}

static Status check_value(Reader *reader, const Attributed *graph, const Attribute *own,
                          double value) {
    Listing *listing = &reader->listing;
    const Span name = names_get(&graph->keys, own->key);
    reader->text.line = own->line;
    if (own->is_text)
        return bad_line(&reader->text, "an edge's '%.*s' is no number; --values none ignores it",
                        SPAN_FORMAT(name));
    if (isnan(value) && !listing->empty_values++)
        listing->first_empty_line = own->line;
    if (!isnan(value) && reader->options.weighted && !is_usable_value(value))
        return bad_line(&reader->text, "an edge's '%.*s' is " WEIGHT_RANGE, SPAN_FORMAT(name));
    return CCLP_OK;
}

static Status list_edges(Reader *reader, const Attributed *graph) {
    int32_t key = -1;
    int64_t lacking = 0;
    if (!ignores_values(&reader->options))
        TRY(choose_key(reader, graph, &key));
    for (size_t edge = 0, next = 0; edge < graph->ends.size / 2; edge++) {
        const Attribute *own = NULL;
        for (; next < graph->attributes.size && graph->attributes.data[next].edge == (int64_t)edge;
             next++)
            own = graph->attributes.data[next].key == key ? &graph->attributes.data[next] : own;
        const double value = above_threshold(&reader->options, own ? own->value : 1);
        lacking += key >= 0 && !own;
        if (own)
            TRY(check_value(reader, graph, own, value));
        TRY(add_pair(reader, graph->ends.data[2 * edge], graph->ends.data[2 * edge + 1],
                     key < 0 ? NULL : &value));
    }
    if (lacking && !isnan(reader->options.threshold))
        warn(reader, "%" PRId64 " edges lack the attribute, and have the value 1", lacking);
    return CCLP_OK;
}

Status attributed_finish(Reader *reader, Attributed *graph, Status status) {
    if (status == CCLP_OK)
        status = list_vertices(reader, graph);
    if (status == CCLP_OK)
        status = list_edges(reader, graph);
    names_free(&graph->ids);
    names_free(&graph->labels);
    names_free(&graph->keys);
    VECTOR_FREE(graph->label_of);
    VECTOR_FREE(graph->ends);
    VECTOR_FREE(graph->attributes);
    return status;
}
