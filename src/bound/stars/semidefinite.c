#include "bound/stars/semidefinite.h"

#include "base/partition.h"
#include "base/random.h"

#include <math.h>
#include <string.h>

enum {
    LEAST_RANK = 48,
    PRODUCTS_PER_PAIR = 6400,
    THREADED_PAIRS = 5000,
    MAX_WHOLE_LENGTH = 45000, /* of a rounded row; its square is below 2^31 */
    MAX_SHIFT = 15,
    FACTOR_STREAM = 7 << 27
};
/* A dense random graph, whose pairs are all undecided, needs a rank of over half of its vertices.
 */
static const double RANK_PER_DOUBT = 1.7, FIRST_NOISE = 2;

/* Wider vectors would go through memory on processors that lack them. A row is `width` of these. */
enum { FLOATS = 8 };
typedef float Floats __attribute__((vector_size(FLOATS * sizeof(float))));
typedef float HalfFloats __attribute__((vector_size(FLOATS / 2 * sizeof(float))));

static bool allocate(StarLp *lp, const bool *is_in_core, int32_t rank) {
    Semidefinite psd = {.rank = rank};
    psd.row = ARENA_NEW(&psd.arena, int32_t, lp->graph.n);
    psd.vertex = ARENA_NEW(&psd.arena, int32_t, lp->graph.n);
    for (int32_t u = 0; !psd.arena.failed && u < lp->graph.n; u++) {
        psd.row[u] = is_in_core[u] ? psd.count : -1;
        psd.vertex[psd.count] = u;
        psd.count += is_in_core[u];
    }
    psd.factor = ARENA_NEW(&psd.arena, float, (size_t)psd.count *rank);
    psd.whole = ARENA_NEW(&psd.arena, int32_t, ((size_t)psd.count + PANEL) * rank);
    const bool allocated = !psd.arena.failed;
    if (allocated && psd.count)
        lp->psd = psd;
    else
        arena_free(&psd.arena);
    return allocated;
}

/* Ranks the vertices by their pairs with y > 0. */
static void rank_vertices(const StarLp *lp, Ranked *order) {
    for (int32_t u = 0; u < lp->graph.n; u++) {
        const PairRow row = lp->pairs.rows[u];
        double support = 1;
        for (int32_t i = 0; i < row.count; i++)
            support +=
                lp->pairs.target[row.links[i].pair] > 0 || lp->pairs.centre[row.links[i].pair] > 0;
        order[u] = (Ranked){-support, u};
    }
    sort_ranked(order, (size_t)lp->graph.n);
}

/* Counts the vertex's undecided pairs: in full at y = 1/2, and not at all at 0 or 1. */
static double doubt_at(const StarLp *lp, int32_t u) {
    const PairRow row = lp->pairs.rows[u];
    double doubt = 0;
    for (const Link *link = row.links; link < row.links + row.count; link++)
        doubt += 4 * lp->pairs.centre[link->pair] * (1 - lp->pairs.centre[link->pair]);
    return doubt;
}

/* Marks as many vertices as keep the refresh in proportion to the held pairs. Returns the rank. */
static int32_t choose_cores(const StarLp *lp, const Ranked *order, bool *is_in_core) {
    double doubt = 0, rank = 0;
    for (int32_t count = 1; count <= lp->graph.n; count++) {
        doubt += doubt_at(lp, order[count - 1].item);
        rank = MIN(MAX(RANK_PER_DOUBT * doubt / count, LEAST_RANK), MIN(count, MAX_RANK));
        if ((double)count * count * rank > PRODUCTS_PER_PAIR * (double)lp->pairs.count)
            break;
        is_in_core[order[count - 1].item] = true;
    }
    return ((int32_t)rank + RANK_STEP - 1) / RANK_STEP * RANK_STEP;
}

bool semidefinite_start(StarLp *lp, uint64_t seed) {
    Arena arena = {0};
    Ranked *order = ARENA_NEW(&arena, Ranked, lp->graph.n);
    bool *is_in_core = ARENA_NEW(&arena, bool, lp->graph.n);
    if (!arena.failed)
        rank_vertices(lp, order);
    const bool allocated =
        !arena.failed && allocate(lp, is_in_core, choose_cores(lp, order, is_in_core));
    arena_free(&arena);
    Random random = random_stream(seed, FACTOR_STREAM, 0);
    for (int64_t i = 0; i < (int64_t)lp->psd.count * lp->psd.rank; i++)
        lp->psd.factor[i] =
            (float)(FIRST_NOISE * (random_unit(&random) - 0.5) / sqrt(lp->psd.rank));
    return allocated;
}

