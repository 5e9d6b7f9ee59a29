#include "solve/part.h"

/* A search is paying while it closes one part in this many of the gap. */
static const double NOTABLE_FRACTION = 1000;

Status measure_gain(Context *context, const Graph *graph, const int32_t *labels, int64_t *gain) {
    int32_t *scratch = calloc((size_t)graph->n, sizeof *scratch);
    if (!scratch)
        return out_of_memory(context);
    *gain = clustering_gain(graph, labels, scratch);
    free(scratch);
    return CCLP_OK;
}

Status part_update_gain(Context *context, Part *part, const char *method) {
    const int64_t before = part->gain;
    TRY(measure_gain(context, part->graph, part->labels, &part->gain));
    if (part->gain > before) {
        if ((double)(part->gain - before) * NOTABLE_FRACTION > (double)(part->gain_limit - before))
            part->idle_rounds = 0;
        part->found_by = method;
    }
    if (!part->lp) {
        part->last.rounded_gain = part->last.polished_gain = part->gain;
        part->last.lp_gain = (double)part->gain;
    }
    return CCLP_OK;
}

Status part_start_lp(Context *context, Part *part) {
    if (part->lp)
        return CCLP_OK;
    part->lp = calloc(1, sizeof *part->lp);
    TRY(check_memory(context, part->lp));
    TRY(lp_start(context, part->lp, part->graph, part->labels));
    part->lp->backend = part->backend;
    return CCLP_OK;
}
