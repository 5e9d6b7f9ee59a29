#include "io/graph/attributed.h"

#include "io/graph/column_choice.h"
#include "io/graph/listing.h"
#include "io/table/numbers.h"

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
    char decimal[REAL_TEXT_SIZE];
    if (parse_hexadecimal(value, &attribute.value))
        value = span_of(format_real(attribute.value, decimal));
    if (!parse_number(&(Decimals){DECIMAL_POINT}, 1, value, &attribute.value))
        attribute.value = sign_of_word(value);
    attribute.is_text = isnan(attribute.value) && !is_absent(value);
    if (attribute.key >= MAX_KEYS)
        return bad_line(&reader->text, "the edges have more than %d attributes", MAX_KEYS);
    TRY(check_memory(reader->text.context, attribute.key >= 0 &&
                                               VECTOR_PUSH(graph->attributes, attribute) &&
                                               ((size_t)attribute.key < graph->columns.size ||
                                                VECTOR_PUSH(graph->columns, (Column){0}))));
    add_to_column(&graph->columns.data[attribute.key], value);
    return CCLP_OK;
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

/* The attributes are judged as a table's columns are. */
static Status choose_key(Reader *reader, Attributed *graph, int32_t *key) {
    const Profile profile = {graph->columns.data, (int)graph->columns.size, .has_titles = true,
                             .are_attributes = true};
    for (int i = 0; i < profile.width; i++) {
        profile.columns[i].title = names_get(&graph->keys, i);
        profile.columns[i].role = role_of_title(profile.columns[i].title);
        finish_column(&profile.columns[i]);
    }
    int column[3] = {-1, -1, -1};
    reader->text.line = graph->attributes.size ? graph->attributes.data[0].line : 1;
    TRY(choose_values(reader, &profile, column));
    *key = column[2];
    if (*key < 0)
        return CCLP_OK;
    take_value_title(reader, names_get(&graph->keys, *key));
    remark(reader, "values are the attribute '%.*s'", SPAN_FORMAT(names_get(&graph->keys, *key)));
    return CCLP_OK;
}

/* An edge with no weight has 1, as in the programs that write these, but one with no score has
 * none. */
static Status list_edges(Reader *reader, Attributed *graph) {
    int32_t key = -1;
    TRY(choose_key(reader, graph, &key));
    const Attribute lacking = {.line = reader->text.line,
                               .value = has_threshold(&reader->options) ? NAN : 1};
    for (size_t edge = 0, next = 0; edge < graph->ends.size / 2; edge++) {
        const Attribute *own = &lacking;
        for (; next < graph->attributes.size && graph->attributes.data[next].edge == (int64_t)edge;
             next++)
            if (graph->attributes.data[next].key == key)
                own = &graph->attributes.data[next];
        reader->text.line = own->line;
        if (own->is_text)
            return bad_line(&reader->text,
                            "an edge's '%.*s' is no number; --values none ignores it",
                            SPAN_FORMAT(names_get(&graph->keys, key)));
        if (key >= 0)
            TRY(check_value(reader, own->value));
        TRY(add_pair(reader, graph->ends.data[2 * edge], graph->ends.data[2 * edge + 1],
                     key < 0 ? NULL : &own->value));
    }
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
    VECTOR_FREE(graph->columns);
    return status;
}
