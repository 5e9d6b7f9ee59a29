/* Searches a hard region of a part as a graph of its own. */
#pragma once

#include "solve/methods.h"

/* The region is whole clusters of the part's labels, which never get worse. While work is left, it
 * grows along the LP's columns and is searched again, until it would be much of the graph. Adds its
 * work to the turn's. */
Status search_region(Context *context, Part *part, bool *is_inside, int64_t work, Turn *turn);
