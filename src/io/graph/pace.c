/* PACE and DIMACS: "p KIND VERTICES EDGES", then one edge a line; comments start with c. */
#include "io/graph/listing.h"

#define COMMENTS "cC#%"
#define PACE_KINDS "cep tw td tdp ds tww"
#define DIMACS_KINDS "edge edges col clq sp"

static bool read_kind(Text *text, Span *line, Span *kind) {
    return next_data_line(text, COMMENTS, line) && next_word(line, kind) && span_is(*kind, "p") &&
           next_word(line, kind);
}

static Match match_kinds(Text text, const char *kinds) {
    Span line, kind;
    int64_t number = 0;
    return read_kind(&text, &line, &kind) && span_is_among(kind, kinds) &&
                   (span_is_among(kind, "cep edge") ||
                    (next_integer(&line, &number) && line.length))
               ? MATCH_YES
               : MATCH_NO;
}

Match match_pace(const Reader *reader) {
    return match_kinds(reader->text, PACE_KINDS);
}

Match match_dimacs(const Reader *reader) {
    return match_kinds(reader->text, DIMACS_KINDS);
}

/* Takes a line of the plainest form, which nearly all are, without the general machinery. */
static bool scan_plain_edge(Text *text, int32_t n, int32_t *u, int32_t *v) {
    if (text->rest.length < 24)
        return false;
    const char *space = scan_number(text->rest.text, u), *end = scan_number(space + 1, v);
    end += *end == '\r';
    if (*space != ' ' || *end++ != '\n' || MIN(*u, *v) < 1 || MAX(*u, *v) > n)
        return false;
    text->rest = span_after(text->rest, (size_t)(end - text->rest.text));
    text->line++;
    return true;
}

/* The next edge's line, less its letter. */
static bool next_edge_line(Text *text, Span *line) {
    for (Span word; next_data_line(text, COMMENTS, line);) {
        Span rest = *line;
        if (!next_word(&rest, &word) || span_is(word, "n"))
            continue; /* a vertex's weight */
        if (span_is_among(word, "e a"))
            *line = rest;
        return true;
    }
    return false;
}

static bool first_edge_has_value(Text text) {
    Span line, word;
    int64_t words = 0;
    if (next_edge_line(&text, &line))
        while (next_word(&line, &word))
            words++;
    return words == 3;
}

Status read_pace(Reader *reader) {
    Text *text = &reader->text;
    Span line, kind;
    int64_t n = 0, promised = 0, seen = 0;
    if (!read_kind(text, &line, &kind) || !span_is_among(kind, PACE_KINDS " " DIMACS_KINDS) ||
        !next_integer(&line, &n) || !next_integer(&line, &promised) || line.length)
        return bad_line(text,
                        "expected the header 'p cep VERTICES EDGES' or 'p edge VERTICES EDGES'");
    TRY(set_size(reader, n, promised));
    const bool is_dimacs = span_is_among(kind, DIMACS_KINDS),
               has_values = is_dimacs && first_edge_has_value(*text);
    for (int32_t u = 0, v = 0; seen <= promised; seen++) {
        if (!has_values && scan_plain_edge(text, (int32_t)n, &u, &v))
            TRY(add_pair(reader, u - 1, v - 1, NULL));
        else if (next_edge_line(text, &line))
            TRY(read_numbered_pair(reader, line, 1, n, has_values));
        else
            break;
    }
    if (!is_dimacs || !seen || 2 * seen != promised)
        return check_edge_count(text, seen, promised);
    remark(reader, "the header counts each edge twice");
    return CCLP_OK;
}
