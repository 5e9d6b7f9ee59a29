/* The arithmetic of annealing on a sparse graph, all in integers.
 *
 * A vertex weighs eight options at once: its own cluster, an empty one, and the clusters of six
 * neighbours. It takes the one with the highest gain plus Gumbel noise, which is a draw from the
 * heat bath. That needs no scratch memory, so it suits both a SIMD register and a GPU's thread.
 *
 * A sweep has STEPS_PER_SWEEP steps. The vertices of a step all choose from the same state. A move
 * is then made if no earlier vertex of the step wants to enter or leave either of its clusters, so
 * its gain is as it was weighed, and the order of the threads leaves no trace. */
#pragma once

#include "kernel/trial.h"

enum {
    OPTIONS = 8,
    STAY = 0,
    LEAVE = 1,
    FIRST_NEIGHBOUR = 2,
    STEPS_PER_SWEEP = 32,
    GREEDY_SWEEPS = 2, /* at the end */
    NOISE_VALUES = 1024,
    NOISE_UNIT = 256,
    SPARE_IDS = 16,
    MAX_SCORE = 1 << 29,
    MAX_TEMPERATURE = 1 << 17
};

#define ANNEAL_GRAPH_ARRAYS(X, graph)                                                              \
    X(int32_t, component, (graph)->n)                                                              \
    X(int32_t, size, (graph)->n)                                                                   \
    X(int64_t, start, (graph)->n + 1)                                                              \
    X(int32_t, arcs, 2 * (graph)->arc_count) /* each a head and its lift */                        \
    X(int32_t, noise, NOISE_VALUES + OPTIONS)

/* No arc joins two components. A score is a gain times 2^shift, plus noise times the temperature.
 */
typedef struct {
    int32_t n, components, shift;
    int32_t ids; /* of clusters: at least 2n + SPARE_IDS */
    int64_t arc_count, repulsion;
#define X(type, name, length) type *name;
    ANNEAL_GRAPH_ARRAYS(X, )
#undef X
} AnnealGraph;

/* A run starts from 1 to 2 times the `hottest` of its parity. */
typedef struct {
    uint64_t seed;
    int32_t sweeps, hottest[2], coldest;
} Cooling;

typedef struct {
    int32_t temperature;
    uint32_t salt;
} Heat;

/* Its lots have negative indices, which no trial draws. */
KERNEL_FUNCTION Heat heat_of_sweep(const Cooling *cooling, uint32_t run, int32_t sweep) {
    const Lot lot = draw_lot(cooling->seed, run, -1);
    const int32_t warm = cooling->sweeps - GREEDY_SWEEPS;
    const int64_t base = run % 2 ? cooling->hottest[1] : cooling->hottest[0],
                  hottest = base + (base * lot.key >> 30),
                  left = sweep < warm ? (int64_t)((uint64_t)(warm - sweep) * 4096 / (uint32_t)warm)
                                      : 0;
    const Heat heat = {sweep < warm ? (int32_t)(cooling->coldest + (hottest - cooling->coldest) *
                                                                       left * left / (1 << 24))
                                    : 0,
                       (uint32_t)arc_coin(lot.salt, sweep) * 4};
    return heat;
}

KERNEL_FUNCTION int32_t step_length(const AnnealGraph *graph) {
    return (graph->n + STEPS_PER_SWEEP - 1) / STEPS_PER_SWEEP;
}

KERNEL_FUNCTION int32_t arcs_of(const AnnealGraph *graph, int32_t u) {
    return (int32_t)(graph->start[u + 1] - graph->start[u]);
}

/* What a vertex's turn has drawn, and what its options share. */
typedef struct {
    int32_t degree, first_arc, spare_id, first_noise;
    int32_t size, repulsion, size_limit; /* the limit keeps a product within MAX_SCORE */
} Visit;

KERNEL_FUNCTION Visit start_visit(const AnnealGraph *graph, int32_t u, uint32_t salt) {
    const uint32_t bits = (uint32_t)arc_coin(salt, u);
    const int64_t repulsion = graph->repulsion * graph->size[u];
    Visit visit;
    visit.degree = arcs_of(graph, u);
    visit.first_arc = (int32_t)((uint64_t)bits * (uint32_t)visit.degree >> 30);
    visit.spare_id = 2 * u + (int32_t)(bits / NOISE_VALUES % SPARE_IDS);
    visit.first_noise = (int32_t)(bits % NOISE_VALUES);
    visit.size = graph->size[u];
    visit.repulsion = (int32_t)(repulsion < MAX_SCORE ? repulsion : (int64_t)MAX_SCORE);
    visit.size_limit = visit.repulsion > 1 ? MAX_SCORE / visit.repulsion : (int32_t)MAX_SCORE;
    return visit;
}

/* The arc of an option from FIRST_NEIGHBOUR on, or -1 if there are too few. */
KERNEL_FUNCTION int32_t option_arc(const Visit *visit, int32_t option) {
    const int32_t ahead = option - FIRST_NEIGHBOUR, arc = visit->first_arc + ahead;
    return ahead >= visit->degree ? -1 : arc < visit->degree ? arc : arc - visit->degree;
}

