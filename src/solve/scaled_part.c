#include "solve/scaled_part.h"

#include "model/weights.h"
#include "solve/schedule.h"

#include <math.h>
#include <string.h>

/* The reach starts at, and grows by, this factor. Past n, no clustering that pays for a capped pair
 * beats the anchor. */
static const double REACH_STEP = 16, MAX_REACH = 1 << 28;

/* The most that the pairs of one vertex cost. */
static double dearest_vertex(const Anchored *anchored, const int32_t *labels) {
    const Graph *graph = anchored->graph;
    int32_t *size = memset(anchored->scratch, 0, (size_t)graph->n * sizeof *size);
    for (int32_t u = 0; u < graph->n; u++)
        size[labels[u]] += graph->size[u];
    double dearest = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        int64_t unlisted = (int64_t)graph->size[u] * (size[labels[u]] - graph->size[u]);
        double cost = 0;
        FOR_ARCS (arc, graph, u) {
            const double weight = true_weight(graph, &anchored->weights, arc);
            const bool together = labels[arc->to] == labels[u];
            unlisted -= together * pair_size(graph, u, arc->to);
            cost += MAX(together ? -weight : weight, 0);
        }
        dearest = MAX(dearest, cost - (double)unlisted * anchored->weights.missing);
    }
    return dearest;
}

/* Unlisted pairs share one weight, which cannot be rounded both ways, so the scale makes it whole.
 * A digit times a power of ten does that for most, and keeps other short decimals whole too. Cases
 * leave half of the room to their decisions. */
static void choose_scale(Anchored *anchored) {
    const double missing = -anchored->weights.missing,
                 limit = anchored->cap > 0
                             ? largest_scale(anchored->graph, &anchored->weights, anchored->cap) *
                                   (anchored->cases ? 0.5 : 1 - 1e-9)
                             : 1;
    const double power = pow(10, floor(log10(limit)));
    char text[REAL_TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%de%d", (int)MAX(limit / power, 1),
                   (int)floor(log10(limit)));
    mpq_ptr scale = anchored->anchor.scale;
    (void)parse_exact(text, scale);
    mpq_t weight, units;
    mpq_inits(weight, units, NULL);
    set_decimal(weight, missing);
    mpq_mul(units, weight, scale);
    if (mpz_cmp_ui(mpq_denref(units), 1) != 0 && missing < anchored->cap && missing * limit >= 1) {
        mpq_set_d(units, floor(missing * limit));
        mpq_div(scale, units, weight);
    }
    mpq_clears(weight, units, NULL);
    anchored->anchor.cap = (int64_t)MIN(anchored->cap * mpq_get_d(scale), MAX_TOTAL_LIFT);
}

/* The weight times the scale, rounded down and held to the cap. Overwrites `weight`. */
static int64_t round_exactly(const Anchor *anchor, mpq_t weight) {
    mpq_mul(weight, weight, anchor->scale);
    mpz_fdiv_q(mpq_numref(weight), mpq_numref(weight), mpq_denref(weight));
    return mpz_cmp_si(mpq_numref(weight), anchor->cap) > 0 ? anchor->cap
                                                           : mpz_get_si(mpq_numref(weight));
}

/* A pair between clusters is rounded up, which is rounding its negative down. */
static int64_t round_arc(const Anchored *anchored, double scale, const Arc *arc, int sign,
                         mpq_t exact) {
    const double scaled = sign * scale * true_weight(anchored->graph, &anchored->weights, arc);
    const bool is_clear = fabs(scaled - nearbyint(scaled)) > 1e-4; /* far above a double's error */
    if (is_clear || scaled > (double)anchored->anchor.cap + 1)
        return sign * (int64_t)MIN(floor(scaled), (double)anchored->anchor.cap);
    exact_weight(anchored->graph, &anchored->weights, arc, exact);
    if (sign < 0)
        mpq_neg(exact, exact);
    return sign * round_exactly(&anchored->anchor, exact);
}

