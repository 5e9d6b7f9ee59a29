#include "search/contraction.h"

#include "base/partition.h"
#include "base/random.h"

/* It stays in the lists of both its ends, and in the table under them, until it is dead. */
typedef struct {
    int32_t end[2]; /* the first is -1 once it is dead */
    int32_t next[2], next_in_slot;
    double lift;
} Edge;

typedef struct {
    double gain;
    int32_t edge;
} Candidate;

typedef struct {
    double repulsion, *size;
    Edge *edges; /* from 1; 0 ends a list */
    int32_t *first,
        *listed; /* each cluster's list of edges, as 2 * edge + its end, and the length */
    int32_t *slots;
    uint64_t slot_mask;
    VECTOR(Candidate) heap;
} Contraction;

static int32_t *slot_of(const Contraction *state, int32_t a, int32_t b) {
    return &state->slots[scramble((uint64_t)MIN(a, b) << 32 | (uint64_t)MAX(a, b)) &
                         state->slot_mask];
}

/* The place in the table that holds the edge of a and b, or else the 0 at the end of its slot. */
static int32_t *find_edge(const Contraction *state, int32_t a, int32_t b) {
    int32_t *place = slot_of(state, a, b);
    for (Edge *edge; *place; place = &edge->next_in_slot) {
        edge = &state->edges[*place];
        if ((edge->end[0] == a && edge->end[1] == b) || (edge->end[0] == b && edge->end[1] == a))
            break;
    }
    return place;
}

static double gain_of(const Contraction *state, const Edge *edge) {
    return edge->lift - state->repulsion * state->size[edge->end[0]] * state->size[edge->end[1]];
}

static bool offer_edge(Contraction *state, int32_t index) {
    const Candidate candidate = {gain_of(state, &state->edges[index]), index};
    if (candidate.gain <= 0)
        return true;
    if (!VECTOR_PUSH(state->heap, candidate))
        return false;
    size_t at = state->heap.size - 1;
    for (; at && state->heap.data[(at - 1) / 2].gain < candidate.gain; at = (at - 1) / 2)
        state->heap.data[at] = state->heap.data[(at - 1) / 2];
    state->heap.data[at] = candidate;
    return true;
}

static Candidate take_best(Contraction *state) {
    Candidate *heap = state->heap.data;
    const Candidate best = heap[0], last = heap[--state->heap.size];
    size_t at = 0;
    for (size_t child = 1; child < state->heap.size; at = child, child = 2 * at + 1) {
        child += child + 1 < state->heap.size && heap[child + 1].gain > heap[child].gain;
        if (heap[child].gain <= last.gain)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return best;
}

static void attach(Contraction *state, int32_t index, int end, int32_t cluster) {
    state->edges[index].end[end] = cluster;
    state->edges[index].next[end] = state->first[cluster];
    state->first[cluster] = 2 * index + end;
    state->listed[cluster]++;
}

static bool absorb(Contraction *state, int32_t kept, int32_t gone) {
    state->size[kept] += state->size[gone];
    for (int32_t link = state->first[gone], next = 0; link; link = next) {
        Edge *edge = &state->edges[link / 2];
        next = edge->next[link % 2];
        if (edge->end[0] < 0)
            continue;
        const int32_t other = edge->end[!(link % 2)];
        *find_edge(state, gone, other) = edge->next_in_slot;
        int32_t *place = other == kept ? NULL : find_edge(state, kept, other);
        if (place && !*place) {
            *place = link / 2;
            edge->next_in_slot = 0;
            attach(state, link / 2, link % 2, kept);
            continue;
        }
        edge->end[0] = -1;
        if (place) {
            state->edges[*place].lift += edge->lift;
            if (!offer_edge(state, *place))
                return false;
        }
    }
    return true;
}

static bool load_edges(Contraction *state, const RealGraph *graph) {
    int32_t count = 0;
    for (int32_t u = 0; u < graph->n; u++)
        FOR_REAL_ARCS (arc, graph, u) {
            if (arc->to < u)
                continue;
            int32_t *slot = slot_of(state, u, arc->to);
            state->edges[++count] = (Edge){.next_in_slot = *slot, .lift = arc->lift};
            *slot = count;
            attach(state, count, 0, u);
            attach(state, count, 1, arc->to);
            if (!offer_edge(state, count))
                return false;
        }
    return true;
}

bool contract_greedily(Context *context, const RealGraph *graph, int32_t *labels) {
    const int64_t edges = graph->start[graph->n] / 2;
    uint64_t slots = 1;
    while (slots < (uint64_t)edges)
        slots *= 2;
    Arena arena = {0};
    Contraction state = {.repulsion = graph->repulsion,
                         .size = ARENA_COPY(&arena, graph->size, graph->n),
                         .edges = ARENA_NEW(&arena, Edge, edges + 1),
                         .first = ARENA_NEW(&arena, int32_t, graph->n),
                         .listed = ARENA_NEW(&arena, int32_t, graph->n),
                         .slots = ARENA_NEW(&arena, int32_t, slots),
                         .slot_mask = slots - 1};
    bool allocated = !arena.failed && load_edges(&state, graph);
    fill_identity(labels, graph->n);
    for (int64_t step = 1;
         allocated && state.heap.size && !(step % 4096 == 0 && should_stop(context)); step++) {
        const Candidate best = take_best(&state);
        const Edge edge = state.edges[best.edge];
        if (edge.end[0] < 0)
            continue;
        /* A gain that has risen was offered again then. One that has fallen is offered again now.
         */
        if (gain_of(&state, &edge) < best.gain) {
            allocated = offer_edge(&state, best.edge);
            continue;
        }
        const int kept = state.listed[edge.end[1]] > state.listed[edge.end[0]];
        unite(labels, edge.end[0], edge.end[1]);
        allocated = absorb(&state, edge.end[kept], edge.end[!kept]);
    }
    (void)label_forest(labels, graph->n);
    VECTOR_FREE(state.heap);
    arena_free(&arena);
    return allocated;
}
