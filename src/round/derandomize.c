/* A step removes one cluster, pays for the pairs that it settles, and releases their budgets.
 *
 * On any set of free vertices, the random step costs on average at most C times what it releases.
 * So some pivot, set and shared draw do, and the other coins can be fixed one by one to keep it so.
 * Cluster rounding has C = 1, with a pair's expected cost as its budget. A rule's C need not be
 * known: a step is taken only if its ratio is within the least on offer at some time, or within the
 * C of 4/3, which no rule beats. */
#include "round/derandomize.h"

#include "base/partition.h"

#include <math.h>

static const double PIVOT_FLOOR = 4;

/* A pair in one component that is listed or shares a set. */
typedef struct {
    int32_t to, lift;
    double weight, x, budget;
} Link;

typedef struct {
    Context *context;
    const Plan *plan;
    bool is_cluster;
    int64_t *link_start;
    Link *links;
    int32_t *label;           /* -1 while free */
    double *chance;           /* of joining the step being weighed; otherwise 0 */
    int32_t *step, step_size; /* the vertices with a chance, the pivot first */
    double chance_sum;
    Ranked *ranked, *turns; /* the latter: sharing heads, by the draw at which each changes sides */
} Rounder;

typedef struct {
    double cost, budget;
} Balance;

static void build_links(Rounder *r, int32_t *local, int32_t *slot) {
    const Plan *plan = r->plan;
    const TrialPlan *trials = &plan->trials;
    for (int32_t v = 0; v < trials->n; v++)
        local[plan->vertex[v]] = v + 1;
    for (int32_t v = 0; v < trials->n; v++) {
        Link *links = r->links + r->link_start[v];
        int32_t count = 0;
        for (int64_t arc = trials->arc_start[v]; arc < trials->arc_start[v + 1]; arc++) {
            links[count] =
                (Link){trials->arc_to[arc], 0, (double)-trials->repulsion, plan->arc_distance[arc]};
            slot[trials->arc_to[arc]] = ++count;
        }
        FOR_ARCS (arc, plan->graph, plan->vertex[v]) {
            const int32_t w = local[arc->to] - 1;
            if (w < 0 || trials->component[w] != trials->component[v])
                continue;
            Link *link = &links[slot[w] ? slot[w] - 1 : count++];
            *link = (Link){w, arc->lift, (double)(arc->lift - trials->repulsion),
                           slot[w] ? link->x : 1};
        }
        for (int32_t i = 0; i < count; i++)
            slot[links[i].to] = 0;
        r->link_start[v + 1] = r->link_start[v] + count;
    }
}

static double budget_of(const Link *link, bool is_cluster) {
    const double x = link->x, plus = is_cluster ? 2 * x : x * x,
                 minus = (1 - x) * (is_cluster ? 1 : x + 0.5);
    return fabs(link->weight) * (link->weight > 0 ? plus : minus) / (1 + x);
}

/* Cost and budget are linear in each chance. These are their slopes in that of v. */
static Balance slopes(const Rounder *r, int32_t v) {
    Balance slope = {(double)r->plan->trials.repulsion * (r->chance_sum - r->chance[v]), 0};
    for (const Link *link = r->links + r->link_start[v]; link < r->links + r->link_start[v + 1];
         link++) {
        const double other = r->chance[link->to], open = r->label[link->to] < 0 ? 1 - other : 0;
        slope.cost += MAX(link->weight, 0) * open - link->lift * other;
        slope.budget += link->budget * open;
    }
    return slope;
}

static void set_chance(Rounder *r, int32_t v, double chance) {
    r->chance_sum += chance - r->chance[v];
    r->chance[v] = chance;
}

static void add_to_step(Rounder *r, int32_t v, double chance, Balance *total) {
    const Balance slope = slopes(r, v);
    total->cost += chance * slope.cost;
    total->budget += chance * slope.budget;
    set_chance(r, r->step[r->step_size++] = v, chance);
}

static double ratio_of(Balance total) {
    return total.cost < 1e-9 ? 0 : total.cost / MAX(total.budget, 1e-30);
}

static void change_sides(Rounder *r, int32_t v, Balance *total) {
    const Balance slope = slopes(r, v);
    const double change = 1 - 2 * r->chance[v];
    total->cost += change * slope.cost;
    total->budget += change * slope.budget;
    set_chance(r, v, 1 - r->chance[v]);
}

/* Raises the shared draw from 0 through every turn, then goes back to its best value. */
static double fix_shared_draw(Rounder *r, int32_t turns, Balance total) {
    sort_ranked(r->turns, (size_t)turns);
    Ranked best = {ratio_of(total), 0};
    for (int32_t i = 0; i < turns; i++) {
        change_sides(r, r->turns[i].item, &total);
        if ((i + 1 == turns || r->turns[i + 1].key > r->turns[i].key) && ratio_of(total) < best.key)
            best = (Ranked){ratio_of(total), i + 1};
    }
    for (int32_t i = best.item; i < turns; i++)
        set_chance(r, r->turns[i].item, 1 - r->chance[r->turns[i].item]);
    return best.key;
}