bool semidefinite_resume(StarLp *lp, const SetList *rows, const int32_t *place, double scale) {
    bool *is_in_core = calloc((size_t)lp->graph.n, sizeof *is_in_core);
    int32_t rank = 0;
    FOR_SETS (row, rows) {
        const int32_t u = place[set_members(rows, row)[0]];
        rank = u < 0 ? rank : MAX(rank, MIN(row->count - 1, MAX_RANK));
        if (is_in_core && u >= 0 && row->count > 1)
            is_in_core[u] = true;
    }
    const bool allocated =
        is_in_core && allocate(lp, is_in_core, (rank + RANK_STEP - 1) / RANK_STEP * RANK_STEP);
    free(is_in_core);
    FOR_SETS (row, rows) {
        const int32_t *entries = set_members(rows, row), u = place[entries[0]];
        for (int32_t j = 1; allocated && u >= 0 && j < MIN(row->count, rank + 1); j++)
            lp->psd.factor[(size_t)lp->psd.row[u] * lp->psd.rank + j - 1] +=
                (float)(entries[j] * MIN(row->weight * sqrt(scale / lp->unit), 1e3) /
                        (1 << FACTOR_BITS));
    }
    return allocated;
}

/* The order of the additions is fixed, so every instruction set gives the same sum. */
ALWAYS_INLINE float dot(const Floats *a, const Floats *b, int width) {
    Floats even = {0}, odd = {0};
    for (int i = 0; i < width; i += 2) {
        even += a[i] * b[i];
        odd += a[i + 1] * b[i + 1];
    }
    const Floats half = even + odd;
    const HalfFloats quarter = (HalfFloats){half[0], half[1], half[2], half[3]} +
                               (HalfFloats){half[4], half[5], half[6], half[7]};
    return (quarter[0] + quarter[2]) + (quarter[1] + quarter[3]);
}

/* Takes S off the targets of a row's later pairs, or with a sign of 1 puts it back. */
ALWAYS_INLINE void shift_targets(const StarLp *lp, int32_t row, float sign, int width) {
    const Semidefinite *psd = &lp->psd;
    const Floats *factor = (const Floats *)psd->factor;
    const PairRow pairs = lp->pairs.rows[psd->vertex[row]];
    for (int32_t i = pairs.count - 1; i >= 0 && pairs.links[i].to > psd->vertex[row]; i--) {
        const int32_t other = psd->row[pairs.links[i].to];
        if (other >= 0)
            lp->pairs.target[pairs.links[i].pair] +=
                sign * dot(factor + (size_t)row * width, factor + (size_t)other * width, width);
    }
}

/* Adds the rows, each times its clipped y. Four at a time spare most of the stores. */
ALWAYS_INLINE void add_rows(const Floats *factor, const int32_t *rows, const float *y,
                            int32_t count, Floats *restrict sum, int width) {
    int32_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const Floats *a = factor + (size_t)rows[i] * width,
                     *b = factor + (size_t)rows[i + 1] * width,
                     *c = factor + (size_t)rows[i + 2] * width,
                     *d = factor + (size_t)rows[i + 3] * width;
        const float times[] = {clip(y[i]), clip(y[i + 1]), clip(y[i + 2]), clip(y[i + 3])};
        for (int j = 0; j < width; j++)
            sum[j] += (times[0] * a[j] + times[1] * b[j]) + (times[2] * c[j] + times[3] * d[j]);
    }
    for (; i < count; i++)
        for (int j = 0; j < width; j++)
            sum[j] += clip(y[i]) * factor[(size_t)rows[i] * width + j];
}

/* Sets `stepped` to the row after a step, and returns the work. `active` and `y` are scratch for
 * its pairs. */
ALWAYS_INLINE int64_t step_on_row(const StarLp *lp, int32_t row, Floats *stepped, int32_t *active,
                                  float *y, int width) {
    const Semidefinite *psd = &lp->psd;
    const Floats *factor = (const Floats *)psd->factor;
    const PairRow pairs = lp->pairs.rows[psd->vertex[row]];
    Floats own[MAX_RANK / FLOATS], gradient[MAX_RANK / FLOATS];
    for (int j = 0; j < width; j++)
        own[j] = factor[(size_t)row * width + j];
    int32_t count = 0;
    for (int32_t i = 0; i < pairs.count; i++) {
        const int32_t other = psd->row[pairs.links[i].to];
        if (other < 0)
            continue;
        active[count] = other;
        y[count] =
            lp->pairs.target[pairs.links[i].pair] + dot(own, factor + (size_t)other * width, width);
        count += y[count] > 0;
    }
    float *slope = y + count;
    for (int turn = 0; turn < LINE_SEARCHES; turn++) {
        for (int j = 0; j < width; j++)
            gradient[j] = own[j];
        add_rows(factor, active, y, count, gradient, width);
        float slopes = 0;
        for (int32_t i = 0; i < count; i++) {
            slope[i] = dot(gradient, factor + (size_t)active[i] * width, width);
            slopes += slope[i] * slope[i];
        }
        const float length = length_of_descent(dot(gradient, gradient, width), slopes);
        for (int j = 0; j < width; j++)
            own[j] -= length * gradient[j];
        for (int32_t i = 0; i < count; i++)
            y[i] -= length * slope[i];
    }
    for (int j = 0; j < width; j++)
        stepped[j] = own[j];
    return 30 + (pairs.count + 2 * (int64_t)count * LINE_SEARCHES) * (8 + width) / 8;
}

