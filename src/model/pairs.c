#include "model/pairs.h"

#include "base/partition.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Distinct pairs u < v in ascending order. */
typedef struct {
    IntVector ends;
    VECTOR(double) weights;
    VECTOR(Joined) joined;
    IntVector joined_pairs; /* the pair of each of those */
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
static double join_rows(const PairList *pairs, const Ranked *rows, int32_t count,
                        PairCounts *counts) {
    double sum = 0, low = INFINITY, high = -INFINITY;
    int directions[2] = {0}; /* by sign: a row of the other sign is a conflict, and no repeat */
    for (const Ranked *row = rows; row < rows + count; row++) {
        const double value = pairs->values ? pairs->values[row->item] : 1;
        const int32_t *ends = pairs->ends + 2 * (size_t)row->item;
        sum = add_decimals(sum, value);
        low = MIN(low, value);
        high = MAX(high, value);
        directions[value > 0] |= 1 << (ends[0] < ends[1]);
    }
    counts->both_ways += (directions[0] == 3) + (directions[1] == 3);
    counts->repeats +=
        count - __builtin_popcount(directions[0]) - __builtin_popcount(directions[1]);
    counts->pairs++;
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

/* Doubles add short decimals exactly, and may lose anything else. */
static bool may_be_inexact(const PairList *pairs, const Ranked *rows, int32_t count) {
    if (count == 1 || !pairs->values ||
        (pairs->repeats != REPEATS_SUM && pairs->repeats != REPEATS_MEAN))
        return false;
    for (int32_t i = 0; i < count; i++)
        if (isinf(pairs->values[rows[i].item]))
            return false;
    double size = 0;
    for (int32_t i = 0; i < count; i++) {
        if (!are_short_decimals(size, pairs->values[rows[i].item]))
            return true;
        size = add_decimals(size, fabs(pairs->values[rows[i].item]));
    }
    return pairs->repeats == REPEATS_MEAN;
}

/* Corrects `*weight`, which is what doubles gave for the next pair, and keeps any difference. */
static Status join_exactly(Context *context, const PairList *pairs, const Ranked *rows,
                           int32_t count, Merged *merged, double *weight) {
    TRY(check_memory(context, VECTOR_RESERVE(merged->joined, merged->joined.size + 1) &&
                                  VECTOR_RESERVE(merged->joined_pairs, merged->joined.size + 1)));
    Joined *joined = &merged->joined.data[merged->joined.size];
    mpq_t term;
    mpq_inits(joined->exact, term, NULL);
    for (int32_t i = 0; i < count; i++) {
        set_decimal(term, pairs->values[rows[i].item]);
        mpq_add(joined->exact, joined->exact, term);
    }
    mpq_set_si(term, pairs->repeats == REPEATS_MEAN ? count : 1, 1);
    mpq_div(joined->exact, joined->exact, term);
    joined->in_doubles = *weight;
    set_decimal(term, *weight);
    if (pairs->weighted && !mpq_equal(term, joined->exact)) {
        *weight = nearest_double(joined->exact);
        merged->joined_pairs.data[merged->joined.size++] = (int32_t)merged->weights.size;
    } else {
        *weight = pairs->weighted ? *weight : sign_as_weight(pairs, mpq_sgn(joined->exact));
        mpq_clear(joined->exact);
    }
    mpq_clear(term);
    return CCLP_OK;
}

static Status keep_pair(Context *context, Merged *merged, int32_t u, int32_t v, double weight) {
    return check_memory(context, VECTOR_PUSH(merged->ends, u) && VECTOR_PUSH(merged->ends, v) &&
                                     VECTOR_PUSH(merged->weights, weight));
}

/* A positive weight for unlisted pairs makes the graph dense, so they are listed too. */
static Status merge_at(Context *context, const PairList *pairs, int32_t u, const Ranked *rows,
                       int32_t count, PairCounts *counts, Merged *merged) {
    int32_t next = u + 1;
    for (int32_t first = 0, end = 0; first <= count; first = end) {
        const int32_t v = first < count ? (int32_t)rows[first].key : pairs->vertices;
        for (; pairs->missing > 0 && next < v; next++)
            TRY(keep_pair(context, merged, u, next, pairs->missing));
        if (first == count)
            break;
        while (end < count && rows[end].key == v)
            end++;
        double weight = join_rows(pairs, rows + first, end - first, counts);
        if (isnan(weight)) {
            counts->torn[0] = u;
            counts->torn[1] = v;
            return fail(context, CCLP_ERROR_INPUT, "the rows of a pair disagree");
        }
        if (may_be_inexact(pairs, rows + first, end - first))
            TRY(join_exactly(context, pairs, rows + first, end - first, merged, &weight));
        TRY(keep_pair(context, merged, u, v, weight));
        next = v + 1;
    }
    return CCLP_OK;
}

static Status merge_rows(Context *context, const PairList *pairs, PairCounts *counts,
                         Merged *merged) {
    const double n = pairs->vertices;
    if (pairs->missing > 0 && n * (n - 1) / 2 > MAX_EDGES)
        return fail(context, CCLP_ERROR_INPUT,
                    "a positive weight for missing pairs lists all %.0f pairs; the limit is %d",
                    n * (n - 1) / 2, MAX_EDGES);
    Arena arena = {0};
    int32_t *lesser = ARENA_NEW(&arena, int32_t, pairs->count), most = 0;
    for (int64_t i = 0; lesser && i < pairs->count; i++)
        lesser[i] = MIN(pairs->ends[2 * i], pairs->ends[2 * i + 1]);
    const Groups at = lesser
                          ? group_by_label(&arena, lesser, (int32_t)pairs->count, pairs->vertices)
                          : (Groups){0};
    for (int32_t u = 0; !arena.failed && u < at.count; u++)
        most = MAX(most, group_size(&at, u));
    Ranked *rows = ARENA_NEW(&arena, Ranked, most);
    Status status = check_memory(context, !arena.failed);
    for (int32_t u = 0; status == CCLP_OK && u < at.count; u++) {
        for (int32_t i = 0; i < group_size(&at, u); i++) {
            const size_t row = (size_t)group_items(&at, u)[i];
            rows[i] = (Ranked){MAX(pairs->ends[2 * row], pairs->ends[2 * row + 1]), (int32_t)row};
        }
        sort_ranked(rows, (size_t)group_size(&at, u));
        status = merge_at(context, pairs, u, rows, group_size(&at, u), counts, merged);
    }
    arena_free(&arena);
    return status;
}

/* Takes out the pairs that weigh what an unlisted one does, and counts the positive ones. The
 * instance remembers the former unless they weigh 0. False if out of memory. */
static bool set_aside_missing(Merged *merged, double missing, Instance *instance) {
    size_t kept = 0;
    for (size_t i = 0, next = 0; i < merged->weights.size; i++) {
        const double weight = merged->weights.data[i];
        const int32_t u = merged->ends.data[2 * i], v = merged->ends.data[2 * i + 1];
        const bool is_joined =
            next < merged->joined.size && (size_t)merged->joined_pairs.data[next] == i;
        if (is_joined)
            merged->joined_pairs.data[next++] = (int32_t)kept;
        instance->plus_edges += weight > 0;
        if (weight != missing || is_joined) {
            merged->ends.data[2 * kept] = u;
            merged->ends.data[2 * kept + 1] = v;
            merged->weights.data[kept++] = weight;
        } else if (weight != 0 && !(VECTOR_PUSH(instance->listed_as_missing, u) &&
                                    VECTOR_PUSH(instance->listed_as_missing, v))) {
            return false;
        }
    }
    merged->weights.size = kept;
    return true;
}

/* Puts a power of ten in the place of infinity, so large that no clustering that breaks a
 * constraint can beat one that keeps them all. Returns it, or 0 if every weight is finite. */
static double harden(Merged *merged, int32_t n, double missing) {
    double total = fabs(missing) * n * n / 2;
    bool has_constraint = false;
    for (size_t i = 0; i < merged->weights.size; i++) {
        has_constraint |= isinf(merged->weights.data[i]) != 0;
        total += isinf(merged->weights.data[i]) ? 0 : fabs(merged->weights.data[i]);
    }
    double hard = 10;
    while (hard <= 2 * total)
        hard *= 10;
    for (size_t i = 0; has_constraint && i < merged->weights.size; i++)
        merged->weights.data[i] = MAX(MIN(merged->weights.data[i], hard), -hard);
    return has_constraint ? hard : 0;
}

/* Weights of +1 and -1 on every pair make a plain graph, whatever the file's format. */
static bool build_weighted(Merged *merged, int32_t n, double missing, Instance *instance) {
    const bool is_complete =
        missing > 0 || (int64_t)merged->weights.size == (int64_t)n * (n - 1) / 2;
    bool is_plain = (is_complete || missing == -1) && !merged->joined.size;
    for (size_t i = 0; i < merged->weights.size; i++)
        is_plain &= fabs(merged->weights.data[i]) == 1;
    missing = is_plain ? -1 : is_complete ? 0 : missing;
    instance->weights.hard = harden(merged, n, missing);
    if (!set_aside_missing(merged, missing, instance))
        return false;
    const size_t kept = merged->weights.size;
    Graph *graph = &instance->graph;
    if (!graph_from_edges(graph, n, merged->ends.data, (int64_t)kept))
        return false;
    if (is_plain)
        return true;
    Weights *weights = &instance->weights;
    weights->missing = missing;
    weights->listed = ARENA_NEW(&graph->arena, double, 2 * kept);
    weights->joined_at = merged->joined.size ? ARENA_NEW(&graph->arena, int32_t, 2 * kept) : NULL;
    int32_t *filled = ARENA_NEW(&graph->arena, int32_t, n);
    if (graph->arena.failed)
        return false;
    /* Ascending pairs reach each row in its own order. */
    for (size_t i = 0, next = 0; i < 2 * kept; i++) {
        const int64_t arc = graph->start[merged->ends.data[i]] + filled[merged->ends.data[i]]++;
        weights->listed[arc] = merged->weights.data[i / 2];
        if (next < merged->joined.size && (size_t)merged->joined_pairs.data[next] == i / 2) {
            weights->joined_at[arc] = (int32_t)next + 1;
            next += i % 2;
        }
    }
    assign_weights(graph, weights);
    return true;
}

static Status build_merged(Context *context, const PairList *pairs, PairCounts *counts,
                           Instance *instance) {
    Merged merged = {0};
    Status status = merge_rows(context, pairs, counts, &merged);
    instance->weights.joined = merged.joined.data;
    instance->weights.joined_count = merged.joined.size;
    if (status == CCLP_OK)
        status = check_memory(context,
                              build_weighted(&merged, pairs->vertices, pairs->missing, instance));
    /* By signs alone, the graph is its +edges, and a -edge is what an unlisted pair is. */
    if (!pairs->weighted && pairs->missing == -1)
        VECTOR_FREE(instance->listed_as_missing);
    VECTOR_FREE(merged.ends);
    VECTOR_FREE(merged.weights);
    VECTOR_FREE(merged.joined_pairs);
    return status;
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
