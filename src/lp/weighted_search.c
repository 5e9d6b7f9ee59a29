/* Exact pricing for any weights. A candidate adds at most its margin and half of its reach, and in
 * a minimal violated set every member's margin and reach add up to more than 0. That also keeps
 * the margins within 64 bits. */
#include "lp/exact.h"

enum { UNIT = 1 << DUAL_BITS, NODES_BETWEEN_CHECKS = 256 };

typedef struct {
    Context *context;
    Exact *exact;
    Neighbourhood *near;
    int64_t work_limit, nodes, found, bound;
    bool failed;
} Search;

/* Its entries lie on the stack from `base`: first the chosen, then the candidates. */
typedef struct {
    size_t base;
    int32_t chosen, count;
    int64_t value;
    double room; /* the total size that may still join */
} Node;

/* No set with a pair below the floor is worth having, so the floor changes nothing. */
static int64_t weight_between(const Neighbourhood *near, int32_t u, int32_t v) {
    const double weight = lift_row(near, u)[v] - near->repulsion * near->size[u] * near->size[v];
    return (int64_t)MAX(weight, -2.0 * MAX_TOTAL_LIFT) * UNIT;
}

static void remove_candidate(const Search *search, Node *node, int32_t index) {
    WholeEntry *entries = search->exact->whole_stack.data + node->base;
    const int32_t removed = entries[index].vertex;
    entries[index] = entries[--node->count];
    for (int32_t i = 0; i < node->count; i++)
        entries[i].reach -= MAX(weight_between(search->near, removed, entries[i].vertex), 0);
    search->near->work += 2 * (int64_t)node->count;
}

static bool tighten(const Search *search, Node *node) {
    const WholeEntry *entries = search->exact->whole_stack.data + node->base;
    for (int32_t before = -1; before != node->count;) {
        before = node->count;
        for (int32_t i = node->count - 1; i >= 0; i--) {
            if (entries[i].margin + entries[i].reach > 0 &&
                (i < node->chosen || search->near->size[entries[i].vertex] <= node->room))
                continue;
            if (i < node->chosen)
                return false;
            remove_candidate(search, node, i);
        }
    }
    return node->count > node->chosen;
}

static void explore(Search *search, Node node) {
    Exact *exact = search->exact;
    while (!search->failed && node.room > 0 && tighten(search, &node)) {
        if ((search->failed =
                 !VECTOR_RESERVE(exact->whole_stack, node.base + 2 * (size_t)node.count)))
            return;
        WholeEntry *entries = exact->whole_stack.data + node.base;
        int64_t bound = node.value;
        int32_t best = node.chosen;
        for (int32_t i = node.chosen; i < node.count; i++) {
            bound += MAX(entries[i].margin + entries[i].reach / 2, 0);
            best = entries[i].margin + entries[i].reach > entries[best].margin + entries[best].reach
                       ? i
                       : best;
        }
        if (++search->nodes % NODES_BETWEEN_CHECKS == 0 && should_stop(search->context))
            search->work_limit = 0;
        if (bound <= search->found || search->near->work > search->work_limit) {
            search->bound = MAX(search->bound, bound);
            return;
        }
        const WholeEntry taken = entries[best];
        remove_candidate(search, &node, best);
        const Node child = {node.base + (size_t)node.count, node.chosen + 1, node.count + 1,
                            node.value + taken.margin -
                                (int64_t)(toggle_local(search->near, taken.vertex) * UNIT),
                            node.room - search->near->size[taken.vertex]};
        WholeEntry *next = entries + node.count;
        next[0] = taken;
        for (int32_t i = 0; i < node.count; i++) {
            next[i + 1] = entries[i];
            next[i + 1].margin += weight_between(search->near, taken.vertex, entries[i].vertex);
        }
        if (child.value > search->found) {
            search->found = child.value;
            for (exact->count = 0; exact->count < child.chosen; exact->count++)
                exact->members[exact->count] = next[exact->count].vertex;
        }
        explore(search, child);
        (void)toggle_local(search->near, taken.vertex);
    }
}

Verdict weighted_search(Context *context, Exact *exact, Neighbourhood *near, int64_t max_work) {
    Search search = {context, exact, near, near->work + max_work};
    exact->count = 0;
    if (!VECTOR_RESERVE(exact->whole_stack, near->count))
        return (Verdict){.failed = true};
    for (int32_t u = 0; u < near->count; u++) {
        WholeEntry *entry = &exact->whole_stack.data[u];
        *entry =
            (WholeEntry){u, (u ? weight_between(near, 0, u) : 0) - (int64_t)(near->dual[u] * UNIT)};
        for (int32_t v = 1; v < near->count; v++)
            entry->reach += v != u ? MAX(weight_between(near, u, v), 0) : 0;
    }
    near->work += (int64_t)near->count * near->count;
    (void)toggle_local(near, 0);
    explore(&search, (Node){0, 1, near->count, exact->whole_stack.data->margin, near->room});
    (void)toggle_local(near, 0);
    return (Verdict){(double)search.found / UNIT, (double)MAX(search.bound, search.found) / UNIT,
                     search.failed};
}
