#include "search/enumerate.h"

#include "model/quotas.h"

typedef struct {
    const Graph *graph;
    mpz_t weight[MAX_ENUMERATED][MAX_ENUMERATED]; /* times a common denominator, where u > v */
    mpz_t *best;                                  /* the gain of each set's best clustering */
    uint32_t *cluster;                            /* of the set's last vertex in that clustering */
} Table;

static void load_weights(const Graph *graph, const Weights *weights, Table *table) {
    mpq_t weight;
    mpz_t common;
    mpq_init(weight);
    mpz_init_set_ui(common, 1);
    for (int is_known = 0; is_known < 2; is_known++)
        for (int32_t u = 0; u < graph->n; u++)
            for (int32_t v = 0; v < u; v++) {
                const Arc *arc = find_arc(graph, u, v);
                if (arc)
                    exact_weight(graph, weights, arc, weight);
                else
                    unlisted_weight(graph, weights, u, v, weight);
                if (!is_known) {
                    mpz_lcm(common, common, mpq_denref(weight));
                    continue;
                }
                mpz_init(table->weight[u][v]);
                mpz_divexact(table->weight[u][v], common, mpq_denref(weight));
                mpz_mul(table->weight[u][v], table->weight[u][v], mpq_numref(weight));
            }
    mpq_clear(weight);
    mpz_clear(common);
}

static void solve_set(const Table *table, uint32_t set, mpz_t sum) {
    const uint32_t last = 1U << (31 - __builtin_clz(set)), rest = set ^ last;
    mpz_ptr best = table->best[set];
    mpz_init_set(best, table->best[rest]);
    table->cluster[set] = last;
    for (uint32_t left = (rest - 1) & rest; left; left = (left - 1) & rest) {
        const uint32_t cluster = set ^ left;
        if (table->cluster[cluster] != cluster)
            continue;
        mpz_add(sum, table->best[cluster], table->best[left]);
        if (mpz_cmp(sum, best) > 0) {
            mpz_set(best, sum);
            table->cluster[set] = cluster;
        }
    }
    mpz_set_ui(sum, 0);
    Load load = {0};
    for (int32_t u = 0; u < table->graph->n; u++) {
        if (set >> u & 1 && !add_to_load(table->graph, u, &load))
            return;
        for (int32_t v = 0; set >> u & 1 && v < u; v++)
            if (set >> v & 1)
                mpz_add(sum, sum, table->weight[u][v]);
    }
    if (mpz_cmp(sum, best) > 0) {
        mpz_set(best, sum);
        table->cluster[set] = set;
    }
}

Status best_by_enumeration(Context *context, const Graph *graph, const Weights *weights,
                           int32_t *labels, bool *is_done) {
    const uint32_t sets = 1U << graph->n;
    Arena arena = {0};
    Table table = {.graph = graph,
                   .best = ARENA_NEW(&arena, mpz_t, sets),
                   .cluster = ARENA_NEW(&arena, uint32_t, sets)};
    if (arena.failed) {
        arena_free(&arena);
        return out_of_memory(context);
    }
    load_weights(graph, weights, &table);
    mpz_t sum;
    mpz_inits(sum, table.best[0], NULL);
    uint32_t solved = 1;
    for (; solved < sets && !(solved % 256 == 0 && should_stop(context)); solved++)
        solve_set(&table, solved, sum);
    *is_done = solved == sets;
    for (uint32_t set = *is_done ? sets - 1 : 0; set; set ^= table.cluster[set])
        for (int32_t u = 0; u < graph->n; u++)
            labels[u] = table.cluster[set] >> u & 1 ? __builtin_ctz(table.cluster[set]) : labels[u];
    while (solved)
        mpz_clear(table.best[--solved]);
    for (int32_t u = 0; u < graph->n; u++)
        for (int32_t v = 0; v < u; v++)
            mpz_clear(table.weight[u][v]);
    mpz_clear(sum);
    arena_free(&arena);
    return CCLP_OK;
}
