/* Finds the triangles that the present kernels serve worst. */
#include "analysis/pointwise/witnesses.h"

#include "base/partition.h"

#include <math.h>

/* One witness is taken from each neighbourhood of the table, so that a round's rows differ. */
enum { NEIGHBOURHOODS = 32, LEAST_NEW_WITNESSES = 120, EXTREMES = 8, CLIMBING_STEPS = 24 };
static const double NEAR_INTEGRAL = 1e-4, WORTH_A_ROW = 1e-6, FIRST_STRIDE = 0.004,
                    LAST_STRIDE = 2e-5;

void witness_sides(const Prover *prover, const Witness *witness, Side sides[3]) {
    for (int i = 0; i < witness->sides; i++)
        sides[i] =
            band_side(&prover->table.bands.data[witness->point[i].band], witness->point[i].x);
}

Balance witness_balance(const Witness *witness, const Side sides[3]) {
    const Side a = sides[0];
    if (witness->sides == 1)
        return (Balance){pair_cost(a), pair_budget(a), {a.y * (1 - a.y)}, a.y};
    const Side b = sides[1], c = sides[2];
    const double least = LEAST_P(a.y, b.y, c.y), most = MOST_P(a.y, b.y, c.y),
                 p = witness->is_upper ? most : least;
    const Terms terms = triangle_terms(a, b, c, true);
    if (least > most + 1e-12)
        return (Balance){0};
    return (Balance){terms.cost + p * terms.cost_slope,
                     terms.budget + p * terms.budget_slope,
                     {p - b.y * c.y, p - a.y * c.y, p - a.y * b.y},
                     p};
}

double needed_scale(const Prover *prover, const Witness *witness) {
    Side sides[3];
    witness_sides(prover, witness, sides);
    const Balance balance = witness_balance(witness, sides);
    if (balance.cost < 1e-12 && balance.budget < 1e-12)
        return 0;
    double cost = balance.cost;
    for (int dual = 0; dual < DUALS; dual++) {
        BasisValues at[3];
        for (int i = 0; i < witness->sides; i++)
            at[i] = basis_at(prover, dual, witness->point[i]);
        for (int i = 0; i < witness->sides; i++)
            cost += 2 *
                    kernel_between(prover, dual, &at[(i + 1) % witness->sides],
                                   &at[(i + 2) % witness->sides]) *
                    (dual == COVARIANCE_DUAL ? balance.covariance[i] : 1);
    }
    return cost / MAX(balance.budget, 1e-30);
}

static Point table_point(const Prover *prover, int32_t index) {
    return (Point){prover->table.band[index], prover->table.x[index]};
}

static void fill_charges(const Prover *prover, BasisValues (*at)[DUALS]) {
    const Lattice *lattice = &prover->table.lattice;
    const size_t stride = (size_t)lattice->stride;
    float *constant = lattice->charges, *slope = constant + stride * lattice->points;
    for (int32_t i = 0; i < lattice->points; i++)
        for (int dual = 0; dual < DUALS; dual++)
            at[i][dual] = basis_at(prover, dual, table_point(prover, i));
#pragma omp parallel for num_threads(thread_count(prover->context)) schedule(dynamic)
    for (int32_t i = 0; i < lattice->points; i++)
        for (int32_t j = 0; j <= i; j++) {
            double kernel[DUALS];
            for (int dual = 0; dual < DUALS; dual++)
                kernel[dual] = 2 * kernel_between(prover, dual, &at[i][dual], &at[j][dual]);
            slope[i * stride + j] = slope[j * stride + i] = (float)kernel[COVARIANCE_DUAL];
            constant[i * stride + j] = constant[j * stride + i] =
                (float)(kernel[FREQUENCY_DUAL] - kernel[COVARIANCE_DUAL] * prover->table.side[i].y *
                                                     prover->table.side[j].y);
        }
}

typedef struct {
    Witness witness;
    double scale;
} Worst;

