#include "solve/mpi/serialise.h"

#include <string.h>

void wire_settings(Wire *wire, Context *context) {
    Options *options = &context->options;
    double seconds = should_stop(context) ? 0 : seconds_left(context);
    WIRE(wire, seconds);
    WIRE(wire, context->keeps);
    WIRE(wire, options->seed);
    WIRE(wire, options->trials);
    if (!wire->is_reading)
        return;
    context->time_limit = seconds;
    context->started = monotonic_seconds();
    context->stop = STOP_NONE;
}

void wire_graph(Wire *wire, Graph *graph) {
    int64_t arcs = wire->is_reading ? 0 : arc_count(graph);
    WIRE(wire, arcs);
    WIRE(wire, *graph);
    if (wire->is_reading)
        graph->arena = (Arena){0};
    WIRE_ARRAY(wire, &graph->arena, graph->start, graph->n + 1);
    WIRE_ARRAY(wire, &graph->arena, graph->size, graph->n);
    WIRE_ARRAY(wire, &graph->arena, graph->sources, graph->n);
    if (wire->is_reading)
        graph->arcs = ARENA_NEW(&graph->arena, Arc, arcs + 2 * (int64_t)PREFETCH_ARCS);
    wire->failed |= !graph->arcs;
    wire_bytes(wire, graph->arcs, graph->arcs ? (size_t)arcs * sizeof(Arc) : 0);
}

static void wire_sets(Wire *wire, SetList *list) {
    WIRE_VECTOR(wire, list->sets);
    WIRE_VECTOR(wire, list->members);
}

static void wire_regions(Wire *wire, Proof *proof) {
    WIRE_VECTOR(wire, proof->region_of);
    WIRE_VECTOR(wire, proof->regions);
    for (size_t i = 0; i < proof->regions.size; i++)
        wire_proof(wire, &proof->regions.data[i].proof, proof->regions.data[i].size);
}

typedef enum { ABSENT, LEAF, BRANCH, REGIONS, TEXT } ProofKind;

static ProofKind kind_of(const Proof *proof) {
    if (!proof)
        return ABSENT;
    if (proof->text)
        return TEXT;
    return proof->dual ? LEAF : proof->region_of.size ? REGIONS : BRANCH;
}

void wire_proof(Wire *wire, Proof **place, int32_t n) {
    ProofKind kind = wire->is_reading ? ABSENT : kind_of(*place);
    WIRE(wire, kind);
    if (wire->is_reading)
        *place = kind == LEAF ? proof_new(n) : kind != ABSENT ? calloc(1, sizeof **place) : NULL;
    Proof *proof = *place;
    wire->failed |= kind != ABSENT && !proof;
    if (proof && kind == TEXT) {
        size_t size = wire->is_reading ? 0 : strlen(proof->text) + 1, capacity = 0;
        wire_vector(wire, &proof->text, &size, &capacity, 1);
    } else if (proof && kind == REGIONS) {
        wire_regions(wire, proof);
    } else if (proof && kind == BRANCH) {
        WIRE(wire, proof->u);
        WIRE(wire, proof->v);
        WIRE(wire, proof->penalty);
        wire_proof(wire, &proof->together, n - 1);
        wire_proof(wire, &proof->apart, n);
    } else if (proof) {
        wire_bytes(wire, proof->dual, (size_t)n * sizeof *proof->dual);
        WIRE(wire, proof->core);
        wire_sets(wire, &proof->stars);
        wire_sets(wire, &proof->cuts);
        WIRE_VECTOR(wire, proof->factor.vertices);
        WIRE_VECTOR(wire, proof->factor.entries);
        WIRE_VECTOR(wire, proof->ellipsoid);
        WIRE_VECTOR(wire, proof->hubs);
    }
}

static void wire_pool(Wire *wire, Pool *pool, int32_t n) {
    size_t capacity = 0;
    wire_sets(wire, &pool->sets);
    wire_sets(wire, &pool->hits);
    wire_sets(wire, &pool->cuts.list);
    WIRE_VECTOR(wire, pool->columns);
    wire_vector(wire, &pool->slots, &pool->slot_count, &capacity, sizeof *pool->slots);
    if (wire->is_reading && !wire->failed)
        wire->failed = !cuts_index(&pool->cuts, n);
}

void wire_lp(Wire *wire, Lp *lp, const Graph *graph) {
    WIRE(wire, *lp);
    if (wire->is_reading) {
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
        WIRE_ARRAY(wire, &lp->arena, *arrays[i], rows);
    WIRE_ARRAY(wire, &lp->arena, lp->backoffs, n);
    WIRE_ARRAY(wire, &lp->arena, lp->skip, n);
    WIRE_ARRAY(wire, &lp->arena, lp->is_unfinished, n);
    WIRE_ARRAY(wire, &lp->arena, lp->simplex.row_is_basic, rows);
    wire_pool(wire, &lp->pool, n);
    wire_sets(wire, &lp->solution);
    wire_proof(wire, &lp->proof, n);
}

void wire_checkpoint(Wire *wire, Checkpoint *checkpoint, int32_t n) {
    if (wire->is_reading)
        *checkpoint = (Checkpoint){0};
    StarSnapshot *stars = &checkpoint->stars;
    SetList *lists[] = {&checkpoint->columns, &checkpoint->cycles, &checkpoint->hubs,
                        &stars->stars,        &stars->factor,      &stars->pairs};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        wire_sets(wire, lists[i]);
    WIRE(wire, stars->round);
    WIRE_VECTOR(wire, checkpoint->proofs);
    for (size_t i = 0; i < checkpoint->proofs.size; i++)
        wire_proof(wire, &checkpoint->proofs.data[i].proof, n);
    WIRE_ARRAY(wire, &checkpoint->arena, checkpoint->dual, n);
}
