/* Rounds the LP's solution with every rule, polishes the best trial, and crosses it with the best
 * clustering. */
#include "model/quotas.h"
#include "search/search.h"
#include "solve/methods.h"

#include <string.h>

/* Trials that were asked for get about a second at most. */
enum { FULL_TRIALS_WORK = 400000000, USUAL_TRIALS = 4096 };

static int64_t least_work(const Part *part) {
    return work_of_sweeps(part, 10);
}

static Status keep_samples(Context *context, Part *part, const TrialSample *samples) {
    free(part->last.samples);
    part->last.samples = NULL;
    if (samples->count == 0)
        return CCLP_OK;
    part->last.samples = malloc(RULE_SLOTS * sizeof *samples);
    TRY(check_memory(context, part->last.samples));
    memcpy(part->last.samples, samples, RULE_SLOTS * sizeof *samples);
    return CCLP_OK;
}

/* An early solution may be only the clustering that it started from, or worse, so it must beat that
 * clustering. One that pricing cannot improve need only match it. */
static bool is_solution_useful(const Part *part) {
    const bool is_settled = part->is_priced_out || is_lp_solved(part) || part_is_closed(part);
    const double margin = is_settled ? -1e-3 : 1e-6;
    return part->columns->solution_gain > (double)part->gain + margin;
}

/* By a report, a rule of the user's, or a greater number of them. */
static bool are_trials_asked_for(const Context *context, const Part *part) {
    return context->keeps.trial_costs || part->rules->extra ||
           context->options.trials > USUAL_TRIALS;
}

/* The last solution of the LP gets more than its turn's budget. */
static int64_t work_for_trials(const Context *context, const Part *part, const Turn *turn) {
    if (!is_lp_solved(part) && !part_is_closed(part))
        return turn->budget;
    if (are_trials_asked_for(context, part))
        return MAX(turn->budget, FULL_TRIALS_WORK);
    return MAX(turn->budget, part->spent);
}

/* The part's figures are those of the best solution so far, so only that is recorded. */
static Status round_and_polish(Context *context, Part *part, const Turn *turn, bool is_best) {
    const Graph *graph = part->graph;
    SCOPED(arena_free) Arena arena = {0};
    int32_t *rounded = ARENA_NEW(&arena, int32_t, graph->n);
    TRY(check_memory(context, rounded));
    TrialSample samples[RULE_SLOTS];
    for (int slot = 0; slot < RULE_SLOTS; slot++)
        samples[slot].count = 0;
    RuleContest contest = {part->rules,
                           (uint64_t)context->options.seed + ((uint64_t)turn->number << 48),
                           work_for_trials(context, part, turn), samples};
    TRY(round_with_all_rules(context, part->backend, graph, &part->columns->solution, &contest,
                             rounded));
    part->trials += contest.trials;
    TRY(check_memory(context, enforce_quotas(graph, rounded)));

    int64_t rounded_gain = 0, polished_gain = 0;
    TRY(measure_gain(context, graph, rounded, &rounded_gain));
    TRY(polish_clustering(context, graph, rounded));
    TRY(measure_gain(context, graph, rounded, &polished_gain));
    assert(polished_gain >= rounded_gain);
    if (is_best) {
        part->last.lp_gain = part->columns->solution_gain;
        part->last.rounded_gain = rounded_gain;
        part->last.polished_gain = polished_gain;
        if (context->keeps.trial_costs)
            TRY(keep_samples(context, part, samples));
    }
    return recombine(context, graph, part->labels, rounded);
}

static Status search(Context *context, Part *part, Turn *turn) {
    const double lp_gain = part->columns->solution_gain;
    const bool is_useful = is_solution_useful(part);
    if (!is_useful && !part->last.is_real)
        return CCLP_OK;
    part->last.is_real = true;
    if (part_is_closed(part) && !are_trials_asked_for(context, part)) { /* none can improve it */
        part->last.lp_gain = MAX(lp_gain, (double)part->gain);
        part->last.rounded_gain = part->last.polished_gain = part->gain;
        return CCLP_OK;
    }
    return round_and_polish(context, part, turn, is_useful || lp_gain > part->last.lp_gain);
}

const Method ROUNDING_METHOD = {"rounding", true, least_work, search,
                                .follows =
                                    METHOD_BIT(DIVE) | METHOD_BIT(COLUMNS) | METHOD_BIT(ELLIPSOID)};
