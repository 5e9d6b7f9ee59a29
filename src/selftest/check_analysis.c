#include "selftest/selftest.h"

#include "analysis/triangles/census.h"
#include "analysis/triangles/table.h"
#include "base/random.h"
#include "model/named_rules.h"

#include <math.h>

enum { ROWS = 3, CHORDS_PER_INTERVAL = 4 };
/* One with jumps and a coin for each edge, and one with a shared draw. */
static const char *const CHECKED_RULES[] = {"pivot-1.485", "pivot-shared"};
#define CHECKED_GRID "0 0.4 0.45 0.57 0.9 1"

typedef struct {
    Rule *rule;
    Grid grid;
    Survey survey;
    TriangleTable table;
    Arena arena;
} Fixture;

static Status fixture_start(Context *context, const char *rule, Fixture *fixture) {
    *fixture = (Fixture){0};
    TRY(rule_named(context, rule, &fixture->rule));
    return grid_parse(&(Text){context, "grid", span_of(CHECKED_GRID), 0}, &fixture->grid);
}

static void fixture_free(Fixture *fixture) {
    rule_free(fixture->rule);
    grid_free(&fixture->grid);
    survey_free(&fixture->survey);
    table_free(&fixture->table);
    arena_free(&fixture->arena);
}

static Status check_census(Context *context, Backend *backend, Fixture *fixture,
                           const char **mismatch) {
    const Census *census = &fixture->survey.census;
    Tally *expected = ARENA_NEW(&fixture->arena, Tally, census->cells);
    TRY(check_memory(context, expected));
    TRY(survey_count(context, backend, &fixture->survey));
    for (int32_t u = 0; u < census->n; u++)
        for (int64_t first = census->arc_start[u]; first < census->arc_start[u + 1]; first++)
            for (int64_t second = first + 1; second < census->arc_start[u + 1]; second++) {
                const Wedge wedge = find_wedge(census, u, first, second);
                if (wedge.cell >= 0)
                    add_tally(&expected[wedge.cell],
                              tally_triangle(census->arc_side[first], census->arc_side[second],
                                             wedge.third, wedge.p));
            }
    if (memcmp(expected, census->tally, (size_t)census->cells * sizeof *expected) != 0)
        *mismatch = "census";
    return CCLP_OK;
}

Status compare_census(Context *context, Backend *backend, const Graph *graph, const SetList *z,
                      const char **mismatch) {
    Status status = CCLP_OK;
    for (size_t i = 0; status == CCLP_OK && i < COUNT_OF(CHECKED_RULES); i++) {
        Fixture fixture;
        status = fixture_start(context, CHECKED_RULES[i], &fixture);
        if (status == CCLP_OK)
            status = survey_start(context, graph, z, fixture.rule, &fixture.grid, &fixture.survey);
        if (status == CCLP_OK)
            status = check_census(context, backend, &fixture, mismatch);
        fixture_free(&fixture);
    }
    return status;
}

static Status check_lattice(Context *context, Backend *backend, Fixture *fixture,
                            const char **mismatch) {
    TRY(table_start(context, fixture->rule, 0.07, &fixture->table));
    Lattice *lattice = &fixture->table.lattice;
    const int32_t area = lattice->points * lattice->stride;
    float *charges = ARENA_NEW(&fixture->arena, float, 2 * area);
    TRY(check_memory(context, charges));
    for (int32_t i = 0; i < 2 * area; i++)
        charges[i] = (float)(scramble(i) % 1000) / 999 - 0.5F;
    for (int variant = 0; variant < 3; variant++) {
        lattice->charges = variant == 2 ? charges : NULL;
        TRY(table_fill(context, backend, 1.5, variant == 1, &fixture->table));
        for (int32_t i = 0; i < lattice->points; i++)
            for (int32_t group = 0; group < lattice->groups; group++)
                for (int32_t j = i; j < lattice->points; j++) {
                    const size_t index = table_index(lattice, i, group, j);
                    const float ratio = lattice->ratio[index], slack = lattice->slack[index];
                    tabulate_entry(lattice, i, group, j);
                    if (ratio != lattice->ratio[index] || slack != lattice->slack[index])
                        *mismatch = "lattice";
                }
    }
    return CCLP_OK;
}

