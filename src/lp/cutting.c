#include "lp/cutting.h"

#include "base/random.h"

enum { NEARBY = 16, MAX_ODD_SET = 63, MAX_IDLE_ROUNDS = 10 };
static const double FRACTIONAL = 0.01, LEAST_VIOLATION = 0.03;
static const double USEFUL_SHARE = 0.01; /* of the gap, that a round of cuts should close */

typedef struct {
    Lp *lp;
    SetList z;       /* the fractional sets */
    Groups places;   /* of each vertex among their members */
    int32_t *set_at; /* each such place */
    bool *is_odd;    /* scratch for each set */
    double *y;       /* scratch for each vertex */
    Ranked *partners;
    SetList found;
} Separation;

static double violation_of(const Separation *job, const int32_t *cut, int32_t count) {
    const int32_t capacity = count / 2;
    double load = 0;
    for (int is_undoing = 0; is_undoing < 2; is_undoing++)
        for (int32_t i = 0; i < count; i++) {
            for (int32_t k = 0; k < group_size(&job->places, cut[i]); k++) {
                const int32_t set = job->set_at[group_items(&job->places, cut[i])[k]];
                load += job->is_odd[set] && !is_undoing ? job->z.sets.data[set].weight : 0;
                job->is_odd[set] = !job->is_odd[set] && !is_undoing;
            }
            job->lp->work += group_size(&job->places, cut[i]);
        }
    return load - capacity;
}

/* Adds the vertices that share a set with u to the `count` in `nearby`, those whose y to it is
 * nearest to a half first, with noise. Returns how many there are then. */
static int32_t add_partners(const Separation *job, int32_t u, int32_t *nearby, int32_t count,
                            Random *random) {
    int32_t met = 0;
    for (int32_t i = 0; i < count; i++)
        job->y[nearby[i]] = 1;
    for (int32_t k = 0; k < group_size(&job->places, u); k++) {
        const Set *set = &job->z.sets.data[job->set_at[group_items(&job->places, u)[k]]];
        for (const int32_t *v = set_members(&job->z, set);
             v < set_members(&job->z, set) + set->count; v++) {
            job->partners[met].item = *v;
            met += job->y[*v] == 0;
            job->y[*v] += set->weight;
        }
        job->lp->work += set->count;
    }
    for (int32_t i = 0; i < met; i++) {
        const double y = job->y[job->partners[i].item];
        job->partners[i].key = -y * (1 - y) * (1 + random_unit(random));
        job->y[job->partners[i].item] = 0;
    }
    for (int32_t i = 0; i < count; i++)
        job->y[nearby[i]] = 0;
    select_ranked(job->partners, met, NEARBY - count);
    for (int32_t i = 0; i < met && count < NEARBY; i++)
        nearby[count++] = job->partners[i].item;
    return count;
}

/* A few vertices, with the sets that hold them as bits. An odd T is violated by half of 1 less its
 * waste: the weight of the sets with an odd number of its members, and its members' unused
 * capacity. */
typedef struct {
    int32_t count, vertex[NEARBY];
    uint64_t sets[NEARBY];
    double unused[NEARBY], weight[64];
    double least_waste;
    uint32_t best; /* T as bits, or 0 */
    int64_t work;
} Window;

static void load_window(const Separation *job, Window *window) {
    int32_t known[64], known_count = 0;
    for (int32_t i = 0; i < window->count; i++) {
        window->unused[i] = 1;
        for (int32_t k = 0; k < group_size(&job->places, window->vertex[i]); k++) {
            const int32_t set = job->set_at[group_items(&job->places, window->vertex[i])[k]];
            int32_t bit = 0;
            while (bit < known_count && known[bit] != set)
                bit++;
            window->work += bit;
            if (bit == 64)
                continue;
            known_count += bit == known_count;
            known[bit] = set;
            window->unused[i] -= window->weight[bit] = job->z.sets.data[set].weight;
            window->sets[i] |= (uint64_t)1 << bit;
        }
    }
}

