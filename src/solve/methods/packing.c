/* The first bound: a greedy packing of stars, or of cycles where unlisted pairs weigh nothing. A
 * packing of cycles that runs out of work is begun again in the next round, with more. */
#include "bound/packing.h"
#include "bound/cycles.h"
#include "solve/methods.h"

#include <math.h>

enum { BUDGET_SHARES = 4 }; /* the LP waits for the packing, which so gets its share too */

static bool is_first(const Part *part) {
    return part->gain_limit == INT64_MAX;
}

static bool is_due(const Part *part) {
    return is_first(part) || part->has_cycles_left;
}

static Status work(Context *context, Part *part, void *state, int64_t budget) {
    const Graph *graph = part->graph;
    Proof *proof = context->options.certificate ? proof_new(graph->n) : NULL;
    TRY(check_memory(context, proof || !context->options.certificate));
    int64_t left = is_first(part) ? first_cycle_work(graph) : BUDGET_SHARES * budget;
    const int64_t packed = graph->repulsion ? (int64_t)ceil(pack_stars(context, graph, proof))
                                            : pack_cycles(context, graph, &left, proof);
    part->has_cycles_left = left <= 0;
    hold_offer(state, graph->singleton_cost - packed, proof);
    return check_memory(context, packed >= 0);
}

const BoundMethod PACKING_BOUND = {
    .is_relaxation = true,
    .is_due = is_due,
    .start = start_held_offer,
    .work = work,
    .offer = pass_held_offer,
    .free = free_held_offer,
};
