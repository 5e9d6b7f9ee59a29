/* Rounds the LP's solution with every rule, polishes the best trial, and crosses it with the best
 * clustering. */
#include "model/named_rules.h"
#include "round/polish.h"
#include "search/crossover.h"
#include "search/search.h"
#include "solve/methods.h"

#include <string.h>

/* Its share falls with that of the columns, whose solution it rounds. A good solution of a small
 * part gets all its trials, which take little time beside its LP. */
enum { SMALL_PART = 10000, TRIAL_SHARES = 8, FULL_TRIALS_WORK = 400000000, POLISH_FRACTION = 8 };

static bool is_due(const Part *part) {
    return part->has_new_solution;
}

static Status keep_samples(Context *context, Part *part, const TrialSample *samples) {
    free(part->last.samples);
    part->last.samples = samples->count ? calloc(RULE_SLOTS, sizeof *samples) : NULL;
    if (part->last.samples)
        memcpy(part->last.samples, samples, RULE_SLOTS * sizeof *samples);
    return check_memory(context, part->last.samples || !samples->count);
}

/* Polished trials of the rule with the best guarantee. */
static Status cross_with_polished(Context *context, Part *part, const SetList *z, uint64_t seed,
                                  int64_t work, int32_t *labels) {
    Plan plan;
    Polisher polisher = {0};
    Rule *rule = NULL;
    Status status = plan_build(context, part->graph, z, &plan);
    const bool is_fractional = status == CCLP_OK && plan.trials.n;
    if (is_fractional)
        status = polisher_start(context, &plan, &polisher);
    const int64_t count =
        is_fractional ? MIN(work / (1 + anneal_steps(&polisher.annealed, polisher.cooling.sweeps)),
                            context->options.trials)
                      : 0;
    if (status == CCLP_OK && count > 0) {
        int32_t *polished = ARENA_NEW(&polisher.arena, int32_t, part->graph->n);
        TrialStatistics statistics = {0};
        status = polished ? rule_named(context, RULE_NAMES[NAMED_RULES - 1], &rule)
                          : out_of_memory(context);
        if (status == CCLP_OK)
            status = plan_set_rule(context, &plan, rule);
        if (status == CCLP_OK)
            status = polish_trials(context, part->backend, &polisher, seed, count, polished,
                                   &statistics);
        if (status == CCLP_OK)
            status = check_memory(context, cross_over(context, part->graph, labels, polished));
        part->trials += statistics.trials;
    }
    rule_free(rule);
    polisher_free(&polisher);
    plan_free(&plan);
    return status;
}

static Status round_and_polish(Context *context, Part *part, int64_t work, SetList *z,
                               int32_t *rounded) {
    const Graph *graph = part->graph;
    TRY(lp_solution(context, part->lp, work, z));
    const double lp_gain = fractional_gain(graph, z);
    /* An early solution may be worse than the clustering that it started from. */
    const bool is_better = lp_gain > (double)part->gain - 1e-6;
    const int64_t max_work = is_better && graph->n < SMALL_PART && !part->lp->column_halvings
                                 ? MAX(TRIAL_SHARES * work, FULL_TRIALS_WORK)
                                 : work;
    int64_t rounded_gain = 0, polished_gain = 0;
    TrialSample samples[RULE_SLOTS];
    for (int slot = 0; slot < RULE_SLOTS; slot++)
        samples[slot].count = 0;
    RuleContest contest = {part->extra_rule,
                           (uint64_t)context->options.seed + ((uint64_t)part->round << 48),
                           max_work, samples};
    TRY(round_with_all_rules(context, part->backend, graph, z, &contest, rounded));
    part->trials += contest.trials;
    TRY(measure_gain(context, graph, rounded, &rounded_gain));
    if (!part_is_closed(part) && !should_stop(context))
        TRY(cross_with_polished(context, part, z, contest.seed, work / POLISH_FRACTION, rounded));
    TRY(polish_clustering(context, graph, rounded));
    TRY(measure_gain(context, graph, rounded, &polished_gain));
    if (is_better || lp_gain > part->last.lp_gain) {
        part->last.lp_gain = lp_gain;
        part->last.rounded_gain = rounded_gain;
        part->last.polished_gain = polished_gain;
        if (context->options.report)
            TRY(keep_samples(context, part, samples));
    }
    return recombine(context, graph, part->labels, rounded);
}

static Status search(Context *context, Part *part, int64_t budget) {
    SetList z = {0};
    int32_t *rounded = calloc((size_t)part->graph->n, sizeof *rounded);
    const Status status =
        rounded ? round_and_polish(context, part, budget >> part->lp->column_halvings, &z, rounded)
                : out_of_memory(context);
    free(rounded);
    sets_free(&z);
    return status;
}

const SearchMethod ROUNDING_SEARCH = {.name = "rounding", .is_due = is_due, .search = search};