/* Tries every way to add `left` more vertices, from `next` on. */
static void extend(Window *window, uint32_t chosen, uint64_t odd, double unused, int32_t next,
                   int left) {
    window->work += 4;
    for (uint64_t bits = left ? 0 : odd; bits && unused < window->least_waste; bits &= bits - 1)
        unused += window->weight[__builtin_ctzll(bits)];
    if (unused >= window->least_waste)
        return;
    if (!left) {
        window->least_waste = unused;
        window->best = chosen;
    }
    for (int32_t i = next; left && i + left <= window->count; i++)
        extend(window, chosen | 1U << i, odd ^ window->sets[i], unused + window->unused[i], i + 1,
               left - 1);
}

/* The best cut of three vertices near u, or else of five. */
static bool find_cut_at(Separation *job, int32_t u, Random *random) {
    Window window = {.count = 1, .vertex = {u}, .least_waste = 1 - 2 * LEAST_VIOLATION};
    for (int32_t i = 0; i < window.count && window.count < NEARBY; i++)
        window.count = add_partners(job, window.vertex[i], window.vertex, window.count, random);
    load_window(job, &window);
    for (int more = 2; more <= 4 && !window.best; more += 2)
        extend(&window, 1, window.sets[0], window.unused[0], 1, more);
    job->lp->work += window.work;
    int32_t cut[NEARBY], count = 0;
    for (uint32_t bits = window.best; bits; bits &= bits - 1)
        cut[count++] = window.vertex[__builtin_ctz(bits)];
    return !count || sets_add(&job->found, cut, count, (1 - window.least_waste) / 2);
}

static bool find_odd_sets(Separation *job, Arena *arena) {
    const int32_t n = job->lp->graph->n;
    int32_t *component = ARENA_NEW(arena, int32_t, n);
    if (!component)
        return false;
    fill_identity(component, n);
    FOR_SETS (set, &job->z) {
        for (int32_t i = 1; i < set->count; i++)
            unite(component, set_members(&job->z, set)[0], set_members(&job->z, set)[i]);
    }
    const Groups groups = group_by_label(arena, component, n, label_forest(component, n));
    for (int32_t g = 0; g < groups.count; g++) {
        const int32_t size = group_size(&groups, g), *members = group_items(&groups, g);
        const double violation =
            size % 2 && size > 3 && size <= MAX_ODD_SET ? violation_of(job, members, size) : 0;
        if (violation > LEAST_VIOLATION && !sets_add(&job->found, members, size, violation))
            return false;
    }
    return !arena->failed;
}

static bool separate(Separation *job, Random *random, Arena *arena) {
    const SetList *sets = &job->lp->pool.sets;
    const int32_t n = job->lp->graph->n;
    FOR_SETS (set, sets) {
        if (set->weight > FRACTIONAL && set->weight < 1 - FRACTIONAL &&
            !sets_add(&job->z, set_members(sets, set), set->count, set->weight))
            return false;
    }
    if (!job->z.sets.data) /* an integral solution breaks no cut */
        return true;
    Cuts index = {.list = job->z};
    bool allocated = cuts_index(&index, n);
    job->places = index.places;
    job->set_at = index.cut_at;
    job->is_odd = ARENA_NEW(arena, bool, job->z.sets.size);
    job->y = ARENA_NEW(arena, double, n);
    job->partners = ARENA_NEW(arena, Ranked, n + 1);
    allocated = allocated && !arena->failed && find_odd_sets(job, arena);
    for (int32_t u = 0; allocated && u < n; u++)
        allocated = !group_size(&job->places, u) || find_cut_at(job, u, random);
    arena_free(&index.arena);
    return allocated;
}

static void set_row(Lp *lp, int32_t row, double dual, double level, bool is_basic) {
    lp->master.dual[row] = dual;
    lp->master.level[row] = level;
    lp->simplex.row_is_basic[row] = is_basic;
}

