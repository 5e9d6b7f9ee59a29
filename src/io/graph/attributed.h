/* A graph whose nodes have ids and labels and whose edges have attributes, as GML and GraphML give
 * them. Only when all is read is it known what names the vertices, and which attribute is the
 * value. */
#pragma once

#include "io/graph/column_profile.h"

enum { MAX_NESTING = 32 };

typedef struct {
    int64_t edge, line;
    int32_t key;
    double value; /* NaN if it is absent or a text */
    bool is_text;
} Attribute;

typedef struct {
    Names ids, labels, keys;
    IntVector label_of; /* each id's; -1 if it has none */
    IntVector ends;     /* ids, two for each edge */
    VECTOR(Attribute) attributes;
    VECTOR(Column) columns; /* that describe each key's values */
} Attributed;

/* Each vertex is held by name, so a count of a few bytes must not call for gigabytes. */
Status check_held_vertices(Reader *reader, int64_t count);
/* `label` may be empty. */
Status attributed_node(Reader *reader, Attributed *graph, Span id, Span label);
/* An attribute of the edge that is added next. */
Status attributed_value(Reader *reader, Attributed *graph, Span key, Span value);
Status attributed_edge(Reader *reader, Attributed *graph, Span source, Span target);
/* Lists the graph if `status` is CCLP_OK, and frees it. */
Status attributed_finish(Reader *reader, Attributed *graph, Status status);
