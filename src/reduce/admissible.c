#include "reduce/admissible.h"

#include "base/partition.h"

enum { ATOMS_PER_CHUNK = 256 };
/* The inequalities are strict, and rounding must not turn a tie into a pass. */
static const double STRICT = 1 + 1e-12;

typedef struct {
    const Graph *atoms;
    double epsilon;
    double *weight; /* w_u: the +degree in the averaged instance, with the atom as a clique */
} Averaged;

typedef struct {
    double *overlap;
    int32_t *met, count;
} Row;

static bool is_similar(const Averaged *averaged, int32_t a, int32_t b) {
    const double *weight = averaged->weight;
    return STRICT * averaged->epsilon * MAX(weight[a], weight[b]) < MIN(weight[a], weight[b]);
}

static double pair_share(const Graph *atoms, int32_t a, const Arc *arc) {
    return arc->lift / (2.0 * atoms->size[a] * atoms->size[arc->to]);
}

static void add_overlap(const Averaged *averaged, Row *row, int32_t a, int32_t middle, int32_t b,
                        double amount) {
    if (b <= a || !is_similar(averaged, middle, b))
        return;
    if (row->overlap[b] == 0)
        row->met[row->count++] = b;
    row->overlap[b] += amount;
}

/* Adds the paths from a through one atom. A hub is similar to few others, which keeps this sparse.
 */
static void pass_through(const Averaged *averaged, Row *row, int32_t a, int32_t middle,
                         double share) {
    const Graph *atoms = averaged->atoms;
    if (!is_similar(averaged, a, middle))
        return;
    add_overlap(averaged, row, a, middle, middle, share * atoms->size[middle]);
    FOR_ARCS (arc, atoms, middle) {
        add_overlap(averaged, row, a, middle, arc->to,
                    share * atoms->size[middle] * pair_share(atoms, middle, arc));
    }
}

static int64_t admit_row(const Averaged *averaged, Row *row, int32_t a) {
    const Graph *atoms = averaged->atoms;
    row->count = 0;
    pass_through(averaged, row, a, a, 1);
    FOR_ARCS (arc, atoms, a) {
        pass_through(averaged, row, a, arc->to, pair_share(atoms, a, arc));
    }
    int64_t pairs = 0;
    int32_t kept = 0;
    for (int32_t i = 0; i < row->count; i++) {
        const int32_t b = row->met[i];
        if (is_similar(averaged, a, b) &&
            row->overlap[b] >
                STRICT * averaged->epsilon * (averaged->weight[a] + averaged->weight[b])) {
            row->met[kept++] = b;
            pairs += (int64_t)atoms->size[a] * atoms->size[b];
        }
        row->overlap[b] = 0;
    }
    row->count = kept;
    return pairs;
}

static int64_t count_similar(const Averaged *averaged, Ranked *ranked) {
    const Graph *atoms = averaged->atoms;
    for (int32_t a = 0; a < atoms->n; a++)
        ranked[a] = (Ranked){averaged->weight[a], a};
    sort_ranked(ranked, (size_t)atoms->n);
    int64_t pairs = 0, window = 0;
    for (int32_t first = 0, last = 0; last < atoms->n; last++) {
        while (first < last && !is_similar(averaged, ranked[first].item, ranked[last].item))
            window -= atoms->size[ranked[first++].item];
        pairs += window * atoms->size[ranked[last].item];
        window += atoms->size[ranked[last].item];
    }
    return pairs;
}

static bool admit_all(Context *context, const Averaged *averaged, IntVector *lists,
                      int64_t *admitted) {
    const int32_t n = averaged->atoms->n;
    int64_t pairs = 0;
    bool failed = false;
#pragma omp parallel num_threads(thread_count(context)) reduction(+ : pairs) reduction(|| : failed)
    {
        Arena arena = {0};
        Row row = {ARENA_NEW(&arena, double, n), ARENA_NEW(&arena, int32_t, n)};
        failed = arena.failed;
#pragma omp for schedule(dynamic, ATOMS_PER_CHUNK)
        for (int32_t a = 0; a < n; a++) {
            if (failed || should_stop(context))
                continue;
            pairs += admit_row(averaged, &row, a);
            if (lists)
                sort_integers(row.met, (size_t)row.count);
            for (int32_t i = 0; lists && !failed && i < row.count; i++)
                failed = !VECTOR_PUSH(lists[a / ATOMS_PER_CHUNK], a) ||
                         !VECTOR_PUSH(lists[a / ATOMS_PER_CHUNK], row.met[i]);
        }
        arena_free(&arena);
    }
    *admitted = pairs;
    return !failed;
}

bool find_admissible(Context *context, const Graph *atoms, double epsilon, bool list_pairs,
                     Admissible *admissible) {
    const int32_t chunks = atoms->n / ATOMS_PER_CHUNK + 1;
    SCOPED(arena_free) Arena arena = {0};
    const Averaged averaged = {atoms, epsilon, ARENA_NEW(&arena, double, atoms->n)};
    Ranked *ranked = ARENA_NEW(&arena, Ranked, atoms->n);
    IntVector *lists = ARENA_NEW(&arena, IntVector, chunks);
    *admissible = (Admissible){0};
    bool allocated = !arena.failed;
    for (int32_t a = 0; allocated && a < atoms->n; a++) {
        averaged.weight[a] = atoms->size[a];
        FOR_ARCS (arc, atoms, a) {
            averaged.weight[a] += pair_share(atoms, a, arc) * atoms->size[arc->to];
        }
    }
    if (allocated) {
        admissible->similar_pairs = count_similar(&averaged, ranked);
        allocated =
            admit_all(context, &averaged, list_pairs ? lists : NULL, &admissible->admissible);
    }
    for (int32_t chunk = 0; lists && chunk < chunks; chunk++) {
        for (size_t i = 0; allocated && i < lists[chunk].size; i++)
            allocated = VECTOR_PUSH(admissible->pairs, lists[chunk].data[i]);
        VECTOR_FREE(lists[chunk]);
    }
    return allocated;
}
