/* Catches text that passes for an edge list, but most likely means another graph. None of this
 * applies once the user or the file has named the format or the columns. */
#include "io/graph/edge_doubts.h"

#include "io/graph/listing.h"
#include "io/input.h"
#include "io/numbers.h"

Status refuse_other_formats(Text text) {
    static const char *const OPENINGS[][2] = {{"<?xml", "XML"},

                                              {"<gexf", "GEXF"},
                                              {"<!doctype", "a web page"},

                                              {"[[", "JSON"},
                                              {"[{", "JSON"},
                                              {"nodedef>", "GDF"},
                                              {"leda.graph", "LEDA"},
                                              {">>graph6<<", "graph6"},
                                              {"/* created by igraph", "DOT"},
                                              {"version https:", "a Git LFS pointer"}};
    Span line;
    if (!next_data_line(&text, "#%", &line))
        return CCLP_OK;
    const char *name = span_is(line, "[") ? "JSON" : NULL;
    if (span_has(line, "{") && (span_starts(line, "graph ") || span_starts(line, "digraph ") ||
                                span_starts(line, "strict ")))
        name = "DOT";
    /* Nothing in the content of this one tells it from an edge list. */
    name = has_extension(text.name, "tgf") ? "TGF" : name;
    for (size_t i = 0; i < COUNT_OF(OPENINGS); i++)
        if (span_starts(line, OPENINGS[i][0]))
            name = OPENINGS[i][1];
    return name ? bad_line(&text,
                           "this looks like %s, which is not supported; export an edge list, or "
                           "give --format edges if it is one",
                           name)
                : CCLP_OK;
}

static bool is_whole(Span text) {
    return parse_integer(text, &(int64_t){0});
}

static bool opens_bracket(Span text) {
    return (span_starts(text, "(") && !span_has(text, ")")) ||
           (span_starts(text, "[") && !span_has(text, "]"));
}

/* Whether the row would be two words and a number, if any separator could follow any word. */
static bool could_hide_value(const Row *row) {
    Span word = {row->line.text, 0};
    int words = 0;
    for (size_t at = 0; at < row->line.length; at++) {
        const char *c = row->line.text + at;
        if (strchr(" \t,;|", *c))
            continue;
        const bool starts_word = !words || c > word.text + word.length;
        word = starts_word ? (Span){c, 1} : (Span){word.text, word.length + 1};
        words += starts_word;
    }
    return words == 3 && is_numeric(word);
}

static void warn_of_mixed_separators(Reader *reader, const Sample *body) {
    for (int i = 0; i < body->count; i++)
        if (body->rows[i].extent != 2 || !could_hide_value(&body->rows[i]))
            return;
    warn(reader,
         "rows such as '%.*s' are read as two names; if they are two names and a value, use "
         "one separator throughout",
         SPAN_FORMAT(body->rows->line));
}

Status doubt_rows(Reader *reader, const Sample *body, const Layout *layout) {
    if (!reader->is_detected || !body->count)
        return CCLP_OK;
    bool are_tuples = span_has(body->rows->line, ")]");
    for (int i = 0; i < body->count; i++)
        are_tuples &= opens_bracket(row_text(&body->rows[i], layout->column[0]));
    if (are_tuples)
        return bad_line(&body->before[1],
                        "'%.*s' looks like a tuple; remove the brackets, or give --format edges if "
                        "they belong to the names",
                        SPAN_FORMAT(body->rows->line));
    if (layout->column[2] < 0)
        warn_of_mixed_separators(reader, body);
    if (span_is(body->rows->line, "0,1,2") && reader->options.header == HEADER_AUTO)
        warn(reader, "'0,1,2' is read as an edge; if it numbers the columns, give --header yes");
    return CCLP_OK;
}

/* Such as "2;", "1:", "2 3" or "2 # a remark". */
static bool is_number_with_litter(Span name) {
    size_t digits = 0;
    while (digits < name.length && is_digit(name.text[digits]))
        digits++;
    const Span rest = span_after(name, digits);
    if (!digits || !rest.length || !strchr(" \t,;:", rest.text[0]) ||
        (rest.text[0] == ':' && rest.length > 1 && rest.text[1] != ' ') ||
        parse_number(&(Decimals){DECIMAL_POINT}, 1, name, &(double){0}))
        return false;
    size_t at = 0;
    while (at < rest.length && strchr("0123456789 \t,;:.+-", rest.text[at]))
        at++;
    return at == rest.length || rest.text[at] == '#' ||
           (rest.text[at] == '%' && at + 1 < rest.length);
}

Span find_doubtful_name(const Names *names) {
    Span odd = {0};
    bool has_whole = false;
    for (int32_t u = 0; u < (int32_t)names->end.size; u++) {
        const Span name = names_get(names, u);
        if (is_whole(name))
            has_whole = true;
        else if (!is_number_with_litter(name))
            return (Span){0};
        else if (!odd.length)
            odd = name;
    }
    return has_whole ? odd : (Span){0};
}

Status doubt_names(const Reader *reader, Text text) {
    const Span odd = reader->is_detected ? find_doubtful_name(&reader->listing.names) : (Span){0};
    if (!odd.length)
        return CCLP_OK;
    Dialect dialect = reader->dialect;
    for (Row row; next_row(&text, &dialect, &row);)
        for (int column = 0; column < MIN(row.extent, MAX_CELLS); column++)
            if (spans_equal(cell_text(row.cell[column]), odd))
                return bad_line(&text,
                                "the vertices are numbers, but '%.*s' is none; leave one pair and "
                                "one kind of separator in a row, or give --format edges if it is a "
                                "name",
                                SPAN_FORMAT(odd));
    return CCLP_OK;
}
