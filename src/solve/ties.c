#include "solve/ties.h"

#include <string.h>

/* Ties that have nothing to do with each other multiply the cases. So all of them together get this
 * many times the work of the first solution, and about half a second more. */
enum { WORK_FACTOR = 8, FREE_WORK = 100000000, RESTART_SWEEPS = 100 };

static Case *new_case(ScaledPart *scaled, Case *parent, const int32_t *labels) {
    Case *made = ARENA_NEW(&scaled->arena, Case, 1);
    if (!made || !(made->reference.labels = ARENA_COPY(&scaled->arena, labels, scaled->graph->n)))
        return NULL;
    mpq_init(made->reference.scale);
    made->parent = parent;
    return made;
}

/* How many decisions lead to the case, or -1 if the clustering goes against one. */
static int decisions_kept(const Case *own, const int32_t *labels) {
    int count = 0;
    for (; own->parent; own = own->parent, count++)
        if (own->parent->side[labels[own->parent->u] == labels[own->parent->v]] != own)
            return -1;
    return count;
}

/* Makes the reference's side the open case. Leaves none open if no listed pair tells the rival from
 * the reference, or if the cases have had their work. */
static Status split_case(Context *context, ScaledPart *scaled, const int32_t *rival) {
    const int32_t *reference = scaled->reference.labels;
    Case *own = scaled->open_case;
    const int depth = decisions_kept(own, rival);
    scaled->open_case = NULL;
    if (depth < 0 || depth == MAX_CASE_DEPTH || scaled->work_for_cases < 0)
        return CCLP_OK;
    for (int32_t u = 0; u < scaled->graph->n; u++)
        FOR_ARCS (arc, scaled->graph, u) {
            const bool is_together = reference[u] == reference[arc->to];
            if (is_together == (rival[u] == rival[arc->to]))
                continue;
            own->u = u;
            own->v = arc->to;
            scaled->open_case = own->side[is_together] = new_case(scaled, own, reference);
            own->side[!is_together] = new_case(scaled, own, rival);
            return check_memory(context, own->side[0] && own->side[1]);
        }
    return CCLP_OK;
}

static Case *first_unproved(Case *own) {
    if (!own->side[0])
        return own->is_proved ? NULL : own;
    Case *found = first_unproved(own->side[0]);
    return found ? found : first_unproved(own->side[1]);
}

static void close_case(ScaledPart *scaled, Part *part) {
    Case *own = scaled->open_case;
    assert(!own->side[0] && !own->is_proved);
    own->is_proved = true;
    own->proof = part->proof;
    part->proof = NULL;
    own->reference.cap = scaled->reference.cap;
    mpq_set(own->reference.scale, scaled->reference.scale);
    scaled->open_case = first_unproved(scaled->cases);
    scaled->is_proved_by_cases = !scaled->open_case;
}

static Status review_case(Context *context, ScaledPart *scaled, Part *part) {
    mpq_t bound, cost;
    mpq_inits(bound, cost, NULL);
    scaled_part_bound(scaled, part, bound);
    find_total_cost(scaled->graph, &scaled->weights, part->labels, scaled->scratch, cost);
    const bool is_proved = mpq_cmp(bound, scaled->cost) >= 0,
               is_better = mpq_cmp(cost, scaled->reference_cost.total) < 0;
    mpq_clears(bound, cost, NULL);
    if (is_proved)
        close_case(scaled, part);
    else if (is_better && decisions_kept(scaled->open_case, part->labels) >= 0)
        memcpy(scaled->open_case->reference.labels, part->labels,
               (size_t)scaled->graph->n * sizeof *part->labels);
    else
        return split_case(context, scaled, part->labels);
    return CCLP_OK;
}

Status settle_ties(Context *context, ScaledPart *scaled, Part *part) {
    if (!scaled->cases) {
        scaled->open_case = scaled->cases = new_case(scaled, NULL, scaled->reference.labels);
        scaled->work_for_cases = FREE_WORK + WORK_FACTOR * part->spent;
    }
    TRY(check_memory(context, scaled->cases));
    while (part_is_closed(part) && !scaled->is_finished && !should_stop(context)) {
        scaled->work_for_cases -= part->spent + RESTART_SWEEPS * sweep_work(part->graph);
        TRY(scaled_part_settle(context, scaled, part));
        if (!scaled->is_finished)
            TRY(review_case(context, scaled, part));
        if (scaled->is_proved_by_cases)
            mpq_set(scaled->bound, scaled->cost);
        scaled->is_finished |= !scaled->open_case;
        if (!scaled->is_finished)
            TRY(scaled_part_restart(context, scaled, part, scaled->open_case->reference.labels));
    }
    return CCLP_OK;
}
