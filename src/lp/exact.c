/* A node has chosen vertices and candidates, and is bounded separately for each total size t of
 * the candidates that join. A candidate's weight to the others is then limited by t and by its
 * reach, which leaves a knapsack, bounded by its Lagrangian dual. All of this arithmetic is exact:
 * see Neighbourhood.grid. */
#include "lp/exact.h"

#include "base/simd.h"

#include <math.h>
#include <string.h>

enum { MULTIPLIER_STEPS = 5, NODES_BETWEEN_CHECKS = 64 };
static const double EXCLUDED = -0x1p200;

typedef struct {
    Context *context;
    Exact *exact;
    Neighbourhood *near;
    int64_t work_limit, nodes;
    Verdict verdict;
} Search;

/* Its entries lie on the stack from `base`: first the chosen, then the candidates. */
typedef struct {
    size_t base;
    int32_t chosen, count;
    double value, least, most; /* the violation so far; the range of t still open */
} Node;

void exact_allocate(Exact *exact, Arena *arena, int32_t n) {
    const int32_t most = MIN(n, MAX_LOCAL_VERTICES);
    *exact = (Exact){.worth = ARENA_NEW(arena, SizeBlock, most),
                     .best_with = ARENA_NEW(arena, SizeBlock, most),
                     .members = ARENA_NEW(arena, int32_t, most)};
}

/* The most that a vertex can weigh to candidates of total size t. */
ALWAYS_INLINE double weight_limit(const Entry *entry, double t) {
    const double pairs = entry->size * t;
    return MIN(entry->reach - pairs, pairs);
}

static void remove_candidate(const Search *search, Node *node, int32_t index) {
    Entry *entries = search->exact->stack.data + node->base;
    const int32_t *lift = lift_row(search->near, entries[index].vertex);
    entries[index] = entries[--node->count];
    for (int32_t i = 0; i < node->count; i++)
        entries[i].reach -= MAX(lift[entries[i].vertex], 0);
    search->near->work += node->count;
}

/* Applies minimality until nothing changes; false if no size is left. */
static bool tighten(const Search *search, Node *node) {
    const Entry *entries = search->exact->stack.data + node->base;
    for (int32_t before = -1; before != node->count;) {
        before = node->count;
        double total = 0;
        for (int32_t i = node->chosen; i < node->count; i++)
            total += entries[i].size;
        node->most = MIN(node->most, total);
        for (const Entry *member = entries; member < entries + node->chosen; member++) {
            node->most = MIN(node->most, ceil((member->margin + member->reach) / member->size) - 1);
            node->least = MAX(node->least, floor(-member->margin / member->size) + 1);
        }
        if (node->least > node->most)
            return false;
        for (int32_t i = node->count - 1; i >= node->chosen; i--) {
            const Entry *entry = &entries[i];
            const double most = MIN(MIN(entry->reach / 2, entry->size * (node->most - entry->size)),
                                    entry->reach - entry->size * (node->least - entry->size));
            if (entry->size > node->most || entry->margin + most <= 0)
                remove_candidate(search, node, i);
        }
        search->near->work += 2 * (int64_t)node->count;
    }
    return true;
}

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a declaration
#define FOR_SIZES(k) _Pragma("omp simd") for (int k = 0; (k) < SIZES_AT_ONCE; (k)++)

/* Bounds the gain from candidates of total size t[k], by cutting planes on the multiplier. */
ALWAYS_INLINE void bound_sizes(const Search *search, const Entry *candidates, int32_t count,
                               const SizeBlock t, double needed, SizeBlock bound,
                               SizeBlock multiplier) {
    SizeBlock *worth = search->exact->worth;
    SizeBlock low_sum = {0}, low_size = {0}, high_sum = {0}, high_size = {0};
    for (int32_t i = 0; i < count; i++) {
        const Entry entry = candidates[i];
        FOR_SIZES(k) {
            const double limit = weight_limit(&entry, t[k] - entry.size),
                         half = entry.margin + limit / 2;
            const bool fits = (t[k] >= entry.size) & (entry.margin + limit > 0);
            worth[i][k] = fits ? half : EXCLUDED;
            low_sum[k] += fits ? half : 0;
            low_size[k] += fits ? entry.size : 0;
        }
    }
    const double grid = search->near->grid;
    FOR_SIZES(k) bound[k] = low_size[k] < t[k] ? EXCLUDED : -EXCLUDED;
    for (int step = 0, open = 1; open && step < MULTIPLIER_STEPS; step++) {
        SizeBlock rate, sum = {0}, size = {0};
        FOR_SIZES(k)
        rate[k] =
            floor((low_sum[k] - high_sum[k]) / MAX(low_size[k] - high_size[k], 1) / grid) * grid;
        for (int32_t i = 0; i < count; i++) {
            const double own_size = candidates[i].size;
            FOR_SIZES(k) {
                const bool taken = worth[i][k] > rate[k] * own_size;
                sum[k] += taken ? worth[i][k] : 0;
                size[k] += taken ? own_size : 0;
            }
        }
        open = 0;
        for (int k = 0; k < SIZES_AT_ONCE; k++) {
            const double value = sum[k] + rate[k] * (t[k] - size[k]);
            const bool too_many = size[k] > t[k];
            multiplier[k] = value < bound[k] ? rate[k] : multiplier[k];
            bound[k] = MIN(bound[k], value);
            (too_many ? low_sum : high_sum)[k] = sum[k];
            (too_many ? low_size : high_size)[k] = size[k];
            open |= bound[k] > needed && size[k] != t[k];
        }
        search->near->work += count + 20;
    }
}

