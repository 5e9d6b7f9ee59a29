/* The triangle kernels in SIMD lanes. */
#include "backend/cpu/lanes/vector.h"

enum { POINTS_AT_ONCE = 16 };

/* Lanes hold consecutive second points, so each entry is reduced within its lane. */
KERNEL_FUNCTION void tabulate_block(const Lattice *lattice, int32_t i, int32_t first,
                                    bool has_charges, bool shares_draw) {
    const float *fields = lattice->fields, scale = lattice->scale;
    const int32_t stride = lattice->stride, every = lattice->all_thirds ? lattice->stride : 0;
    const QuickSide a = lattice_side(fields, stride, i);
    float low = 1, high = 0;
    for (int32_t j = first; j < LESSER(first + POINTS_AT_ONCE, lattice->points); j++) {
        low = LESSER(low, a.y + fields[j] - 1);
        high = GREATER(high, 1 - GREATER(a.y - fields[j], fields[j] - a.y));
    }
    float second[SIDE_FIELDS][POINTS_AT_ONCE];
    for (size_t field = 0; field < SIDE_FIELDS; field++)
        memcpy(second[field], fields + field * stride + first, sizeof second[field]);
    for (int32_t group = 0; group < lattice->groups; group++) {
        float ratio[POINTS_AT_ONCE] = {0}, slack[POINTS_AT_ONCE];
        for (int lane = 0; lane < POINTS_AT_ONCE; lane++)
            slack[lane] = NO_SLACK;
        for (int32_t k = GREATER(lattice->group_start[group], first - every);
             k < lattice->group_start[group + 1]; k++) {
            if (fields[k] < low - 4 * LATTICE_TOLERANCE || fields[k] > high + 4 * LATTICE_TOLERANCE)
                continue;
            const QuickSide c = lattice_side(fields, stride, k);
#pragma GCC ivdep
#pragma GCC unroll 1
            for (int lane = 0; lane < POINTS_AT_ONCE; lane++)
                tabulate_triangle(a, lattice_side((const float *)second, POINTS_AT_ONCE, lane), c,
                                  has_charges ? lattice_charge(lattice, i, first + lane, k)
                                              : (Charge){-0.0F, -0.0F},
                                  scale, shares_draw, k + every >= first + lane, &ratio[lane],
                                  &slack[lane]);
        }
        memcpy(lattice->ratio + table_index(lattice, i, group, first), ratio, sizeof ratio);
        memcpy(lattice->slack + table_index(lattice, i, group, first), slack, sizeof slack);
    }
}

void LEVEL_NAME(lane_lattice)(const Lattice *lattice, int32_t first) {
    for (int32_t j = first / POINTS_AT_ONCE * POINTS_AT_ONCE; j < lattice->points;
         j += POINTS_AT_ONCE)
        /* Constant arguments give each case a loop of its own. */
        if (lattice->charges && lattice->shares_draw)
            tabulate_block(lattice, first, j, true, true);
        else if (lattice->charges)
            tabulate_block(lattice, first, j, true, false);
        else if (lattice->shares_draw)
            tabulate_block(lattice, first, j, false, true);
        else
            tabulate_block(lattice, first, j, false, false);
}

/* The vectors run along a box's corners and the rows of its LP. */
double LEVEL_NAME(lane_cell)(const CellBatch *batch, int32_t cell) {
    return bound_cell(batch, cell, 0, 1);
}

typedef struct {
    double sides[2][SIDE_FIELDS][LANES], p[LANES];
    int32_t cell[LANES], count;
} WedgeQueue;

KERNEL_FUNCTION void put_side(double fields[SIDE_FIELDS][LANES], int lane, Side side) {
    const double values[SIDE_FIELDS] = FIELDS_OF_SIDE(side);
    for (int field = 0; field < SIDE_FIELDS; field++)
        fields[field][lane] = values[field];
}

KERNEL_FUNCTION Side get_side(double fields[SIDE_FIELDS][LANES], int lane) {
    return (Side){fields[0][lane],
                  fields[1][lane],
                  fields[2][lane],
                  fields[3][lane],
                  fields[4][lane],
                  fields[5][lane],
                  {fields[6][lane], fields[7][lane]}};
}

static void flush_wedges(WedgeQueue *queue, Side first, Tally *tally) {
    int64_t cost[LANES], budget[LANES];
    const int count = queue->count;
    for (int lane = 0; lane < count; lane++) {
        const Tally own = tally_triangle(first, get_side(queue->sides[0], lane),
                                         get_side(queue->sides[1], lane), queue->p[lane]);
        cost[lane] = own.cost;
        budget[lane] = own.budget;
    }
    for (int lane = 0; lane < count; lane++)
        add_tally(&tally[queue->cell[lane]], (Tally){1, cost[lane], budget[lane]});
    queue->count = 0;
}

void LEVEL_NAME(lane_census)(const Census *census, int64_t first, Tally *tally) {
    const int32_t centre = tail_of_arc(census, first);
    WedgeQueue queue;
    queue.count = 0;
    const int64_t end = census->arc_start[centre + 1];
    for (int64_t second = first + 1; second < end; second++) {
        const Wedge wedge = find_wedge(census, centre, first, second);
        put_side(queue.sides[0], queue.count, census->arc_side[second]);
        put_side(queue.sides[1], queue.count, wedge.third);
        queue.p[queue.count] = wedge.p;
        queue.cell[queue.count] = wedge.cell;
        queue.count += wedge.cell >= 0;
        if (queue.count == LANES || second + 1 == end)
            flush_wedges(&queue, census->arc_side[first], tally);
    }
}
