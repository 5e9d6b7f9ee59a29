#include "analysis/triangles/table.h"

#include <math.h>

enum { MAX_TABLE_ENTRIES = 1 << 28 };

static void add_point(TriangleTable *table, int32_t band, double x) {
    const int32_t point = table->lattice.points++;
    table->x[point] = x;
    table->band[point] = band;
    table->side[point] = band_side(&table->bands.data[band], x);
}

Status table_start(Context *context, const Rule *rule, double step, TriangleTable *table) {
    *table = (TriangleTable){0};
    TRY(require_pivot_rule(context, rule));
    TRY(check_memory(context, find_bands(rule, 0, 1, &table->bands)));
    return table_lay_out(context, rule, step, table);
}

Status table_lay_out(Context *context, const Rule *rule, double step, TriangleTable *table) {
    Lattice *lattice = &table->lattice;
    lattice->shares_draw = rule->shares_draw;
    const int32_t groups = lattice->groups = (int32_t)table->bands.size,
                  most = 2 * ((int32_t)(1 / step) + 1 + groups);
    table->x = ARENA_NEW(&table->arena, double, most);
    table->side = ARENA_NEW(&table->arena, Side, most);
    table->band = ARENA_NEW(&table->arena, int32_t, most);
    lattice->group_start = ARENA_NEW(&table->arena, int32_t, groups + 1);
    TRY(check_memory(context, !table->arena.failed));
    for (int32_t g = 0; g < groups; g++) {
        const Band *band = &table->bands.data[g];
        add_point(table, g, band->from);
        for (int64_t i = (int64_t)((band->from + 1e-9) / step) + 1;
             (double)i * step < band->to - 1e-9; i++)
            add_point(table, g, snap_distance((double)i * step));
        if (band->to > band->from)
            add_point(table, g, band->to);
        lattice->group_start[g + 1] = lattice->points;
    }
    const size_t stride = lattice->stride =
        (lattice->points + LATTICE_PADDING - 1) / LATTICE_PADDING * LATTICE_PADDING;
    const size_t entries = table_index(lattice, lattice->points, 0, 0);
    if (entries > MAX_TABLE_ENTRIES)
        return fail(context, CCLP_ERROR_INPUT, "a rule of %d pieces needs a larger step than %g",
                    groups, step);
    lattice->fields = ARENA_NEW(&table->arena, float, SIDE_FIELDS *stride);
    lattice->ratio = ARENA_NEW(&table->arena, float, entries);
    lattice->slack = ARENA_NEW(&table->arena, float, entries);
    TRY(check_memory(context, !table->arena.failed));
    for (int32_t point = 0; point < lattice->points; point++) {
        const Side side = table->side[point];
        const double values[SIDE_FIELDS] = FIELDS_OF_SIDE(side);
        for (size_t field = 0; field < SIDE_FIELDS; field++)
            lattice->fields[field * stride + point] = (float)values[field];
    }
    return CCLP_OK;
}

static double sample_scale(const Sample *sample) {
    return sample->sides == 0     ? -1
           : sample->cost < 1e-12 ? 0
                                  : sample->cost / MAX(sample->budget, 1e-30);
}

double sample_alpha(const Sample *sample) {
    return alpha_of_scale(MAX(sample_scale(sample), 2));
}

static void consider(Sample *worst, Sample sample) {
    if (sample_scale(&sample) > sample_scale(worst))
        *worst = sample;
}

/* Repeats one entry of the table in double precision. */
static void replay_entry(const TriangleTable *table, int32_t i, int32_t j, int32_t group,
                         Sample *worst) {
    for (int32_t k = table->lattice.group_start[group]; k < table->lattice.group_start[group + 1];
         k++) {
        const Side a = table->side[i], b = table->side[j], c = table->side[k];
        const double ends[2] = {LEAST_P(a.y, b.y, c.y), MOST_P(a.y, b.y, c.y)};
        const Terms terms = triangle_terms(a, b, c, table->lattice.shares_draw);
        for (int end = 0; end < 2 && ends[0] <= ends[1] + 1e-9; end++)
            consider(worst, (Sample){3,
                                     {i, j, k},
                                     snap_distance(ends[end]),
                                     terms.cost + ends[end] * terms.cost_slope,
                                     terms.budget + ends[end] * terms.budget_slope});
    }
}

static TriangleCase triangle_case(const TriangleTable *table, int32_t first, int32_t second,
                                  int32_t third) {
    const Lattice *lattice = &table->lattice;
    const int32_t *start = lattice->group_start;
    float ratio = -1, slack = NO_SLACK;
    int32_t worst_i = 0, worst_j = 0;
    for (int32_t i = start[first]; i < start[first + 1]; i++)
        for (int32_t j = MAX(i, start[second]); j < start[second + 1]; j++) {
            const size_t index = table_index(lattice, i, third, j);
            slack = MIN(slack, lattice->slack[index]);
            if (lattice->ratio[index] > ratio && lattice->slack[index] < NO_SLACK) {
                ratio = lattice->ratio[index];
                worst_i = i;
                worst_j = j;
            }
        }
    TriangleCase found = {.least_slack = slack};
    if (ratio >= 0)
        replay_entry(table, worst_i, worst_j, third, &found.worst);
    return found;
}

static TriangleCase pair_case(const TriangleTable *table, int32_t group) {
    TriangleCase found = {.least_slack = INFINITY};
    for (int32_t i = table->lattice.group_start[group]; i < table->lattice.group_start[group + 1];
         i++) {
        const Sample sample = {
            1, {i}, table->side[i].y, pair_cost(table->side[i]), pair_budget(table->side[i])};
        consider(&found.worst, sample);
        found.least_slack =
            MIN(found.least_slack, table->lattice.scale * sample.budget - sample.cost);
    }
    return found;
}

static bool add_case(TriangleTable *table, TriangleCase found) {
    consider(&table->worst, found.worst);
    found.least_slack = round(found.least_slack * 1e5) / 1e5 + 0.0; /* as far as floats carry */
    return found.worst.sides == 0 || VECTOR_PUSH(table->cases, found);
}

Status table_fill(Context *context, Backend *backend, double alpha, bool all_thirds,
                  TriangleTable *table) {
    table->lattice.scale = (float)budget_scale(alpha);
    table->lattice.all_thirds = all_thirds;
    TRY(RUN_ON(context, backend, tabulate_lattice, &table->lattice));
    table->cases.size = 0;
    table->worst = (Sample){0};
    const int32_t groups = table->lattice.groups;
    bool added = true;
    for (int32_t first = 0; first < groups; first++)
        for (int32_t second = first; second < groups; second++)
            for (int32_t third = second; added && third < groups; third++)
                added = add_case(table, triangle_case(table, first, second, third));
    for (int32_t group = 0; added && group < groups; group++)
        added = add_case(table, pair_case(table, group));
    return check_memory(context, added);
}

double table_least_slack(const TriangleTable *table) {
    double least = INFINITY;
    for (size_t i = 0; i < table->cases.size; i++)
        least = MIN(least, table->cases.data[i].least_slack);
    return least;
}

const char *sample_signs(const TriangleTable *table, const Sample *sample, char text[4]) {
    for (int i = 0; i < sample->sides; i++)
        text[i] = table->side[sample->point[i]].plus > 0 ? '+' : '-';
    text[sample->sides] = 0;
    return text;
}

void table_free(TriangleTable *table) {
    VECTOR_FREE(table->bands);
    VECTOR_FREE(table->cases);
    arena_free(&table->arena);
}
