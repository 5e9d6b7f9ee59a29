/* An order of the vertices in which neighbours lie close together.
 *
 * Each vertex joins the neighbour that it is most tied to for that neighbour's degree, the groups
 * are contracted, and this repeats. Listing the nested groups one after the other keeps each
 * community in one range, much as Rabbit Order does (Arai and others, 2016). A level costs O(m),
 * and at least halves the vertices that have a neighbour. */
#pragma once

#include "model/graph.h"

/* `place` receives each vertex's position. False if out of memory. */
bool order_for_locality(const Graph *graph, int32_t *place);
