#include "solve/mpi/serialise.h"

#include <string.h>

void serialise_settings(Message *message, Context *context) {
    Options *options = &context->options;
    double seconds = should_stop(context) ? 0 : seconds_left(context);
    SERIALISE(message, seconds);
    SERIALISE(message, context->keeps);
    SERIALISE(message, options->seed);
    SERIALISE(message, options->trials);
    if (!message->is_reading)
        return;
    context->time_limit = seconds;
    context->started = monotonic_seconds();
    context->stop = STOP_NONE;
}

void serialise_graph(Message *message, Graph *graph) {
    int64_t arcs = message->is_reading ? 0 : arc_count(graph);
    SERIALISE(message, arcs);
    SERIALISE(message, *graph);
    if (message->is_reading)
        graph->arena = (Arena){0};
    SERIALISE_ARRAY(message, &graph->arena, graph->start, graph->n + 1);
    SERIALISE_ARRAY(message, &graph->arena, graph->size, graph->n);
    SERIALISE_ARRAY(message, &graph->arena, graph->sources, graph->n);
    if (message->is_reading)
        graph->arcs = ARENA_NEW(&graph->arena, Arc, arcs + 2 * (int64_t)PREFETCH_ARCS);
    message->failed |= !graph->arcs;
    serialise_bytes(message, graph->arcs, graph->arcs ? (size_t)arcs * sizeof(Arc) : 0);
}

static void serialise_sets(Message *message, SetList *list) {
    SERIALISE_VECTOR(message, list->sets);
    SERIALISE_VECTOR(message, list->members);
}

static void serialise_regions(Message *message, Proof *proof) {
    SERIALISE_VECTOR(message, proof->region_of);
    SERIALISE_VECTOR(message, proof->regions);
    for (size_t i = 0; i < proof->regions.size; i++)
        serialise_proof(message, &proof->regions.data[i].proof, proof->regions.data[i].size);
}

typedef enum { ABSENT, LEAF, BRANCH, REGIONS, TEXT } ProofKind;

static ProofKind kind_of(const Proof *proof) {
    if (!proof)
        return ABSENT;
    if (proof->text)
        return TEXT;
    return proof->dual ? LEAF : proof->region_of.size ? REGIONS : BRANCH;
}

void serialise_proof(Message *message, Proof **place, int32_t n) {
    ProofKind kind = message->is_reading ? ABSENT : kind_of(*place);
    SERIALISE(message, kind);
    if (message->is_reading)
        *place = kind == LEAF ? proof_new(n) : kind != ABSENT ? calloc(1, sizeof **place) : NULL;
    Proof *proof = *place;
    message->failed |= kind != ABSENT && !proof;
    if (proof && kind == TEXT) {
        size_t size = message->is_reading ? 0 : strlen(proof->text) + 1, capacity = 0;
        serialise_vector(message, &proof->text, &size, &capacity, 1);
    } else if (proof && kind == REGIONS) {
        serialise_regions(message, proof);
    } else if (proof && kind == BRANCH) {
        SERIALISE(message, proof->u);
        SERIALISE(message, proof->v);
        SERIALISE(message, proof->penalty);
        serialise_proof(message, &proof->together, n - 1);
        serialise_proof(message, &proof->apart, n);
    } else if (proof) {
        serialise_bytes(message, proof->dual, (size_t)n * sizeof *proof->dual);
        SERIALISE(message, proof->core);
        serialise_sets(message, &proof->stars);
        serialise_sets(message, &proof->cuts);
        SERIALISE_VECTOR(message, proof->factor.vertices);
        SERIALISE_VECTOR(message, proof->factor.entries);
        SERIALISE_VECTOR(message, proof->ellipsoid);
        SERIALISE_VECTOR(message, proof->hubs);
    }
}

static void serialise_pool(Message *message, Pool *pool, int32_t n) {
    size_t capacity = 0;
    serialise_sets(message, &pool->sets);
    serialise_sets(message, &pool->hits);
    serialise_sets(message, &pool->cuts.list);
    SERIALISE_VECTOR(message, pool->columns);
    serialise_vector(message, &pool->slots, &pool->slot_count, &capacity, sizeof *pool->slots);
    if (message->is_reading && !message->failed)
        message->failed = !cuts_index(&pool->cuts, n);
}

void serialise_lp(Message *message, Lp *lp, const Graph *graph) {
    SERIALISE(message, *lp);
    if (message->is_reading) {
        lp->graph = graph;
        lp->arena = (Arena){0};
        lp->pool = (Pool){0};
        lp->found = lp->solution = (SetList){0};
        lp->simplex.model = NULL;
    }
    const int32_t n = graph->n, rows = n + lp->most_cuts;
    double **arrays[] = {&lp->master.dual,     &lp->master.level, &lp->load,
                         &lp->floor,           &lp->trial_dual,   &lp->violation,
                         &lp->dual_when_priced};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        SERIALISE_ARRAY(message, &lp->arena, *arrays[i], rows);
    SERIALISE_ARRAY(message, &lp->arena, lp->backoffs, n);
    SERIALISE_ARRAY(message, &lp->arena, lp->skip, n);
    SERIALISE_ARRAY(message, &lp->arena, lp->is_unfinished, n);
    SERIALISE_ARRAY(message, &lp->arena, lp->simplex.row_is_basic, rows);
    serialise_pool(message, &lp->pool, n);
    serialise_sets(message, &lp->solution);
    serialise_proof(message, &lp->proof, n);
}

void serialise_checkpoint(Message *message, Checkpoint *checkpoint, int32_t n) {
    if (message->is_reading)
        *checkpoint = (Checkpoint){0};
    StarSnapshot *stars = &checkpoint->stars;
    SetList *lists[] = {&checkpoint->columns, &checkpoint->cycles, &checkpoint->hubs,
                        &stars->stars,        &stars->factor,      &stars->pairs};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        serialise_sets(message, lists[i]);
    SERIALISE(message, stars->iteration);
    SERIALISE(message, stars->units);
    SERIALISE_VECTOR(message, checkpoint->proofs);
    for (size_t i = 0; i < checkpoint->proofs.size; i++)
        serialise_proof(message, &checkpoint->proofs.data[i].proof, n);
    SERIALISE_ARRAY(message, &checkpoint->arena, checkpoint->dual, n);
}
