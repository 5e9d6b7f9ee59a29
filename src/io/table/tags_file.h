/* Files that give some records a tag each: a source, a true entity or an earlier cluster. Unlike a
 * file of labels, one may leave out vertices of the graph, and list records that are not in it. */
#pragma once

#include "io/table/record_columns.h"
#include "model/agreement.h"

/* Always call tags_free(). */
Status read_tags_file(Context *context, const Instance *graph, const char *path, TagKind kind,
                      Tags *tags);
/* Adds the records of the first column, or of the one that is titled as vertices. */
Status read_vertex_list(Context *context, const char *path, Names *vertices);