static Status set_anchor(Context *context, Anchored *anchored, Part *part) {
    Graph *graph = anchored->graph;
    const int32_t *labels =
        memcpy(anchored->anchor.labels, part->labels, (size_t)graph->n * sizeof *labels);
    anchored->cap = anchored->reach * dearest_vertex(anchored, labels);
    choose_scale(anchored);
    const double scale = mpq_get_d(anchored->anchor.scale);
    mpq_t exact;
    mpq_init(exact);
    set_decimal(exact, -anchored->weights.missing);
    graph->repulsion = round_exactly(&anchored->anchor, exact);
    for (int32_t u = 0; u < graph->n; u++)
        for (Arc *arc = graph->arcs + graph->start[u]; arc < graph->arcs + graph->start[u + 1];
             arc++)
            arc->lift = (int32_t)(graph->repulsion * pair_size(graph, u, arc->to) +
                                  round_arc(anchored, scale, arc,
                                            labels[u] == labels[arc->to] ? 1 : -1, exact));
    mpq_clear(exact);
    for (const Case *own = anchored->open_case; own && own->parent; own = own->parent) {
        const int32_t u = own->parent->u, v = own->parent->v;
        find_arc(graph, u, v)->lift = find_arc(graph, v, u)->lift +=
            labels[u] == labels[v] ? DECISION_WEIGHT : -DECISION_WEIGHT;
    }
    total_up(graph);
    cost_clear(&anchored->anchor_cost);
    find_cost(graph, &anchored->weights, labels, anchored->scratch, &anchored->anchor_cost);
    anchored->anchor_gain = clustering_gain(graph, labels, anchored->scratch);
    part->unit = 1 / scale;
    part->origin = mpq_get_d(anchored->anchor_cost.total) + (double)anchored->anchor_gain / scale;
    return part_start(context, part);
}

Status anchored_restart(Context *context, Anchored *anchored, Part *part, const int32_t *labels) {
    memcpy(part->labels, labels, (size_t)anchored->graph->n * sizeof *labels);
    part_reset(part);
    return set_anchor(context, anchored, part);
}

Status anchored_start(Context *context, const Graph *whole, const Weights *weights,
                      const int32_t *vertex, Graph *graph, Part *part, Anchored *anchored) {
    *anchored = (Anchored){.graph = graph, .weights = *weights, .reach = REACH_STEP};
    Cost *cost = &anchored->anchor_cost;
    mpq_inits(anchored->cost, anchored->bound, anchored->anchor.scale, anchored->proved_for.scale,
              cost->cut, cost->inside, cost->total, NULL);
    Arena *arena = &anchored->arena;
    Weights *own = &anchored->weights;
    own->listed = ARENA_NEW(arena, double, arc_count(graph));
    own->joined_at = weights->joined_at ? ARENA_NEW(arena, int32_t, arc_count(graph)) : NULL;
    anchored->scratch = ARENA_NEW(arena, int32_t, graph->n);
    anchored->anchor.labels = ARENA_NEW(arena, int32_t, graph->n);
    anchored->proved_for.labels = ARENA_NEW(arena, int32_t, graph->n);
    anchored->labels = ARENA_COPY(arena, part->labels, graph->n);
    TRY(check_memory(context, !arena->failed));
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const ptrdiff_t at = find_arc(whole, vertex[u], vertex[arc->to]) - whole->arcs;
            own->listed[arc - graph->arcs] = weights->listed[at];
            if (own->joined_at && weights->joined_at)
                own->joined_at[arc - graph->arcs] = weights->joined_at[at];
        }
    TRY(set_anchor(context, anchored, part));
    mpq_set(anchored->cost, cost->total);
    return CCLP_OK;
}

/* The anchor's cost, less its gap in whole numbers, less what its unlisted pairs lose by rounding.
 */
