#include "solve/scaled_part.h"

#include "model/weights.h"
#include "search/enumerate.h"
#include "solve/schedule.h"

#include <math.h>
#include <string.h>

/* The reach starts at, and grows by, this factor. Past n, no clustering that pays for a capped pair
 * beats the reference. */
static const double REACH_STEP = 16, MAX_REACH = 1 << 28;

/* The most that the pairs of one vertex cost. */
static double dearest_vertex(const ScaledPart *scaled, const int32_t *labels) {
    const Graph *graph = scaled->graph;
    int32_t *size = memset(scaled->scratch, 0, (size_t)graph->n * sizeof *size);
    for (int32_t u = 0; u < graph->n; u++)
        size[labels[u]] += graph->size[u];
    double dearest = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        int64_t unlisted = (int64_t)graph->size[u] * (size[labels[u]] - graph->size[u]);
        double cost = 0;
        FOR_ARCS (arc, graph, u) {
            const double weight = true_weight(graph, &scaled->weights, arc);
            const bool together = labels[arc->to] == labels[u];
            unlisted -= together * pair_size(graph, u, arc->to);
            cost += MAX(together ? -weight : weight, 0);
        }
        dearest = MAX(dearest, cost - (double)unlisted * scaled->weights.missing);
    }
    return dearest;
}

/* Unlisted pairs share one weight, which cannot be rounded both ways, so the scale makes it whole.
 * A digit times a power of ten does that for most, and keeps other short decimals whole too. Cases
 * leave half of the room to their decisions. */
static void choose_scale(ScaledPart *scaled) {
    const double missing = -scaled->weights.missing,
                 largest = scaled->cap > 0
                               ? largest_scale(scaled->graph, &scaled->weights, scaled->cap) *
                                     (scaled->cases ? 0.5 : 1 - 1e-9)
                               : 1;
    const double power = pow(10, floor(log10(largest)));
    char text[REAL_TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%de%d", (int)MAX(largest / power, 1),
                   (int)floor(log10(largest)));
    mpq_ptr scale = scaled->reference.scale;
    (void)parse_exact(text, scale);
    mpq_t weight, units;
    mpq_inits(weight, units, NULL);
    set_decimal(weight, missing);
    mpq_mul(units, weight, scale);
    if (mpz_cmp_ui(mpq_denref(units), 1) != 0 && missing < scaled->cap && missing * largest >= 1) {
        mpq_set_d(units, floor(missing * largest));
        mpq_div(scale, units, weight);
    }
    mpq_clears(weight, units, NULL);
    scaled->reference.cap = (int64_t)MIN(scaled->cap * mpq_get_d(scale), MAX_TOTAL_LIFT);
}

/* The weight times the scale, rounded down and held to the cap. Overwrites `weight`. */
static int64_t round_exactly(const ReferenceSolution *reference, mpq_t weight) {
    mpq_mul(weight, weight, reference->scale);
    mpz_fdiv_q(mpq_numref(weight), mpq_numref(weight), mpq_denref(weight));
    return mpz_cmp_si(mpq_numref(weight), reference->cap) > 0 ? reference->cap
                                                              : mpz_get_si(mpq_numref(weight));
}

/* A pair between clusters is rounded up, which is rounding its negative down. */
static int64_t round_arc(const ScaledPart *scaled, double scale, const Arc *arc, int sign,
                         mpq_t exact) {
    const double units = sign * scale * true_weight(scaled->graph, &scaled->weights, arc);
    const bool is_clear = fabs(units - nearbyint(units)) > 1e-4; /* far above a double's error */
    if (is_clear || units > (double)scaled->reference.cap + 1)
        return sign * (int64_t)MIN(floor(units), (double)scaled->reference.cap);
    exact_weight(scaled->graph, &scaled->weights, arc, exact);
    if (sign < 0)
        mpq_neg(exact, exact);
    return sign * round_exactly(&scaled->reference, exact);
}

