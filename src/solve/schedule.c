/* One rule deals out the work: each method's share of it is in proportion to its claim.
 *
 * The claim is the part of the gap that the method would close, at the pace of its last turns, if
 * it had as much work again as the part has had. A little patience is added, so that no method
 * starves. A turn is half of what the method has had so far, so none waits long for another. */
#include "solve/schedule.h"

#include "solve/branch.h"
#include "solve/methods.h"

#include <math.h>
#include <string.h>

static const Method *const TABLE[METHODS] = {
    [ANNEALING] = &ANNEALING_METHOD, [POPULATION] = &POPULATION_METHOD,
    [DENSE_SEARCH] = &DENSE_METHOD,  [LEVELS] = &LEVELS_METHOD,
    [RESTARTS] = &RESTARTS_METHOD,   [SPLITS] = &SPLITS_METHOD,
    [SWAPS] = &SWAPS_METHOD,         [CYCLES] = &CYCLES_METHOD,
    [HUBS] = &HUBS_METHOD,           [STARS] = &STARS_METHOD,
    [COLUMNS] = &COLUMNS_METHOD,     [MATRIX] = &MATRIX_METHOD,
    [ELLIPSOID] = &ELLIPSOID_METHOD, [CUTS] = &CUTS_METHOD,
    [REGIONS] = &REGIONS_METHOD,     [BRANCHING] = &BRANCHING_METHOD,
    [ROUNDING] = &ROUNDING_METHOD,   [GUIDED] = &GUIDED_METHOD,
    [DIVE] = &DIVE_METHOD,           [PRIMAL] = &PRIMAL_METHOD};

static const MethodId FORCED[] = {[BOUNDS_PRICING] = COLUMNS,
                                  [BOUNDS_ELLIPSOID] = ELLIPSOID,
                                  [BOUNDS_STARS] = STARS,
                                  [BOUNDS_SDP] = MATRIX,
                                  [BOUNDS_NONE] = METHODS};

const Schedule SCHEDULE = {part_take_turn, part_stop, part_free};

enum {
    ROUND_SWEEPS = 400, /* in the first round; each round doubles the work so far */
    LONGEST_FIRST_ROUND = 1200000000,
    THREADED_TURN = 200000 /* a shorter one would spend its time on waking threads */
};
/* The claim of a bound whose pace is not known yet, and the most that a search can have. */
static const double UNKNOWN_CLAIM = 0.25, MOST_FOR_SEARCH = 0.3, PATIENCE_BESIDE_TREE = 1. / 32;
/* A search that closes a share of the gap claims this many times as much. Its gains come in rare
 * steps, and unlike a bound's they change the answer. */
static const double SEARCH_WORTH = 300;

/* Before its first turn a search claims this many times its patience. That puts the main one ahead
 * of the bounds, so that a short run spends its time on the answer. */
static const double FIRST_SEARCH = 16;

/* A first turn may be just a small sample. The next counts as at most this growth of the work, or
 * its progress would look slow however great it is. */
static const double MOST_GROWTH = 3;

const char *method_name(MethodId id) {
    return TABLE[id]->name;
}

static Status refuse_name(Context *context, const char *name, size_t length) {
    char known[256] = "";
    for (MethodId id = 0; id < METHODS; id++)
        (void)snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", id ? ", " : "",
                       TABLE[id]->name);
    return fail(context, CCLP_ERROR_INPUT, "without: '%.*s' is not a method; they are %s",
                (int)MIN(length, 40), name, known);
}

static Status methods_not_named(Context *context, MethodSet *left) {
    *left = METHOD_BIT(METHODS) - 1;
    for (const char *name = context->options.without; name && *name;) {
        const size_t length = strcspn(name, ",");
        MethodId id = 0;
        while (id < METHODS &&
               (strlen(TABLE[id]->name) != length || strncmp(TABLE[id]->name, name, length) != 0))
            id++;
        if (id == METHODS)
            return refuse_name(context, name, length);
        *left &= ~METHOD_BIT(id);
        name += length + (name[length] == ',');
    }
    return CCLP_OK;
}

Status choose_methods(Context *context, MethodSet *allowed) {
    TRY(methods_not_named(context, allowed));
    if (context->options.bounds != BOUNDS_AUTO)
        *allowed &= ~RELAXATIONS | METHOD_BIT(FORCED[context->options.bounds]);
    return CCLP_OK;
}

