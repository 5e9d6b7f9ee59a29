#include "model/pairs.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The graph of the rows, whose repeated arcs become one. */
typedef struct {
    Context *context;
    const PairList *pairs;
    PairCounts *counts;
    Graph *graph;
    double *weights;    /* of each arc */
    int32_t *joined_at; /* as in Weights; NULL unless repeats are added up */
    VECTOR(Joined) joined;
} Merged;

/* The ends of the positive rows, and then those of the others. Returns how many the former are. */
static int64_t split_by_sign(const PairList *pairs, int32_t *ends) {
    int64_t front = 0, back = pairs->count;
    for (int64_t i = 0; i < pairs->count; i++)
        memcpy(ends + 2 * (pairs->values[i] > 0 ? front++ : --back), pairs->ends + 2 * i,
               2 * sizeof *ends);
    return front;
}

/* The quick way, where the graph is just its +edges. */
static Status build_plain(Context *context, const PairList *pairs, PairCounts *counts,
                          Graph *graph) {
    Arena arena = {0};
    int32_t *split = pairs->values ? ARENA_NEW(&arena, int32_t, 2 * pairs->count) : NULL;
    const int32_t *ends = split ? split : pairs->ends;
    const int64_t positive = split ? split_by_sign(pairs, split) : pairs->count,
                  negative = pairs->count - positive;
    Graph minus = {0};
    int64_t both_ways = 0;
    const bool built = !arena.failed &&
                       graph_from_arcs(graph, pairs->vertices, ends, positive,
                                       thread_count(context), &counts->both_ways) &&
                       (!negative || graph_from_arcs(&minus, pairs->vertices, ends + 2 * positive,
                                                     negative, thread_count(context), &both_ways));
    for (int32_t u = 0; built && u < minus.n; u++)
        FOR_ARCS (arc, &minus, u) {
            if (arc->to > u && find_arc(graph, u, arc->to) && !counts->conflicts++ &&
                !pairs->repeats)
                memcpy(counts->torn, (int32_t[]){u, arc->to}, sizeof counts->torn);
        }
    counts->both_ways += both_ways;
    counts->pairs = graph->singleton_cost + minus.singleton_cost;
    counts->repeats = pairs->count - counts->pairs - counts->both_ways;
    graph_free(&minus);
    arena_free(&arena);
    TRY(check_memory(context, built));
    return counts->conflicts && !pairs->repeats
               ? fail(context, CCLP_ERROR_INPUT, "a pair is listed with both signs")
               : CCLP_OK;
}

static double sign_as_weight(const PairList *pairs, double value) {
    return value > 0 ? 1 : value < 0 || pairs->missing < 0 ? -1 : 0;
}

/* The weight of the pair that these rows list; NaN if they disagree and no policy settles it. */
static double join_rows(const PairList *pairs, const Arc *arcs, const double *values, int32_t count,
                        PairCounts *counts) {
    double sum = 0, low = INFINITY, high = -INFINITY;
    int directions[2] = {0}; /* by sign: a row of the other sign is a conflict, and no repeat */
    for (int32_t i = 0; i < count; i++) {
        const double value = values[i];
        sum = add_decimals(sum, value);
        low = MIN(low, value);
        high = MAX(high, value);
        directions[value > 0] |= 1 << arcs[i].lift;
    }
    counts->both_ways += (directions[0] == 3) + (directions[1] == 3);
    counts->repeats +=
        count - __builtin_popcount(directions[0]) - __builtin_popcount(directions[1]);
    counts->conflicts += high > 0 && low <= 0;
    if (pairs->weighted && (isinf(low) || isinf(high))) { /* a constraint outweighs any policy */
        counts->is_contradiction = isnan(low + high);
        return low + high;
    }
    const bool do_agree = pairs->weighted ? agree_but_for_rounding(low, high, pairs->threshold)
                                          : (low > 0) == (high > 0);
    if (!do_agree && pairs->repeats == REPEATS_AUTO)
        return NAN;
    const double joined[] = {high, sum, sum / count, high, low}, value = joined[pairs->repeats];
    return pairs->weighted ? value : sign_as_weight(pairs, value);
}

