/* What the graph readers share. docs/graphs.md gives the formats and the policies. */
#pragma once

#include "io/table/rows.h"
#include "model/reading.h"

#include <endian.h>
#include <inttypes.h>
#include <string.h>

/* A comment by which a written graph says how it is to be read, as in "# cclp-graph weighted=1". */
#define GRAPH_DIRECTIVE "cclp-graph"

/* The pairs that a file lists, and what was noticed on the way. */
typedef struct {
    Input input;
    Names names; /* empty if the vertices are numbered */
    Names relations, sources;
    IntVector source_of; /* each vertex's, if the table has columns of them */
    bool has_source_in_names, counts_from_zero;
    int32_t id_columns[2];
    int64_t empty_values, first_empty_line;
    Decimals decimals;
    const char *distance_sign; /* what suggests that the values are distances, or NULL */
    char remarks[600];
} Listing;

typedef struct {
    Text text, top;          /* what is left, and all of it */
    const cclp_table *table; /* of which the text is a sample, or NULL */
    Options options;         /* the context's, and those that the file implies */
    Dialect dialect;
    Listing listing;
    bool is_detected; /* the format, which neither the user nor the file has named */
} Reader;

static inline bool has_threshold(const Options *options) {
    return !isnan(options->threshold) || options->thresholds;
}

static inline bool ignores_values(const Options *options) {
    return options->values && strcmp(options->values, "none") == 0;
}

/* Reads up to 8 digits with no leading zero, and returns their end; `at` if there are none. Eight
 * bytes must be readable. They are handled as one word, since a loop's end is mispredicted. */
static inline const char *scan_number(const char *at, int32_t *value) {
    const uint64_t ones = 0x0101010101010101U;
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    word = le64toh(word) ^ '0' * ones;
    const uint64_t others = (word | (word + 6 * ones)) & 0xF0 * ones;
    const int digits = others ? __builtin_ctzll(others) / 8 : 8;
    word = digits ? word << (64 - 8 * digits) : 0;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFU;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFU;
    *value = (int32_t)((word * 10000 + (word >> 32)) & INT32_MAX);
    return *at == '0' && digits > 1 ? at : at + digits;
}

typedef enum { MATCH_NO, MATCH_YES, MATCH_AMBIGUOUS, MATCH_OUT_OF_MEMORY } Match;

/* Each test may assume that those before it in graph_file.c said no. An ambiguous file would also
 * pass for an edge list. */
Match match_pace(const Reader *reader);
Match match_pajek(const Reader *reader);
Match match_gml(const Reader *reader);
Match match_graphml(const Reader *reader);
Match match_node_link(const Reader *reader);
Match match_ucinet(const Reader *reader);
Match match_adjacency_list(const Reader *reader);
Match match_sif(const Reader *reader);
Match match_lgl(const Reader *reader);
Match match_cytoscape(const Reader *reader);
Match match_dimacs(const Reader *reader);
Match match_matrix_market(const Reader *reader);
Match match_multicut(const Reader *reader);
Match match_cplib(const Reader *reader);
Match match_metis(const Reader *reader);
Match match_matrix(const Reader *reader);

Status read_pace(Reader *reader); /* and DIMACS */
Status read_pajek(Reader *reader);
Status read_gml(Reader *reader);
Status read_graphml(Reader *reader);
Status read_node_link(Reader *reader);
Status read_ucinet(Reader *reader);
Status read_neighbour_lists(Reader *reader); /* adjacency lists and SIF */
Status read_lgl(Reader *reader);
Status read_cytoscape(Reader *reader);
Status read_matrix_market(Reader *reader);
Status read_multicut(Reader *reader);
Status read_cplib(Reader *reader);
Status read_metis(Reader *reader);
Status read_matrix(Reader *reader);
Status read_edge_list(Reader *reader);

/* The vertices of a table in memory that numbers them. */
Status read_typed_vertices(Reader *reader);

/* Which cells of an edge list's rows matter. */
typedef struct {
    int column[3];        /* the two vertices, and the value or -1 */
    int source_column[2]; /* of the two vertices, or -1 */
    int64_t width;        /* that a row may have; 0 for any */
    bool has_header, suggests_two_tables;
    Row top; /* the header, or else the first row */
} Layout;

/* These move past any title and header, and then past the rows. */
Status find_layout(Reader *reader, Layout *layout);
Status read_edge_rows(Reader *reader, const Layout *layout, int64_t *rows);
Status read_typed_rows(Reader *reader, const Layout *layout);

enum { PROFILE_ROWS = 2 * SAMPLE_ROWS };

/* The first rows of an edge list, and then some from all through it. */
typedef struct {
    Row *rows;
    Text *before; /* each of the leading rows, and the end of the last */
    int leading, count;
} Sample;
