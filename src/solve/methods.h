/* The ways of bounding a part and of searching it. They are in solve/methods, and schedule.c gives
 * them their turns. Work counts steps of a few nanoseconds, and not seconds, so that runs repeat.
 */
#pragma once

#include "solve/subpart.h"

enum {
    MAX_TURN = 1 << 29, /* some seconds, after which a bound can be shown and saved */
    STAR_STEPS = 2      /* of the star LP in one of the schedule */
};

typedef struct {
    int64_t budget;
    uint32_t number;          /* of this method's turns before */
    int64_t work;             /* out: what was spent, if that is not the budget */
    double upper_bound;       /* out, of a bound: the upper bound that it has reached by itself */
    const Schedule *schedule; /* for subparts */
} Turn;

typedef struct {
    const char *name;
    bool changes_labels;
    /* The work of a first turn that shows what the method can do, or 0 if it cannot serve now. */
    int64_t (*least_work)(const Part *part);
    /* Changes the labels, never for the worse, or offers an upper bound, or both. */
    Status (*work)(Context *context, Part *part, Turn *turn);
    /* Its claim on the work while it shows no progress, where halving the gap claims 1/2. It is
     * high if the method tends to succeed all at once. */
    double patience;
    MethodSet follows;   /* if not empty, it has a turn after each of these, and at no other time */
    MethodSet continues; /* it goes on with the state of these, and so with their record */
    bool tires;          /* its patience fades with each turn in a row that shows no progress */
} Method;

extern const Method ANNEALING_METHOD, POPULATION_METHOD, DENSE_METHOD, LEVELS_METHOD,
    RESTARTS_METHOD, GUIDED_METHOD, SPLITS_METHOD, SWAPS_METHOD, CYCLES_METHOD, HUBS_METHOD,
    STARS_METHOD, COLUMNS_METHOD, MATRIX_METHOD, ELLIPSOID_METHOD, CUTS_METHOD, REGIONS_METHOD,
    BRANCHING_METHOD, ROUNDING_METHOD, PRIMAL_METHOD, DIVE_METHOD;

typedef struct Rest Rest;
typedef struct Split Split;

Status part_start_cycles(Context *context, Part *part);
/* The part's own cuts and branching wait while its regions do theirs. */
bool are_regions_at_work(const Part *part);
bool can_have_hubs(const Part *part);
/* Leaves `part->rest` NULL if there are no hubs. */
Status part_start_rest(Context *context, Part *part, const Schedule *schedule, int64_t *work);
/* The part without its hubs, if its LPs are the ones worth keeping; else NULL. */
Part *leading_rest(const Part *part);
/* Both accept NULL. */
void rest_free(Rest *rest);
void split_free(Split *split);
/* Each offers the part the upper bound that the LP stands at. */
Status part_offer_stars(Context *context, Part *part, const StarLp *lp);
Status part_offer_cycles(Context *context, Part *part);
Status part_offer_rest(Context *context, Part *part);

static inline int64_t work_of_sweeps(const Part *part, int64_t sweeps) {
    return sweeps * sweep_work(part->graph);
}
