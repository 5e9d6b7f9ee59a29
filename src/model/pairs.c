#include "model/pairs.h"

#include "base/partition.h"

#include <inttypes.h>
#include <math.h>

/* Distinct pairs u < v in ascending order. */
typedef struct {
    IntVector ends;
    VECTOR(double) weights;
} Merged;

/* Moves the positive rows to the front, and returns how many they are. */
static int64_t gather_positive(const PairList *pairs) {
    int64_t positive = 0;
    for (int64_t i = 0; i < pairs->count; i++) {
        for (int end = 0; pairs->values[i] > 0 && end < 2; end++) {
            const int32_t moved = pairs->ends[2 * i + end];
            pairs->ends[2 * i + end] = pairs->ends[2 * positive + end];
            pairs->ends[2 * positive + end] = moved;
        }
        positive += pairs->values[i] > 0;
    }
    return positive;
}

/* The quick way, for signs alone. */
static bool build_plain(Context *context, const PairList *pairs, PairCounts *counts, Graph *graph) {
    const int64_t positive = pairs->values ? gather_positive(pairs) : pairs->count,
                  negative = pairs->count - positive;
    Graph minus = {0};
    int64_t both_ways = 0;
    const bool built =
        graph_from_arcs(graph, pairs->vertices, pairs->ends, positive, thread_count(context),
                        &counts->both_ways) &&
        (!negative || graph_from_arcs(&minus, pairs->vertices, pairs->ends + 2 * positive, negative,
                                      thread_count(context), &both_ways));
    for (int32_t u = 0; built && u < minus.n; u++)
        FOR_ARCS (arc, &minus, u) {
            counts->conflicts += arc->to > u && find_arc(graph, u, arc->to);
        }
    counts->both_ways += both_ways;
    counts->repeats =
        pairs->count - graph->singleton_cost - minus.singleton_cost - counts->both_ways;
    graph_free(&minus);
    return built;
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
    counts->conflicts += high > 0 && low < 0;
    const double joined[] = {pairs->weighted && !agree_but_for_rounding(low, high) ? NAN : high,
                             sum, sum / count, high, low},
                 value = joined[pairs->repeats];
    return pairs->weighted ? value : value > 0 ? 1 : value < 0 ? -1 : pairs->missing < 0 ? -1 : 0;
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
        const double weight = join_rows(pairs, rows + first, end - first, counts);
        if (isnan(weight)) {
            counts->torn[0] = u;
            counts->torn[1] = v;
            return fail(
                context, CCLP_ERROR_INPUT,
                "the pair (%d, %d) is listed with different weights; the option repeats joins them",
                u, v);
        }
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

/* Weights of +1 and -1 on every pair make a plain graph, whatever the file's format. */
static bool build_weighted(Merged *merged, int32_t n, double missing, Instance *instance) {
    const bool is_complete =
        missing > 0 || (int64_t)merged->weights.size == (int64_t)n * (n - 1) / 2;
    bool is_plain = is_complete || missing == -1;
    for (size_t i = 0; i < merged->weights.size; i++)
        is_plain &= fabs(merged->weights.data[i]) == 1;
    missing = is_plain ? -1 : is_complete ? 0 : missing;
    size_t kept = 0;
    for (size_t i = 0; i < merged->weights.size; i++) {
        const double weight = merged->weights.data[kept] = merged->weights.data[i];
        merged->ends.data[2 * kept] = merged->ends.data[2 * i];
        merged->ends.data[2 * kept + 1] = merged->ends.data[2 * i + 1];
        kept += weight != missing;
        instance->plus_edges += weight > 0;
    }
    Graph *graph = &instance->graph;
    if (!graph_from_edges(graph, n, merged->ends.data, (int64_t)kept))
        return false;
    if (is_plain)
        return true;
    double *exact = ARENA_NEW(&graph->arena, double, 2 * kept);
    int32_t *filled = ARENA_NEW(&graph->arena, int32_t, n);
    if (graph->arena.failed)
        return false;
    /* Ascending pairs reach each row in its own order. */
    for (size_t i = 0; i < 2 * kept; i++)
        exact[graph->start[merged->ends.data[i]] + filled[merged->ends.data[i]]++] =
            merged->weights.data[i / 2];
    assign_weights(graph, exact, missing, &instance->weights);
    return true;
}

Status instance_from_pairs(Context *context, const PairList *pairs, PairCounts *counts,
                           Instance **instance) {
    *counts = (PairCounts){0};
    *instance = NULL;
    if (!is_usable_weight(pairs->missing))
        return fail(context, CCLP_ERROR_INPUT, "the missing weight %g is " WEIGHT_RANGE,
                    pairs->missing);
    Instance *made = calloc(1, sizeof *made);
    TRY(check_memory(context, made));
    made->weights = (Weights){.scale = 1, .missing = -1};
    Status status = CCLP_OK;
    if (!(pairs->weighted && pairs->values) && pairs->missing == -1 &&
        pairs->repeats == REPEATS_AUTO) {
        status = check_memory(context, build_plain(context, pairs, counts, &made->graph));
        made->plus_edges = made->graph.singleton_cost;
    } else {
        Merged merged = {0};
        status = merge_rows(context, pairs, counts, &merged);
        if (status == CCLP_OK)
            status = check_memory(context,
                                  build_weighted(&merged, pairs->vertices, pairs->missing, made));
        VECTOR_FREE(merged.ends);
        VECTOR_FREE(merged.weights);
    }
    const int64_t blurred =
        status == CCLP_OK ? count_blurred_pairs(&made->graph, &made->weights) : 0;
    if (blurred && 10 * blurred >= arc_count(&made->graph) / 2)
        note(context,
             "warning: %" PRId64 " weights are small beside the sum of all, and lose over 1%% "
             "in whole numbers; bounds and the costs of clusterings hold, but LP values and means "
             "may be off",
             blurred);
    if (status != CCLP_OK)
        instance_free(made);
    *instance = status == CCLP_OK ? made : NULL;
    return status;
}
