/* Gives the methods of methods.h their turns on a part. */
#pragma once

#include "solve/part.h"

/* A round has two turns, so that every part is searched before any is bounded. */
typedef enum { TURN_SEARCH, TURN_BOUND } Turn;

/* The caller has set the graph, the back end, any rule and the labels, which are then improved in
 * place. Finds the first bound. Always call part_free(). */
Status part_start(Context *context, Part *part);
Status part_take_turn(Context *context, Part *part, Turn turn);
void part_free(Part *part);
