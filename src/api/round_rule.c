#include "api/round_rule.h"

#include "kernel/sliced_numbers.h"
#include "model/named_rules.h"
#include "round/derandomize.h"
#include "round/experiment.h"

#include <math.h>

enum { MOST_KEPT = 1 << 24 }; /* costs of one rule, unless a table wants them all */

static double cost_of_gain(const Instance *instance, double gain) {
    return ((double)instance->graph.singleton_cost - gain) / instance->weights.scale;
}

Status find_cluster_share(Context *context, const Rule *rule, double *share) {
    *share = 0;
    if (!context->options.mix || rule->is_cluster)
        return CCLP_OK;
    const double alpha = context->options.alpha > 0 ? context->options.alpha : proved_ratio(rule);
    if (alpha == 0)
        return fail(context, CCLP_ERROR_INPUT,
                    "%s has no built-in ratio for --mix to go by; give it with --alpha",
                    rule->name);
    *share = alpha / 2;
    return CCLP_OK;
}

/* A mixture that is proved for one ratio is proved for any greater one too. */
static double find_guarantee(const Context *context, const Rounds *rounds, const Rule *rule,
                             double cluster_share) {
    const double proved = proved_ratio(rule);
    if (rounds->instance->graph.is_weighted || context->options.polish || proved == 0)
        return 0;
    if (rule->is_cluster)
        return proved;
    return 2 * cluster_share >= proved ? 2 * cluster_share : 0;
}

static bool is_fractional_pair(const Plan *plan, int32_t u, int64_t arc) {
    return plan->trials.arc_to[arc] > u && plan->arc_distance[arc] > 0 &&
           plan->arc_distance[arc] < 1;
}

bool list_fractional_pairs(const Plan *plan, Arena *arena, FractionalPairs *pairs) {
    const TrialPlan *trials = &plan->trials;
    *pairs = (FractionalPairs){0, ARENA_NEW(arena, int32_t, trials->arcs),
                               ARENA_NEW(arena, double, trials->arcs / 2)};
    for (int32_t u = 0; !arena->failed && u < trials->n; u++)
        for (int64_t arc = trials->arc_start[u]; arc < trials->arc_start[u + 1]; arc++) {
            if (!is_fractional_pair(plan, u, arc))
                continue;
            pairs->ends[2 * pairs->count] = plan->vertex[u];
            pairs->ends[2 * pairs->count + 1] = plan->vertex[trials->arc_to[arc]];
            pairs->y[pairs->count++] = snap_distance(1 - plan->arc_distance[arc]);
        }
    return !arena->failed;
}

static void keep_joined_shares(const Plan *plan, const int64_t *joined, TrialRecord *record) {
    int64_t count = 0;
    for (int32_t u = 0; u < plan->trials.n; u++)
        for (int64_t arc = plan->trials.arc_start[u]; arc < plan->trials.arc_start[u + 1]; arc++)
            if (is_fractional_pair(plan, u, arc))
                record->joined[count++] = (double)joined[arc] / (double)record->trials;
}

static json_t *describe_law(const Rounds *rounds, const TrialRecord *record) {
    const double ratio = rounds->lp_value > 0 ? record->mean / rounds->lp_value : NAN;
    json_t *quantiles = json_array();
    for (int q = 0; q < QUANTILES; q++)
        quantiles = append_or_drop(quantiles, cost_figure(rounds->instance, record->quantiles[q]));
    json_t *interval = isnan(record->error) ? json_null()
                                            : json_pack("[ff]", record->mean - record->error,
                                                        record->mean + record->error);
    return json_pack("{so so so so so}", "mean_error", json_number_or_null(record->error), "ratio",
                     json_number_or_null(ratio), "median_cost",
                     cost_figure(rounds->instance, record->quantiles[MEDIAN]), "mean_interval",
                     interval, "quantiles", quantiles);
}

