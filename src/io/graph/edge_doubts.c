/* Catches text that passes for an edge list, but most likely means another graph. None of this
 * applies once the user or the file has named the format or the columns. */
#include "io/graph/edge_doubts.h"

#include "io/graph/listing.h"
#include "io/input.h"
#include "io/numbers.h"

enum { ROWS_TO_SEE_A_COUNT = 8 };

Status refuse_other_formats(Text text) {
    static const char *const OPENINGS[][2] = {{"<?xml", "XML"},
                                              {"<graphml", "GraphML"},
                                              {"<gexf", "GEXF"},
                                              {"<!doctype", "a web page"},
                                              {"*vertices ", "Pajek"},
                                              {"*network ", "Pajek"},
                                              {"graph [", "GML"},
                                              {"creator \"", "GML"},
                                              {"{\"", "JSON"},
                                              {"[[", "JSON"},
                                              {"[{", "JSON"},
                                              {"nodedef>", "GDF"},
                                              {"leda.graph", "LEDA"},
                                              {">>graph6<<", "graph6"},
                                              {"/* created by igraph", "DOT"},
                                              {"dl n=", "UCINET DL"},
                                              {"dl n =", "UCINET DL"},
                                              {"version https:", "a Git LFS pointer"}};
    Span line;
    if (!next_data_line(&text, "#%", &line))
        return CCLP_OK;
    const char *name = span_is_among(line, "{ [") ? "JSON" : NULL;
    if (span_has(line, "{") && (span_starts(line, "graph ") || span_starts(line, "digraph ") ||
                                span_starts(line, "strict ")))
        name = "DOT";
    /* Nothing in the content of these two tells them from an edge list. */
    name = has_extension(text.name, "lgl") ? "LGL" : has_extension(text.name, "tgf") ? "TGF" : name;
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

static bool is_joiner(Span text) {
    return span_is_among(text, "- -- -> --> <- <-> <--> => + pp pd \xE2\x86\x92 \xE2\x80\x93");
}

static bool is_edge_mark(Span text) {
    return span_is_among(text, "e edge");
}

static bool opens_bracket(Span text) {
    return (span_starts(text, "(") && !span_has(text, ")")) ||
           (span_starts(text, "[") && !span_has(text, "]"));
}

static bool is_quantity(Span text) {
    return is_date(text) || is_numeric(text);
}

static bool is_fraction_or_date(Span text) {
    double number = 0;
    return is_date(text) ||
           (parse_number(&(Decimals){0}, 1, text, &number) && number != floor(number));
}

static int count_cells(const Sample *body, int column, bool (*is_of_kind)(Span)) {
    int count = 0;
    for (int i = 0; i < body->count; i++)
        count += is_of_kind(row_text(&body->rows[i], column));
    return count;
}

static bool all_cells(const Sample *body, int column, bool (*is_of_kind)(Span)) {
    return count_cells(body, column, is_of_kind) == body->count;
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

/* Row numbers, before two columns of whole numbers. In a path the second column counts too. */
static bool starts_with_index(const Sample *body, int column) {
    int64_t first = 0, number = 0, steps = 0, signs = 0;
    if (body->count < ROWS_TO_SEE_A_COUNT || !parse_integer(row_text(body->rows, column), &first) ||
        first < 0 || first > 1)
        return false;
    for (int i = 0; i < body->count; i++) {
        const Row *row = &body->rows[i];
        if (!parse_integer(row_text(row, column), &number) || number != first + i ||
            !parse_integer(row_text(row, column + 1), &number))
            return false;
        steps += number == first + i + 1;
        signs += span_is_among(row_text(row, column + 2), "1 -1");
    }
    return steps < body->count - 1 && signs < body->count;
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

/* Of three columns from `u` on, one of the first two that holds no vertices; otherwise -1. */
static int find_odd_column(const Sample *body, int u) {
    if (all_cells(body, u + 1, is_joiner))
        return u + 1;
    for (int odd = u; odd < u + 2 && all_cells(body, u + 2, is_whole); odd++)
        if (all_cells(body, odd == u ? u + 1 : u, is_whole) &&
            ((odd == u && all_cells(body, odd, is_edge_mark)) ||
             (all_cells(body, odd, is_quantity) &&
              count_cells(body, odd, is_fraction_or_date) > MAX(body->count / 2, 1))))
            return odd;
    return -1;
}

static Status doubt_three_columns(Reader *reader, const Sample *body, int u) {
    const int odd = find_odd_column(body, u);
    if (odd >= 0)
        return bad_line(
            &body->before[1],
            "column %d, with '%.*s', does not seem to hold vertices; name their columns "
            "and then any value's, as in --columns %d,%d",
            odd + 1, SPAN_FORMAT(row_text(body->rows, odd)), u + 1 + (odd == u), u + 3);
    if (all_cells(body, u + 2, is_whole) && starts_with_index(body, u))
        warn(reader, "column %d counts the rows; if it is an index, give --columns %d,%d", u + 1,
             u + 2, u + 3);
    else if (span_is(body->rows->line, "0,1,2") && reader->options.header == HEADER_AUTO)
        warn(reader, "'0,1,2' is read as an edge; if it numbers the columns, give --header yes");
    return CCLP_OK;
}

Status doubt_layout(Reader *reader, const Sample *body, const Layout *layout) {
    if (!reader->is_detected || !body->count)
        return CCLP_OK;
    const int u = layout->column[0], value = layout->column[2];
    if (all_cells(body, u, opens_bracket) && span_has(body->rows->line, ")]"))
        return bad_line(&body->before[1],
                        "'%.*s' looks like a tuple; remove the brackets, or give --format edges if "
                        "they belong to the names",
                        SPAN_FORMAT(body->rows->line));
    if (value < 0)
        warn_of_mixed_separators(reader, body);
    return value == u + 2 ? doubt_three_columns(reader, body, u) : CCLP_OK;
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