static bool adds_repeats(const PairList *pairs) {
    return pairs->values && (pairs->repeats == REPEATS_SUM || pairs->repeats == REPEATS_MEAN);
}

/* Doubles add short decimals exactly, and may lose anything else. */
static bool may_be_inexact(const PairList *pairs, const double *values, int32_t count) {
    if (!adds_repeats(pairs))
        return false;
    for (int32_t i = 0; i < count; i++)
        if (isinf(values[i]))
            return false;
    double size = 0;
    for (int32_t i = 0; i < count; i++) {
        if (!are_short_decimals(size, values[i]))
            return true;
        size = add_decimals(size, fabs(values[i]));
    }
    return pairs->repeats == REPEATS_MEAN;
}

/* Corrects `*weight`, which is what doubles gave, and keeps any difference. */
static Status join_exactly(Merged *merged, const double *values, int32_t count, double *weight) {
    const PairList *pairs = merged->pairs;
    TRY(check_memory(merged->context, VECTOR_RESERVE(merged->joined, merged->joined.size + 1)));
    Joined *joined = &merged->joined.data[merged->joined.size];
    mpq_t term;
    mpq_inits(joined->exact, term, NULL);
    for (int32_t i = 0; i < count; i++) {
        set_decimal(term, values[i]);
        mpq_add(joined->exact, joined->exact, term);
    }
    mpq_set_si(term, pairs->repeats == REPEATS_MEAN ? count : 1, 1);
    mpq_div(joined->exact, joined->exact, term);
    joined->in_doubles = *weight;
    set_decimal(term, *weight);
    if (pairs->weighted && !mpq_equal(term, joined->exact)) {
        *weight = nearest_double(joined->exact);
        merged->joined.size++;
    } else {
        if (!pairs->weighted)
            *weight = sign_as_weight(pairs, mpq_sgn(joined->exact));
        mpq_clear(joined->exact);
    }
    mpq_clear(term);
    return CCLP_OK;
}

/* Makes the arc `kept` of the `count` repeats from `first` on. The lesser end has done so already.
 */
static Status join_repeats(Merged *merged, int32_t u, int64_t first, int32_t count, int64_t kept) {
    const Graph *graph = merged->graph;
    const int32_t v = graph->arcs[first].to;
    if (v < u) {
        const int64_t reverse = find_arc(graph, v, u) - graph->arcs;
        merged->weights[kept] = merged->weights[reverse];
        if (merged->joined_at)
            merged->joined_at[kept] = merged->joined_at[reverse];
        return CCLP_OK;
    }
    const double *values = merged->weights + first;
    const size_t joined_before = merged->joined.size;
    double weight = join_rows(merged->pairs, graph->arcs + first, values, count, merged->counts);
    if (isnan(weight)) {
        memcpy(merged->counts->torn, (int32_t[]){u, v}, sizeof merged->counts->torn);
        return fail(merged->context, CCLP_ERROR_INPUT, "the rows of a pair disagree");
    }
    if (may_be_inexact(merged->pairs, values, count))
        TRY(join_exactly(merged, values, count, &weight));
    merged->weights[kept] = weight;
    if (merged->joined.size > joined_before)
        merged->joined_at[kept] = (int32_t)merged->joined.size;
    return CCLP_OK;
}

/* If unlisted pairs attract, the last row of each pair only holds its place. */
static Status merge_repeats(Merged *merged) {
    const PairList *pairs = merged->pairs;
    Graph *graph = merged->graph;
    int64_t kept = 0, listed = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        const int64_t row_end = graph->start[u + 1];
        int64_t first = graph->start[u];
        graph->start[u] = kept;
        for (int64_t end = first; first < row_end; first = end) {
            const int32_t v = graph->arcs[first].to;
            while (end < row_end && graph->arcs[end].to == v)
                end++;
            const int32_t count = (int32_t)(end - first) - (pairs->missing > 0);
            const double value =
                adds_repeats(pairs) ? merged->weights[first] + 0.0 : merged->weights[first];
            if (count > 1)
                TRY(join_repeats(merged, u, first, count, kept));
            else
                merged->weights[kept] = !count            ? pairs->missing
                                        : pairs->weighted ? value
                                                          : sign_as_weight(pairs, value);
            listed += count > 0;
            graph->arcs[kept++] = (Arc){v, PLUS_EDGE_LIFT};
        }
    }
    graph->start[graph->n] = kept;
    merged->counts->pairs = listed / 2;
    return CCLP_OK;
}

