/* The edge table that Cytoscape exports, where one cell holds "SOURCE (RELATION) TARGET". */
#include "io/graph/attributed.h"
#include "io/graph/relations.h"
#include "io/table/column_titles.h"

#define NAME_TITLES "sharedname name"
enum { TELLING_ROWS = 4 };

typedef struct {
    Span source, relation, target;
} Edge;

static bool split_edge(Span cell, Edge *edge) {
    const char *end = cell.text + cell.length, *close = NULL, *open = NULL;
    for (const char *at = cell.text; at + 2 < end && !close; at++) {
        if (at[0] == ' ' && at[1] == '(')
            open = at;
        close = open && at[0] == ')' && at[1] == ' ' && at[2] != '(' ? at : NULL;
    }
    if (close)
        *edge = (Edge){{cell.text, (size_t)(open - cell.text)},
                       {open + 2, (size_t)(close - open - 2)},
                       {close + 2, (size_t)(end - close - 2)}};
    return close;
}

Match match_cytoscape(const Reader *reader) {
    Text text = reader->text;
    Dialect dialect = reader->dialect;
    Row header, row;
    skip_to_header(&text, dialect, NAME_TITLES);
    if (!next_row(&text, &dialect, &header) || find_paired_titles(&header, (int[2]){0}))
        return (Match) false;
    /* One spoilt cell must not turn it into a list of other pairs. */
    for (int rows = 0; rows < TELLING_ROWS && next_row(&text, &dialect, &row); rows++)
        if (split_edge(row_text(&row, find_title(&header, NAME_TITLES)), &(Edge){0}))
            return (Match) true;
    return (Match) false;
}

static Status read_row(Reader *reader, Attributed *graph, const Row *header, const Row *row) {
    Edge edge;
    bool is_wanted = true;
    if (!split_edge(row_text(row, find_title(header, NAME_TITLES)), &edge))
        return bad_line(&reader->text, "expected 'SOURCE (RELATION) TARGET' in the column 'name'");
    TRY(meet_relation(reader, edge.relation, &is_wanted));
    for (int column = 0; is_wanted && column < MIN(header->extent, MAX_CELLS); column++)
        if (!is_title(row_text(header, column),
                      "suid selected interaction sharedinteraction " NAME_TITLES))
            TRY(attributed_value(reader, graph, row_text(header, column), row_text(row, column)));
    TRY(attributed_node(reader, graph, edge.source, span_of("")));
    return is_wanted ? attributed_edge(reader, graph, edge.source, edge.target)
                     : attributed_node(reader, graph, edge.target, span_of(""));
}

Status read_cytoscape(Reader *reader) {
    Attributed graph = {0};
    Row header = {0};
    Status status = CCLP_OK;
    skip_to_header(&reader->text, reader->dialect, NAME_TITLES);
    (void)next_row(&reader->text, &reader->dialect, &header);
    for (Row row; status == CCLP_OK && next_row(&reader->text, &reader->dialect, &row);)
        status = read_row(reader, &graph, &header, &row);
    return attributed_finish(reader, &graph, status);
}
