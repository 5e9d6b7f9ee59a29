/* The first bound: a greedy packing of stars, or of cycles where unlisted pairs weigh nothing. */
#include "bound/packing.h"
#include "solve/methods.h"

#include <math.h>

static bool is_due(const Part *part) {
    return part->gain_limit == INT64_MAX;
}

static Status work(Context *context, Part *part, void *state, int64_t budget) {
    (void)budget;
    const Graph *graph = part->graph;
    Proof *proof = context->options.certificate ? proof_new(graph->n) : NULL;
    TRY(check_memory(context, proof || !context->options.certificate));
    const int64_t packed = (int64_t)ceil(pack_stars(context, graph, proof));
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