/* Takes out the pairs that weigh what an unlisted one does. The instance remembers them unless they
 * weigh 0. False if out of memory. */
static bool set_aside_missing(Merged *merged, double missing, IntVector *aside) {
    Graph *graph = merged->graph;
    int64_t kept = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        const int64_t first = graph->start[u], end = graph->start[u + 1];
        graph->start[u] = kept;
        for (int64_t i = first; i < end; i++) {
            const int32_t v = graph->arcs[i].to,
                          joined = merged->joined_at ? merged->joined_at[i] : 0;
            if (merged->weights[i] != missing || joined) {
                if (merged->joined_at)
                    merged->joined_at[kept] = joined;
                merged->weights[kept] = merged->weights[i];
                graph->arcs[kept++].to = v;
            } else if (missing != 0 && u < v &&
                       !(VECTOR_PUSH(*aside, u) && VECTOR_PUSH(*aside, v))) {
                return false;
            }
        }
    }
    graph->start[graph->n] = kept;
    return true;
}

/* Puts a power of ten in the place of infinity, so large that no clustering that breaks a
 * constraint can beat one that keeps them all. Returns it. */
static double harden(Merged *merged, double missing) {
    const Graph *graph = merged->graph;
    double total = fabs(missing) * graph->n * graph->n / 2, hard = 10;
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const double weight = merged->weights[arc - graph->arcs];
            total += arc->to < u || isinf(weight) ? 0 : fabs(weight);
        }
    while (hard <= 2 * total)
        hard *= 10;
    for (int64_t i = 0; i < arc_count(graph); i++)
        merged->weights[i] = MAX(MIN(merged->weights[i], hard), -hard);
    return hard;
}

/* Gives back the room of the arcs that are gone, and of weights that a plain graph does not need.
 */
static bool shrink(Merged *merged, bool is_plain) {
    Graph old = *merged->graph, *graph = merged->graph;
    const size_t arcs = (size_t)arc_count(&old);
    if (graph_allocate(graph, old.n, (int64_t)arcs, &old)) {
        memcpy(graph->start, old.start, ((size_t)old.n + 1) * sizeof *old.start);
        memcpy(graph->arcs, old.arcs, arcs * sizeof *old.arcs);
        memcpy(graph->size, old.size, (size_t)old.n * sizeof *old.size);
        merged->weights = is_plain ? NULL : ARENA_COPY(&graph->arena, merged->weights, arcs);
        merged->joined_at =
            merged->joined.size ? ARENA_COPY(&graph->arena, merged->joined_at, arcs) : NULL;
    }
    graph_free(&old);
    return !graph->arena.failed;
}

/* Weights of +1 and -1 on every pair make a plain graph, whatever the file's format. */
static bool finish_weights(Merged *merged, int64_t rows, Instance *instance) {
    Graph *graph = merged->graph;
    const int64_t n = graph->n, arcs = arc_count(graph);
    const bool is_complete = arcs == n * (n - 1);
    int64_t plus = 0, units = 0, infinite = 0, as_missing = 0;
    for (int64_t i = 0; i < arcs; i++) {
        const double weight = merged->weights[i];
        plus += weight > 0;
        units += fabs(weight) == 1;
        infinite += fabs(weight) == INFINITY;
        as_missing += weight == merged->pairs->missing;
    }
    const bool is_plain =
        (is_complete || merged->pairs->missing == -1) && !merged->joined.size && units == arcs;
    const double missing = is_plain ? -1 : is_complete ? 0 : merged->pairs->missing;
    instance->plus_edges = plus / 2;
    instance->weights.hard = infinite ? harden(merged, missing) : 0;
    if ((as_missing || is_complete) &&
        !set_aside_missing(merged, missing, &instance->listed_as_missing))
        return false;
    if ((is_plain || arc_count(graph) < 3 * rows / 2) && !shrink(merged, is_plain))
        return false;
    graph->singleton_cost = arc_count(graph) / 2;
    if (is_plain)
        return true;
    instance->weights.missing = missing;
    instance->weights.listed = merged->weights;
    instance->weights.joined_at = merged->joined.size ? merged->joined_at : NULL;
    assign_weights(graph, &instance->weights, rows > 100000 ? thread_count(merged->context) : 1);
    return true;
}

