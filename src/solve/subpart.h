/* A graph that a method has made out of a part. It is a part in its own right, with a schedule of
 * its own. */
#pragma once

#include "solve/part.h"

/* The schedule calls the methods, so those that need one of their own are handed it. */
typedef struct {
    Status (*take_turn)(Context *context, Part *part);
    void (*stop)(Part *part), (*free)(Part *part);
} Schedule;

typedef struct {
    Graph graph;
    Part part;
    const Schedule *schedule; /* NULL until it has started */
} Subpart;

/* The caller has built the graph, and may have set `wants_dual`. Its vertex u starts with the label
 * `labels[u]`, which is below its number of vertices. Always call subpart_free(), and do not move
 * the subpart in between. */
Status subpart_start(Context *context, Subpart *subpart, const Schedule *schedule,
                     const Part *whole, const int32_t *labels, MethodSet allowed);
/* Takes turns until it has spent `budget` more, or is exhausted. */
Status subpart_work(Context *context, Subpart *subpart, int64_t budget);
void subpart_free(Subpart *subpart);
