/* What the graph readers share. */
#pragma once

#include "io/file.h"
#include "model/instance.h"

typedef struct {
    int32_t vertices;
    Names names;
    IntVector plus, minus; /* two endpoints for each pair */
    int64_t loops, empty_signs, first_empty_line;
    bool has_signs, skipped_header;
} EdgeList;

Status add_pair(Text *text, EdgeList *edges, int32_t u, int32_t v, bool plus);
Status read_pace(Text *text, EdgeList *edges);
Status read_edge_list(Text *text, EdgeList *edges);

/* Writes a vertex's name, in quotes if it would not read back otherwise, and then `after`. */
void output_vertex(OutputFile *file, const Instance *instance, int32_t vertex, char after);
/* Looks up a name that a file uses. */
Status known_vertex(const Text *text, const Instance *instance, Span name, int32_t *vertex);
