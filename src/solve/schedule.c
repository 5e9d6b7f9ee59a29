/* Each round runs the methods that are due, in the order of STEPS, with twice the budget of the
 * round before. No method then waits for more than about the time already spent. */
#include "solve/schedule.h"

#include "solve/methods.h"

/* The first budget is this many passes over the graph, up to about a second's work. */
enum { FIRST_SWEEPS = 100, FIRST_WORK_LIMIT = 300000000, LAST_DOUBLING = 24 };

/* A longer round is cut into slices of this budget, some seconds each, so that its progress can be
 * shown and saved. A method that cannot resume runs once in the round, with all of its budget. */
static const int64_t MAX_SLICE = 1 << 29;

typedef struct {
    Turn turn;
    const SearchMethod *search; /* one of these two is set */
    const BoundMethod *bound;
} ScheduleStep;

enum { FIRST_BOUND = 1 };
static const ScheduleStep STEPS[] = {
    {TURN_SEARCH, .search = &ANNEALING_SEARCH},
    [FIRST_BOUND] = {TURN_BOUND, .bound = &PACKING_BOUND},
    {TURN_BOUND, .bound = &CYCLE_BOUND},
    {TURN_BOUND, .bound = &CLUSTER_LP_BOUND},
    {TURN_BOUND, .search = &MAJORITY_SEARCH},
    {TURN_BOUND, .search = &ROUNDING_SEARCH},
    {TURN_BOUND, .bound = &BRANCHING_BOUND},
};
_Static_assert(COUNT_OF(STEPS) <= MAX_STEPS_PER_ROUND, "a part has a state for each step");

static int64_t round_budget(const Part *part) {
    return MIN(FIRST_SWEEPS * sweep_work(part->graph), FIRST_WORK_LIMIT)
           << MIN(part->round, LAST_DOUBLING);
}

static int64_t slice_count(const Part *part) {
    return (round_budget(part) + MAX_SLICE - 1) / MAX_SLICE;
}

static bool is_in_slice(const Part *part, const ScheduleStep *step) {
    if (step->turn == TURN_SEARCH)
        return part->slice == 0;
    return (step->bound && step->bound->can_resume) || part->slice + 1 == slice_count(part);
}

static Status run_search(Context *context, Part *part, const SearchMethod *method) {
    if (!method->is_due(part))
        return CCLP_OK;
    TRY(method->search(context, part, round_budget(part)));
    return part_update_gain(context, part, method->name);
}

static Status take_offer(Context *context, Part *part, const BoundMethod *method, void *state) {
    Offer offer = {.gain_limit = part->gain_limit};
    TRY(method->offer(context, state, &offer));
    if (offer.gain_limit == part->gain_limit)
        return CCLP_OK;
    proof_free(part->proof);
    part->proof = offer.proof;
    part->gain_limit = offer.gain_limit;
    if (method->is_relaxation)
        part->relaxed_limit = offer.gain_limit;
    return CCLP_OK;
}

static Status run_bound(Context *context, Part *part, const BoundMethod *method, void **state) {
    if (!method->is_due(part))
        return CCLP_OK;
    if (!*state)
        TRY(method->start(context, part, state));
    TRY(method->work(context, part, *state,
                     round_budget(part) / (method->can_resume ? slice_count(part) : 1)));
    return take_offer(context, part, method, *state);
}

void part_stop(Part *part) {
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        if (STEPS[i].bound)
            STEPS[i].bound->free(part, part->state[i]);
        part->state[i] = NULL;
    }
}

Status part_start(Context *context, Part *part) {
    part->gain_limit = INT64_MAX;
    part->gain = INT64_MAX; /* so that the labels count as no improvement */
    TRY(part_update_gain(context, part, NULL));
    return run_bound(context, part, STEPS[FIRST_BOUND].bound, &part->state[FIRST_BOUND]);
}

Status part_take_resumed_bound(Context *context, Part *part) {
    return take_offer(context, part, &CLUSTER_LP_BOUND, part->lp);
}

Status part_take_turn(Context *context, Part *part, Turn turn) {
    part->has_new_solution = false;
    for (size_t i = 0; i < COUNT_OF(STEPS) && !should_stop(context); i++)
        if (STEPS[i].turn == turn && is_in_slice(part, &STEPS[i]))
            TRY(STEPS[i].search ? run_search(context, part, STEPS[i].search)
                                : run_bound(context, part, STEPS[i].bound, &part->state[i]));
    if (turn == TURN_BOUND && ++part->slice == slice_count(part)) {
        part->round++;
        part->slice = 0;
    }
    if (part_is_closed(part))
        part_stop(part);
    return CCLP_OK;
}

void part_free(Part *part) {
    part_stop(part);
    proof_free(part->proof);
    free(part->last.samples);
}

void part_reset(Part *part) {
    part_free(part);
    part->proof = NULL;
    part->last = (LastRounding){0};
    part->round = part->idle_rounds = 0;
    part->slice = 0;
}
