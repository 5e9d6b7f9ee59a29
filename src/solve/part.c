#include "solve/part.h"

#include "lp/packing.h"
#include "round/round.h"
#include "search/search.h"
#include "solve/branch.h"
#include "solve/candidates.h"

#include <math.h>
#include <string.h>

/* Budgets count steps and not seconds, so that a run repeats exactly. */
enum { FIRST_SWEEPS = 100, FIRST_WORK_LIMIT = 300000000, LAST_DOUBLING = 24, BRANCHING_GAP = 8 };

static int64_t round_work(const Part *part) {
    return MIN(FIRST_SWEEPS * sweep_work(part->graph), FIRST_WORK_LIMIT)
           << MIN(part->round, LAST_DOUBLING);
}

static Status measure(Context *context, const Graph *graph, const int32_t *labels, int64_t *gain) {
    int32_t *scratch = calloc((size_t)graph->n, sizeof *scratch);
    if (!scratch)
        return out_of_memory(context);
    *gain = clustering_gain(graph, labels, scratch);
    free(scratch);
    return CCLP_OK;
}

static Status update_gain(Context *context, Part *part) {
    const int64_t before = part->gain;
    TRY(measure(context, part->graph, part->labels, &part->gain));
    if (part->gain > before)
        part->idle_rounds = 0;
    /* Until the LP has run, the clustering is its solution, and rounds to itself. */
    if (!part->lp) {
        part->rounded_gain = part->polished_gain = part->gain;
        part->lp_gain = (double)part->gain;
    }
    return CCLP_OK;
}

Status part_start(Context *context, Part *part, const Graph *graph, int32_t *labels) {
    *part = (Part){graph, labels};
    if (context->options.certificate)
        TRY(check_memory(context, (part->proof = proof_new(graph->n)) != NULL));
    int64_t work = first_cycle_work(graph);
    const int64_t packed = graph->repulsion ? pack_stars(context, graph, part->proof)
                                            : pack_cycles(context, graph, &work, part->proof);
    part->has_cycles_left = work <= 0;
    TRY(check_memory(context, packed >= 0));
    part->gain_limit = graph->singleton_cost - packed;
    return update_gain(context, part);
}

Status part_search(Context *context, Part *part) {
    /* A search that has stopped paying gives way to the bound. */
    const int64_t work =
        round_work(part) >> MIN(part->idle_rounds, part->lp && part->lp->converged ? 2 : 3);
    part->idle_rounds++;
    TRY(improve_clustering(context, part->graph, part->round, work, part->labels));
    return update_gain(context, part);
}

static Status keep_samples(Context *context, Part *part, const TrialSample *samples) {
    free(part->samples);
    part->samples = samples->count ? calloc(RULE_SLOTS, sizeof *samples) : NULL;
    if (part->samples)
        memcpy(part->samples, samples, RULE_SLOTS * sizeof *samples);
    return check_memory(context, part->samples || !samples->count);
}

static Status round_and_polish(Context *context, Backend *backend, Part *part, SetList *z,
                               int32_t *rounded) {
    const Graph *graph = part->graph;
    const int64_t work = round_work(part);
    TRY(lp_solution(context, part->lp, work, z));
    const double lp_gain = fractional_gain(graph, z);
    /* An early solution may be worse than the clustering that it started from. */
    const bool is_better = lp_gain > (double)part->gain - 1e-6;
    const int64_t max_work = is_better && graph->n < 10000 ? MAX(8 * work, 400000000) : work;
    int64_t rounded_gain = 0, polished_gain = 0;
    TrialSample samples[RULE_SLOTS];
    for (int slot = 0; slot < RULE_SLOTS; slot++)
        samples[slot].count = 0;
    RuleContest contest = {part->extra_rule,
                           (uint64_t)context->options.seed + ((uint64_t)part->round << 48),
                           max_work, samples};
    TRY(round_with_all_rules(context, backend, graph, z, &contest, rounded));
    part->trials += contest.trials;
    TRY(measure(context, graph, rounded, &rounded_gain));
    TRY(polish_clustering(context, graph, part_is_closed(part) ? 0 : work / 8, rounded));
    TRY(measure(context, graph, rounded, &polished_gain));
    if (is_better || lp_gain > part->lp_gain) {
        part->lp_gain = lp_gain;
        part->rounded_gain = rounded_gain;
        part->polished_gain = polished_gain;
        if (context->options.report)
            TRY(keep_samples(context, part, samples));
    }
    TRY(recombine(context, graph, part->labels, rounded));
    return update_gain(context, part);
}

