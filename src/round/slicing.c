#include "round/slicing.h"

#include "kernel/sliced_numbers.h"
#include "round/bitsets.h"
#include "round/gain_code.h"

enum {
    TILE_ROWS = 2048,    /* small components share a tile, as far as it stays in the cache */
    MOST_ROWS = 1 << 21, /* each takes up to 64 bytes in every thread */
    MOST_TERMS = 1 << 26,
    COUNTED_TRIALS = 256 /* that the cycles below are for */
};

/* Cycles of one core with AVX2, from profiles: first of the sliced kernel, then of the lanes. */
static const double CLOCK_CYCLES = 250, RIVAL_CYCLES = 25, PIVOT_CYCLES = 450, ARC_CYCLES = 110,
                    TERM_CYCLES = 3;
static const double LANE_SET_CYCLES = 3800, LANE_ENTRY_CYCLES = 100, LANE_PIVOT_CYCLES = 3600,
                    LANE_ARC_CYCLES = 400, LANE_EDGE_CYCLES = 77, LANE_WEIGHTED_EDGE_CYCLES = 1000;

/* What a component takes of the sliced kernel. */
typedef struct {
    bool fits;
    double rows, terms, cycles, lane_cycles;
    double gain_range; /* no gain is further from 0 */
} Demand;

static int32_t members_of_owner(const Plan *plan, const TrialPlan *trials, int32_t owner) {
    if (trials->is_cluster_rounding)
        return plan->sets.sets.data[owner].count;
    return 1 + (int32_t)(trials->arc_start[owner + 1] - trials->arc_start[owner]);
}

/* Adds what the gain takes. Of a cluster's pairs, about half differ from its common weight. */
static void count_terms(const Plan *plan, const TrialPlan *trials, TileRows tile, Demand *demand) {
    const int64_t first = trials->edge_start[tile.first], end = trials->edge_start[tile.end];
    double digits = 0, pairs = 0;
    for (int64_t edge = first; edge < end; edge++) {
        digits += __builtin_popcount((uint32_t)abs(trials->edge_lift[edge]));
        demand->gain_range += abs(trials->edge_lift[edge]);
    }
    for (int32_t owner = tile.first_owner; owner < tile.end_owner; owner++) {
        const int32_t members = members_of_owner(plan, trials, owner);
        demand->fits &= members <= MAX_TERMS;
        pairs += (double)members * (members - 1) / 2;
    }
    const double vertices = tile.end - tile.first;
    demand->gain_range += (double)trials->repulsion * MIN(pairs, vertices * MAX_TERMS / 2);
    demand->terms = pairs / 2 * MAX(digits / (double)MAX(end - first, 1), 1);
    demand->cycles += TERM_CYCLES * demand->terms;
    demand->lane_cycles += (trials->common_lift ? LANE_EDGE_CYCLES : LANE_WEIGHTED_EDGE_CYCLES) *
                           (double)(end - first);
}

static Demand find_demand(const Plan *plan, const TrialPlan *trials, int32_t component) {
    const TileRows tile = tile_rows(trials, component, component + 1);
    const double owners = tile.end_owner - tile.first_owner;
    const int64_t entries = trials->entry_start[tile.end] - trials->entry_start[tile.first];
    const int64_t arcs = trials->arc_start[tile.end] - trials->arc_start[tile.first];
    const double claims = (double)(trials->is_cluster_rounding ? entries : arcs);
    Demand demand = {.fits = !has_bitsets(trials, component),
                     .rows = (KEY_ROWS + 1) * owners + claims};
    double rivals = 0;
    for (int32_t v = tile.first; v < tile.end; v++) {
        const int64_t own = trials->entry_start[v + 1] - trials->entry_start[v];
        demand.fits &=
            trials->size[v] == 1 && (trials->is_cluster_rounding || own <= MAX_PIVOT_ENTRIES);
        rivals += (double)own * (double)(own - 1) / 2;
    }
    if (trials->is_cluster_rounding) {
        demand.cycles = CLOCK_CYCLES * owners + RIVAL_CYCLES * rivals;
        demand.lane_cycles = LANE_SET_CYCLES * owners + LANE_ENTRY_CYCLES * claims;
    } else {
        demand.cycles = PIVOT_CYCLES * owners + ARC_CYCLES * claims;
        demand.lane_cycles = LANE_PIVOT_CYCLES * owners;
        if (!has_dense_support(trials, component)) /* else the lanes visit only the pivots' arcs */
            demand.lane_cycles += LANE_ARC_CYCLES * claims;
    }
    count_terms(plan, trials, tile, &demand);
    return demand;
}

