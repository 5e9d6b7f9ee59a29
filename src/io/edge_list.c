/* Edge lists: two names a line, and perhaps a number whose sign is the pair's. */
#include "io/graph_formats.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_FIELDS = 4 };

typedef struct {
    Span field[MAX_FIELDS];
    int count;
} Row;

static bool next_data_line(Text *text, Span *line) {
    while (next_line(text, line))
        if (line->text[0] != '#' && line->text[0] != '%')
            return true;
    return false;
}

static Row split_row(Span line, char separator) {
    Row row = {0};
    while (row.count < MAX_FIELDS && next_field(&line, separator, &row.field[row.count]))
        row.count++;
    return row;
}

static bool is_number(Span span) {
    double value = 0;
    return parse_real(span, &value);
}

static char find_separator(Span line) {
    for (const char *separator = "\t;,"; *separator; separator++)
        if (memchr(line.text, *separator, line.length))
            return *separator;
    return ' ';
}

static bool is_column_title(Span span) {
    static const char *const TITLES[] = {"source", "target", "from",    "to",     "src", "dst",
                                         "node1",  "node2",  "id1",     "id2",    "u",   "v",
                                         "node_1", "node_2", "vertex1", "vertex2"};
    for (size_t i = 0; i < COUNT_OF(TITLES); i++)
        if (span_is(span, TITLES[i]))
            return true;
    return false;
}

/* A header has words where the next row has numbers, or has the usual titles. */
static bool is_header(const Row *first, const Row *second) {
    if (first->count < 2 || is_number(first->field[0]) || is_number(first->field[1]))
        return false;
    if (first->count > 2 && is_number(first->field[2]))
        return false;
    return (is_column_title(first->field[0]) && is_column_title(first->field[1])) ||
           (is_number(second->field[0]) && is_number(second->field[1])) ||
           (first->field[2].length && is_number(second->field[2]));
}

/* Tells a first line "VERTICES EDGES" from an edge: it must count both exactly. */
static bool counts_the_rest(Text rest, const Row *first, char separator) {
    int64_t vertices = 0, promised = 0, rows = 0;
    if (first->count != 2 || !parse_integer(first->field[0], &vertices) ||
        !parse_integer(first->field[1], &promised) || promised < 1)
        return false;
    Span line;
    for (Text ahead = rest; rows <= promised && next_data_line(&ahead, &line);)
        rows++;
    if (rows != promised)
        return false;
    Names names = {0};
    while (next_data_line(&rest, &line)) {
        const Row row = split_row(line, separator);
        for (int i = 0; i < MIN(row.count, 2); i++)
            (void)names_add(&names, row.field[i]);
    }
    const bool counted = (int64_t)names.end.size == vertices;
    names_free(&names);
    return counted;
}

static Status read_row(Text *text, EdgeList *edges, const Row *row, int columns) {
    if (row->count < 2 || !row->field[0].length || !row->field[1].length)
        return bad_line(text, "expected two vertex names");
    if (row->count > 3)
        return bad_line(text, "more than three columns; an edge list has two names and a sign");
    if (row->count > columns)
        return bad_line(text, "three columns, but the first row has two");
    double sign = 1;
    if (columns == 3 && !row->field[2].length) {
        sign = 0;
        if (edges->empty_signs++ == 0)
            edges->first_empty_line = text->line;
    } else if (columns == 3 && !parse_real(row->field[2], &sign)) {
        return bad_line(text, "the sign '%.*s' is not a number", SPAN_FORMAT(row->field[2]));
    }
    int32_t ends[2];
    for (int i = 0; i < 2; i++) {
        if (memchr(row->field[i].text, '"', row->field[i].length))
            return bad_line(text, "a stray quote in the name '%.*s'", SPAN_FORMAT(row->field[i]));
        if ((ends[i] = names_add(&edges->names, row->field[i])) < 0)
            return out_of_memory(text->context);
        if (ends[i] >= MAX_VERTICES)
            return bad_line(text, "more than %d vertices", MAX_VERTICES);
    }
    return add_pair(text, edges, ends[0], ends[1], sign > 0);
}

Status read_edge_list(Text *text, EdgeList *edges) {
    Span line, second_line = span_of("");
    if (!next_data_line(text, &line))
        return CCLP_OK;
    const char separator = find_separator(line);
    Text ahead = *text;
    (void)next_data_line(&ahead, &second_line);
    const Row first = split_row(line, separator), second = split_row(second_line, separator);
    int columns = MIN(first.count, 3);
    if (text->context->options.format == FORMAT_AUTO && counts_the_rest(*text, &first, separator)) {
        note(text->context,
             "%s:%" PRId64 ": read as the counts of vertices and edges; "
             "--format edges reads it as an edge",
             text->name, text->line);
        columns = MIN(second.count, 3);
    } else if (is_header(&first, &second)) {
        if (is_column_title(first.field[2]))
            return bad_line(text, "'%.*s' is the third column; the two vertices must come first",
                            SPAN_FORMAT(first.field[2]));
        edges->skipped_header = true;
    } else {
        TRY(read_row(text, edges, &first, columns));
    }
    while (next_data_line(text, &line)) {
        const Row row = split_row(line, separator);
        if (!row.field[0].length && !row.field[1].length && !row.field[2].length)
            continue; /* a spreadsheet's empty row */
        if (separator == ' ' && columns == 3 && row.count == 2)
            return bad_line(text, "two columns, but the first row has three");
        TRY(read_row(text, edges, &row, columns));
    }
    edges->has_signs = columns == 3;
    edges->vertices = (int32_t)edges->names.end.size;
    return CCLP_OK;
}
