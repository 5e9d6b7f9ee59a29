/* Families of instances. The random ones take time linear in their output. */
#include "generate/families.h"

#include "base/partition.h"
#include "generate/line_graphs.h"

#include <math.h>
#include <string.h>

/* The number of failures before a success (Batagelj and Brandes, 2005). */
static int64_t skip(Builder *builder, double chance) {
    if (chance >= 1)
        return 0;
    const double count =
        chance > 0 ? log(random_unit(&builder->random)) / log1p(-chance) : INFINITY;
    return (int64_t)MIN(count, 2.0 * MAX_VERTICES);
}

static Status join_range(Builder *builder, int32_t u, int64_t from, int64_t to, double chance) {
    for (int64_t v = from + skip(builder, chance); v < to; v += 1 + skip(builder, chance))
        TRY(add_edge(builder, u, (int32_t)v));
    return CCLP_OK;
}

static Status build_star(Builder *builder, const Options *options) {
    TRY(check_size(builder, (double)options->n + 1, (double)options->n));
    TRY(join_range(builder, 0, 1, builder->n, 1));
    return check_memory(builder->context,
                        builder->n < 2 || sets_add(&builder->z, (int32_t[]){0, 1}, 2, 1));
}

static Status build_gnp(Builder *builder, const Options *options) {
    const double n = (double)options->n;
    TRY(check_size(builder, n, options->p * n * (n - 1) / 2));
    for (int32_t u = 0; u < builder->n; u++)
        TRY(join_range(builder, u, u + 1, builder->n, options->p));
    return CCLP_OK;
}

static Status plant(Builder *builder, const Options *options, int32_t *labels) {
    const int64_t n = builder->n, clusters = MIN(options->clusters, n);
    for (int32_t u = 0; u < n; u++) {
        labels[u] = (int32_t)(u * clusters / n);
        const int64_t end = ((labels[u] + 1) * n + clusters - 1) / clusters;
        TRY(join_range(builder, u, u + 1, end, options->p));
        TRY(join_range(builder, u, end, n, options->q));
    }
    return check_memory(builder->context, sets_add_clustering(&builder->z, labels, builder->n));
}

static Status build_planted(Builder *builder, const Options *options) {
    const double n = (double)options->n, inside = MAX(n / (double)options->clusters - 1, 0);
    TRY(check_size(builder, n, n * (options->p * inside + options->q * (n - 1 - inside)) / 2));
    int32_t *labels = calloc((size_t)builder->n + 1, sizeof *labels);
    const Status status =
        labels ? plant(builder, options, labels) : out_of_memory(builder->context);
    free(labels);
    return status;
}

/* Chung and Lu's model: both ends of an edge are drawn in proportion to a power of their rank. */
static Status build_power_law(Builder *builder, const Options *options) {
    const double n = (double)options->n, edges = n * MIN(options->degree, n - 1) / 2;
    TRY(check_size(builder, n, edges));
    const double power = (options->exponent - 1) / (options->exponent - 2);
    for (int64_t i = 0; i < (int64_t)edges; i++) {
        const int32_t u = (int32_t)(n * pow(random_unit(&builder->random), power));
        TRY(add_edge(builder, u, (int32_t)(n * pow(random_unit(&builder->random), power))));
    }
    return CCLP_OK;
}

static const Family FAMILIES[] = {
    {"line-graph", build_line_graph, KNOWN_SOLUTION, "clusters p q degree exponent",
     .takes_base = true},
    {"planted", build_planted, KNOWN_CLUSTERING, "degree exponent"},
    {"gnp", build_gnp, KNOWN_NOTHING, "clusters q degree exponent"},
    {"power-law", build_power_law, KNOWN_NOTHING, "clusters p q"},
    {"star", build_star, KNOWN_CLUSTERING, "clusters p q degree exponent"},
    {"hypergraph-yes", build_yes_instance, KNOWN_CLUSTERING, "clusters p q exponent"},
    {"hypergraph-no", build_no_instance, KNOWN_NOTHING, "clusters p q exponent"}};

const Family *find_family(const char *name) {
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        if (strcmp(FAMILIES[i].name, name) == 0)
            return &FAMILIES[i];
    return NULL;
}