static void consider(const Prover *prover, Witness witness, Worst *worst) {
    for (int end = 0; end < (witness.sides == 3 ? 2 : 1); end++) {
        witness.is_upper = end;
        const double scale = needed_scale(prover, &witness);
        if (scale > worst->scale)
            *worst = (Worst){witness, scale};
    }
}

/* The sides step down, stay or step up, by the digits of `move` in base 3. Each stays in its band,
 * and comes no nearer to being integral than it is, or than floating point allows. */
static Witness moved(const Prover *prover, Witness witness, int move, double stride) {
    for (Point *side = witness.point; side < witness.point + witness.sides; side++, move /= 3) {
        const Band *band = &prover->table.bands.data[side->band];
        const double least = MAX(band->from, MIN(side->x, NEAR_INTEGRAL)),
                     most = MIN(band->to, MAX(side->x, 1 - NEAR_INTEGRAL));
        side->x = MIN(MAX(side->x + (move % 3 - 1) * stride, least), most);
    }
    return witness;
}

/* Climbs to the worst triangle nearby, since kernels learn to dip between the samples. */
static void climb(const Prover *prover, Worst *worst) {
    double stride = FIRST_STRIDE;
    for (int step = 0; step < CLIMBING_STEPS && stride > LAST_STRIDE; step++) {
        const Worst start = *worst;
        for (int move = 0; move < (start.witness.sides == 3 ? 27 : 3 * start.witness.sides);
             move++) {
            const Witness next = moved(prover, start.witness, move, stride);
            const double scale = needed_scale(prover, &next);
            if (scale > worst->scale + 1e-9)
                *worst = (Worst){next, scale};
        }
        stride /= worst->scale > start.scale ? 1 : 3;
    }
}

static int count_point(const Witness *witness, Point point) {
    int count = 0;
    for (int i = 0; i < witness->sides; i++)
        count += witness->point[i].band == point.band && witness->point[i].x == point.x;
    return count;
}

/* The table finds a triangle from each of its sides, and again in later rounds. */
static bool is_kept(const Prover *prover, const Witness *witness) {
    for (size_t row = 0; row < prover->witnesses.size; row++) {
        const Witness *kept = &prover->witnesses.data[row];
        bool same = kept->sides == witness->sides && kept->is_upper == witness->is_upper;
        for (int i = 0; same && i < witness->sides; i++)
            same = count_point(kept, witness->point[i]) == count_point(witness, witness->point[i]);
        if (same)
            return true;
    }
    return false;
}

static Status keep(Prover *prover, const Worst *worst, double *needed) {
    *needed = MAX(*needed, worst->scale);
    if (worst->scale <= prover->scale + WORTH_A_ROW || is_kept(prover, &worst->witness))
        return CCLP_OK;
    return check_memory(prover->context, VECTOR_PUSH(prover->witnesses, worst->witness));
}

/* Repeats an entry of the table in double precision, which also finds its third side. */
static Worst worst_near_entry(const Prover *prover, int32_t index) {
    const Lattice *lattice = &prover->table.lattice;
    const int32_t j = index % lattice->stride, group = index / lattice->stride % lattice->groups,
                  i = index / lattice->stride / lattice->groups;
    Worst worst = {0};
    for (int32_t k = lattice->group_start[group]; k < lattice->group_start[group + 1]; k++)
        consider(
            prover,
            (Witness){{table_point(prover, i), table_point(prover, j), table_point(prover, k)}, 3},
            &worst);
    climb(prover, &worst);
    return worst;
}

