/* Tables whose ids need a second part: a side, or a source such as Splink's source_dataset_l. */
#pragma once

#include "io/graph/graph_formats.h"

/* Sets the layout's columns of sources, if it has any. */
void find_source_columns(Reader *reader, const Row *titles, Layout *layout);
/* The vertex at one end of a row. `source` counts only if the layout has columns of them. */
Status add_row_end(Reader *reader, const Layout *layout, int side, Span source, Span id,
                   int32_t *vertex);
/* Takes the sources off the names again, unless two vertices would then share one. */
Status shorten_names(Reader *reader);
