/* METIS: "VERTICES EDGES [FLAGS [CONSTRAINTS]]", then a line of neighbours for each vertex. */
#include "base/random.h"
#include "io/graph/listing.h"
#include "io/input.h"
#include "io/table/numbers.h"

#include <string.h>

typedef struct {
    int64_t vertices, edges, leading; /* the last counts a line's numbers before its neighbours */
    bool has_weights;
} Header;

static Status read_header(Text *text, Header *header) {
    Span line;
    int64_t flags = 0, constraints = 1;
    if (!next_data_line(text, "%", &line) || !next_integer(&line, &header->vertices) ||
        !next_integer(&line, &header->edges) || (line.length && !next_integer(&line, &flags)) ||
        (line.length && !next_integer(&line, &constraints)) || line.length || flags < 0 ||
        flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1 || constraints < 0 ||
        constraints > 1000)
        return bad_line(text, "expected the METIS header 'VERTICES EDGES [FLAGS]'");
    header->leading = flags / 100 + flags / 10 % 10 * MAX(constraints, 1);
    header->has_weights = flags % 10;
    return CCLP_OK;
}

typedef struct {
    int64_t arcs;
    uint64_t balance; /* hashes of the arcs, which cancel those of their reverses */
} Tally;

static Status read_neighbours(Reader *reader, const Header *header, Span line, int32_t u,
                              Tally *tally) {
    const Text *text = &reader->text;
    Span word;
    for (int64_t i = 0; i < header->leading; i++)
        if (!next_word(&line, &word))
            return bad_line(text, "METIS vertex %d lacks its weights", u + 1);
    while (next_word(&line, &word)) {
        int64_t v = 0;
        double value = 1;
        if (!parse_integer(word, &v) || v < 1 || v > header->vertices)
            return bad_line(text, "the METIS neighbour '%.*s' is out of the range 1 to %" PRId64,
                            SPAN_FORMAT(word), header->vertices);
        if (header->has_weights && !next_word(&line, &word))
            return bad_line(text, "the METIS neighbour %" PRId64 " lacks its weight", v);
        if (header->has_weights)
            TRY(read_value(reader, word, &value));
        v--;
        uint64_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        const uint64_t hash =
            scramble(scramble((uint64_t)MIN(u, v) << 32 | (uint64_t)MAX(u, v)) ^ bits);
        tally->balance += u < v ? hash : u > v ? -hash : 0;
        tally->arcs += u != v;
        if (tally->arcs > 2 * header->edges)
            return check_edge_count(text, header->edges + 1, header->edges);
        if (u <= v)
            TRY(add_pair(reader, u, (int32_t)v, header->has_weights ? &value : NULL));
    }
    return CCLP_OK;
}

Status read_metis(Reader *reader) {
    Text *text = &reader->text;
    Header header = {0};
    Tally tally = {0};
    TRY(read_header(text, &header));
    TRY(set_size(reader, header.vertices, header.edges));
    int32_t u = 0;
    for (Span line; next_raw_line(text, &line);) {
        line = span_trim(line);
        if (span_starts(line, "%") || (u == header.vertices && !line.length))
            continue;
        if (u == header.vertices)
            return bad_line(
                text,
                "more lines than the %d vertices of the METIS header; a blank line is a vertex too",
                u);
        TRY(read_neighbours(reader, &header, line, u++, &tally));
    }
    /* Editors drop the blank lines of the last vertices, so the edges alone are counted. */
    if (tally.arcs != 2 * header.edges &&
        tally.arcs != 2 * (header.edges - reader->listing.input.loops))
        return bad_line(text,
                        "the METIS header has %" PRId64 " edges, but the lines list %" PRId64
                        " neighbours and not twice that",
                        header.edges, tally.arcs);
    if (tally.balance)
        return bad_line(text, "some METIS edge is not listed alike at both of its ends");
    if (header.leading)
        remark(reader, "vertex weights are ignored");
    return CCLP_OK;
}

Match match_metis(const Reader *reader) {
    Reader trial = *reader;
    Header header = {0};
    if (read_header(&trial.text, &header) != CCLP_OK)
        return MATCH_NO;
    uint64_t widths = 0;
    Dialect dialect = {' ', "%"};
    Row row;
    for (int rows = 0; rows < SAMPLE_ROWS && next_row(&trial.text, &dialect, &row); rows++) {
        widths |= (uint64_t)1 << MIN(row.count, 63);
        for (int i = 0; i < MIN(row.count, MAX_CELLS); i++)
            if (!is_numeric(row_text(&row, i)))
                return MATCH_NO;
    }
    const bool is_named = has_extension(reader->text.name, "graph metis chaco"),
               could_be_edges = widths == 1 << 2 || widths == 1 << 3;
    if (__builtin_popcountll(widths) > 2 || (is_named && !could_be_edges))
        return MATCH_YES;
    if (!widths)
        return MATCH_NO;
    trial = *reader;
    const Status status = read_metis(&trial);
    listing_free(&trial.listing);
    if (status == CCLP_ERROR_RESOURCE)
        return MATCH_OUT_OF_MEMORY;
    /* The triangle is the same graph either way. */
    if (status != CCLP_OK ||
        (!is_named && could_be_edges && (trial.listing.input.loops || header.vertices <= 3)))
        return MATCH_NO;
    return could_be_edges && !is_named ? MATCH_AMBIGUOUS : MATCH_YES;
}