static Status run_at_random(Context *context, Backend *backend, const Rounds *rounds,
                            const Rule *rule, int32_t *labels, Arena *kept, TrialRecord *record,
                            TrialStatistics *statistics) {
    const Options *options = &context->options;
    const bool is_replay = options->trial >= 0;
    TrialRun run = {(uint64_t)options->seed, is_replay ? (uint32_t)options->trial : 0,
                    is_replay ? 1 : options->trials, record->cluster_share};
    run.room = options->table ? run.count : MIN(run.count, MOST_KEPT);
    run.gains = record->costs = ARENA_NEW(kept, double, run.room);
    if (counts_pairs(options)) {
        run.joined = ARENA_NEW(kept, int64_t, rounds->plan->trials.arcs);
        record->joined = ARENA_NEW(kept, double, rounds->plan->trials.arcs / 2);
    }
    TRY(check_memory(context, !kept->failed));
    TRY(round_plan(context, backend, rounds->plan, rule, &run, labels, statistics));
    record->trials = statistics->trials;
    record->first_trial = run.first;
    record->kept = MIN(run.room, statistics->trials);
    for (int64_t i = 0; i < record->kept; i++)
        record->costs[i] = cost_of_gain(rounds->instance, run.gains[i]);
    record->mean = cost_of_gain(rounds->instance, mean_gain(statistics));
    if (run.joined)
        keep_joined_shares(rounds->plan, run.joined, record);
    return CCLP_OK;
}

/* Its one run counts as a trial. */
static Status run_by_expectations(Context *context, const Rounds *rounds, const Rule *rule,
                                  int32_t *labels, Arena *kept, TrialRecord *record,
                                  json_t **figures) {
    const Instance *instance = rounds->instance;
    Derandomized outcome;
    TRY(check_memory(context, (record->costs = ARENA_NEW(kept, double, 1)) != NULL));
    TRY(derandomize(context, rounds->plan, rule, labels, &outcome));
    const double cluster_cost = cost_of_gain(instance, (double)outcome.cluster_gain),
                 pivot_cost = cost_of_gain(instance, (double)outcome.pivot_gain);
    record->trials = record->kept = 1;
    *figures = json_pack("{so so?}", "cluster_cost", cost_figure(instance, cluster_cost),
                         "pivot_cost", rule->is_cluster ? NULL : cost_figure(instance, pivot_cost));
    return CCLP_OK;
}

Status run_rule(Context *context, Backend *backend, const Rounds *rounds, const Rule *rule,
                int32_t *labels, Arena *kept, TrialRecord *record, json_t **figures) {
    const Instance *instance = rounds->instance;
    *record = (TrialRecord){rule->name};
    TRY(find_cluster_share(context, rule, &record->cluster_share));
    record->guarantee = find_guarantee(context, rounds, rule, record->cluster_share);
    TrialStatistics statistics = {0};
    json_t *more = NULL;
    const double started = monotonic_seconds();
    if (context->options.derandomize) {
        TRY(run_by_expectations(context, rounds, rule, labels, kept, record, &more));
        statistics.seconds = monotonic_seconds() - started;
    } else {
        TRY(run_at_random(context, backend, rounds, rule, labels, kept, record, &statistics));
        more = json_pack("{sI}", "best_trial", (json_int_t)statistics.best_trial);
    }
    int32_t *scratch = calloc((size_t)instance->graph.n + 1, sizeof *scratch);
    json_t *best_cost = scratch ? labels_figure(instance, labels, scratch) : NULL;
    free(scratch);
    if (context->options.derandomize)
        record->mean = record->costs[0] = json_number_value(best_cost);
    const double deviation = sqrt(variance_of_gains(&statistics)) / instance->weights.scale;
    record->error = statistics.share_words
                        ? error_by_blocks(record->costs, record->kept, WORD_TRIALS, record->trials)
                        : error_of_mean(deviation, record->trials);
    find_quantiles(record->costs, record->kept, record->quantiles);
    json_t *own = json_pack("{sI sf sf so}", "trials", (json_int_t)record->trials, "mean_cost",
                            record->mean, "stddev_cost", deviation, "best_cost", best_cost);
    if (!isnan(rounds->lp_value))
        own = merge_figures(own, describe_law(rounds, record));
    if (context->options.mix)
        own = merge_figures(
            own, json_pack("{sf so}", "cluster_share", rule->is_cluster ? 1 : record->cluster_share,
                           "guarantee",
                           json_number_or_null(record->guarantee > 0 ? record->guarantee : NAN)));
    *figures = merge_figures(merge_figures(own, more),
                             json_pack("{sf}", "trials_per_second",
                                       (double)record->trials / MAX(statistics.seconds, 1e-9)));
    return check_memory(context, *figures);
}