SIMD_CLONES static void shift_row(const StarLp *lp, int32_t row, float sign) {
    shift_targets(lp, row, sign, lp->psd.rank / FLOATS);
}

/* With the usual width known, a row stays in registers. */
SIMD_CLONES static int64_t step_row(const StarLp *lp, int32_t row, Floats *stepped, int32_t *active,
                                    float *y) {
    return lp->psd.rank == LEAST_RANK
               ? step_on_row(lp, row, stepped, active, y, LEAST_RANK / FLOATS)
               : step_on_row(lp, row, stepped, active, y, lp->psd.rank / FLOATS);
}

bool step_on_sparse_factor(Context *context, StarLp *lp) {
    const Semidefinite *psd = &lp->psd;
    const size_t bytes = (size_t)psd->rank * sizeof(float);
    SCOPED(arena_free) Arena arena = {0};
    const int width = psd->rank / FLOATS;
    Floats *stepped = arena_allocate(&arena, (size_t)psd->count / FACTOR_BATCHES + 1, bytes);
    bool failed = arena.failed;
    int64_t work = 0;
#pragma omp parallel num_threads(lp->pairs.count > THREADED_PAIRS ? thread_count(context) : 1) reduction(+ : work) reduction(|| : failed)
    {
        Arena own = {0};
        int32_t *active = ARENA_NEW(&own, int32_t, psd->count);
        float *y = ARENA_NEW(&own, float, 2 * psd->count);
        failed = own.failed || arena.failed;
#pragma omp for schedule(dynamic, 16)
        for (int32_t row = 0; row < psd->count; row++)
            shift_row(lp, row, -1);
        for (int batch = 0; batch < FACTOR_BATCHES; batch++) {
#pragma omp for schedule(dynamic, 4)
            for (int32_t row = batch; row < psd->count; row += FACTOR_BATCHES)
                work += failed ? 0
                               : step_row(lp, row, stepped + (size_t)(row / FACTOR_BATCHES) * width,
                                          active, y);
#pragma omp for
            for (int32_t row = batch; row < psd->count; row += FACTOR_BATCHES)
                if (!arena.failed)
                    memcpy(psd->factor + (size_t)row * psd->rank,
                           stepped + (size_t)(row / FACTOR_BATCHES) * width, bytes);
        }
#pragma omp for schedule(dynamic, 16)
        for (int32_t row = 0; row < psd->count; row++)
            shift_row(lp, row, 1);
        arena_free(&own);
    }
    lp->work += 3 * work / 2;
    return !failed;
}

void round_factor(StarLp *lp) {
    Semidefinite *psd = &lp->psd;
    const double fine_scale = sqrt(lp->unit) * (1 << FACTOR_BITS);
    double longest = 0;
    psd->upload = 0;
    for (int32_t row = 0; row < psd->count; row++) {
        float *entries = psd->factor + (size_t)row * psd->rank;
        double squared = 0;
        for (int32_t j = 0; j < psd->rank; j++)
            squared += (double)entries[j] * entries[j];
        /* Any factor is sound, so a row that does not fit can simply go. */
        if (!(sqrt(squared) * fine_scale <= ldexp(MAX_WHOLE_LENGTH, MAX_SHIFT)))
            memset(entries, 0, (size_t)psd->rank * sizeof *entries);
        else
            longest = MAX(longest, sqrt(squared) * fine_scale);
    }
    for (psd->shift = 0; longest > ldexp(MAX_WHOLE_LENGTH, psd->shift);)
        psd->shift++;
    const float scale = (float)ldexp(fine_scale, -psd->shift);
    for (int32_t row = 0; row < psd->count; row++)
        for (int32_t j = 0; j < psd->rank; j++) {
            float *entry = &psd->factor[(size_t)row * psd->rank + j];
            const int32_t whole = (int32_t)(*entry * scale + copysignf(0.5F, *entry));
            psd->whole[((size_t)(row / PANEL) * psd->rank + j) * PANEL + row % PANEL] = whole;
            *entry = fabsf(*entry) > 1e-12F ? *entry : 0; /* tiny numbers are slow */
        }
}

SIMD_CLONES int32_t multiply_panel(const Semidefinite *psd, const int32_t *row, int32_t panel,
                                   int32_t *products) {
    typedef int32_t Wholes __attribute__((vector_size(8 * sizeof(int32_t))));
    enum { SUMS = PANEL / 8 };
    const Wholes *entries = (const Wholes *)(psd->whole + (size_t)panel * psd->rank * PANEL);
    Wholes sums[SUMS] = {0};
    for (int32_t j = 0; j < psd->rank; j++, entries += SUMS)
        for (int i = 0; i < SUMS; i++)
            sums[i] += row[j] * entries[i];
    memcpy(products, sums, sizeof sums);
    int32_t largest = INT32_MIN;
    for (int i = 0; i < PANEL; i++)
        largest = MAX(largest, products[i]);
    return largest;
}