Status part_start_lp(Context *context, Part *part) {
    if (part->lp)
        return CCLP_OK;
    part->lp = calloc(1, sizeof *part->lp);
    TRY(check_memory(context, part->lp));
    return lp_start(context, part->lp, part->graph, part->labels);
}

/* Takes over `proof`, which may be NULL only if no certificate is wanted. */
static void lower_limit(Context *context, Part *part, int64_t limit, Proof *proof) {
    part->gain_limit = limit;
    proof_free(context->options.certificate ? part->proof : proof);
    part->proof = context->options.certificate ? proof : NULL;
}

/* On a dense graph the stars' solution can show a clustering that annealing misses. */
static Status round_stars(Context *context, Part *part, int32_t *rounded) {
    if (!stars_hold_bound(part->lp) || part_is_closed(part))
        return CCLP_OK;
    TRY(check_memory(context, round_by_majority(part->lp, NULL, rounded)));
    TRY(polish_clustering(context, part->graph, 0, rounded));
    TRY(recombine(context, part->graph, part->labels, rounded));
    return update_gain(context, part);
}

static Status advance_lp(Context *context, Backend *backend, Part *part) {
    Lp *lp = part->lp;
    TRY(lp_add_clustering(context, lp, part->labels));
    TRY(lp_improve(context, lp, 2 * round_work(part), part->gain));
    if (floor(lp->gain_limit) < (double)part->gain_limit) {
        Proof *proof =
            context->options.certificate ? proof_copy_leaf(lp->proof, part->graph->n) : NULL;
        TRY(check_memory(context, proof || !context->options.certificate));
        lower_limit(context, part, (int64_t)floor(lp->gain_limit), proof);
    }
    SetList z = {0};
    int32_t *rounded = calloc((size_t)part->graph->n, sizeof *rounded);
    Status status = check_memory(context, rounded);
    if (status == CCLP_OK && !should_stop(context))
        status = round_stars(context, part, rounded);
    if (status == CCLP_OK && !should_stop(context))
        status = round_and_polish(context, backend, part, &z, rounded);
    free(rounded);
    sets_free(&z);
    return status;
}

/* Aims at one typical weight at a time, so that a tree too large for the whole gap still narrows
 * it. */
static Status branch(Context *context, Part *part) {
    Branching branching = {part->labels, part->gain, .work = 8 * round_work(part)};
    Status status = CCLP_OK;
    for (bool proved = true; status == CCLP_OK && proved && branching.gain < part->gain_limit;) {
        branching.goal =
            MAX(part->gain_limit - (int64_t)part->graph->typical_weight, branching.gain);
        branching.proof = NULL;
        status = branch_and_price(context, part->lp, &branching);
        proved = status == CCLP_OK && branching.proof && branching.goal < part->gain_limit;
        if (proved)
            lower_limit(context, part, branching.goal, branching.proof);
        else
            proof_free(branching.proof);
    }
    part->nodes += branching.nodes;
    TRY(status);
    return update_gain(context, part);
}

/* Packs afresh, with more work than the last time. */
static Status repack_cycles(Context *context, Part *part) {
    const Graph *graph = part->graph;
    Proof *proof = context->options.certificate ? proof_new(graph->n) : NULL;
    TRY(check_memory(context, proof || !context->options.certificate));
    int64_t work = 4 * round_work(part);
    const int64_t packed = pack_cycles(context, graph, &work, proof);
    part->has_cycles_left = work <= 0;
    if (packed >= 0 && graph->singleton_cost - packed < part->gain_limit)
        lower_limit(context, part, graph->singleton_cost - packed, proof);
    else
        proof_free(proof);
    return check_memory(context, packed >= 0);
}

Status part_bound(Context *context, Backend *backend, Part *part) {
    if (part->has_cycles_left)
        TRY(repack_cycles(context, part));
    if (part->has_cycles_left) {
        part->round++;
        return CCLP_OK;
    }
    TRY(part_start_lp(context, part));
    const Lp *lp = part->lp;
    if (!lp->converged)
        TRY(advance_lp(context, backend, part));
    if (!part_is_closed(part) &&
        (lp->converged ||
         (lp->core == 0 && lp->stars_stalled &&
          (double)(part->gain_limit - part->gain) <= BRANCHING_GAP * part->graph->typical_weight)))
        TRY(branch(context, part));
    part->round++;
    return CCLP_OK;
}

void part_free_lp(Part *part) {
    if (part->lp)
        lp_free(part->lp);
    free(part->lp);
    part->lp = NULL;
}