/* Returns the node's bound, narrows its sizes, and leaves in best_with[i] the bounds of the sets
 * that hold the i-th candidate. */
SIMD_CLONES static double bound_node(const Search *search, Node *node) {
    const Entry *candidates = search->exact->stack.data + node->base + node->chosen;
    const int32_t count = node->count - node->chosen;
    const double needed = search->verdict.found - node->value;
    SizeBlock *best_with = search->exact->best_with, *worth = search->exact->worth;
    double best = EXCLUDED, least = node->most + 1, most = 0;
    for (int32_t i = 0; i < count; i++)
        FOR_SIZES(k) best_with[i][k] = EXCLUDED;
    for (int64_t first = (int64_t)node->least; first <= (int64_t)node->most;
         first += SIZES_AT_ONCE) {
        SizeBlock t, bound, multiplier = {0};
        FOR_SIZES(k) t[k] = MIN((double)first + k, node->most);
        bound_sizes(search, candidates, count, t, needed, bound, multiplier);
        for (int k = 0; k < SIZES_AT_ONCE; k++)
            if (bound[k] > needed) {
                best = MAX(best, bound[k]);
                least = MIN(least, t[k]);
                most = t[k];
            }
        for (int32_t i = 0; most >= t[0] && i < count; i++)
            FOR_SIZES(k) {
                const double surplus = worth[i][k] - multiplier[k] * candidates[i].size;
                const double with = bound[k] + MIN(surplus, 0), before = best_with[i][k];
                best_with[i][k] = MAX(before, with);
            }
        search->near->work += 3 * (int64_t)count;
    }
    node->least = least;
    node->most = most;
    return node->value + best;
}

static bool remove_hopeless(const Search *search, Node *node) {
    const int32_t before = node->count;
    for (int32_t i = node->count - 1; i >= node->chosen; i--) {
        double best = EXCLUDED;
        for (int k = 0; k < SIZES_AT_ONCE; k++)
            best = MAX(best, search->exact->best_with[i - node->chosen][k]);
        if (node->value + best <= search->verdict.found)
            remove_candidate(search, node, i);
    }
    return node->count < before;
}

static int32_t choose_branch(const Search *search, const Node *node) {
    const Entry *entries = search->exact->stack.data + node->base;
    int32_t choice = node->chosen;
    double best = EXCLUDED;
    for (int32_t i = node->chosen; i < node->count; i++) {
        const double score = entries[i].margin + entries[i].reach / 4;
        if (score > best) {
            best = score;
            choice = i;
        }
    }
    return choice;
}

static void explore(Search *search, Node node);

/* Explores the sets that hold `entry`, which is no longer among the node's candidates. */
static void include(Search *search, const Node *node, Entry entry) {
    Node child = {node->base + (size_t)node->count,
                  node->chosen + 1,
                  node->count + 1,
                  node->value + entry.margin,
                  MAX(node->least - entry.size, 1),
                  node->most - entry.size};
    if (!VECTOR_RESERVE(search->exact->stack, child.base + (size_t)child.count)) {
        search->verdict.failed = true;
        return;
    }
    const Entry *parent = search->exact->stack.data + node->base;
    Entry *entries = search->exact->stack.data + child.base;
    const int32_t *lift = lift_row(search->near, entry.vertex);
    entries[0] = entry;
    for (int32_t i = 0; i < node->count; i++) {
        entries[i + 1] = parent[i];
        entries[i + 1].margin += lift[parent[i].vertex] - entry.size * parent[i].size;
    }
    child.value -= toggle_local(search->near, entry.vertex);
    if (child.value > search->verdict.found) {
        search->verdict.found = child.value;
        search->exact->count = child.chosen;
        for (int32_t i = 0; i < child.chosen; i++)
            search->exact->members[i] = entries[i].vertex;
    }
    explore(search, child);
    (void)toggle_local(search->near, entry.vertex);
}

static void explore(Search *search, Node node) {
    while (!search->verdict.failed && tighten(search, &node)) {
        const double bound = bound_node(search, &node);
        if (bound <= search->verdict.found)
            return;
        if (++search->nodes % NODES_BETWEEN_CHECKS == 0 && should_stop(search->context))
            search->work_limit = 0;
        if (search->near->work > search->work_limit) {
            search->verdict.bound = MAX(search->verdict.bound, bound);
            return;
        }
        if (remove_hopeless(search, &node))
            continue;
        const int32_t choice = choose_branch(search, &node);
        const Entry entry = search->exact->stack.data[node.base + (size_t)choice];
        remove_candidate(search, &node, choice);
        include(search, &node, entry);
    }
}

Verdict exact_search(Context *context, Exact *exact, Neighbourhood *near, int64_t max_work) {
    Search search = {context, exact, near, near->work + max_work};
    exact->count = 0;
    if (!VECTOR_RESERVE(exact->stack, near->count))
        return (Verdict){.failed = true};
    for (int32_t u = 0; u < near->count; u++) {
        const int32_t *lift = lift_row(near, u);
        int64_t reach = 0;
        for (int32_t v = 1; v < near->count; v++)
            reach += MAX(lift[v], 0);
        const double to_root = u ? lift[0] - near->size[0] * near->size[u] : 0;
        exact->stack.data[u] = (Entry){u, near->size[u], to_root - near->dual[u], (double)reach};
    }
    near->work += (int64_t)near->count * near->count / 4;
    (void)toggle_local(near, 0);
    explore(&search, (Node){0, 1, near->count, -near->dual[0], 1, near->room});
    (void)toggle_local(near, 0);
    search.verdict.bound = MAX(search.verdict.bound, search.verdict.found);
    return search.verdict;
}