static Status set_reference(Context *context, ScaledPart *scaled, Part *part) {
    Graph *graph = scaled->graph;
    const int32_t *labels =
        memcpy(scaled->reference.labels, part->labels, (size_t)graph->n * sizeof *labels);
    scaled->cap = scaled->reach * dearest_vertex(scaled, labels);
    choose_scale(scaled);
    const double scale = mpq_get_d(scaled->reference.scale);
    mpq_t exact;
    mpq_init(exact);
    set_decimal(exact, -scaled->weights.missing);
    graph->repulsion = round_exactly(&scaled->reference, exact);
    for (int32_t u = 0; u < graph->n; u++)
        for (Arc *arc = graph->arcs + graph->start[u]; arc < graph->arcs + graph->start[u + 1];
             arc++)
            arc->lift = (int32_t)(graph->repulsion * pair_size(graph, u, arc->to) +
                                  round_arc(scaled, scale, arc,
                                            labels[u] == labels[arc->to] ? 1 : -1, exact));
    mpq_clear(exact);
    for (const Case *own = scaled->open_case; own && own->parent; own = own->parent) {
        const int32_t u = own->parent->u, v = own->parent->v;
        find_arc(graph, u, v)->lift = find_arc(graph, v, u)->lift +=
            labels[u] == labels[v] ? DECISION_WEIGHT : -DECISION_WEIGHT;
    }
    total_up(graph);
    cost_clear(&scaled->reference_cost);
    find_cost(graph, &scaled->weights, labels, scaled->scratch, &scaled->reference_cost);
    assert(graph->repulsion >= 0 && scale > 0);
    scaled->reference_gain = clustering_gain(graph, labels, scaled->scratch);
    part->unit = 1 / scale;
    part->origin = mpq_get_d(scaled->reference_cost.total) + (double)scaled->reference_gain / scale;
    return part_start(context, part);
}

Status scaled_part_restart(Context *context, ScaledPart *scaled, Part *part,
                           const int32_t *labels) {
    memcpy(part->labels, labels, (size_t)scaled->graph->n * sizeof *labels);
    part_reset(part);
    return set_reference(context, scaled, part);
}

Status scaled_part_start(Context *context, const Graph *whole, const Weights *weights,
                         const int32_t *vertex, Graph *graph, Part *part, ScaledPart *scaled) {
    *scaled = (ScaledPart){.graph = graph, .weights = *weights, .reach = REACH_STEP};
    Cost *cost = &scaled->reference_cost;
    mpq_inits(scaled->cost, scaled->bound, scaled->reference.scale, scaled->proved_for.scale,
              cost->cut, cost->inside, cost->total, NULL);
    Arena *arena = &scaled->arena;
    Weights *own = &scaled->weights;
    own->listed = ARENA_NEW(arena, double, arc_count(graph));
    own->joined_at = weights->joined_at ? ARENA_NEW(arena, int32_t, arc_count(graph)) : NULL;
    scaled->scratch = ARENA_NEW(arena, int32_t, graph->n);
    scaled->reference.labels = ARENA_NEW(arena, int32_t, graph->n);
    scaled->proved_for.labels = ARENA_NEW(arena, int32_t, graph->n);
    scaled->labels = ARENA_COPY(arena, part->labels, graph->n);
    TRY(check_memory(context, !arena->failed));
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const ptrdiff_t at = find_arc(whole, vertex[u], vertex[arc->to]) - whole->arcs;
            own->listed[arc - graph->arcs] = weights->listed[at];
            if (own->joined_at && weights->joined_at)
                own->joined_at[arc - graph->arcs] = weights->joined_at[at];
        }
    TRY(set_reference(context, scaled, part));
    mpq_set(scaled->cost, cost->total);
    return CCLP_OK;
}

/* The reference's cost, less its gap in whole numbers, less what its unlisted pairs lose by
 * rounding.
 */
void scaled_part_bound(const ScaledPart *scaled, const Part *part, mpq_t bound) {
    const int64_t unlisted = scaled->reference_cost.unlisted_inside;
    mpq_t term;
    mpq_init(term);
    mpq_set_si(bound,
               part->upper_bound - scaled->reference_gain - unlisted * scaled->graph->repulsion, 1);
    mpq_div(bound, bound, scaled->reference.scale);
    mpq_sub(bound, scaled->reference_cost.total, bound);
    set_decimal(term, scaled->weights.missing);
    mpz_mul_si(mpq_numref(term), mpq_numref(term), unlisted);
    mpq_canonicalize(term);
    mpq_add(bound, bound, term);
    mpq_clear(term);
}

