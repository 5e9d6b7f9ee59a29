/* The lemmas of the paper's preclustering. Atoms with any noise need clusters of 20 or more, so the
 * exhaustive search runs over classes of interchangeable vertices, with every way to split them. */
#include "support.h"

enum { CLIQUE = 21, LOOSE = 5, N = CLIQUE + LOOSE, TOUCHED = 5 };

/* A clique with noise on its first few vertices, and a few loose vertices. */
static Small noisy_clique(uint32_t seed) {
    Random random = random_stream(seed, 0, 0);
    Small small = {N};
    for (int u = 0; u < N; u++)
        for (int v = 0; v < u; v++)
            small.plus[u][v] = small.plus[v][u] =
                u < CLIQUE || (v >= CLIQUE && random_below(&random, 2));
    for (int u = 0; u < TOUCHED; u++) {
        const int v = random_below(&random, 3) ? CLIQUE + random_below(&random, LOOSE)
                                               : random_below(&random, TOUCHED);
        small.plus[u][v] = small.plus[v][u] = u != v && !small.plus[u][v];
    }
    return small;
}

typedef struct {
    const Small *small;
    const int32_t *atom;
    bool allowed[N][N];
    int32_t labels[N];
    int optimum, best_split, best_good;
} Enumeration;

static void score(Enumeration *e) {
    bool split = false, forbidden = false;
    for (int u = 0; u < N; u++)
        for (int v = 0; v < u; v++) {
            split |= e->atom[u] == e->atom[v] && e->labels[u] != e->labels[v];
            forbidden |= e->labels[u] == e->labels[v] && !e->allowed[u][v];
        }
    const int cost = labels_cost(e->small, e->labels);
    e->optimum = MIN(e->optimum, cost);
    e->best_split = split ? MIN(e->best_split, cost) : e->best_split;
    e->best_good = split || forbidden ? e->best_good : MIN(e->best_good, cost);
}

/* Every clustering, up to the order of the untouched vertices, that costs at most `most`. */
static void enumerate(Enumeration *e, int u, int clusters, int cost, int most) {
    if (u == N) {
        score(e);
        return;
    }
    for (int c = u > TOUCHED && u < CLIQUE ? e->labels[u - 1] : 0; c <= clusters; c++) {
        int more = 0;
        for (int v = 0; v < u; v++)
            more += e->small->plus[u][v] != (e->labels[v] == c);
        e->labels[u] = c;
        if (cost + more <= most)
            enumerate(e, u + 1, MAX(clusters, c + 1), cost + more, most);
    }
}

/* The paper's definitions, on vertices. Returns the number of admissible pairs. */
static int define_admissible(const Small *small, const int32_t *atom, double epsilon,
                             bool allowed[N][N]) {
    double w[N][N], total[N] = {0};
    for (int u = 0; u < N; u++)
        for (int v = 0; v < N; v++) {
            double pairs = 0, plus = 0;
            for (int i = 0; i < N * N; i++)
                if (atom[i / N] == atom[u] && atom[i % N] == atom[v]) {
                    pairs++;
                    plus += small->plus[i / N][i % N] ? 1 : 0;
                }
            total[u] += w[u][v] = atom[u] == atom[v] ? 1 : plus / pairs;
        }
#define SIMILAR(a, b) (epsilon * total[a] < total[b] && epsilon * total[b] < total[a])
    int count = 0;
    for (int u = 0; u < N; u++)
        for (int v = 0; v < u; v++) {
            double overlap = 0;
            for (int p = 0; p < N; p++)
                overlap += SIMILAR(u, p) && SIMILAR(v, p) ? w[u][p] * w[v][p] : 0;
            allowed[u][v] =
                atom[u] == atom[v] || (SIMILAR(u, v) && overlap > epsilon * (total[u] + total[v]));
            count += allowed[u][v] && atom[u] != atom[v];
        }
    return count;
}

TEST(atoms_and_admissible_edges_keep_the_papers_promises) {
    Context *context = new_context();
    int with_atoms = 0, restricted = 0;
    for (uint32_t seed = 0; seed < 200; seed++) {
        const double epsilon = 0.0131 + 0.0437 * (seed % 4);
        set_number(context, "epsilon", epsilon);
        const Small small = noisy_clique(seed);
        cclp_graph *graph = to_graph(context, &small);
        Result *result = NULL;
        OK(cclp_precluster(context, graph, &result));
        Enumeration e = {&small, result->labels, .optimum = INT32_MAX, .best_split = INT32_MAX,
                         .best_good = INT32_MAX};
        const int admissible = define_admissible(&small, e.atom, epsilon, e.allowed);
        assert_true(cclp_result_number(result, "admissible_edges") == admissible);
        enumerate(&e, 0, 0, 0, (int)cclp_result_number(result, "start_cost") + 6);
        assert_true(e.best_split > e.optimum);
        /* The proof of the paper's lemma gives cost - optimum <= 4 eps / (1 - 2 eps) * cost. */
        assert_true(e.best_good * (1 - 4 * epsilon / (1 - 2 * epsilon)) <= e.optimum);
        with_atoms += cclp_result_number(result, "largest_atom") == CLIQUE;
        restricted += admissible < LOOSE * (LOOSE - 1) / 2 + LOOSE * CLIQUE;
        cclp_result_free(result);
        cclp_graph_free(graph);
    }
    assert_true(with_atoms > 30 && restricted > 30);
    cclp_context_free(context);
}

TEST(atoms_of_noisy_clusters_are_dense) {
    Context *context = new_context();
    cclp_graph *graph = NULL;
    Result *result = NULL;
    set_number(context, "n", 600);
    set_number(context, "p", 0.988);
    set_number(context, "q", 0.003);
    OK(cclp_generate(context, "planted", &graph, NULL));
    OK(cclp_precluster(context, graph, &result));
    assert_true(cclp_result_number(result, "non_singleton_atoms") >= 3);
    assert_true(cclp_result_number(result, "atoms") > 4);
    for (int32_t u = 0; u < 600; u++) {
        int size = 0, difference = 0;
        for (int32_t v = 0; v < 600; v++) {
            size += result->labels[v] == result->labels[u];
            difference += (result->labels[v] == result->labels[u]) !=
                          (v == u || find_arc(&graph->graph, u, v));
        }
        assert_true(size == 1 || 10 * difference < size);
    }
    cclp_result_free(result);
    cclp_graph_free(graph);
    cclp_context_free(context);
}