KERNEL_FUNCTION int32_t option_gain(const Visit *visit, int32_t option, int32_t lift,
                                    int32_t cluster_size) {
    const int32_t others = cluster_size - (option == STAY ? visit->size : 0);
    return lift - visit->repulsion * (others < visit->size_limit ? others : visit->size_limit);
}

/* The highest wins. Its low bits name the option, and settle ties for the first. */
KERNEL_FUNCTION int32_t option_score(int32_t option, int32_t lead, int32_t shift, int32_t noise,
                                     bool is_open) {
    const int32_t most = MAX_SCORE >> shift, high = lead < most ? lead : most,
                  held = high > -most ? high : -most;
    const int32_t score =
        (((int32_t)((uint32_t)held << shift) + noise) & -OPTIONS) | (OPTIONS - 1 - option);
    return is_open ? score : INT32_MIN;
}

KERNEL_FUNCTION int32_t scored_option(int32_t score) {
    return OPTIONS - 1 - (score & (OPTIONS - 1));
}

/* Leaving needs company to leave, and a spare id that is empty. */
KERNEL_FUNCTION bool is_open_option(int32_t option, bool is_own, int32_t cluster_size,
                                    bool is_alone) {
    const bool can_leave = (cluster_size == 0) & (is_alone == 0), is_other = is_own == 0;
    return (option == STAY) | (is_other & ((option != LEAVE) | can_leave));
}

/* One run's state. Entry i of either array is at i * stride. */
typedef struct {
    int32_t *label, *cluster_size;
    size_t stride;
} AnnealState;

/* The clusters that a vertex weighs, and the lifts of its arcs into each. */
typedef struct {
    int32_t cluster[OPTIONS], lift[OPTIONS];
} Choices;

/* With the lifts of u's arcs from number `first` up to `end`. */
KERNEL_FUNCTION Choices list_choices(const AnnealGraph *graph, AnnealState state, int32_t u,
                                     const Visit *visit, int32_t first, int32_t end) {
    const int32_t *arcs = graph->arcs + 2 * graph->start[u], own = state.label[u * state.stride];
    Choices choices;
    for (int32_t option = 0; option < OPTIONS; option++) {
        const int64_t arc = option < FIRST_NEIGHBOUR ? -1 : option_arc(visit, option);
        choices.cluster[option] = option == LEAVE ? visit->spare_id
                                  : arc < 0       ? own
                                                  : state.label[arcs[2 * arc] * state.stride];
        choices.lift[option] = 0;
    }
    KEEP_ROLLED
    for (int64_t arc = first; arc < end; arc++) {
        const int32_t label = state.label[arcs[2 * arc] * state.stride];
        for (int32_t option = 0; option < OPTIONS; option++)
            choices.lift[option] += choices.cluster[option] == label ? arcs[2 * arc + 1] : 0;
    }
    return choices;
}

/* The cluster that the vertex wants to be in, given the lifts of all its arcs. */
KERNEL_FUNCTION int32_t choose_cluster(const AnnealGraph *graph, AnnealState state,
                                       const Visit *visit, const Choices *choices, Heat heat) {
    const int32_t own = choices->cluster[STAY], own_size = state.cluster_size[own * state.stride],
                  stay = option_gain(visit, STAY, choices->lift[STAY], own_size);
    int32_t best = INT32_MIN, chosen = own;
    for (int32_t option = 0; option < OPTIONS; option++) {
        const int32_t cluster = choices->cluster[option],
                      size = state.cluster_size[cluster * state.stride],
                      score = option_score(
                          option, option_gain(visit, option, choices->lift[option], size) - stay,
                          graph->shift,
                          graph->noise[visit->first_noise + option] * heat.temperature,
                          is_open_option(option, cluster == own, size, own_size == visit->size));
        chosen = score > best ? cluster : chosen;
        best = score > best ? score : best;
    }
    return chosen;
}

KERNEL_FUNCTION void move_to_cluster(const AnnealGraph *graph, AnnealState state, int32_t u,
                                     int32_t to) {
    state.cluster_size[state.label[u * state.stride] * state.stride] -= graph->size[u];
    state.cluster_size[to * state.stride] += graph->size[u];
    state.label[u * state.stride] = to;
}

/* The weight from u to the rest of its cluster, by its arcs from number `first` up to `end`. The
 * range from 0 also brings the repulsion. These add up to twice the gain. */
KERNEL_FUNCTION int64_t weight_to_cluster(const AnnealGraph *graph, AnnealState state, int32_t u,
                                          int32_t first, int32_t end) {
    const int32_t *arcs = graph->arcs + 2 * graph->start[u], own = state.label[u * state.stride];
    int64_t weight = first ? 0
                           : -graph->repulsion * graph->size[u] *
                                 (state.cluster_size[own * state.stride] - graph->size[u]);
    for (int64_t arc = first; arc < end; arc++)
        weight += arcs[2 * arc + 1] & -(int32_t)(state.label[arcs[2 * arc] * state.stride] == own);
    return weight;
}