static Status keep_proof(Context *context, ScaledPart *scaled, const Part *part) {
    if (!context->keeps.proofs)
        return CCLP_OK;
    Proof *proof = proof_copy(part->proof, scaled->graph->n);
    TRY(check_memory(context, proof));
    proof_free(scaled->proof);
    scaled->proof = proof;
    memcpy(scaled->proved_for.labels, scaled->reference.labels,
           (size_t)scaled->graph->n * sizeof(int32_t));
    mpq_set(scaled->proved_for.scale, scaled->reference.scale);
    scaled->proved_for.cap = scaled->reference.cap;
    return CCLP_OK;
}

Status scaled_part_settle(Context *context, ScaledPart *scaled, const Part *part) {
    if (scaled->is_finished)
        return CCLP_OK;
    mpq_t value;
    mpq_init(value);
    find_total_cost(scaled->graph, &scaled->weights, part->labels, scaled->scratch, value);
    if (mpq_cmp(value, scaled->cost) < 0) {
        mpq_set(scaled->cost, value);
        memcpy(scaled->labels, part->labels, (size_t)scaled->graph->n * sizeof *part->labels);
    }
    Status status = CCLP_OK;
    if (part->upper_bound < INT64_MAX && !scaled->cases) {
        scaled_part_bound(scaled, part, value);
        if (mpq_cmp(value, scaled->bound) > 0 &&
            (status = keep_proof(context, scaled, part)) == CCLP_OK)
            mpq_set(scaled->bound, value);
    }
    mpq_clear(value);
    assert(mpq_cmp(scaled->bound, scaled->cost) <= 0);
    scaled->is_finished = mpq_equal(scaled->cost, scaled->bound);
    return status;
}

/* The part is closed in whole numbers but not in truth: some clustering ties with the reference. */
static Status meet_ties(Context *context, ScaledPart *scaled) {
    scaled->has_ties = scaled->graph->n > MAX_ENUMERATED;
    if (scaled->has_ties)
        return CCLP_OK;
    scaled->is_finished = true;
    TRY(best_by_enumeration(context, scaled->graph, &scaled->weights, scaled->labels,
                            &scaled->is_enumerated));
    if (scaled->is_enumerated) {
        find_total_cost(scaled->graph, &scaled->weights, scaled->labels, scaled->scratch,
                        scaled->cost);
        mpq_set(scaled->bound, scaled->cost);
    }
    return CCLP_OK;
}

/* The cap should stay near `reach` times the cost of the dearest vertex. Below that cost it hides
 * what the clustering pays, and far above it the scale is coarser than it need be. */
Status scaled_part_review(Context *context, ScaledPart *scaled, Part *part) {
    while (!should_stop(context)) {
        const double dearest = dearest_vertex(scaled, part->labels);
        const bool is_cap_low = dearest > scaled->cap && scaled->reach < MAX_REACH;
        const bool is_cap_high = dearest * scaled->reach < scaled->cap / REACH_STEP;
        const bool is_closed = !part->wants_lp_value && part_is_closed(part);
        if (!is_closed && !is_cap_low && !is_cap_high)
            break;

        TRY(scaled_part_settle(context, scaled, part));
        if (scaled->is_finished || should_stop(context))
            break;

        const bool has_better_labels = mpq_cmp(scaled->cost, scaled->reference_cost.total) < 0;
        if (!is_cap_low && !has_better_labels)
            return is_closed ? meet_ties(context, scaled) : CCLP_OK;
        if (is_cap_low)
            scaled->reach *= REACH_STEP;
        TRY(scaled_part_restart(context, scaled, part, scaled->labels));
    }
    return CCLP_OK;
}

static void case_free(Case *own) {
    if (!own)
        return;
    case_free(own->side[0]);
    case_free(own->side[1]);
    mpq_clear(own->reference.scale);
    proof_free(own->proof);
}

void scaled_part_free(ScaledPart *scaled) {
    if (!scaled->graph)
        return;
    mpq_clears(scaled->cost, scaled->bound, scaled->reference.scale, scaled->proved_for.scale,
               NULL);
    cost_clear(&scaled->reference_cost);
    proof_free(scaled->proof);
    case_free(scaled->cases);
    arena_free(&scaled->arena);
}