MethodSet methods_for_lp(const Context *context, MethodSet allowed) {
    const int64_t bounds = context->options.bounds;
    if (bounds == BOUNDS_NONE)
        return allowed & METHOD_BIT(PRIMAL);
    /* Only the columns reach the exact value, so they run beside any other bound. */
    if (bounds == BOUNDS_STARS || bounds == BOUNDS_SDP)
        allowed |= METHOD_BIT(COLUMNS);
    return allowed &
           ~(METHOD_BIT(CUTS) | METHOD_BIT(REGIONS) | METHOD_BIT(BRANCHING) | METHOD_BIT(ROUNDING));
}

bool replace_unfit_bound(Context *context, Part *part) {
    const int64_t bounds = context->options.bounds;
    return bounds != BOUNDS_AUTO && bounds != BOUNDS_NONE && !part_is_closed(part) &&
           !TABLE[FORCED[bounds]]->least_work(part) &&
           methods_not_named(context, &part->allowed) == CCLP_OK;
}

/* What is left to close if `upper_bound` is the bound. It stays positive, so that ratios make
 * sense. */
static double gap_at(const Part *part, double upper_bound) {
    return MAX(upper_bound - part_goal(part), 0) + (part->wants_lp_value ? 1e-6 : 0.5);
}

static double part_gap(const Part *part) {
    if (part->wants_lp_value)
        return gap_at(part, part->lp_upper_bound);
    return gap_at(part, MIN(part->lp_upper_bound, (double)part->upper_bound + 1));
}

static bool is_bound(MethodId id) {
    return id == CUTS || id == REGIONS || id == BRANCHING || (RELAXATIONS & METHOD_BIT(id));
}

/* A method that goes on with the state of another shares its record. */
static MethodId record_of(MethodId id) {
    return TABLE[id]->continues ? (MethodId)__builtin_ctz(TABLE[id]->continues) : id;
}

/* The patience of a method that tires is divided by 1 + (idle turns)^2. */
static double patience_of(MethodId id, const Record *record) {
    const double idle = TABLE[id]->tires ? record->idle_turns : 0;
    return TABLE[id]->patience / (1 + idle * idle);
}

/* A search claims in proportion to the share of the gap that its last turns have closed. */
static double claim_of_search(const Part *part, const Record *record, double patience) {
    if (record->turns == 0)
        return FIRST_SEARCH * patience;
    /* The tree on a solved LP is a search too, and one that cannot miss. */
    if (is_lp_solved(part))
        patience = MIN(patience, PATIENCE_BESIDE_TREE);
    return MIN(SEARCH_WORTH * record->pace, MOST_FOR_SEARCH) + patience;
}

/* A bound's own gap falls as work^-pace. With as much more work as the part has had, that gap would
 * be (own gap) * growth^-pace. The bound claims the share of the part's gap that this closes. */
static double claim_of_bound(const Part *part, const Record *record, double patience) {
    if (record->turns < 2) /* a pace needs two turns */
        return UNKNOWN_CLAIM + patience;
    const double growth = 1 + (double)part->spent / (double)record->spent;
    const double share_left =
        gap_at(part, record->upper_bound) * pow(growth, -record->pace) / part_gap(part);
    /* A method that would still be far behind has less patience. */
    return MAX(1 - share_left, 0) + patience / MIN(MAX(share_left, 1), 4);
}

static double claim_of(const Part *part, MethodId id) {
    const Record *record = &part->records[record_of(id)];
    if (is_bound(id))
        return claim_of_bound(part, record, patience_of(id, record));
    return claim_of_search(part, record, patience_of(id, record));
}

/* The work of the method's next turn, or 0 if it cannot have one. */
static int64_t budget_of(const Part *part, MethodId id) {
    const bool is_superseded = is_lp_solved(part) && (RELAXATIONS & METHOD_BIT(id));
    if (!(part->allowed & METHOD_BIT(id)) || is_superseded)
        return 0;
    const int64_t least = TABLE[id]->least_work(part);
    if (least == 0)
        return 0;
    if (TABLE[id]->follows)
        return MAX(least, part->last_work / 8);
    const int64_t spent = part->records[record_of(id)].spent;
    if (is_bound(id))
        return MAX(least, MIN(spent / 2, MAX_TURN));
    /* A search cools from the start in each turn, so a long turn does more than two short ones. */
    return MAX(least, spent);
}

/* The method with the most claim for its work, unless one must follow the last. Returns METHODS if
 * none can serve. */
static MethodId next_method(const Part *part) {
    MethodId best = METHODS;
    double best_priority = 0;
    for (MethodId id = 0; id < METHODS; id++) {
        const int64_t budget = budget_of(part, id);
        if (budget && (TABLE[id]->follows & METHOD_BIT(part->last_method)))
            return id;
        if (!budget || TABLE[id]->follows || part_is_closed(part))
            continue;
        const double priority =
            claim_of(part, id) / (double)(part->records[record_of(id)].spent + budget);
        assert(priority >= 0);
        if (priority > best_priority || (TABLE[id]->continues && priority == best_priority)) {
            best_priority = priority;
            best = id;
        }
    }
    return best;
}