void anchored_bound(const Anchored *anchored, const Part *part, mpq_t bound) {
    const int64_t unlisted = anchored->anchor_cost.unlisted_inside;
    mpq_t term;
    mpq_init(term);
    mpq_set_si(bound,
               part->gain_limit - anchored->anchor_gain - unlisted * anchored->graph->repulsion, 1);
    mpq_div(bound, bound, anchored->anchor.scale);
    mpq_sub(bound, anchored->anchor_cost.total, bound);
    set_decimal(term, anchored->weights.missing);
    mpz_mul_si(mpq_numref(term), mpq_numref(term), unlisted);
    mpq_canonicalize(term);
    mpq_add(bound, bound, term);
    mpq_clear(term);
}

static Status keep_proof(Context *context, Anchored *anchored, const Part *part) {
    if (!context->keeps.proofs)
        return CCLP_OK;
    Proof *proof = proof_copy(part->proof, anchored->graph->n);
    TRY(check_memory(context, proof));
    proof_free(anchored->proof);
    anchored->proof = proof;
    memcpy(anchored->proved_for.labels, anchored->anchor.labels,
           (size_t)anchored->graph->n * sizeof(int32_t));
    mpq_set(anchored->proved_for.scale, anchored->anchor.scale);
    anchored->proved_for.cap = anchored->anchor.cap;
    return CCLP_OK;
}

Status anchored_settle(Context *context, Anchored *anchored, const Part *part) {
    if (anchored->is_finished)
        return CCLP_OK;
    mpq_t value;
    mpq_init(value);
    find_total_cost(anchored->graph, &anchored->weights, part->labels, anchored->scratch, value);
    if (mpq_cmp(value, anchored->cost) < 0) {
        mpq_set(anchored->cost, value);
        memcpy(anchored->labels, part->labels, (size_t)anchored->graph->n * sizeof *part->labels);
    }
    Status status = CCLP_OK;
    if (part->gain_limit < INT64_MAX && !anchored->cases) {
        anchored_bound(anchored, part, value);
        if (mpq_cmp(value, anchored->bound) > 0 &&
            (status = keep_proof(context, anchored, part)) == CCLP_OK)
            mpq_set(anchored->bound, value);
    }
    mpq_clear(value);
    assert(mpq_cmp(anchored->bound, anchored->cost) <= 0);
    anchored->is_finished = mpq_equal(anchored->cost, anchored->bound);
    return status;
}

/* The cap should stay near `reach` times the cost of the dearest vertex. Below that cost it hides
 * what the clustering pays, and far above it the scale is coarser than it need be. */
Status anchored_review(Context *context, Anchored *anchored, Part *part) {
    while (!should_stop(context)) {
        const double dearest = dearest_vertex(anchored, part->labels);
        const bool is_cap_low = dearest > anchored->cap && anchored->reach < MAX_REACH;
        const bool is_cap_high = dearest * anchored->reach < anchored->cap / REACH_STEP;
        const bool is_closed = !part->wants_lp_value && part_is_closed(part);
        if (!is_closed && !is_cap_low && !is_cap_high)
            break;

        TRY(anchored_settle(context, anchored, part));
        if (anchored->is_finished || should_stop(context))
            break;

        const bool has_better_labels = mpq_cmp(anchored->cost, anchored->anchor_cost.total) < 0;
        if (!is_cap_low && !has_better_labels) {
            /* Closed in whole numbers but not in truth: some clustering ties with the anchor. */
            anchored->has_ties = is_closed;
            break;
        }
        if (is_cap_low)
            anchored->reach *= REACH_STEP;
        TRY(anchored_restart(context, anchored, part, anchored->labels));
    }
    return CCLP_OK;
}

static void case_free(Case *own) {
    if (!own)
        return;
    case_free(own->side[0]);
    case_free(own->side[1]);
    mpq_clear(own->anchor.scale);
    proof_free(own->proof);
}

void anchored_free(Anchored *anchored) {
    if (!anchored->graph)
        return;
    mpq_clears(anchored->cost, anchored->bound, anchored->anchor.scale, anchored->proved_for.scale,
               NULL);
    cost_clear(&anchored->anchor_cost);
    proof_free(anchored->proof);
    case_free(anchored->cases);
    arena_free(&anchored->arena);
}
