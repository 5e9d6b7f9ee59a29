/* The columns of a table that gives records a tag each, by their titles and the graph's names. */
#pragma once

#include "io/table/rows.h"

typedef enum { TAG_CLUSTER, TAG_TRUTH, TAG_SOURCE, TAG_NONE } TagKind;

typedef struct {
    int record, tag; /* the former is -1 where rows stand in the vertices' order */
    int source;      /* of the record, or -1 */
    int64_t width;
    bool has_header;
} RecordColumns;

/* Whether the row's titles name records or tags, and are no vertices themselves. */
bool is_record_header(const Instance *graph, const Row *row);
/* `below` is the text after the header. */
Status find_record_columns(Text below, Dialect dialect, const Instance *graph, const Row *header,
                           TagKind kind, RecordColumns *columns);
/* Refuses a table of `columns` columns that the option "output" would replace by less. */
Status check_replacement(const Text *text, int64_t columns);
