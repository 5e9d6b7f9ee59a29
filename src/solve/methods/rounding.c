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
    part->last.samples = samples->count ? calloc(RULE_SLOTS, sizeof *samples) : NULL;
    if (part->last.samples)
        memcpy(part->last.samples, samples, RULE_SLOTS * sizeof *samples);
    return check_memory(context, part->last.samples || !samples->count);
}

static Status round_and_polish(Context *context, Part *part, Turn *turn, int32_t *rounded) {
    const int64_t work = turn->budget;
    const Graph *graph = part->graph;
    const SetList *z = &part->columns->solution;
    const double lp_gain = part->columns->solution_gain;
    /* An early solution may be the clustering that it started from, or worse. */
    const bool is_settled = part->is_priced_out || is_lp_solved(part) || part_is_closed(part);
    const bool is_better = lp_gain > (double)part->gain + (is_settled ? -1e-3 : 1e-6);
    if (!is_better && !part->last.is_real)
        return CCLP_OK;
    part->last.is_real = true;
    const bool is_new_best = is_better || lp_gain > part->last.lp_gain;
    /* Trials cannot improve a closed part, but a report, a rule of the user's or a greater number
     * of them asks for them. */
    const bool is_asked_for =
        context->options.report || part->rules->extra || context->options.trials > USUAL_TRIALS;
    if (part_is_closed(part) && !is_asked_for) {
        part->last.lp_gain = MAX(lp_gain, (double)part->gain);
        part->last.rounded_gain = part->last.polished_gain = part->gain;
        return CCLP_OK;
    }
    const bool is_final = is_lp_solved(part) || part_is_closed(part);
    const int64_t max_work =
        !is_final ? work : MAX(work, is_asked_for ? FULL_TRIALS_WORK : part->spent);
    int64_t rounded_gain = 0, polished_gain = 0;
    TrialSample samples[RULE_SLOTS];
    for (int slot = 0; slot < RULE_SLOTS; slot++)
        samples[slot].count = 0;
    RuleContest contest = {part->rules,
                           (uint64_t)context->options.seed + ((uint64_t)turn->number << 48),
                           max_work, samples};
    TRY(round_with_all_rules(context, part->backend, graph, z, &contest, rounded));
    part->trials += contest.trials;
    TRY(check_memory(context, enforce_quotas(graph, rounded)));
    TRY(measure_gain(context, graph, rounded, &rounded_gain));
    TRY(polish_clustering(context, graph, rounded));
    TRY(measure_gain(context, graph, rounded, &polished_gain));
    if (is_new_best) {
        part->last.lp_gain = lp_gain;
        part->last.rounded_gain = rounded_gain;
        part->last.polished_gain = polished_gain;
        if (context->options.report)
            TRY(keep_samples(context, part, samples));
    }
    return recombine(context, graph, part->labels, rounded);
}

static Status search(Context *context, Part *part, Turn *turn) {
    int32_t *rounded = calloc((size_t)part->graph->n, sizeof *rounded);
    const Status status =
        rounded ? round_and_polish(context, part, turn, rounded) : out_of_memory(context);
    free(rounded);
    return status;
}

const Method ROUNDING_METHOD = {"rounding", "rounding", least_work, search,
                                .follows =
                                    METHOD_BIT(DIVE) | METHOD_BIT(COLUMNS) | METHOD_BIT(ELLIPSOID)};
