#include "lp/proximal.h"

#include "lp/trades.h"

#include <math.h>

enum { SWEEPS_PER_STEP = 3, STEPS_PER_FULL_SWEEP = 4, COLUMN_WORK = 4 };
static const double NEGLIGIBLE = 1e-9; /* a weight, or a change of one */

typedef struct {
    double level;
    double stiffness; /* what a unit of load adds to the level: ρ times the row's copies */
} Slot;

typedef struct {
    double weight, gain, weight_sum;
    double reach; /* the change of weight that takes one unit off its reduced gain */
} Variable;

/* What one piece works on. */
typedef struct {
    const PoolPiece *piece;
    Slot *slots;
    double *centre;
    Variable *variables;
    Trades trades;
    int32_t *shared, shared_count; /* the slots whose rows have other copies */
    int32_t *live, live_count;     /* the columns that are fractional, or have moved lately */
    double error;
    int64_t work;
    Arena arena;
} Block;

typedef struct {
    const Proximal *proximal;
    const Graph *graph;
    Pool *pool;
    Pieces pieces;
    Block *blocks;
    double *posted[2]; /* the level of each copy after a step; steps use the two in turn */
} Master;

static inline double price_of(const Block *block, const int32_t *entry, int64_t from, int64_t to) {
    double price = 0;
    for (int64_t i = from; i < to; i++)
        price += MAX(block->slots[entry[i]].level, 0);
    return price;
}

static inline void add_load(const Block *block, const int32_t *entry, int64_t from, int64_t to,
                            double load) {
    for (int64_t i = from; i < to; i++)
        block->slots[entry[i]].level += load * block->slots[entry[i]].stiffness;
}

static double reach_of(const Block *block, const int32_t *entry, int64_t from, int64_t to) {
    double stiffness = 0;
    for (int64_t i = from; i < to; i++)
        stiffness += block->slots[entry[i]].stiffness;
    assert(stiffness > 0);
    return 1 / stiffness;
}

/* Returns whether the weight has changed. */
static inline bool move_column(Block *block, int32_t j) {
    const PoolPiece *piece = block->piece;
    const int64_t from = piece->start[j], to = piece->start[j + 1];
    Variable *own = &block->variables[j];
    const double wanted = (own->gain - price_of(block, piece->entry, from, to)) * own->reach,
                 change = MAX(wanted, -own->weight);
    block->work += COLUMN_WORK + (to - from) / 2;
    if (fabs(change) < NEGLIGIBLE)
        return false;
    own->weight += change;
    add_load(block, piece->entry, from, to, change);
    block->error += fabs(change) / own->reach;
    return true;
}

static inline void make_trade(Block *block, const Trade *trade) {
    const int32_t *entry = block->trades.entry.data;
    Variable *taker = &block->variables[trade->taker], *giver = &block->variables[trade->giver];
    if (taker->weight + giver->weight < NEGLIGIBLE)
        return;
    const double advantage = taker->gain - price_of(block, entry, trade->first, trade->middle) -
                             giver->gain + price_of(block, entry, trade->middle, trade->end),
                 wanted = advantage * trade->reach,
                 change = MIN(MAX(wanted, -taker->weight), giver->weight);
    block->work += COLUMN_WORK + (trade->end - trade->first) / 2;
    if (fabs(change) < NEGLIGIBLE)
        return;
    taker->weight += change;
    giver->weight -= change;
    add_load(block, entry, trade->first, trade->middle, change);
    add_load(block, entry, trade->middle, trade->end, -change);
}

static void sweep_all_columns(Block *block) {
    block->live_count = 0;
    for (int32_t j = 0; j < block->piece->columns; j++) {
        const bool has_moved = move_column(block, j);
        const double weight = block->variables[j].weight;
        if (has_moved || (weight > NEGLIGIBLE && fabs(weight - 1) > NEGLIGIBLE))
            block->live[block->live_count++] = j;
    }
}

