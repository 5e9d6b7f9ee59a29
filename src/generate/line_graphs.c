/* Line graphs: a vertex for each edge of a base graph or hypergraph, and a +edge where two meet. */

#include "generate/line_graphs.h"

#include "base/partition.h"

#include <math.h>

/* `ends` holds `rank` base vertices for each edge. Adds each star to z unless its weight is 0. */
static Status join_stars(Builder *builder, const IntVector *ends, int rank, int32_t base_vertices,
                         double weight) {
    Context *context = builder->context;
    SCOPED(arena_free) Arena arena = {0};
    const Groups stars = group_by_label(&arena, ends->data, (int32_t)ends->size, base_vertices);
    double edges = 0;
    for (int32_t v = 0; !arena.failed && v < base_vertices; v++)
        edges += group_size(&stars, v) * (group_size(&stars, v) - 1.0) / 2;
    Status status = arena.failed ? out_of_memory(context)
                                 : check_size(builder, (double)ends->size / rank, edges);
    for (int32_t v = 0; status == CCLP_OK && v < base_vertices; v++) {
        int32_t *star = stars.items + stars.start[v];
        for (int32_t i = 0; i < group_size(&stars, v); i++) {
            star[i] /= rank;
            for (int32_t j = 0; status == CCLP_OK && j < i; j++)
                status = add_edge(builder, star[i], star[j]);
        }
        if (status == CCLP_OK && weight > 0 && group_size(&stars, v) > 1)
            status =
                check_memory(context, sets_add(&builder->z, star, group_size(&stars, v), weight));
    }
    return status;
}

/* Edges come in order of their larger end, then of their smaller. */
static Status list_base_edges(Builder *builder, const Graph *base, int32_t k, IntVector *ends) {
    const double n = k;
    TRY(base ? check_size(builder, (double)arc_count(base) / 2, 0)
             : check_size(builder, n * (n - 1) / 2, n * (n - 1) * (n - 2) / 2));
    bool added = true;
    for (int32_t u = 0; added && u < k; u++)
        for (int32_t i = 0; added && i < (base ? degree(base, u) : u); i++) {
            const Arc *arc = base ? base->arcs + base->start[u] + i : NULL;
            if (!arc || (arc->to < u && arc_weight(base, u, arc) > 0))
                added = VECTOR_PUSH(*ends, arc ? arc->to : i) && VECTOR_PUSH(*ends, u);
        }
    return check_memory(builder->context, added);
}

Status build_line_graph(Builder *builder, const Options *options) {
    const int32_t k = builder->base ? builder->base->n : (int32_t)options->n;
    IntVector ends = {0};
    Status status = list_base_edges(builder, builder->base, k, &ends);
    if (status == CCLP_OK)
        status = join_stars(builder, &ends, 2, k, 0.5);
    VECTOR_FREE(ends);
    return status;
}

static double triples(double n) {
    return n * (n - 1) * (n - 2) / 6;
}

/* With a planted cover, the first `cover` vertices, a quarter of the edges lie inside it and the
 * others meet it once. That keeps the degrees even. */
static Status draw_hyperedges(Builder *builder, const Options *options, int32_t cover,
                              IntVector *ends) {
    const int32_t n = (int32_t)options->n;
    const double edges = round(n * options->degree / 3), rest = n - cover;
    TRY(check_size(builder, edges, n * options->degree * options->degree / 2));
    if (cover ? floor(edges / 4) > triples(cover) ||
                    edges - floor(edges / 4) > cover * rest * (rest - 1) / 2
              : edges > triples(n))
        return fail(builder->context, CCLP_ERROR_INPUT,
                    "%d vertices have too few triples for degree %g; raise --n or lower --degree",
                    n, options->degree);
    SCOPED(names_free) Names drawn = {0};
    bool added = true;
    while (added && (double)drawn.end.size < edges) {
        const size_t index = drawn.end.size;
        int32_t edge[3];
        for (int i = 0; i < 3; i++)
            edge[i] = cover && (i == 0 || index % 4 == 3)
                          ? random_below(&builder->random, cover)
                          : cover + random_below(&builder->random, n - cover);
        sort_integers(edge, 3);
        if (edge[0] == edge[1] || edge[1] == edge[2])
            continue;
        added = names_add(&drawn, (Span){(const char *)edge, sizeof edge}) >= 0;
        for (int i = 0; added && drawn.end.size > index && i < 3; i++)
            added = VECTOR_PUSH(*ends, edge[i]);
    }
    return check_memory(builder->context, added);
}

/* Each edge goes to its first vertex in the cover, whose order is as good as random. */
static Status cluster_by_cover(Builder *builder, const IntVector *ends, int32_t cover) {
    SCOPED(arena_free) Arena arena = {0};
    int32_t *labels = ARENA_NEW(&arena, int32_t, builder->n),
            *first = ARENA_NEW(&arena, int32_t, cover);
    for (int32_t e = 0; !arena.failed && e < builder->n; e++) {
        int32_t *name = &first[ends->data[3 * (size_t)e]];
        *name = *name ? *name : e + 1;
        labels[e] = *name - 1;
    }
    const bool added = !arena.failed && sets_add_clustering(&builder->z, labels, builder->n);
    return check_memory(builder->context, added);
}

static Status build_hypergraph(Builder *builder, const Options *options, int32_t cover) {
    IntVector ends = {0};
    Status status = draw_hyperedges(builder, options, cover, &ends);
    if (status == CCLP_OK)
        status = join_stars(builder, &ends, 3, (int32_t)options->n, 0);
    if (status == CCLP_OK && cover && ends.size)
        status = cluster_by_cover(builder, &ends, cover);
    VECTOR_FREE(ends);
    return status;
}

Status build_yes_instance(Builder *builder, const Options *options) {
    return build_hypergraph(builder, options, (int32_t)options->n / 2);
}

Status build_no_instance(Builder *builder, const Options *options) {
    return build_hypergraph(builder, options, 0);
}
