/* The standard LP: y(c, u) + y(c, v) - y(u, v) <= 1 for every centre c. Rows come in when they are
 * violated, and a pair that is not positive gets its column with its first row. */

#include "paper/baseline.h"

#include "base/partition.h"
#include "base/random.h"
#include "external/lazy_lp.h"
#include "model/names.h"

#include <math.h>
#include <string.h>

enum { MAX_IDLE = 1, MAX_NEW_ROWS = 100000, MAX_PARTNERS = 4000 };
static const double MIN_VIOLATION = 1e-6, DUAL_GRID = 0x1p22;

typedef struct {
    int32_t centre, u, v;
} Cut;

typedef struct {
    Context *context;
    const Graph *graph;
    LazyLp lp;
    Names pairs;    /* two ascending vertices for each column */
    IntVector ends; /* the same, or -1 twice where y is 0 */
    VECTOR(Cut) cuts;
    VECTOR(Ranked) ranked;
} TriangleLp;

static int32_t pair_column(TriangleLp *t, int32_t u, int32_t v, bool create) {
    const int32_t pair[2] = {MIN(u, v), MAX(u, v)};
    const Span key = {(const char *)pair, sizeof pair};
    const int32_t column = create ? names_add(&t->pairs, key) : names_find(&t->pairs, key);
    t->lp.failed |= create && column < 0;
    if (create && column == (int32_t)t->lp.columns.size)
        lazy_add_column(&t->lp, (double)pair_weight(t->graph, u, v), 1);
    return t->lp.failed ? -1 : column;
}

static double column_value(const TriangleLp *t, int32_t column) {
    return column < 0 ? 0 : t->lp.columns.data[column].value;
}

static bool list_support(TriangleLp *t) {
    if (!VECTOR_RESERVE(t->ends, 2 * t->lp.columns.size + 1))
        return false;
    t->ends.size = 2 * t->lp.columns.size;
    for (int32_t j = 0; j < (int32_t)t->lp.columns.size; j++) {
        memcpy(t->ends.data + 2 * (size_t)j, names_get(&t->pairs, j).text, 2 * sizeof(int32_t));
        if (column_value(t, j) < MIN_VIOLATION)
            t->ends.data[2 * (size_t)j] = t->ends.data[2 * (size_t)j + 1] = -1;
    }
    return true;
}

/* For each pair at the centre, lists the most violated row that it is in. Noise breaks ties, which
 * would otherwise crowd the rows onto a few pairs. */
static void separate_at(TriangleLp *t, int32_t centre, const int32_t *places, int32_t count) {
    for (int32_t i = 0; i < count && !(i % 64 == 0 && should_stop(t->context)); i++) {
        const int32_t u = t->ends.data[places[i] ^ 1];
        Ranked best = {0, -1};
        for (int32_t j = i + 1; j < count && (best.item < 0 || j < i + MAX_PARTNERS); j++) {
            const int32_t v = t->ends.data[places[j] ^ 1];
            const double excess =
                column_value(t, places[i] / 2) + column_value(t, places[j] / 2) - 1;
            const double violation =
                excess > MIN_VIOLATION ? excess - column_value(t, pair_column(t, u, v, false)) : 0;
            const double noise =
                (double)(scramble((uint64_t)places[i] << 32 ^ places[j] ^ t->lp.terms.size) >> 11) *
                0x1p-57;
            if (violation > MIN_VIOLATION && -violation - noise < best.key)
                best = (Ranked){-violation - noise, v};
        }
        if (best.item >= 0)
            t->lp.failed |= !VECTOR_PUSH(t->ranked, (Ranked){best.key, (int32_t)t->cuts.size}) ||
                            !VECTOR_PUSH(t->cuts, (Cut){centre, u, best.item});
    }
}

