/* Gives the methods of methods.h their turns on a part. */
#pragma once

#include "solve/subpart.h"

/* The methods whose upper bounds hold for the cluster LP too. */
static const MethodSet RELAXATIONS = METHOD_BIT(CYCLES) | METHOD_BIT(HUBS) | METHOD_BIT(STARS) |
                                     METHOD_BIT(COLUMNS) | METHOD_BIT(MATRIX) |
                                     METHOD_BIT(ELLIPSOID);

/* The searches that can work on true weights. */
static const MethodSet REAL_SEARCHES =
    METHOD_BIT(LEVELS) | METHOD_BIT(RESTARTS) | METHOD_BIT(SPLITS);

/* The methods that the options `bounds` and `without` leave. */
Status choose_methods(Context *context, MethodSet *allowed);
/* Those of them that serve the LP's value. */
MethodSet methods_for_lp(const Context *context, MethodSet allowed);
/* If the options force a bound that cannot serve the part, lets the others in and returns true. */
bool replace_unfit_bound(Context *context, Part *part);
const char *method_name(MethodId id);
/* Gives one method a turn. Sets `is_exhausted` if none can take it. */
Status part_take_turn(Context *context, Part *part);

/* Frees what the methods hold. The clustering, the bound and its proof stay. */
void part_stop(Part *part);
/* Forgets all that rests on the weights, so that the part can start again on others. */
void part_reset(Part *part);
void part_free(Part *part);

extern const Schedule SCHEDULE;
