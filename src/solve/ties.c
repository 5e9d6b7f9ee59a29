#include "solve/ties.h"

#include <string.h>

/* Ties that have nothing to do with each other multiply the cases. So all of them together get this
 * many times the work of the first solution, and about half a second more. */
enum { WORK_FACTOR = 8, FREE_WORK = 100000000, RESTART_SWEEPS = 100 };

static Case *new_case(Anchored *anchored, Case *parent, const int32_t *labels) {
    Case *made = ARENA_NEW(&anchored->arena, Case, 1);
    if (!made || !(made->anchor.labels = ARENA_COPY(&anchored->arena, labels, anchored->graph->n)))
        return NULL;
    mpq_init(made->anchor.scale);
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

/* Makes the anchor's side the open case. Leaves none open if no listed pair tells the rival from
 * the anchor, or if the cases have had their work. */
static Status split_case(Context *context, Anchored *anchored, const int32_t *rival) {
    const int32_t *anchor = anchored->anchor.labels;
    Case *own = anchored->open_case;
    const int depth = decisions_kept(own, rival);
    anchored->open_case = NULL;
    if (depth < 0 || depth == MAX_CASE_DEPTH || anchored->work_for_cases < 0)
        return CCLP_OK;
    for (int32_t u = 0; u < anchored->graph->n; u++)
        FOR_ARCS (arc, anchored->graph, u) {
            const bool is_together = anchor[u] == anchor[arc->to];
            if (is_together == (rival[u] == rival[arc->to]))
                continue;
            own->u = u;
            own->v = arc->to;
            anchored->open_case = own->side[is_together] = new_case(anchored, own, anchor);
            own->side[!is_together] = new_case(anchored, own, rival);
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

static void close_case(Anchored *anchored, Part *part) {
    Case *own = anchored->open_case;
    own->is_proved = true;
    own->proof = part->proof;
    part->proof = NULL;
    own->anchor.cap = anchored->anchor.cap;
    mpq_set(own->anchor.scale, anchored->anchor.scale);
    anchored->open_case = first_unproved(anchored->cases);
    anchored->is_proved_by_cases = !anchored->open_case;
}

static Status review_case(Context *context, Anchored *anchored, Part *part) {
    mpq_t bound, cost;
    mpq_inits(bound, cost, NULL);
    anchored_bound(anchored, part, bound);
    find_total_cost(anchored->graph, &anchored->weights, part->labels, anchored->scratch, cost);
    const bool is_proved = mpq_cmp(bound, anchored->cost) >= 0,
               is_better = mpq_cmp(cost, anchored->anchor_cost.total) < 0;
    mpq_clears(bound, cost, NULL);
    if (is_proved)
        close_case(anchored, part);
    else if (is_better && decisions_kept(anchored->open_case, part->labels) >= 0)
        memcpy(anchored->open_case->anchor.labels, part->labels,
               (size_t)anchored->graph->n * sizeof *part->labels);
    else
        return split_case(context, anchored, part->labels);
    return CCLP_OK;
}

Status settle_ties(Context *context, Anchored *anchored, Part *part) {
    if (!anchored->cases) {
        anchored->open_case = anchored->cases = new_case(anchored, NULL, anchored->anchor.labels);
        anchored->work_for_cases = FREE_WORK + WORK_FACTOR * part->spent;
    }
    TRY(check_memory(context, anchored->cases));
    while (part_is_closed(part) && !anchored->is_finished && !should_stop(context)) {
        anchored->work_for_cases -= part->spent + RESTART_SWEEPS * sweep_work(part->graph);
        TRY(anchored_settle(context, anchored, part));
        if (!anchored->is_finished)
            TRY(review_case(context, anchored, part));
        if (anchored->is_proved_by_cases)
            mpq_set(anchored->bound, anchored->cost);
        anchored->is_finished |= !anchored->open_case;
        if (!anchored->is_finished)
            TRY(anchored_restart(context, anchored, part, anchored->open_case->anchor.labels));
    }
    return CCLP_OK;
}
