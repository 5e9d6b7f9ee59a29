#include "search/search.h"

#include "base/random.h"
#include "model/quotas.h"
#include "search/crossover.h"

#include <math.h>

enum { CHAINS = 2, SWAPS_STREAM = 5 << 27, STEP_WORK = 12, LONERS = 16 };
/* In typical weights. */
static const double HOTTEST = 0.45, COLDEST = 0.08;

typedef struct {
    const Graph *graph;
    int32_t *labels;
    Load *loads;
    Random random;
    int64_t work;
} Chain;

static void leave(Chain *chain, int32_t u) {
    Load *load = &chain->loads[chain->labels[u]];
    load->size -= chain->graph->size[u];
    load->sources &= chain->graph->sources ? ~chain->graph->sources[u] : 0;
}

/* The weight of u to cluster `to`, less that to its own. Neither holds u or `absent` meanwhile. */
static int64_t gain_of_move(Chain *chain, int32_t u, int32_t to, int32_t absent) {
    const Graph *graph = chain->graph;
    const int32_t from = chain->labels[u];
    int64_t gain =
        graph->repulsion * graph->size[u] * (chain->loads[from].size - chain->loads[to].size);
    FOR_ARCS (arc, graph, u) {
        const int32_t cluster = arc->to == absent ? -1 : chain->labels[arc->to];
        gain += (int64_t)((cluster == to) - (cluster == from)) * arc->lift;
    }
    chain->work += degree(graph, u);
    return gain;
}

/* Offers u the cluster of a neighbour, or now and then a random one, which is often empty. */
static void step(Chain *chain, int32_t u, double temperature) {
    const Graph *graph = chain->graph;
    const int32_t choice = random_below(&chain->random, LONERS)
                               ? random_below(&chain->random, MAX(degree(graph, u), 1))
                               : INT32_MAX;
    const int32_t neighbour =
                      choice < degree(graph, u) ? graph->arcs[graph->start[u] + choice].to : -1,
                  from = chain->labels[u],
                  to = neighbour < 0 ? random_below(&chain->random, graph->n)
                                     : chain->labels[neighbour];
    chain->work += STEP_WORK;
    if (to == from)
        return;
    const Load before[2] = {chain->loads[from], chain->loads[to]};
    const int32_t partner =
        add_to_load(graph, u, &(Load){before[1].size, before[1].sources}) ? -1 : neighbour;
    leave(chain, u);
    if (partner >= 0)
        leave(chain, partner);
    const int64_t gain = gain_of_move(chain, u, to, partner) +
                         (partner >= 0 ? gain_of_move(chain, partner, from, u) : 0);
    if ((gain >= 0 || (double)gain > temperature * log(random_unit(&chain->random) + 1e-12)) &&
        add_to_load(graph, u, &chain->loads[to]) &&
        (partner < 0 || add_to_load(graph, partner, &chain->loads[from]))) {
        chain->labels[u] = to;
        if (partner >= 0)
            chain->labels[partner] = from;
    } else {
        chain->loads[from] = before[0];
        chain->loads[to] = before[1];
    }
}

/* The last tenth of the work is a descent. */
static void anneal(Context *context, Chain *chain, int64_t work) {
    const Graph *graph = chain->graph;
    const double hottest = COLDEST + (HOTTEST - COLDEST) * sqrt(random_unit(&chain->random));
    for (int32_t u = 0; u < graph->n; u++)
        (void)add_to_load(graph, u, &chain->loads[chain->labels[u]]);
    while (chain->work < work && !should_stop(context)) {
        const double left = 1 - (double)chain->work / (0.9 * (double)work),
                     temperature =
                         left > 0 ? graph->typical_weight * (COLDEST + left * (hottest - COLDEST))
                                  : 0;
        for (int32_t u = 0; u < graph->n; u++)
            step(chain, u, temperature);
    }
}

Status improve_by_swaps(Context *context, const Graph *graph, uint32_t turn, int64_t work,
                        int32_t *labels) {
    IN_PHASE(context, PHASE_SEARCH);
    SCOPED(arena_free) Arena arena = {0};
    Chain chains[CHAINS];
    for (uint32_t i = 0; i < CHAINS; i++)
        chains[i] =
            (Chain){graph, ARENA_COPY(&arena, labels, graph->n), ARENA_NEW(&arena, Load, graph->n),
                    random_stream((uint64_t)context->options.seed, SWAPS_STREAM + turn, i)};
    bool allocated = !arena.failed;
#pragma omp parallel for num_threads(MIN(thread_count(context), CHAINS))
    for (int i = 0; i < (allocated ? CHAINS : 0); i++) {
        Chain own = chains[i]; /* on a cache line of its own */
        anneal(context, &own, work / CHAINS);
    }
    for (int i = 0; allocated && i < CHAINS; i++)
        allocated = cross_over(context, graph, labels, chains[i].labels);
    return check_memory(context, allocated);
}
