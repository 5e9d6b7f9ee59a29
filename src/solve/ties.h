/* Settles a part whose reference has a rival: a clustering that is no better in truth, but wins by
 * the rounding. The clusterings are split into two cases, by a pair on which the two differ. Each
 * case is solved with one of them as its reference, and with that pair made too heavy to change. */
#pragma once

#include "solve/scaled_part.h"

/* Call it whenever the part is closed, until `scaled->is_finished`. It may start the part again.
 */
Status settle_ties(Context *context, ScaledPart *scaled, Part *part);