/* Marks the components that gain from slicing, as far as their gains add up within GAIN_BITS, and
 * packs them into tiles. */
static void choose_tiles(const Plan *plan, const TrialPlan *trials, SlicedProgram *program) {
    double gain_range = 0, terms = 0, tile_size = 0, tile_cycles = 0, all_cycles = 0;
    program->is_all = true;
    for (int32_t c = 0; c < trials->components; c++) {
        const Demand demand = find_demand(plan, trials, c);
        program->is_sliced[c] = demand.fits && demand.cycles < demand.lane_cycles &&
                                demand.rows <= MOST_ROWS && terms + demand.terms <= MOST_TERMS &&
                                gain_range + demand.gain_range <= INT32_MAX;
        program->is_all &= program->is_sliced[c];
        if (!program->is_sliced[c])
            continue;
        if (c == 0 || !program->is_sliced[c - 1] || tile_size + demand.rows > TILE_ROWS) {
            program->tile[program->tiles++].first = c;
            tile_size = tile_cycles = 0;
        }
        program->tile[program->tiles - 1].end = c + 1;
        tile_size += demand.rows;
        tile_cycles += demand.cycles;
        all_cycles += demand.cycles;
        terms += demand.terms;
        gain_range += demand.gain_range;
        program->longest_tile = MAX(program->longest_tile, (int64_t)tile_cycles);
        program->saved_steps += steps_of_component(trials, c);
    }
    /* A step of trial_steps() takes about a cycle. */
    program->saved_steps = MAX(program->saved_steps - (int64_t)(all_cycles / COUNTED_TRIALS), 0);
    program->is_all &= program->tiles > 0;
}

/* A clock of rate z rings within k ticks with the chance 1 - exp(-z k / TICKS_PER_UNIT). */
static void write_tick_limits(const Plan *plan, int32_t *limits) {
    for (int32_t set = 0; set < plan->trials.sets; set++) {
        const double silent_for_a_tick = exp(-plan->sets.sets.data[set].weight / TICKS_PER_UNIT);
        double silent = 1;
        for (int tick = 0; tick < LAST_TICK; tick++) {
            silent *= silent_for_a_tick;
            limits[(int64_t)set * LAST_TICK + tick] = (int32_t)((1 - silent) * CERTAIN + 0.5);
        }
    }
}

/* Sets ascend among a vertex's entries, so `met` counts those that are past. */
static void compile_sets(const Plan *plan, TileRows tile, int32_t *met, GainCode *writer) {
    Member members[MAX_TERMS];
    for (int32_t owner = tile.first_owner; owner < tile.end_owner; owner++) {
        const Set *set = &plan->sets.sets.data[owner];
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t v = set_members(&plan->sets, set)[i];
            const int64_t entry = plan->trials.entry_start[v] + met[v]++;
            assert(plan->trials.entry_set[entry] == owner);
            members[i] = (Member){v, (int32_t)(tile.claim_offset + entry)};
        }
        add_cluster_gain(writer, members, set->count);
    }
}

/* The support is symmetric, so the reverse arc exists. */
static int64_t find_arc_back(const TrialPlan *trials, int32_t u, int64_t arc) {
    int64_t back = trials->arc_start[trials->arc_to[arc]];
    while (trials->arc_to[back] != u)
        back++;
    return back;
}

static void compile_pivots(const TrialPlan *trials, TileRows tile, int32_t *arc_back,
                           GainCode *writer) {
    Member members[MAX_TERMS];
    for (int32_t u = tile.first; u < tile.end; u++) {
        int32_t count = 0;
        members[count++] = (Member){u, tile.pivot_offset + u};
        for (int64_t arc = trials->arc_start[u]; arc < trials->arc_start[u + 1]; arc++) {
            const int64_t back = find_arc_back(trials, u, arc);
            arc_back[arc] = (int32_t)(back - tile.first_claim);
            members[count++] = (Member){trials->arc_to[arc], (int32_t)(tile.claim_offset + back)};
        }
        add_cluster_gain(writer, members, count);
    }
}

