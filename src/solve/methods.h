/* The ways of bounding a part and of searching it. Each is one file of solve/methods, and
 * schedule.c gives them their turns. A budget counts steps, not seconds, so that runs repeat. */
#pragma once

#include "solve/part.h"

typedef struct {
    int64_t gain_limit; /* no clustering of the part gains more */
    Proof *proof;       /* passes to the receiver; may be NULL unless a certificate is wanted */
} Offer;

typedef struct {
    bool is_relaxation; /* its limits hold for the cluster LP too */
    bool can_resume;    /* two calls of `work` do as much as one with both budgets */
    bool (*is_due)(const Part *part);
    /* Called before the first work. */
    Status (*start)(Context *context, Part *part, void **state);
    Status (*work)(Context *context, Part *part, void *state, int64_t budget);
    /* Replaces `*offer` if the method has proved a lower limit than it holds. */
    Status (*offer)(Context *context, void *state, Offer *offer);
    /* Also called, with a state of NULL, if the method never started. */
    void (*free)(Part *part, void *state);
} BoundMethod;

typedef struct {
    const char *name; /* for the result's "found_by" */
    bool (*is_due)(const Part *part);
    /* Changes the part's labels, never for the worse. */
    Status (*search)(Context *context, Part *part, int64_t budget);
} SearchMethod;

extern const BoundMethod PACKING_BOUND, CYCLE_BOUND, CLUSTER_LP_BOUND, BRANCHING_BOUND;
extern const SearchMethod ANNEALING_SEARCH, MAJORITY_SEARCH, ROUNDING_SEARCH;

/* For the methods whose whole state is the offer that their last work has left. */
Status start_held_offer(Context *context, Part *part, void **state);
void hold_offer(Offer *held, int64_t gain_limit, Proof *proof);
Status pass_held_offer(Context *context, void *state, Offer *offer);
void free_held_offer(Part *part, void *state);