static void sweep_piece(Block *block, int step) {
    block->error = 0;
    for (int sweep = 0; sweep < SWEEPS_PER_STEP; sweep++) {
        if (sweep == 0 && step % STEPS_PER_FULL_SWEEP == 0)
            sweep_all_columns(block);
        else
            for (int32_t i = 0; i < block->live_count; i++)
                (void)move_column(block, block->live[i]);
        for (size_t i = 0; i < block->trades.list.size; i++)
            make_trade(block, &block->trades.list.data[i]);
    }
    block->error /= SWEEPS_PER_STEP;
    for (int32_t j = 0; j < block->piece->columns; j++)
        block->variables[j].weight_sum += block->variables[j].weight;
    block->work += (block->piece->columns + block->piece->slots) / 2;
}

/* The loads stay, so each level keeps its distance from its centre. */
static void recentre(Block *block) {
    for (int32_t s = 0; s < block->piece->slots; s++) {
        const double level = block->slots[s].level, dual = MAX(level, 0);
        block->slots[s].level = dual + (level - block->centre[s]);
        block->centre[s] = dual;
    }
}

static void post_levels(const Block *block, double *posted) {
    for (int32_t i = 0; i < block->shared_count; i++)
        posted[block->piece->copy[block->shared[i]]] = block->slots[block->shared[i]].level;
}

static void average_levels(const Master *master, Block *block, const double *posted) {
    for (int32_t i = 0; i < block->shared_count; i++) {
        const int32_t slot = block->shared[i],
                      *copies = master->pieces.first_copy + block->piece->row[slot];
        double sum = 0;
        for (int32_t copy = copies[0]; copy < copies[1]; copy++)
            sum += posted[copy];
        block->slots[slot].level = sum / (copies[1] - copies[0]);
    }
    block->work += 2 * (int64_t)block->shared_count;
}

/* Each copy's level starts as if its piece's load were as great in all the others. */
static void load_slots(const Master *master, Block *block) {
    const PoolPiece *piece = block->piece;
    const double step = master->proximal->step;
    for (int32_t s = 0; s < piece->slots; s++) {
        const int32_t row = piece->row[s], copies = copies_of_row(&master->pieces, row);
        block->centre[s] = master->proximal->dual[row];
        block->slots[s] =
            (Slot){block->centre[s] - step * row_capacity(master->pool, master->graph->n, row),
                   step * copies};
        if (copies > 1)
            block->shared[block->shared_count++] = s;
    }
    for (int32_t j = 0; j < piece->columns; j++) {
        const int64_t from = piece->start[j], to = piece->start[j + 1];
        block->variables[j] = (Variable){master->pool->sets.sets.data[piece->column[j]].weight,
                                         master->pool->columns.data[piece->column[j]].gain, 0,
                                         reach_of(block, piece->entry, from, to)};
        add_load(block, piece->entry, from, to, block->variables[j].weight);
    }
}

static bool start_block(const Master *master, int32_t p, uint64_t salt) {
    const PoolPiece *piece = &master->pieces.pieces[p];
    Block *block = &master->blocks[p];
    block->piece = piece;
    block->slots = ARENA_NEW(&block->arena, Slot, piece->slots);
    block->centre = ARENA_NEW(&block->arena, double, piece->slots);
    block->shared = ARENA_NEW(&block->arena, int32_t, piece->slots);
    block->variables = ARENA_NEW(&block->arena, Variable, piece->columns);
    block->live = ARENA_NEW(&block->arena, int32_t, piece->columns);
    if (block->arena.failed || !find_trades(piece, salt, &block->trades))
        return false;
    load_slots(master, block);
    for (size_t i = 0; i < block->trades.list.size; i++) {
        Trade *trade = &block->trades.list.data[i];
        trade->reach = reach_of(block, block->trades.entry.data, trade->first, trade->end);
    }
    post_levels(block, master->posted[0]);
    block->work = 8 * piece->start[piece->columns];
    return true;
}