/* Sets up the step of a pivot and one of its sets, and returns its cost for each unit of budget. */
static double weigh_step(Rounder *r, int32_t pivot, int32_t entry) {
    const TrialPlan *trials = &r->plan->trials;
    while (r->step_size)
        r->chance[r->step[--r->step_size]] = 0;
    r->chance_sum = 0;
    Balance total = {0, 0};
    add_to_step(r, pivot, 1, &total);
    int32_t turns = 0;
    const uint32_t *masks = arc_masks(trials, pivot, entry), bit = entry_bit(entry);
    for (int64_t arc = trials->arc_start[pivot]; arc < trials->arc_start[pivot + 1]; arc++) {
        const uint32_t mask = masks[arc - trials->arc_start[pivot]];
        const int32_t v = trials->arc_to[arc],
                      outside = r->is_cluster ? 0 : trials->arc_outside[arc],
                      chance = arc_chance(
                          mask, bit, r->is_cluster ? CERTAIN : trials->arc_inside[arc], outside);
        if (!chance || r->label[v] >= 0)
            continue;
        const bool shares = outside < 0 && chance < CERTAIN, in_set = mask & bit;
        if (shares)
            r->turns[turns++] = (Ranked){in_set ? CERTAIN - chance : chance, v};
        add_to_step(r, v, shares ? !in_set : (double)chance / CERTAIN, &total);
    }
    return fix_shared_draw(r, turns, total);
}

static Ranked best_step(Rounder *r, int32_t pivot) {
    const int64_t *start = r->plan->trials.entry_start + pivot;
    Ranked best = {INFINITY, 0};
    for (int32_t entry = 0; entry < start[1] - start[0]; entry++) {
        const double ratio = weigh_step(r, pivot, entry);
        if (ratio < best.key)
            best = (Ranked){ratio, entry};
    }
    return best;
}

static void take_step(Rounder *r, int32_t pivot, int32_t entry) {
    const double ratio = weigh_step(r, pivot, entry);
    for (int32_t i = 1; i < r->step_size; i++)
        if (r->chance[r->step[i]] > 0 && r->chance[r->step[i]] < 1) {
            const Balance slope = slopes(r, r->step[i]);
            set_chance(r, r->step[i], slope.cost <= ratio * slope.budget);
        }
    for (int32_t i = 0; i < r->step_size; i++)
        if (r->chance[r->step[i]] == 1)
            r->label[r->step[i]] = pivot;
}

static void round_component(Rounder *r, int32_t first, int32_t end) {
    for (double limit = r->is_cluster ? 1 : PIVOT_FLOOR;;) {
        int32_t count = 0;
        for (int32_t v = first; v < end && !should_stop(r->context); v++)
            if (r->label[v] < 0)
                r->ranked[count++] = (Ranked){best_step(r, v).key, v};
        if (count == 0)
            return;
        sort_ranked(r->ranked, (size_t)count);
        limit = MAX(limit, r->ranked[0].key);
        for (const Ranked *next = r->ranked; next < r->ranked + count && !should_stop(r->context);
             next++) {
            if (r->label[next->item] >= 0)
                continue;
            const Ranked best = best_step(r, next->item);
            if (best.key <= limit)
                take_step(r, next->item, best.item);
        }
    }
}

static int64_t component_gain(const Rounder *r, int32_t first, int32_t end, int32_t *size) {
    int64_t gain = 0;
    memset(size + first, 0, (size_t)(end - first) * sizeof *size);
    for (int32_t v = first; v < end; v++) {
        if (r->label[v] < 0)
            r->label[v] = v;
        gain -= r->plan->trials.repulsion * size[r->label[v]]++;
        for (const Link *link = r->links + r->link_start[v]; link < r->links + r->link_start[v + 1];
             link++)
            gain += link->to < v && r->label[link->to] == r->label[v] ? link->lift : 0;
    }
    return gain;
}

static int64_t round_all(Rounder *r, int32_t *scratch, int64_t *record, int32_t *labels) {
    const TrialPlan *trials = &r->plan->trials;
    int64_t total = r->plan->fixed_gain;
    for (int64_t i = 0; i < r->link_start[trials->n]; i++)
        r->links[i].budget = budget_of(&r->links[i], r->is_cluster);
    memset(r->label, -1, (size_t)trials->n * sizeof *r->label);
    for (int32_t c = 0; c < trials->components; c++) {
        const int32_t first = trials->component_start[c], end = trials->component_start[c + 1];
        round_component(r, first, end);
        const int64_t gain = component_gain(r, first, end, scratch);
        for (int32_t v = first; v < end && (r->is_cluster || gain > record[c]); v++)
            labels[r->plan->vertex[v]] = r->plan->vertex[r->label[v]];
        total += record[c] = gain;
    }
    return total;
}

Status derandomize(Context *context, Plan *plan, const Rule *rule, int32_t *labels,
                   Derandomized *outcome) {
    TRY(plan_build_arcs(context, plan));
    TRY(plan_set_rule(context, plan, rule));
    const TrialPlan *trials = &plan->trials;
    const int32_t n = plan->graph->n;
    SCOPED(arena_free) Arena arena = {0};
    Rounder r = {context,
                 plan,
                 true,
                 ARENA_NEW(&arena, int64_t, trials->n + 1),
                 ARENA_NEW(&arena, Link, trials->arcs + 2 * trials->edges),
                 ARENA_NEW(&arena, int32_t, trials->n),
                 ARENA_NEW(&arena, double, trials->n),
                 ARENA_NEW(&arena, int32_t, trials->n),
                 .ranked = ARENA_NEW(&arena, Ranked, trials->n),
                 .turns = ARENA_NEW(&arena, Ranked, trials->n)};
    int32_t *scratch = ARENA_NEW(&arena, int32_t, n);
    int64_t *record = ARENA_NEW(&arena, int64_t, trials->components);
    const bool allocated = !arena.failed;
    if (allocated) {
        build_links(&r, scratch, r.label);
        memcpy(labels, plan->fixed_label, (size_t)n * sizeof *labels);
        outcome->cluster_gain = round_all(&r, scratch, record, labels);
        r.is_cluster = false;
        outcome->pivot_gain = rule->is_cluster ? 0 : round_all(&r, scratch, record, labels);
        (void)renumber_labels(labels, n, scratch);
    }
    return check_memory(context, allocated);
}
