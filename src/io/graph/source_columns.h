/* Tables that give each record's source beside its id, as Splink's source_dataset_l and _r do. */
#pragma once

#include "io/graph/graph_formats.h"

/* Sets the layout's columns of sources, or -1. */
void find_source_columns(Reader *reader, const Row *titles, Layout *layout);
/* The vertex SOURCE:ID at one end of a row. */
Status add_sourced_vertex(Reader *reader, const Layout *layout, const Row *row, int side,
                          int32_t *vertex);
/* Takes the sources off the names again, unless two vertices would then share one. */
Status shorten_names(Reader *reader);