static Status replay_table(Prover *prover, Ranked *entries, int32_t count, double *needed) {
    const Lattice *lattice = &prover->table.lattice;
    for (int32_t i = 0; i < lattice->points; i++)
        for (int32_t group = 0; group < lattice->groups; group++)
            for (int32_t j = i; j < lattice->points; j++) {
                const size_t index = table_index(lattice, i, group, j);
                Ranked *entry = &entries[((i * NEIGHBOURHOODS / lattice->points) * NEIGHBOURHOODS +
                                          j * NEIGHBOURHOODS / lattice->points) *
                                             lattice->groups +
                                         group];
                if (-lattice->ratio[index] < entry->key)
                    *entry = (Ranked){-lattice->ratio[index], (int32_t)index};
            }
    sort_ranked(entries, (size_t)count);
    /* Rows cost the SDP little beside its entries, and a larger one needs more of them. */
    const int32_t wanted =
        MIN(MAX(LEAST_NEW_WITNESSES, prover->order[0] * prover->order[0] / 2), count);
    Worst *found = calloc((size_t)wanted, sizeof *found);
    Status status = check_memory(prover->context, found);
#pragma omp parallel for num_threads(thread_count(prover->context)) schedule(dynamic, 8)
    for (int32_t at = 0; at < (found ? wanted : 0); at++)
        if (entries[at].key < 0)
            found[at] = worst_near_entry(prover, entries[at].item);
    for (int32_t at = 0; status == CCLP_OK && at < wanted; at++)
        status = keep(prover, &found[at], needed);
    free(found);
    return status;
}

Status add_witness_near(Prover *prover, Witness witness) {
    Worst worst = {0};
    double needed = 0;
    consider(prover, witness, &worst);
    climb(prover, &worst);
    return keep(prover, &worst, &needed);
}

/* Near integral pairs, cost and budget are too small for the table's floats, yet their ratio
 * counts. */
static Status search_extremes(Prover *prover, double *needed) {
    const Lattice *lattice = &prover->table.lattice;
    Point extremes[EXTREMES];
    int count = 0;
    for (int32_t band = 0; band < lattice->groups; band++) {
        const Band *own = &prover->table.bands.data[band];
        const double ends[] = {0, MIN(NEAR_INTEGRAL, own->to), MAX(1 - NEAR_INTEGRAL, own->from),
                               1};
        for (int i = 0; i < 4 && own->to > own->from; i++)
            if (i < 2 ? own->from == 0 : own->to == 1)
                extremes[count++] = (Point){band, ends[i]};
    }
    for (int first = -1; first < count; first++)
        for (int second = first; second < (first < 0 ? 0 : count); second++)
            for (int32_t group = -1; group < lattice->groups; group++) {
                Worst worst = {0};
                for (int32_t k = group < 0 ? 0 : lattice->group_start[group];
                     k < (group < 0 ? count : lattice->group_start[group + 1]); k++) {
                    const Point third = group < 0 ? extremes[k] : table_point(prover, k);
                    consider(prover,
                             first < 0 ? (Witness){{third}, 1}
                                       : (Witness){{extremes[first], extremes[second], third}, 3},
                             &worst);
                }
                climb(prover, &worst);
                TRY(keep(prover, &worst, needed));
            }
    return CCLP_OK;
}

Status tabulate_with_kernels(Prover *prover) {
    Lattice *lattice = &prover->table.lattice;
    SCOPED(arena_free) Arena arena = {0};
    BasisValues(*at)[DUALS] = arena_allocate(&arena, (size_t)lattice->points, sizeof *at);
    lattice->charges = ARENA_NEW(&arena, float, (size_t)2 * lattice->points * lattice->stride);
    Status status = check_memory(prover->context, !arena.failed);
    if (status == CCLP_OK) {
        fill_charges(prover, at);
        status = RUN_ON(prover->context, prover->backend, tabulate_lattice, lattice);
    }
    lattice->charges = NULL;
    return status;
}

Status find_witnesses(Prover *prover, double *needed) {
    *needed = 0;
    /* One that the exact check has found may lie where no search would look. */
    for (size_t row = 0; row < prover->witnesses.size; row++)
        *needed = MAX(*needed, needed_scale(prover, &prover->witnesses.data[row]));
    TRY(tabulate_with_kernels(prover));
    const int32_t count = NEIGHBOURHOODS * NEIGHBOURHOODS * prover->table.lattice.groups;
    Ranked *entries = calloc((size_t)count, sizeof *entries);
    TRY(check_memory(prover->context, entries));
    const Status status = replay_table(prover, entries, count, needed);
    free(entries);
    TRY(status);
    return search_extremes(prover, needed);
}
