/* Signs that an edge list is being misread. */
#pragma once

#include "io/graph/graph_formats.h"

Status refuse_other_formats(Text text);
/* The first looks at rows that have no titles; the second at the names, once all of `text` is read.
 */
Status doubt_rows(Reader *reader, const Sample *body, const Layout *layout);
Status doubt_names(const Reader *reader, Text text);
/* Among names that are otherwise numbers, one such as "2;". Empty if there is none. */
Span find_doubtful_name(const Names *names);
