/* With degrees k, their sum K and resolution g, a clustering costs
 *
 *     1 + g sum(k^2) / K^2 - 2 / K * (the sum of A(u, v) - g k(u) k(v) / K over its inner pairs).
 *
 * Listed pairs are scaled and rounded up. An unlisted pair weighs no less than it should if both
 * its ends have repulsion * size^2 <= scale * g k^2 / K. All the repulsion of any other vertex is
 * taken off the bound, unless it has no weight, and so is alone in an optimum. */
#include "verify/bound/modularity.h"

#include "verify/bound/merging.h"

typedef struct {
    const Instance *instance;
    mpq_t *volume; /* of each cluster; a vertex's degree if all are alone */
    mpq_t total, resolution, cost, term;
    int32_t count;
} Volumes;

static Status add_up(Checker *checker, const json_t *certificate, const int32_t *labels,
                     Volumes *sums) {
    const Graph *graph = &sums->instance->graph;
    mpq_inits(sums->total, sums->resolution, sums->cost, sums->term, NULL);
    TRY(check_memory(checker->context,
                     (sums->volume = calloc((size_t)graph->n + 1, sizeof(mpq_t)))));
    while (sums->count < graph->n)
        mpq_init(sums->volume[sums->count++]);
    TRY(read_exact(checker, certificate, "resolution", sums->resolution));
    bool is_defined = mpq_sgn(sums->resolution) >= 0;
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            mpq_ptr volume = sums->volume[labels ? labels[u] : u];
            exact_weight(graph, &sums->instance->weights, arc, sums->term);
            is_defined &= mpq_sgn(sums->term) >= 0;
            mpq_add(volume, volume, sums->term);
            mpq_add(sums->total, sums->total, sums->term);
            if (!labels || labels[u] != labels[arc->to])
                mpq_add(sums->cost, sums->cost, sums->term);
        }
    if (!is_defined || mpq_sgn(sums->total) <= 0) {
        reject(checker, "modularity needs an edge, and no negative weight or resolution");
        return CCLP_OK;
    }
    mpq_div(sums->resolution, sums->resolution, sums->total); /* g / K from here on */
    for (int32_t c = 0; c < graph->n; c++) {
        mpq_mul(sums->term, sums->volume[c], sums->volume[c]);
        mpq_mul(sums->term, sums->term, sums->resolution);
        mpq_add(sums->cost, sums->cost, sums->term);
    }
    mpq_div(sums->cost, sums->cost, sums->total);
    return CCLP_OK;
}

static void volumes_free(Volumes *sums) {
    while (sums->count)
        mpq_clear(sums->volume[--sums->count]);
    free(sums->volume);
    mpq_clears(sums->total, sums->resolution, sums->cost, sums->term, NULL);
}

Status check_modularity_cost(Checker *checker, const json_t *certificate, const Instance *instance,
                             const int32_t *labels, mpq_t cost) {
    Volumes sums = {.instance = instance};
    const Status status = add_up(checker, certificate, labels, &sums);
    mpq_set(cost, sums.cost);
    volumes_free(&sums);
    return status;
}

/* Leaves scale * g k(u) k(v) / K in the term. */
static void scale_expected(Volumes *degrees, mpq_srcptr scale, int32_t u, int32_t v) {
    mpq_mul(degrees->term, degrees->volume[u], degrees->volume[v]);
    mpq_mul(degrees->term, degrees->term, degrees->resolution);
    mpq_mul(degrees->term, degrees->term, scale);
}

/* Returns the loss, in units. */
static int64_t fill_rows(Checker *checker, Volumes *degrees, Scaling *scaling, int64_t total_size) {
    const Graph *given = &degrees->instance->graph;
    Graph *graph = &scaling->graph;
    Wide total = 0;
    int64_t loss = 0;
    mpq_t weight;
    mpq_init(weight);
    for (int32_t u = 0; u < graph->n && !(u % 256 == 0 && is_over(checker)); u++) {
        scale_expected(degrees, scaling->scale, u, u);
        if (mpq_sgn(degrees->volume[u]) &&
            mpq_cmp_si(degrees->term, graph->repulsion * pair_size(graph, u, u), 1) < 0)
            loss += graph->repulsion * graph->size[u] * total_size;
        graph->start[u + 1] = given->start[u + 1];
        FOR_ARCS (arc, given, u) {
            exact_weight(given, &degrees->instance->weights, arc, weight);
            mpq_mul(weight, weight, scaling->scale);
            scale_expected(degrees, scaling->scale, u, arc->to);
            mpq_sub(weight, weight, degrees->term);
            mpz_cdiv_q(mpq_numref(weight), mpq_numref(weight), mpq_denref(weight));
            const Wide lift = mpz_fits_slong_p(mpq_numref(weight))
                                  ? (Wide)mpz_get_si(mpq_numref(weight)) +
                                        (Wide)graph->repulsion * pair_size(graph, u, arc->to)
                                  : INT64_MAX;
            total += MAX(lift, -lift);
            graph->arcs[arc - given->arcs] = (Arc){arc->to, (int32_t)lift};
        }
    }
    if (total > 2 * (Wide)MAX_TOTAL_LIFT)
        reject(checker, "the scaled weights are too large");
    mpq_clear(weight);
    return loss;
}

static Status scale_pairs(Checker *checker, const json_t *certificate, Volumes *degrees,
                          Scaling *scaling) {
    const Graph *given = &degrees->instance->graph;
    Graph *graph = &scaling->graph;
    int32_t repulsion = 0;
    TRY(check_memory(checker->context, allocate_rows(graph, given->n, arc_count(given), given)));
    TRY(read_indices(checker, certificate, "repulsion", 1, MAX_TOTAL_LIFT, &repulsion));
    TRY(read_indices(checker, certificate, "sizes", given->n, MAX_TOTAL_LIFT, graph->size));
    TRY(read_exact(checker, certificate, "scale", scaling->scale));
    graph->repulsion = repulsion;
    graph->is_weighted = true;
    int64_t total_size = 0;
    for (int32_t u = 0; u < graph->n; u++)
        total_size += graph->size[u];
    if (mpq_sgn(scaling->scale) <= 0 || total_size > MAX_TOTAL_LIFT ||
        (Wide)repulsion * total_size * total_size > INT64_MAX / 4) {
        mpq_set_ui(scaling->scale, 1, 1);
        reject(checker, "the scale or the sizes of modularity are out of range");
    }
    if (is_over(checker))
        return CCLP_OK;
    mpq_set_si(scaling->at_zero, fill_rows(checker, degrees, scaling, total_size), 1);
    mpq_mul(scaling->scale, scaling->scale, degrees->total);
    mpq_div_2exp(scaling->scale, scaling->scale, 1);
    mpq_div(scaling->at_zero, scaling->at_zero, scaling->scale);
    mpq_sub(scaling->at_zero, degrees->cost, scaling->at_zero);
    return CCLP_OK;
}

Status scale_modularity(Checker *checker, const json_t *certificate, const Instance *instance,
                        Scaling *scaling) {
    Volumes degrees = {.instance = instance};
    Status status = add_up(checker, certificate, NULL, &degrees);
    if (status == CCLP_OK)
        status = scale_pairs(checker, certificate, &degrees, scaling);
    volumes_free(&degrees);
    return status;
}
