#include "search/cooling.h"

#include "base/random.h"

#include <math.h>

/* A typical weight scores at least 2^this, so that whole temperatures are fine enough. */
enum { TYPICAL_BITS = 18 };
static const double USABLE_SHARE = 0.85;

AnnealGraph anneal_graph_of(const Graph *graph, int32_t *component, int32_t labels, Arena *arena) {
    _Static_assert(sizeof(Arc) == 2 * sizeof(int32_t), "the kernels read an arc as two numbers");
    const AnnealGraph annealed = {
        .n = graph->n,
        .components = component ? component[graph->n - 1] + 1 : 1,
        .shift = MAX(TYPICAL_BITS - ilogb(MAX(graph->typical_weight, 1)), 0),
        .ids = MAX(2 * graph->n + SPARE_IDS, labels),
        .arc_count = arc_count(graph),
        .repulsion = graph->repulsion,
        .component = component ? component : ARENA_NEW(arena, int32_t, graph->n),
        .size = graph->size,
        .start = graph->start,
        .arcs = (int32_t *)graph->arcs,
        .noise = ARENA_NEW(arena, int32_t, NOISE_VALUES + OPTIONS)};
    Random random = random_stream(0, 0, 0);
    if (!arena->failed)
        random_permutation(&random, annealed.noise, NOISE_VALUES + OPTIONS);
    for (int i = 0; !arena->failed && i < NOISE_VALUES + OPTIONS; i++)
        annealed.noise[i] = (int32_t)lrint(
            -NOISE_UNIT * log(-log((annealed.noise[i] + 0.5) / (NOISE_VALUES + OPTIONS))));
    return annealed;
}

int32_t whole_temperature(const Graph *graph, const AnnealGraph *annealed, double temperature) {
    return (int32_t)MIN(ldexp(temperature * graph->typical_weight, annealed->shift) / NOISE_UNIT,
                        MAX_TEMPERATURE);
}

void name_after_vertices(int32_t *labels, int32_t n, int32_t *scratch) {
    for (int32_t u = 0; u < n; u++)
        scratch[labels[u]] = u;
    for (int32_t u = 0; u < n; u++)
        labels[u] = scratch[labels[u]];
}

static double share_used(void *user) {
    const Deadline *deadline = user;
    return should_stop(deadline->context)
               ? 1
               : (monotonic_seconds() - deadline->started) / deadline->allowed;
}

Pace pace_for(Context *context, Deadline *deadline) {
    *deadline =
        (Deadline){context, monotonic_seconds(), USABLE_SHARE * MAX(seconds_left(context), 1e-9)};
    return (Pace){share_used, deadline};
}
