/* Files that hold several relations on one set of vertices, such as "helps" and "avoids". */
#pragma once

#include "io/graph/graph_formats.h"

bool wants_all_relations(const Options *options);
/* Records the relation of some edges, and says whether they are wanted. */
Status meet_relation(Reader *reader, Span name, bool *is_wanted);
/* After the last edge: fails if the wanted relation was not met, or if none of several was chosen.
 */
Status check_relations(Reader *reader);
/* As 'a', 'b', 'c', cut short where there are many. Returns `text`. */
enum { NAME_LIST_SIZE = 200 };
const char *list_names(const Names *names, char text[NAME_LIST_SIZE]);
