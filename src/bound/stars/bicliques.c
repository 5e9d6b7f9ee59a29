#include "bound/stars/bicliques.h"

#include <math.h>
#include <string.h>

enum { SEARCH_STEPS = 20, SUMS = 16 };

/* By how much a multiplier may grow. */
static double room_of(const StarLp *lp, const Set *set, int32_t strength) {
    const int32_t *members = set_members(&lp->bicliques.list, set);
    double room = INFINITY, largest = 1;
    for (int32_t i = 0; i < set->count; i++) {
        room = is_centre(members[i]) ? room : MIN(room, room_for_load(lp, members[i] >> 1));
        largest = MAX(largest, fabs((double)coefficient(lp, members[i], strength)));
    }
    return MAX(MIN(room, MAX_TOTAL_LIFT / (largest * largest) - set->weight), 0);
}

/* Rounds the change down to the grid, and returns it. */
static double change_multiplier(StarLp *lp, Set *set, double change) {
    const int32_t *members = set_members(&lp->bicliques.list, set);
    change = MAX(floor(change * GRID) / GRID, -set->weight);
    set->weight += change;
    for (int32_t i = 0; i < set->count; i++)
        lp->load[members[i] >> 1] += is_centre(members[i]) ? 0 : change;
    return change;
}

bool bicliques_resume(StarLp *lp, const Bicliques *saved, const int32_t *place, double scale) {
    Arena arena = {0};
    int32_t *members = ARENA_NEW(&arena, int32_t, lp->graph.n);
    size_t *last_in = ARENA_NEW(&arena, size_t, lp->graph.n);
    bool allocated = !arena.failed;
    for (size_t j = 0; allocated && j < saved->strength.size; j++) {
        const Set *set = &saved->list.sets.data[j];
        int32_t count = 0, leaves = 0;
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t member = set_members(&saved->list, set)[i], u = place[member >> 1];
            if (u < 0 || last_in[u] == j + 1)
                continue;
            last_in[u] = j + 1;
            members[count++] = 2 * u + is_centre(member);
            leaves += !is_centre(member);
        }
        const int32_t strength = saved->strength.data[j];
        if (leaves == 0 || leaves == count || lp->bicliques.strength.size == MAX_BICLIQUES ||
            !(allocated = bicliques_add(&lp->bicliques, members, count, strength, 0)))
            continue;
        Set *added = &lp->bicliques.list.sets.data[lp->bicliques.strength.size - 1];
        (void)change_multiplier(lp, added, MIN(set->weight * scale, room_of(lp, added, strength)));
    }
    arena_free(&arena);
    return allocated;
}

/* The held pairs of one biclique. */
typedef struct {
    float *sign; /* of each vertex: its coefficient, or 0 */
    int32_t *pair;
    float *target, *slope;
    int32_t count;
    double charge; /* for a multiplier of 1 */
} Terms;

static void list_terms(StarLp *lp, const Set *set, int32_t strength, Terms *terms) {
    const int32_t *members = set_members(&lp->bicliques.list, set);
    int32_t count = 0;
    terms->charge = 0;
    for (int32_t i = 0; i < set->count; i++) {
        const double a = (double)coefficient(lp, members[i], strength);
        terms->sign[members[i] >> 1] = (float)a;
        terms->charge += a * (a - 1) / 2;
    }
    for (int32_t i = 0; i < set->count; i++) {
        const int32_t u = members[i] >> 1;
        const PairRow row = lp->pairs.rows[u];
        for (int32_t at = row.count - 1; at >= 0 && row.links[at].to > u;
             at--, lp->biclique_work++) {
            terms->pair[count] = row.links[at].pair;
            terms->target[count] = lp->pairs.target[row.links[at].pair];
            terms->slope[count] = terms->sign[u] * terms->sign[row.links[at].to];
            count += terms->slope[count] != 0;
        }
        terms->sign[u] = 0; /* the members ascend */
    }
    memset(terms->slope + count, 0, SUMS * sizeof *terms->slope);
    terms->count = count;
    lp->biclique_work += 10 * (int64_t)set->count + 3 * (int64_t)count;
}

/* By how much y would violate the inequality after a change of its multiplier. */
SIMD_CLONES static double violation_after(const Terms *terms, float change) {
    double sums[SUMS] = {0}, violation = -terms->charge;
    for (int32_t first = 0; first < terms->count; first += SUMS)
        for (int i = 0; i < SUMS; i++)
            sums[i] += terms->slope[first + i] *
                       clip(terms->target[first + i] + change * terms->slope[first + i]);
    for (int i = 0; i < SUMS; i++)
        violation -= sums[i];
    return violation;
}

/* The violation falls as the multiplier grows. This finds its zero by the Illinois method. */
static double best_change(const Terms *terms, double lowest, double highest) {
    double near = 0, at_near = violation_after(terms, 0), far = at_near > 0 ? highest : lowest,
           at_far = violation_after(terms, (float)far);
    const double first = MIN(fabs(at_near), fabs(at_far));
    for (int step = 0; step < SEARCH_STEPS && at_near * at_far < 0 && fabs(at_far) > first / 10;
         step++) {
        const double between = (near * at_far - far * at_near) / (at_far - at_near),
                     value = violation_after(terms, (float)between);
        at_near = value * at_far < 0 ? at_far : at_near / 2;
        near = value * at_far < 0 ? far : near;
        far = between;
        at_far = value;
    }
    return at_near != 0 ? far : 0;
}

static void drop_idle(Bicliques *bicliques) {
    SetList *list = &bicliques->list;
    size_t kept = 0, members = 0;
    for (size_t j = 0; j < bicliques->strength.size; j++) {
        const Set set = list->sets.data[j];
        if (set.weight == 0)
            continue;
        memmove(list->members.data + members, set_members(list, &set),
                (size_t)set.count * sizeof(int32_t));
        bicliques->strength.data[kept] = bicliques->strength.data[j];
        list->sets.data[kept++] = (Set){(int64_t)members, set.count, set.weight};
        members += (size_t)set.count;
    }
    list->sets.size = bicliques->strength.size = kept;
    list->members.size = members;
}

bool step_on_bicliques(Context *context, StarLp *lp, float reach) {
    Arena arena = {0};
    const size_t room = (size_t)lp->pairs.count + SUMS;
    Terms terms = {.sign = ARENA_NEW(&arena, float, lp->graph.n),
                   .pair = ARENA_NEW(&arena, int32_t, room),
                   .target = ARENA_NEW(&arena, float, room),
                   .slope = ARENA_NEW(&arena, float, room)};
    const bool allocated = !arena.failed;
    lp->biclique_work = 0;
    for (size_t j = 0; allocated && j < lp->bicliques.strength.size && !should_stop(context); j++) {
        Set *set = &lp->bicliques.list.sets.data[j];
        list_terms(lp, set, lp->bicliques.strength.data[j], &terms);
        const double room_left = room_of(lp, set, lp->bicliques.strength.data[j]),
                     lowest = -set->weight / lp->unit,
                     best = best_change(&terms,
                                        MAX(lowest, -reach / (float)lp->bicliques.strength.data[j]),
                                        MIN(room_left / lp->unit, reach));
        const float change =
            (float)(change_multiplier(lp, set,
                                      best == lowest ? -set->weight
                                                     : MIN(best * lp->unit + 1e-9, room_left)) /
                    lp->unit);
        for (int32_t i = 0; change != 0 && i < terms.count; i++)
            lp->pairs.target[terms.pair[i]] += change * terms.slope[i];
    }
    drop_idle(&lp->bicliques);
    lp->work += lp->biclique_work;
    arena_free(&arena);
    return allocated;
}
