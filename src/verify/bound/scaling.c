#include "verify/bound/scaling.h"

#include "model/proof.h"
#include "verify/bound/merging.h"

#include <math.h>

void scaling_init(Scaling *scaling, const int32_t *reference) {
    *scaling = (Scaling){.reference = reference, .cap = MAX_TOTAL_LIFT};
    mpq_inits(scaling->scale, scaling->at_zero, NULL);
    mpq_set_ui(scaling->scale, 1, 1);
}

void scaling_free(Scaling *scaling) {
    mpq_clears(scaling->scale, scaling->at_zero, NULL);
    arena_free(&scaling->graph.arena);
}

void choose_decimal_scale(const Instance *instance, Scaling *scaling) {
    int places = MAX(-decimal_of(instance->weights.missing).exponent, 0);
    for (int64_t i = 0; i < arc_count(&instance->graph); i++) {
        const int own = -decimal_of(instance->weights.listed[i]).exponent;
        places = MAX(places, own);
    }
    mpz_ui_pow_ui(mpq_numref(scaling->scale), 10, (unsigned long)places);
}

/* Floating point only guesses the proof's scale here. With a wrong guess the proof fails. */
Status choose_binary_scale(Checker *checker, const Instance *instance, int32_t reach,
                           Scaling *scaling) {
    const Graph *graph = &instance->graph;
    const double *listed = instance->weights.listed;
    const int32_t *reference = scaling->reference;
    int32_t *size = calloc((size_t)graph->n + 1, sizeof *size);
    TRY(check_memory(checker->context, size));
    for (int32_t u = 0; u < graph->n; u++)
        size[reference[u]]++;
    double dearest = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        double cost = 0, unlisted = size[reference[u]] - 1;
        for (int64_t i = graph->start[u]; i < graph->start[u + 1]; i++) {
            const bool together = reference[graph->arcs[i].to] == reference[u];
            unlisted -= together;
            cost += fmax(together ? -listed[i] : listed[i], 0);
        }
        dearest = fmax(dearest, cost - unlisted * instance->weights.missing);
    }
    free(size);
    const double cap = reach * dearest, repulsion = fmin(-instance->weights.missing, cap),
                 n = graph->n;
    double total = repulsion;
    for (int64_t i = 0; i < arc_count(graph); i++)
        total += fabs(fmax(fmin(listed[i], cap), -cap) + repulsion) / 2;
    const double room = MAX_TOTAL_LIFT - (double)arc_count(graph) - 2,
                 most = fmin(fmin(room / total, 0x1p61 / (n * n * fabs(repulsion))), 0x1p900),
                 scale = ldexp(1, ilogb(most));
    mpq_set_d(scaling->scale, scale);
    scaling->cap = (int64_t)fmin(cap * scale, MAX_TOTAL_LIFT);
    scaling->is_in_binary = true;
    return CCLP_OK;
}

typedef struct {
    mpq_t weight, scaled, loss; /* the loss is in units */
    mpz_t whole;
} Scratch;

/* `s->weight` is what changing the pair adds to the cost, and `rough` is its double. Returns that
 * in whole units, rounded down, and leaves in `s->scaled` by how much it falls short. */
static int64_t round_resistance(const Scaling *scaling, double rough, Scratch *s) {
    mpq_set(s->scaled, s->weight);
    if (scaling->is_in_binary)
        mpq_set_d(s->scaled, rough);
    mpq_mul(s->scaled, s->scaled, scaling->scale);
    mpz_fdiv_q(s->whole, mpq_numref(s->scaled), mpq_denref(s->scaled));
    const int64_t too_low = -2 * (int64_t)MAX_TOTAL_LIFT - 1; /* which scale_region() refuses */
    const int64_t whole = mpz_cmp_si(s->whole, scaling->cap) > 0 ? scaling->cap
                          : mpz_cmp_si(s->whole, too_low) < 0    ? too_low
                                                                 : mpz_get_si(s->whole);
    if (scaling->is_in_binary)
        mpq_mul(s->scaled, s->weight, scaling->scale);
    mpq_set_si(s->weight, whole, 1);
    mpq_sub(s->scaled, s->scaled, s->weight);
    return whole;
}

/* Unlisted pairs share one whole number, so whichever way it errs, one kind of them loses. */
static void scale_missing(const Region *region, UnlistedPairs unlisted, Scaling *scaling,
                          Scratch *s) {
    const double missing = region->instance->weights.missing;
    set_decimal(s->weight, -missing);
    scaling->graph.repulsion = round_resistance(scaling, -missing, s);
    mpq_set_si(s->weight, mpq_sgn(s->scaled) > 0 ? unlisted.inside : -unlisted.between, 1);
    mpq_mul(s->loss, s->scaled, s->weight);
}

