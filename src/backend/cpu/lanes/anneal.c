/* Annealing in SIMD lanes: along a vertex's options on a sparse graph, and along the vertices on a
 * dense one. */
#include "backend/cpu/lanes/vector.h"

typedef int32_t Eight __attribute__((vector_size(32)));
enum { EIGHT = 8 };
_Static_assert((int)OPTIONS == (int)EIGHT, "a vector holds the options");

#define EIGHT_OF(array, at)                                                                        \
    ((Eight){(array)[(at)[0]], (array)[(at)[1]], (array)[(at)[2]], (array)[(at)[3]],               \
             (array)[(at)[4]], (array)[(at)[5]], (array)[(at)[6]], (array)[(at)[7]]})

KERNEL_FUNCTION int32_t choose_in_lanes(const AnnealGraph *graph, AnnealState state, int32_t u,
                                        Heat heat) {
    const Visit visit = start_visit(graph, u, heat.salt);
    const int32_t *arcs = graph->arcs + 2 * graph->start[u], *label = state.label, own = label[u];
    int32_t options[EIGHT] = {own, visit.spare_id};
#pragma GCC unroll 8
    for (int option = FIRST_NEIGHBOUR; option < EIGHT; option++) {
        const int64_t arc = option_arc(&visit, option);
        const int32_t *head = arc < 0 ? &u : arcs + 2 * arc;
        options[option] = label[*head];
    }
    const Eight clusters = {options[0], options[1], options[2], options[3],
                            options[4], options[5], options[6], options[7]},
                sizes = EIGHT_OF(state.cluster_size, options);
    Eight lifts = {0};
    for (const int32_t *arc = arcs, *end = arcs + 2 * (size_t)visit.degree; arc < end; arc += 2)
        lifts += (clusters == label[arc[0]]) & arc[1];
    int32_t cluster[EIGHT], size[EIGHT], lift[EIGHT], best = INT32_MIN;
    memcpy(cluster, &clusters, sizeof cluster);
    memcpy(size, &sizes, sizeof size);
    memcpy(lift, &lifts, sizeof lift);
    const int32_t stay = option_gain(&visit, STAY, lifts[STAY], sizes[STAY]), shift = graph->shift,
                  *noise = graph->noise + visit.first_noise;
    const bool is_alone = sizes[STAY] == visit.size;
#pragma omp simd reduction(max : best)
    for (int i = 0; i < EIGHT; i++) {
        const int32_t score = option_score(i, option_gain(&visit, i, lift[i], size[i]) - stay,
                                           shift, noise[i] * heat.temperature,
                                           is_open_option(i, cluster[i] == own, size[i], is_alone));
        best = score > best ? score : best;
    }
    return cluster[scored_option(best)];
}

int32_t LEVEL_NAME(lane_choices)(const AnnealGraph *shared, AnnealState state, int32_t first,
                                 int32_t end, Heat heat, Move *moves) {
    const AnnealGraph graph = *shared; /* which no store can then change */
    int32_t count = 0;
    for (int32_t u = first; u < end; u++) {
        const Move move = moves[count] =
            (Move){u, state.label[u], choose_in_lanes(&graph, state, u, heat)};
        count += move.to != move.from;
    }
    return count;
}

void LEVEL_NAME(lane_dense_sweep)(const DenseGraph *shared, DenseRun run, int32_t draw,
                                  int32_t temperature) {
    const DenseGraph graph = *shared;
    for (int32_t first = 0; first < graph.n;) {
        const int32_t *label = run.label + first, *draws = graph.draw + (draw + first) % DRAWS,
                      rows = run.counts->rows;
        int32_t own[EIGHT] = {0}, best[EIGHT] = {0}, to[EIGHT] = {0}, taken = 0;
        for (int32_t row = 1; row < rows; row++) {
            const int32_t *sum = run.table + row * graph.stride + first;
#pragma omp simd
            for (int i = 0; i < EIGHT; i++)
                weigh_row(row, label[i], sum[i], &own[i], &best[i], &to[i]);
        }
#pragma omp simd reduction(| : taken)
        for (int i = 0; i < EIGHT; i++)
            taken |= (int32_t)LANE_BIT[i] &
                     -(own[i] - best[i] < dense_threshold(draws[i], temperature, graph.shift));
        if (!taken) {
            first += EIGHT;
            continue;
        }
        const int32_t at = __builtin_ctz((uint32_t)taken), u = first + at;
        first = u + 1;
        if (u >= graph.n || !changes_cluster(run, u, to[at]))
            continue;
        const int32_t row = row_to_enter(run.counts, to[at]);
        change_row(&graph, run, u, run.label[u], -1);
        change_row(&graph, run, u, row, 1);
        book_move(&graph, run, u, row);
    }
}
