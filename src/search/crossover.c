#include "search/crossover.h"

#include "base/partition.h"

#include <string.h>

/* Flow runs from the source to each left cluster (its gain), along each vertex to its right
 * cluster (unlimited), and on to the sink (that cluster's gain). */
typedef struct {
    int32_t n;
    const int32_t *label[2];
    Groups clusters[2];
    int64_t *spare[2], *flow; /* unused gain of each cluster; flow along each vertex */
    int32_t *level[2], *cursor[2], *queue, *path;
} Network;

void measure_clusters(const Graph *graph, const int32_t *label, int64_t *gain, int32_t *size) {
    for (int32_t u = 0; u < graph->n; u++) {
        int64_t own = -graph->repulsion * size[label[u]] * graph->size[u];
        size[label[u]] += graph->size[u];
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u)
                break;
            own += label[arc->to] == label[u] ? arc->lift : 0;
        }
        gain[label[u]] += own;
    }
}

static bool is_open(const Network *network, int side, int32_t vertex) {
    return side == 0 || network->flow[vertex] > 0;
}

/* Levels from 1 in the residual graph; true if the sink is reached. */
static bool find_levels(const Network *network) {
    int32_t count = 0;
    bool reached = false;
    for (int32_t c = 0; c < network->n; c++) {
        network->level[1][c] = 0;
        if ((network->level[0][c] = network->spare[0][c] > 0))
            network->queue[count++] = 2 * c;
        for (int side = 0; side < 2; side++)
            network->cursor[side][c] = network->clusters[side].start[c];
    }
    for (int32_t done = 0; done < count; done++) {
        const int32_t side = network->queue[done] % 2, c = network->queue[done] / 2;
        reached |= side == 1 && network->spare[1][c] > 0;
        for (int32_t i = network->clusters[side].start[c]; i < network->clusters[side].start[c + 1];
             i++) {
            const int32_t vertex = network->clusters[side].items[i],
                          next = network->label[!side][vertex];
            if (is_open(network, side, vertex) && !network->level[!side][next]) {
                network->level[!side][next] = network->level[side][c] + 1;
                network->queue[count++] = 2 * next + !side;
            }
        }
    }
    return reached;
}

static void augment(const Network *network, int32_t source, int32_t sink, int32_t length) {
    int64_t amount = MIN(network->spare[0][source], network->spare[1][sink]);
    for (int32_t i = 1; i < length; i += 2)
        amount = MIN(amount, network->flow[network->path[i]]);
    assert(amount > 0 && length % 2 == 1); /* from a left cluster to a right one */
    for (int32_t i = 0; i < length; i++)
        network->flow[network->path[i]] += i % 2 ? -amount : amount;
    network->spare[0][source] -= amount;
    network->spare[1][sink] -= amount;
}

/* Dinic's blocking flow from one left cluster, without recursion. */
static void drain(const Network *network, int32_t source) {
    for (int32_t length = 0; network->spare[0][source] > 0;) {
        const int side = length % 2;
        const int32_t c = length ? network->label[side][network->path[length - 1]] : source;
        int32_t *cursor = &network->cursor[side][c];
        if (side == 1 && network->spare[1][c] > 0) {
            augment(network, source, c, length);
            length = 0;
        } else if (*cursor == network->clusters[side].start[c + 1]) {
            network->level[side][c] = 0;
            if (length-- == 0)
                return;
        } else {
            const int32_t vertex = network->clusters[side].items[*cursor];
            if (is_open(network, side, vertex) &&
                network->level[!side][network->label[!side][vertex]] == network->level[side][c] + 1)
                network->path[length++] = vertex;
            else
                ++*cursor;
        }
    }
}

bool cross_over(Context *context, const Graph *graph, int32_t *labels, const int32_t *other) {
    const int32_t n = graph->n;
    SCOPED(arena_free) Arena arena = {0};
    Network network = {n,
                       {labels, other},
                       .flow = ARENA_NEW(&arena, int64_t, n),
                       .queue = ARENA_NEW(&arena, int32_t, 2 * (size_t)n),
                       .path = ARENA_NEW(&arena, int32_t, n)};
    int64_t total[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        network.clusters[side] = group_by_label(&arena, network.label[side], n, n);
        network.spare[side] = ARENA_NEW(&arena, int64_t, n);
        network.level[side] = ARENA_NEW(&arena, int32_t, n);
        network.cursor[side] = ARENA_NEW(&arena, int32_t, n);
        if (!arena.failed)
            measure_clusters(graph, network.label[side], network.spare[side], network.level[side]);
        for (int32_t c = 0; !arena.failed && c < n; c++)
            total[side] += network.spare[side][c];
    }
    const bool allocated = !arena.failed;
    bool open = allocated;
    while (open && !should_stop(context) && (open = find_levels(&network)))
        for (int32_t c = 0; c < n; c++)
            if (network.level[0][c] == 1)
                drain(&network, c);
    if (open && total[1] >= total[0])
        memcpy(labels, other, (size_t)n * sizeof *labels);
    /* The left clusters that the source reaches, and the right ones that it does not. Each is
     * named after its first vertex. */
    for (int32_t u = 0; allocated && !open && u < n; u++) {
        if (network.level[0][labels[u]])
            labels[u] = group_items(&network.clusters[0], labels[u])[0];
        else
            labels[u] = network.level[1][other[u]] || network.spare[1][other[u]] < 0
                            ? u
                            : group_items(&network.clusters[1], other[u])[0];
    }
    return allocated;
}