/* A positive weight for unlisted pairs makes the graph dense, so each pair gets a last row. */
static Status list_all_pairs(Context *context, Arena *arena, PairList *pairs) {
    const int64_t n = pairs->vertices, all = n * (n - 1) / 2;
    if (all > MAX_EDGES - pairs->count)
        return fail(context, CCLP_ERROR_INPUT,
                    "a positive weight for missing pairs lists all %" PRId64
                    " pairs; the limit is %d",
                    all, MAX_EDGES);
    int32_t *ends = ARENA_NEW(arena, int32_t, 2 * (pairs->count + all));
    double *values = ARENA_NEW(arena, double, pairs->count + all);
    TRY(check_memory(context, !arena->failed));
    int64_t count = 0;
    for (; count < pairs->count; count++) {
        memcpy(ends + 2 * count, pairs->ends + 2 * count, 2 * sizeof *ends);
        values[count] = pairs->values ? pairs->values[count] : 1;
    }
    for (int32_t u = 0; u < n; u++)
        for (int32_t v = u + 1; v < n; v++, count++)
            memcpy(ends + 2 * count, (int32_t[]){u, v}, 2 * sizeof *ends);
    *pairs = (PairList){pairs->vertices, ends, values, count};
    return CCLP_OK;
}

static Status build_merged(Context *context, const PairList *pairs, PairCounts *counts,
                           Instance *instance) {
    Graph *graph = &instance->graph;
    Merged merged = {context, pairs, counts, graph};
    Arena arena = {0};
    PairList rows = *pairs;
    Status status = pairs->missing > 0 ? list_all_pairs(context, &arena, &rows) : CCLP_OK;
    if (status == CCLP_OK)
        merged.weights = graph_from_rows(graph, rows.vertices, rows.ends, rows.values, rows.count,
                                         thread_count(context));
    arena_free(&arena);
    TRY(status);
    if (merged.weights && adds_repeats(pairs))
        merged.joined_at = ARENA_NEW(&graph->arena, int32_t, 2 * rows.count);
    TRY(check_memory(context, merged.weights && !graph->arena.failed));
    status = merge_repeats(&merged);
    instance->weights.joined = merged.joined.data;
    instance->weights.joined_count = merged.joined.size;
    TRY(status);
    TRY(check_memory(context, finish_weights(&merged, rows.count, instance)));
    /* By signs alone, the graph is its +edges, and a -edge is what an unlisted pair is. */
    if (!pairs->weighted && pairs->missing == -1)
        VECTOR_FREE(instance->listed_as_missing);
    return CCLP_OK;
}

Status build_from_pairs(Context *context, const PairList *pairs, PairCounts *counts,
                        Instance *instance) {
    *counts = (PairCounts){0};
    instance->weights = (Weights){.scale = 1, .missing = -1};
    if (!is_usable_weight(pairs->missing))
        return fail(context, CCLP_ERROR_INPUT, "the missing weight %g is " WEIGHT_RANGE,
                    pairs->missing);
    if (!(pairs->weighted && pairs->values) && pairs->missing == -1 &&
        (pairs->repeats == REPEATS_AUTO || pairs->repeats == REPEATS_MAX)) {
        TRY(build_plain(context, pairs, counts, &instance->graph));
        instance->plus_edges = instance->graph.singleton_cost;
        return CCLP_OK;
    }
    TRY(build_merged(context, pairs, counts, instance));
    const int64_t blurred = count_blurred_pairs(&instance->graph, &instance->weights);
    if (blurred && instance->weights.hard == 0 && 10 * blurred >= arc_count(&instance->graph) / 2)
        warn(
            context,
            "%" PRId64 " weights are small beside the sum of all, and lose over 1%% in whole "
            "numbers; bounds and the costs of clusterings hold, but LP values and means may be off",
            blurred);
    return CCLP_OK;
}