/* The piece with a row's first copy speaks for it. */
static void finish_block(const Master *master, Block *block, int steps) {
    const PoolPiece *piece = block->piece;
    const Proximal *proximal = master->proximal;
    average_levels(master, block, master->posted[steps % 2]);
    for (int32_t s = 0; s < piece->slots; s++) {
        const int32_t row = piece->row[s];
        if (piece->copy[s] != master->pieces.first_copy[row])
            continue;
        proximal->level[row] = block->slots[s].level;
        proximal->dual[row] = MAX(block->slots[s].level, 0);
        block->error += fabs(proximal->dual[row] - block->centre[s]) / proximal->step *
                        master->graph->typical_weight;
    }
    for (int32_t j = 0; j < piece->columns; j++) {
        const Variable *own = &block->variables[j];
        Column *column = &master->pool->columns.data[piece->column[j]];
        assert(own->weight >= 0);
        const bool is_used = own->weight > NEGLIGIBLE;
        master->pool->sets.sets.data[piece->column[j]].weight = is_used ? own->weight : 0;
        column->mean_weight = own->weight_sum / steps;
        column->idle = column->mean_weight > NEGLIGIBLE ? 0 : column->idle + 1;
    }
}

/* The dual of a row that is in no column falls by ρ times its capacity at each step. */
static double lower_empty_rows(const Master *master, int steps) {
    const Proximal *proximal = master->proximal;
    const int32_t n = master->graph->n;
    double left = 0;
    for (int32_t row = 0; row < n + cut_count(&master->pool->cuts); row++) {
        if (copies_of_row(&master->pieces, row))
            continue;
        const double fall = proximal->step * row_capacity(master->pool, n, row);
        proximal->level[row] = MAX(proximal->dual[row] - steps * fall, -fall);
        left += proximal->dual[row] = MAX(proximal->level[row], 0);
    }
    return left;
}

static bool take_steps(Context *context, const Master *master, MasterRun *run) {
    const int32_t count = master->pieces.count;
    bool allocated = true;
#pragma omp parallel for num_threads(MIN(thread_count(context), count)) schedule(dynamic) reduction(&& : allocated)
    for (int32_t p = 0; p < count; p++)
        allocated = start_block(master, p, run->salt) && allocated;
    if (!allocated)
        return false;
    int steps = 0;
    for (; steps < run->steps && !(steps && should_stop(context)); steps++) {
#pragma omp parallel for num_threads(MIN(thread_count(context), count)) schedule(dynamic)
        for (int32_t p = 0; p < count; p++) {
            Block *block = &master->blocks[p];
            average_levels(master, block, master->posted[steps % 2]);
            if (steps > 0)
                recentre(block);
            sweep_piece(block, steps);
            post_levels(block, master->posted[(steps + 1) % 2]);
        }
    }
#pragma omp parallel for num_threads(MIN(thread_count(context), count)) schedule(dynamic)
    for (int32_t p = 0; p < count; p++)
        finish_block(master, &master->blocks[p], steps);
    run->error = lower_empty_rows(master, steps);
    run->work = master->graph->n;
    for (int32_t p = 0; p < count; p++) {
        run->error += master->blocks[p].error;
        run->work += master->blocks[p].work;
    }
    return true;
}

bool proximal_improve(Context *context, const Proximal *proximal, const Graph *graph, Pool *pool,
                      MasterRun *run) {
    Master master = {proximal, graph, pool};
    SCOPED(arena_free) Arena arena = {0};
    bool allocated = cut_into_pieces(pool, graph->n, thread_count(context), &master.pieces);
    if (allocated) {
        const int32_t copies = master.pieces.first_copy[graph->n + cut_count(&pool->cuts)];
        master.blocks = ARENA_NEW(&arena, Block, master.pieces.count);
        master.posted[0] = ARENA_NEW(&arena, double, copies);
        master.posted[1] = ARENA_NEW(&arena, double, copies);
        allocated = !arena.failed && take_steps(context, &master, run);
    }
    for (int32_t p = 0; master.blocks && p < master.pieces.count; p++) {
        trades_free(&master.blocks[p].trades);
        arena_free(&master.blocks[p].arena);
    }
    pieces_free(&master.pieces);
    return allocated;
}

void proximal_admit(const Proximal *proximal, const SetList *sets, Set *set, double violation) {
    assert(set->count > 0 && violation >= 0);
    const double rise = violation / set->count;
    set->weight += rise / proximal->step;
    for (int32_t i = 0; i < set->count; i++) {
        const int32_t u = set_members(sets, set)[i];
        proximal->level[u] += rise;
        proximal->dual[u] = MAX(proximal->level[u], 0);
    }
}