/* Slack cuts go only when room is short, or they would keep coming back. A vertex gets only a few
 * new ones, since they would do the same job. */
static bool renew_cuts(Lp *lp, const SetList *found, SetList *kept, Arena *arena) {
    enum { NEW_AT_VERTEX = 8 };
    const int32_t n = lp->graph->n;
    const SetList *old = &lp->pool.cuts.list;
    for (int32_t row = n; row < row_count(lp); row++) {
        const Set *cut = &old->sets.data[row - n];
        const bool is_basic = lp->simplex.row_is_basic[row],
                   is_slack = lp->use_simplex
                                  ? is_basic
                                  : -lp->master.level[row] > 2 * LEAST_VIOLATION * lp->master.step;
        if (is_slack && cut_count(&lp->pool.cuts) > lp->most_cuts / 2)
            continue;
        set_row(lp, n + (int32_t)kept->sets.size, lp->master.dual[row], lp->master.level[row],
                is_basic);
        if (!sets_add(kept, set_members(old, cut), cut->count, 0))
            return false;
    }
    Ranked *order = ARENA_NEW(arena, Ranked, found->sets.size);
    uint64_t *last_hash = ARENA_NEW(arena, uint64_t, n); /* of a new cut, by its first member */
    uint8_t *uses = ARENA_NEW(arena, uint8_t, n);
    for (size_t j = 0; !arena->failed && j < found->sets.size; j++)
        order[j] = (Ranked){-found->sets.data[j].weight, (int32_t)j};
    sort_ranked(order, arena->failed ? 0 : found->sets.size);
    for (size_t j = 0;
         !arena->failed && j < found->sets.size && kept->sets.size < (size_t)lp->most_cuts; j++) {
        const Set *cut = &found->sets.data[order[j].item];
        const int32_t *members = set_members(found, cut);
        uint64_t hash = 0;
        bool is_crowded = false;
        for (int32_t i = 0; i < cut->count; i++) {
            hash += scramble((uint64_t)members[i]);
            is_crowded |= uses[members[i]] >= NEW_AT_VERTEX;
        }
        if (is_crowded || last_hash[members[0]] == hash)
            continue;
        for (int32_t i = 0; i < cut->count; i++)
            uses[members[i]]++;
        last_hash[members[0]] = hash;
        set_row(lp, n + (int32_t)kept->sets.size, 0, 0, true);
        arena->failed = !sets_add(kept, members, cut->count, 0);
    }
    return !arena->failed;
}

Status add_cuts(Context *context, Lp *lp, int64_t known_gain, bool *has_added) {
    const double sum = dual_sum(lp, lp->master.dual), gap = sum - (double)known_gain;
    *has_added = false;
    if (!lp->most_cuts || lp->idle_cut_rounds == MAX_IDLE_ROUNDS || gap < 0.5)
        return CCLP_OK;
    const bool has_paid = lp->sum_before_cuts - sum > USEFUL_SHARE * gap;
    lp->idle_cut_rounds = has_paid ? 0 : lp->idle_cut_rounds + 1;
    if (has_paid)
        lp->sum_before_cuts = sum;
    SCOPED(arena_free) Arena arena = {0};
    Separation job = {.lp = lp};
    SetList kept = {0};
    Random random = random_stream((uint64_t)context->options.seed, lp->round, UINT32_MAX - 1);
    bool allocated = separate(&job, &random, &arena);
    if (allocated && job.found.sets.size) {
        simplex_close(&lp->simplex);
        allocated = *has_added = renew_cuts(lp, &job.found, &kept, &arena);
        sets_free(&lp->pool.cuts.list);
        lp->pool.cuts.list = kept;
        allocated = allocated && cuts_index(&lp->pool.cuts, lp->graph->n);
    }
    sets_free(&job.z);
    sets_free(&job.found);
    return check_memory(context, allocated);
}