CellBatch sample_cells(const Rule *rule, const Grid *grid, Arena *arena) {
    const CellBatch batch = {grid->intervals,
                             (int32_t)grid->cells.size,
                             ARENA_NEW(arena, int32_t, grid->intervals + 1),
                             ARENA_NEW(arena, Chord, CHORDS_PER_INTERVAL * grid->intervals),
                             grid->cells.data,
                             budget_scale(1.5),
                             ARENA_NEW(arena, double, grid->cells.size)};
    for (int32_t i = 0; !arena->failed && i < CHORDS_PER_INTERVAL * grid->intervals; i++) {
        const double *x = grid->x + i / CHORDS_PER_INTERVAL, middle = (x[0] + x[1]) / 2;
        const Band band = band_at(rule, i % 2, middle);
        batch.chords[i] = (Chord){
            {band_side(&band, i & 2 ? middle : x[0]), band_side(&band, i & 2 ? x[1] : middle)},
            0.001 * i,
            band.shares_draw};
        batch.chord_start[i / CHORDS_PER_INTERVAL + 1] = i + 1;
    }
    return batch;
}

static Status check_cells(Context *context, Backend *backend, Fixture *fixture,
                          const char **mismatch) {
    const CellBatch batch = sample_cells(fixture->rule, &fixture->grid, &fixture->arena);
    TRY(check_memory(context, !fixture->arena.failed));
    TRY(RUN_ON(context, backend, bound_cells, &batch));
    for (int32_t cell = 0; cell < batch.cells; cell++)
        if (batch.bound[cell] != bound_cell(&batch, cell, 0, 1))
            *mismatch = "cells";
    return CCLP_OK;
}

/* A Gram matrix of fewer rows than its order has least eigenvalue 0, so a shift makes that known.
 */
static Status check_matrices(Context *context, Backend *backend, int32_t count, int32_t order,
                             Arena *arena, const char **mismatch) {
    const int32_t area = order * order;
    const MatrixBatch batch = {count,
                               order,
                               ROWS,
                               ARENA_NEW(arena, double, count *ROWS *order),
                               ARENA_NEW(arena, double, count *area),
                               ARENA_NEW(arena, double, count)};
    TRY(check_memory(context, !arena->failed));
    Random random = random_stream((uint64_t)context->options.seed, 0, 0);
    for (int i = 0; i < count * ROWS * order; i++)
        batch.factors[i] = random_below(&random, 9) - 4;
    TRY(RUN_ON(context, backend, form_grams, &batch));
    for (int at = 0; at < count * area; at++) {
        const int matrix = at / area, i = at % area / order, j = at % order;
        double product = 0;
        for (int row = matrix * ROWS; row < (matrix + 1) * ROWS; row++)
            product += batch.factors[row * order + i] * batch.factors[row * order + j];
        if (batch.matrices[at] != product)
            *mismatch = "Gram matrices";
        batch.matrices[at] = product + (i == j ? matrix - 20 : 0);
    }
    TRY(RUN_ON(context, backend, least_eigenvalues, &batch));
    for (int matrix = 0; matrix < count; matrix++)
        if (!(fabs(batch.least_eigenvalues[matrix] - (matrix - 20)) < 1e-9))
            *mismatch = "eigenvalues";
    return CCLP_OK;
}

Status compare_tables(Context *context, Backend *backend, const char **mismatch) {
    Status status = CCLP_OK;
    /* Libraries change their methods with the order. */
    static const struct { int32_t count, order; } BATCHES[] = {{37, 7}, {3, 40}, {1, 140}};
    Arena arena = {0};
    for (size_t i = 0; status == CCLP_OK && i < COUNT_OF(BATCHES); i++)
        status =
            check_matrices(context, backend, BATCHES[i].count, BATCHES[i].order, &arena, mismatch);
    arena_free(&arena);
    for (size_t i = 0; status == CCLP_OK && i < COUNT_OF(CHECKED_RULES); i++) {
        Fixture fixture;
        status = fixture_start(context, CHECKED_RULES[i], &fixture);
        if (status == CCLP_OK)
            status = check_lattice(context, backend, &fixture, mismatch);
        if (status == CCLP_OK)
            status = check_cells(context, backend, &fixture, mismatch);
        fixture_free(&fixture);
    }
    return status;
}