static bool compile_tiles(Plan *plan, const TrialPlan *trials, SlicedProgram *program) {
    SCOPED(gain_code_free) GainCode writer;
    gain_code_start(&writer, trials);
    int32_t *met = ARENA_NEW(&writer.arena, int32_t, trials->n);
    program->arcs = trials->is_cluster_rounding ? 0 : trials->arcs;
    program->arc_back = ARENA_NEW(&plan->arena, int32_t, program->arcs);
    if (writer.arena.failed || plan->arena.failed)
        return false;
    for (SlicedTile *tile = program->tile; tile < program->tile + program->tiles; tile++) {
        const TileRows rows = tile_rows(trials, tile->first, tile->end);
        tile->code_start = (int64_t)writer.code.size;
        writer.next_row = rows.end_row;
        if (trials->is_cluster_rounding)
            compile_sets(plan, rows, met, &writer);
        else
            compile_pivots(trials, rows, program->arc_back, &writer);
        finish_tile_gain(&writer);
        tile->code_end = (int64_t)writer.code.size;
        tile->rows = writer.next_row;
        program->most_rows = MAX(program->most_rows, tile->rows);
    }
    program->code_length = (int64_t)writer.code.size;
    program->code = ARENA_COPY(&plan->arena, writer.code.data, writer.code.size);
    program->has_code = !writer.failed && !plan->arena.failed;
    return program->has_code;
}

/* The bitset kernel has the first choice, which depends on the rule. The program for pivots is kept
 * while that choice stays the same. */
static Status choose_bitsets(Context *context, Plan *plan) {
    const BitsetTables old = plan->bitsets;
    SCOPED(arena_free) Arena old_arena = plan->bitsets_arena;
    plan->bitsets_arena = (Arena){0};
    TRY(check_memory(context, build_bitsets(&plan->trials, &plan->bitsets_arena, &plan->bitsets)));
    if (old.count != plan->bitsets.count ||
        (old.count &&
         memcmp(old.place, plan->bitsets.place, (size_t)old.components * sizeof *old.place) != 0)) {
        plan->programs[false] = (SlicedProgram){0};
        plan->is_chosen[false] = false;
    }
    return CCLP_OK;
}

static Status choose_slices(Context *context, Plan *plan, bool is_cluster_rounding) {
    const TrialPlan trials = sliced_view(plan, is_cluster_rounding).trials;
    SlicedProgram program = {.components = trials.components,
                             .tick_limits =
                                 is_cluster_rounding ? (int64_t)trials.sets * LAST_TICK : 0,
                             .tile = ARENA_NEW(&plan->arena, SlicedTile, trials.components),
                             .is_sliced = ARENA_NEW(&plan->arena, bool, trials.components)};
    program.tick_limit = ARENA_NEW(&plan->arena, int32_t, program.tick_limits);
    TRY(check_memory(context, !plan->arena.failed));
    choose_tiles(plan, &trials, &program);
    if (program.tiles && is_cluster_rounding)
        write_tick_limits(plan, program.tick_limit);
    if (program.tiles)
        plan->programs[is_cluster_rounding] = program;
    plan->is_chosen[is_cluster_rounding] = true;
    return CCLP_OK;
}

Status plan_choose_kernels(Context *context, Plan *plan, bool is_cluster_rounding) {
    if (!is_cluster_rounding)
        TRY(choose_bitsets(context, plan));
    return plan->is_chosen[is_cluster_rounding] ? CCLP_OK
                                                : choose_slices(context, plan, is_cluster_rounding);
}

Status plan_slice(Context *context, Plan *plan, bool is_cluster_rounding) {
    TRY(plan_choose_kernels(context, plan, is_cluster_rounding));
    SlicedProgram *program = &plan->programs[is_cluster_rounding];
    if (program->tiles == 0 || program->has_code)
        return CCLP_OK;
    const TrialPlan trials = sliced_view(plan, is_cluster_rounding).trials;
    return check_memory(context, compile_tiles(plan, &trials, program));
}
