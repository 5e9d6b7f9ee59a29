/* Gives the methods of methods.h their turns on a part. */
#pragma once

#include "solve/part.h"

/* A round has two turns, so that every part is searched before any is bounded. */
typedef enum { TURN_SEARCH, TURN_BOUND } Turn;

/* The caller has set the graph, the back end, any rule and the labels, which are then improved in
 * place. Finds the first bound. Always call part_free(). */
Status part_start(Context *context, Part *part);
/* Takes the bound of an LP that has been resumed, before it has had a turn. */
Status part_take_resumed_bound(Context *context, Part *part);
Status part_take_turn(Context *context, Part *part, Turn turn);
/* Frees what the methods hold. The clustering, the bound and its proof stay. */
void part_stop(Part *part);
/* Forgets all that rests on the weights, so that the part can start again on others. */
void part_reset(Part *part);
void part_free(Part *part);