static bool is_decided(const Decision *decision, int32_t i, int32_t j) {
    while (decision && (decision->pair[0] != MIN(i, j) || decision->pair[1] != MAX(i, j)))
        decision = decision->earlier;
    return decision;
}

/* Fills the rows, and returns the reference's gain from the listed pairs. */
static Wide scale_listed(Checker *checker, const Region *region, Scaling *scaling, int64_t *end,
                         Scratch *s) {
    const Graph *pairs = &region->instance->graph;
    const Weights *weights = &region->instance->weights;
    Graph *graph = &scaling->graph;
    Wide gain = 0, total = 0;
    for (int32_t i = 0; i < region->count && !(i % 256 == 0 && is_over(checker)); i++)
        FOR_ARCS (arc, pairs, region->vertex[i]) {
            const int32_t j = far_end(region, arc);
            if (j < 0)
                continue;
            const int sign = scaling->reference[i] == scaling->reference[j] ? 1 : -1;
            exact_weight(pairs, weights, arc, s->weight);
            mpz_mul_si(mpq_numref(s->weight), mpq_numref(s->weight), sign);
            const int64_t whole =
                sign * (round_resistance(scaling, sign * true_weight(pairs, weights, arc), s) +
                        (is_decided(scaling->decisions, i, j) ? DECISION_WEIGHT : 0));
            const Wide lift = whole + (Wide)graph->repulsion * pair_size(graph, i, j);
            if (j > i && mpq_sgn(s->scaled) < 0)
                mpq_sub(s->loss, s->loss, s->scaled);
            gain += j > i && sign > 0 ? whole : 0;
            total += MAX(lift, -lift);
            graph->arcs[end[j]++] = (Arc){i, (int32_t)lift}; /* so that rows ascend */
        }
    if (total > 2 * (Wide)MAX_TOTAL_LIFT)
        reject(checker, "the scaled weights are too large");
    return gain;
}

static void set_wide(mpq_t number, Wide value) {
    mpq_set_si(number, (int64_t)(value >> 64), 1);
    mpq_mul_2exp(number, number, 64);
    mpz_add_ui(mpq_numref(number), mpq_numref(number), (uint64_t)value);
}

Status scale_region(Checker *checker, const Region *region, Scaling *scaling) {
    const Graph *pairs = &region->instance->graph;
    Graph *graph = &scaling->graph;
    UnlistedPairs unlisted;
    TRY(region_cost(checker, region, scaling->reference, scaling->at_zero, &unlisted));
    int64_t arcs = 0;
    for (int32_t i = 0; i < region->count; i++)
        arcs += degree(pairs, region->vertex[i]);
    int64_t *end = allocate_rows(graph, region->count, arcs, pairs)
                       ? ARENA_NEW(&graph->arena, int64_t, region->count)
                       : NULL;
    TRY(check_memory(checker->context, end));
    graph->is_weighted = true;
    for (int32_t i = 0; i < region->count; i++) {
        add_member(graph, i, pairs, region->vertex[i]);
        graph->start[i + 1] = end[i] = graph->start[i];
        FOR_ARCS (arc, pairs, region->vertex[i]) {
            graph->start[i + 1] += far_end(region, arc) >= 0;
        }
    }
    Scratch s;
    mpq_inits(s.weight, s.scaled, s.loss, NULL);
    mpz_init(s.whole);
    scale_missing(region, unlisted, scaling, &s);
    set_wide(s.weight, scale_listed(checker, region, scaling, end, &s) -
                           (Wide)graph->repulsion * unlisted.inside);
    mpq_sub(s.weight, s.weight, s.loss);
    mpq_div(s.weight, s.weight, scaling->scale);
    mpq_add(scaling->at_zero, scaling->at_zero, s.weight);
    mpq_clears(s.weight, s.scaled, s.loss, NULL);
    mpz_clear(s.whole);
    return CCLP_OK;
}

void lower_bound_from_gain(const Scaling *scaling, Wide upper_bound, mpq_t bound) {
    set_wide(bound, upper_bound);
    mpq_div(bound, bound, scaling->scale);
    mpq_sub(bound, scaling->at_zero, bound);
    if (mpq_sgn(bound) < 0)
        mpq_set_ui(bound, 0, 1);
}