static Status add_violated_rows(TriangleLp *t) {
    TRY(check_memory(t->context,
                     !t->lp.failed && t->lp.columns.size < INT32_MAX / 2 && list_support(t)));
    Arena arena = {0};
    const Groups at = group_by_label(&arena, t->ends.data, (int32_t)t->ends.size, t->graph->n);
    t->lp.failed |= arena.failed;
    t->cuts.size = t->ranked.size = 0;
    for (int32_t centre = 0; !t->lp.failed && centre < t->graph->n; centre++)
        separate_at(t, centre, group_items(&at, centre), group_size(&at, centre));
    arena_free(&arena);
    TRY(check_memory(t->context, !t->lp.failed));
    if (t->ranked.size)
        sort_ranked(t->ranked.data, t->ranked.size);
    for (size_t i = 0; i < MIN(t->ranked.size, MAX_NEW_ROWS); i++) {
        const Cut cut = t->cuts.data[t->ranked.data[i].item];
        lazy_add_term(&t->lp, pair_column(t, cut.centre, cut.u, true), 1);
        lazy_add_term(&t->lp, pair_column(t, cut.centre, cut.v, true), 1);
        lazy_add_term(&t->lp, pair_column(t, cut.u, cut.v, true), -1);
        lazy_end_row(&t->lp, 1, false);
    }
    return CCLP_OK;
}

/* Weak duality, with the multipliers on a grid where every sum below 2^31 is exact. A larger sum is
 * above the trivial limit, and is not used. */
static Status lower_limit(const TriangleLp *t, double *limit) {
    const LazyLp *lp = &t->lp;
    double *taken = calloc(lp->columns.size + 1, sizeof *taken), sum = 0;
    TRY(check_memory(t->context, taken));
    for (size_t i = 0, term = 0; i < lp->rows.size; i++) {
        const double multiplier = round(MAX(lp->rows.data[i].dual, 0) * DUAL_GRID) / DUAL_GRID;
        sum += multiplier;
        for (; term < lp->rows.data[i].end; term++)
            taken[lp->terms.data[term].column] += multiplier * lp->terms.data[term].coefficient;
    }
    for (size_t j = 0; j < lp->columns.size; j++)
        sum += MAX(lp->columns.data[j].gain - taken[j], 0);
    free(taken);
    *limit = MIN(*limit, sum);
    return CCLP_OK;
}

static Status solve(TriangleLp *t, RelaxedSolution *relaxation) {
    Context *context = t->context;
    const double singletons = (double)t->graph->singleton_cost;
    for (int32_t u = 0; u < t->graph->n; u++)
        FOR_ARCS (arc, t->graph, u) {
            if (arc->to > u && arc_weight(t->graph, u, arc) > 0)
                (void)pair_column(t, u, arc->to, true);
        }
    relaxation->gain = relaxation->limit = singletons;
    for (;;) {
        TRY(add_violated_rows(t));
        if (should_stop(context) || (relaxation->converged = t->cuts.size == 0))
            break;
        const double before = relaxation->gain;
        TRY(lazy_solve(context, &t->lp));
        TRY(lower_limit(t, &relaxation->limit));
        relaxation->gain = lazy_objective(&t->lp);
        report_progress(context, "triangle LP %.3f  %zu rows", singletons - relaxation->gain,
                        t->lp.rows.size);
        /* Dropping rows only after progress rules out a cycle. */
        if (relaxation->gain < before - 1e-4)
            TRY(lazy_drop_idle_rows(context, &t->lp, MAX_IDLE));
    }
    relaxation->rows = (int64_t)t->lp.rows.size;
    for (size_t i = 0; i < t->ends.size; i += 2)
        TRY(check_memory(context, t->ends.data[i] < 0 ||
                                      sets_add(&relaxation->pairs, t->ends.data + i, 2,
                                               MIN(column_value(t, (int32_t)(i / 2)), 1))));
    return CCLP_OK;
}

Status solve_triangle_lp(Context *context, const Graph *graph, RelaxedSolution *relaxation) {
    TriangleLp t = {context, graph};
    const Status status = solve(&t, relaxation);
    lazy_free(&t.lp);
    names_free(&t.pairs);
    VECTOR_FREE(t.ends);
    VECTOR_FREE(t.cuts);
    VECTOR_FREE(t.ranked);
    return status;
}
