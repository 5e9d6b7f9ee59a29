#include "solve/part.h"

#include "lp/packing.h"
#include "round/round.h"
#include "search/search.h"

#include <math.h>
#include <stdio.h>

/* Budgets count steps and not seconds, so that a run repeats exactly. */
enum { FIRST_SWEEPS = 100, FIRST_WORK_LIMIT = 300000000, LAST_DOUBLING = 24, PATIENCE = 8 };

static int64_t round_work(const Part *part) {
    const int64_t sweep = arc_count(part->graph) + 20 * (int64_t)part->graph->n;
    return MIN(FIRST_SWEEPS * sweep, FIRST_WORK_LIMIT) << MIN(part->round, LAST_DOUBLING);
}

static Status measure(Context *context, const Graph *graph, const int32_t *labels, int64_t *gain) {
    int32_t *scratch = calloc((size_t)graph->n, sizeof *scratch);
    TRY(check_memory(context, scratch));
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
    if (!part->lp && !part->trials) {
        part->rounded_gain = part->polished_gain = part->gain;
        part->lp_gain = (double)part->gain;
    }
    return CCLP_OK;
}

Status part_start(Context *context, Part *part, const Graph *graph, int32_t *labels) {
    *part = (Part){graph, labels};
    const int64_t packed = pack_stars(context, graph, NULL);
    TRY(check_memory(context, packed >= 0));
    part->gain_limit = graph->singleton_cost - packed;
    return update_gain(context, part);
}

Status part_search(Context *context, Part *part) {
    /* A search that has stopped paying gives way to the bound. */
    const int64_t work = round_work(part) >> (part->lp && part->lp->converged ? 0 : MIN(part->idle_rounds, 3));
    part->idle_rounds++;
    TRY(improve_clustering(context, part->graph, part->round, work, part->labels));
    if (getenv("DEBUG") && part->graph->n > 30) { update_gain(context, part); fprintf(stderr, "%.2f SEARCH round %u cost %ld\n", elapsed_seconds(context), part->round, part->graph->singleton_cost - part->gain); }
    return update_gain(context, part);
}

static Status round_and_polish(Context *context, Backend *backend, Part *part, SetList *z, int32_t *rounded) {
    const Graph *graph = part->graph;
    const int64_t work = round_work(part);
    TRY(lp_solution(context, part->lp, work, z));
    const double lp_gain = fractional_gain(graph, z);
    /* An early solution may be worse than the clustering that it started from. */
    const bool is_better = lp_gain > (double)part->gain - 1e-6;
    const int64_t max_work = is_better && graph->n < 10000 ? MAX(8 * work, 400000000) : work;
    int64_t rounded_gain = 0, polished_gain = 0;
    TRY(round_with_all_rules(context, backend, graph, z, (uint64_t)context->options.seed + ((uint64_t)part->round << 48),
                             max_work, rounded, &part->trials));
    TRY(measure(context, graph, rounded, &rounded_gain));
    TRY(polish_clustering(context, graph, part_is_closed(part) ? 0 : work / 8, rounded));
    TRY(measure(context, graph, rounded, &polished_gain));
    if (is_better || lp_gain > part->lp_gain) {
        part->lp_gain = lp_gain;
        part->rounded_gain = rounded_gain;
        part->polished_gain = polished_gain;
    }
    TRY(recombine(context, graph, part->labels, rounded));
    if (getenv("DEBUG") && part->graph->n > 30) { update_gain(context, part); fprintf(stderr, "%.2f ROUND lp %.3f rounded %ld polished %ld cost %ld\n", elapsed_seconds(context), graph->singleton_cost - lp_gain, graph->singleton_cost - rounded_gain, graph->singleton_cost - polished_gain, part->graph->singleton_cost - part->gain); }
    return update_gain(context, part);
}

Status part_bound(Context *context, Backend *backend, Part *part) {
    if (!part->lp) {
        part->lp = calloc(1, sizeof *part->lp);
        TRY(check_memory(context, part->lp));
        TRY(lp_start(context, part->lp, part->graph, part->labels));
    }
    Status status = CCLP_OK;
    if (!part->lp->converged) {
        TRY(lp_add_clustering(context, part->lp, part->labels));
        TRY(lp_improve(context, part->lp, 2 * round_work(part), part->gain));
        part->gain_limit = MIN(part->gain_limit, (int64_t)floor(part->lp->gain_limit));
        SetList z = {0};
        int32_t *rounded = calloc((size_t)part->graph->n, sizeof *rounded);
        status = check_memory(context, rounded);
        if (rounded && !should_stop(context))
            status = round_and_polish(context, backend, part, &z, rounded);
        free(rounded);
        sets_free(&z);
    }
    part->round++;
    return status;
}

bool part_is_promising(const Part *part) {
    return !part_is_closed(part) && !(part->lp && part->lp->converged && part->idle_rounds > PATIENCE);
}

void part_free(Part *part) {
    if (part->lp)
        lp_free(part->lp);
    free(part->lp);
    part->lp = NULL;
}