static Status work_on_one_thread(Context *context, Part *part, const Method *method, Turn *turn) {
    Device *device = &part->backend->device;
    const int most_threads = context->most_threads, device_threads = device->threads;
    context->most_threads = device->threads = 1;
    const Status status = method->work(context, part, turn);
    context->most_threads = most_threads;
    device->threads = device_threads;
    return status;
}

static Status run_turn(Context *context, Part *part, const Method *method, Turn *turn) {
    if (turn->budget < THREADED_TURN && thread_count(context) > 1)
        TRY(work_on_one_thread(context, part, method, turn));
    else
        TRY(method->work(context, part, turn));
    return method->changes_labels ? part_update_gain(context, part, method->name) : CCLP_OK;
}

/* If a gap falls as work^-pace, then pace = log(gap before / gap after) / log(growth of work). */
static double pace_of_bound(const Part *part, const Record *record, double upper_bound,
                            int64_t work) {
    if (record->turns == 0 || !isfinite(record->upper_bound))
        return 0;
    const double growth = MIN(1 + (double)work / (double)record->spent, MOST_GROWTH);
    return log(gap_at(part, record->upper_bound) / gap_at(part, upper_bound)) / log(growth);
}

static void record_turn(Part *part, MethodId id, const Turn *turn, double gap_before) {
    Record *record = &part->records[record_of(id)];
    const int64_t work = MAX(turn->work, 1);
    const double pace = is_bound(id) ? pace_of_bound(part, record, turn->upper_bound, work)
                                     : 1 - part_gap(part) / gap_before;
    record->is_slowing = pace < record->pace;
    /* A bound's first turn has nothing to be compared with, so its second gives the first pace. */
    const bool is_first_pace = record->turns == (is_bound(id) ? 1 : 0);
    if (is_first_pace)
        record->pace = MAX(pace, 0);
    else /* each older turn counts half as much as the next */
        record->pace = (record->pace + MAX(pace, 0)) / 2;
    if (pace > 0)
        record->idle_turns = 0;
    else
        record->idle_turns++;
    record->upper_bound = turn->upper_bound;
    record->spent += work;
    record->turns++;
}

/* Round r ends when the part has had 2^r times the work of the first round. */
static void count_work(Part *part, MethodId id, int64_t work) {
    const int64_t first_round = MIN(work_of_sweeps(part, ROUND_SWEEPS), LONGEST_FIRST_ROUND);
    part->last_method = id;
    part->last_work = work;
    part->spent += work;
    while (part->spent >> part->round >= first_round)
        part->round++;
}

Status part_take_turn(Context *context, Part *part) {
    const MethodId id = next_method(part);
    if (id == METHODS) {
        part->last_work = 0;
    } else {
        const int64_t budget = budget_of(part, id);
        const double gap = part_gap(part);
        Turn turn = {budget, part->records[record_of(id)].turns, budget, INFINITY, &SCHEDULE};
        TRY(run_turn(context, part, TABLE[id], &turn));
        record_turn(part, id, &turn, gap);
        count_work(part, id, MAX(turn.work, 1));
        assert(part->gain <= part->upper_bound);
    }
    part->is_exhausted = next_method(part) == METHODS;
    return CCLP_OK;
}

void part_stop(Part *part) {
    relaxation_free(&(Relaxation){.columns = part->columns, .stars = part->stars});
    relaxation_free(&(Relaxation){.columns = part->with_cuts});
    if (part->cycles)
        cycle_lp_free(part->cycles);
    free(part->cycles);
    tree_free(part->tree);
    rest_free(part->rest);
    split_free(part->split);
    proof_free(part->saved_tree);
    part->saved_tree = NULL;
    part->rest = NULL;
    part->split = NULL;
    part->columns = part->with_cuts = NULL;
    part->stars = NULL;
    part->cycles = NULL;
    part->tree = NULL;
}

void part_free(Part *part) {
    part_stop(part);
    proof_free(part->proof);
    free(part->last.samples);
    sets_free(&part->last.solution);
}

void part_reset(Part *part) {
    part_free(part);
    *part = (Part){.graph = part->graph,
                   .backend = part->backend,
                   .rules = part->rules,
                   .allowed = part->allowed,
                   .rank = part->rank,
                   .wants_lp_value = part->wants_lp_value,
                   .labels = part->labels,
                   .trials = part->trials,
                   .nodes = part->nodes};
}
