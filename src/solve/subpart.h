/* A graph that a method has made out of a part. It is a part in its own right, with a schedule of
 * its own. */
#pragma once

#include "solve/part.h"

typedef struct {
    Graph graph;
    Part part;
} Subpart;

/* The caller has built the graph, and may have set `wants_dual`. Its vertex u starts with the label
 * `labels[u]`, which is below its number of vertices. Always call subpart_free(), and do not move
 * the subpart in between. */
Status subpart_start(Context *context, Subpart *subpart, const Part *whole, const int32_t *labels,
                     MethodSet allowed);
/* Takes turns until it has spent `budget` more, or is exhausted. */
Status subpart_work(Context *context, Subpart *subpart, int64_t budget);
void subpart_free(Subpart *subpart);
