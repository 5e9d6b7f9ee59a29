#include "verify/bound/duals.h"

#include "base/simd.h"

/* A star is its multiplier, its number of leaves, its centre and its leaves. */
enum { STAR_WEIGHT, STAR_LEAVES, STAR_CENTRE, STAR_HEAD };
/* A biclique has these, and then its centres and its leaves. */
enum { BICLIQUE_WEIGHT, BICLIQUE_STRENGTH, BICLIQUE_CENTRES, BICLIQUE_LEAVES, BICLIQUE_HEAD };
/* No term adds more than about this to a pair or a node, so sums stay far inside 128 bits. */
static const double MAX_TERM = 0x1p62;

/* Where each node appears in a list of terms. */
typedef struct {
    const int64_t *numbers;
    Groups places;
    int32_t *term_at; /* the start of the term at each place */
} Index;

typedef struct {
    Checker *checker;
    const Graph *graph;
    const LeafTerms *terms;
    int32_t core;
    Index stars, bicliques;
    int32_t *factor;
    size_t rank;
    int32_t *factor_row; /* of each node, plus 1 */

    /* The row at hand. A pair that is not met has no positive residual. */
    int32_t u, count, *met, *last_met_by;
    Wide *residual;
    int64_t *own_coefficient; /* at the start of each biclique */
} Rows;

/* How many numbers come before the term's nodes, and how many nodes; -1 if it is cut short. */
static int64_t count_nodes(const int64_t *term, size_t left, bool is_star, size_t *head) {
    *head = is_star ? STAR_CENTRE : BICLIQUE_HEAD;
    if (left <= *head)
        return -1;
    const int64_t nodes =
        is_star ? 1 + term[STAR_LEAVES] : term[BICLIQUE_CENTRES] + term[BICLIQUE_LEAVES];
    return (uint64_t)nodes <= left - *head ? nodes : -1;
}

static bool index_terms(const Rows *rows, const Numbers *list, bool is_star, Index *index,
                        Arena *arena) {
    const int32_t n = rows->graph->n;
    const char *kind = is_star ? "star" : "biclique";
    int32_t *node_at = ARENA_NEW(arena, int32_t, list->size),
            *last_term = ARENA_NEW(arena, int32_t, n);
    *index = (Index){.numbers = list->data, .term_at = ARENA_NEW(arena, int32_t, list->size)};
    arena->failed |= list->size >= INT32_MAX;
    for (size_t at = 0, head = 0; !arena->failed && at < list->size;) {
        const size_t start = at;
        const int64_t nodes = count_nodes(list->data + at, list->size - at, is_star, &head);
        if (nodes < 0)
            return reject(rows->checker, "a %s is cut short", kind);
        for (; at < start + head + (size_t)nodes; at++) {
            const int64_t v = list->data[at];
            index->term_at[at] = (int32_t)start;
            node_at[at] = -1;
            if (at < start + head)
                continue;
            if (v < rows->core || v >= n || last_term[v] == (int32_t)start + 1)
                return reject(rows->checker, "a %s repeats a node or leaves the core", kind);
            last_term[v] = (int32_t)start + 1;
            node_at[at] = (int32_t)v;
        }
    }
    if (!arena->failed)
        index->places = group_by_label(arena, node_at, (int32_t)list->size, n);
    return !arena->failed;
}

static bool index_factor(Rows *rows) {
    const Numbers *nodes = &rows->terms->factor_nodes;
    if (nodes->size ? rows->terms->factor.size % nodes->size : rows->terms->factor.size)
        return reject(rows->checker, "a factor's rows differ in length");
    rows->rank = rows->terms->factor.size / MAX(nodes->size, 1);
    if (rows->rank > INT32_MAX)
        return reject(rows->checker, "a factor's rows are too long");
    for (size_t i = 0; i < rows->terms->factor.size; i++)
        rows->factor[i] = (int32_t)rows->terms->factor.data[i];
    for (size_t i = 0; i < nodes->size; i++) {
        if (nodes->data[i] >= rows->graph->n || rows->factor_row[nodes->data[i]])
            return reject(rows->checker, "a factor repeats a node or has one that is not there");
        rows->factor_row[nodes->data[i]] = (int32_t)i + 1;
    }
    return true;
}

static void add_residual(Rows *rows, int32_t v, Wide amount) {
    if (rows->last_met_by[v] != rows->u + 1) {
        rows->last_met_by[v] = rows->u + 1;
        rows->residual[v] =
            -(Wide)rows->graph->repulsion * pair_size(rows->graph, rows->u, v) * UNIT;
        rows->met[rows->count++] = v;
    }
    rows->residual[v] += amount;
}

/* Each product is split at bit 32, so that both sums fit in 64 bits and take vector instructions.
 */
SIMD_CLONES static Wide inner_product(const int32_t *a, const int32_t *b, size_t rank) {
    int64_t high = 0, low = 0;
    for (size_t i = 0; i < rank; i++) {
        high += (int64_t)a[i] * b[i] >> 32;
        low += (int64_t)a[i] * b[i] & UINT32_MAX;
    }
    return (Wide)high * ((int64_t)1 << 32) + low;
}

/* Of two rows of the factor, rounded up to the duals' units. */
static Wide factor_entry(const Rows *rows, size_t a, size_t b) {
    const size_t rank = rows->rank;
    const Wide step = (Wide)FACTOR_UNIT * FACTOR_UNIT / UNIT,
               product = inner_product(rows->factor + a * rank, rows->factor + b * rank, rank);
    return product / step + (product % step > 0);
}

/* Each of these adds one kind of term to the row, and returns twice what it charges the row's node.
 */

/* It meets a pair only if the entry exceeds the repulsion that the bicliques leave. */
static Wide add_factor(Rows *rows, Wide repulsion_left) {
    const Numbers *nodes = &rows->terms->factor_nodes;
    const size_t own = (size_t)rows->factor_row[rows->u];
    for (size_t i = 0; own && i < nodes->size; i++) {
        const int32_t v = (int32_t)nodes->data[i];
        const Wide entry = factor_entry(rows, own - 1, i);
        if (v != rows->u && v >= rows->core &&
            (rows->last_met_by[v] == rows->u + 1 ||
             entry > repulsion_left * pair_size(rows->graph, rows->u, v)))
            add_residual(rows, v, entry);
    }
    return own ? factor_entry(rows, own - 1, own - 1) : 0;
}

static Wide add_stars(Rows *rows) {
    const Index *index = &rows->stars;
    const int32_t u = rows->u;
    Wide charge = 0;
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): reject() returns false
    for (int32_t i = index->places.start[u]; i < index->places.start[u + 1]; i++) {
        const int64_t *star = index->numbers + index->term_at[index->places.items[i]],
                      centre = star[STAR_CENTRE];
        charge += centre == u ? 2 * (Wide)star[STAR_WEIGHT] : 0;
        for (const int64_t *v = star + STAR_CENTRE; v < star + STAR_HEAD + star[STAR_LEAVES]; v++)
            if (*v != u)
                add_residual(rows, (int32_t)*v,
                             u == centre || *v == centre ? -star[STAR_WEIGHT] : star[STAR_WEIGHT]);
    }
    return charge;
}

/* Of the node at a place in the bicliques. 0 if the term is too large, which rejects it. */
static int64_t coefficient_at(const Rows *rows, int32_t at) {
    const int32_t start = rows->bicliques.term_at[at];
    const int64_t *term = rows->bicliques.numbers + start,
                  size = rows->graph->size[rows->bicliques.numbers[at]],
                  factor = at - start - BICLIQUE_HEAD < term[BICLIQUE_CENTRES]
                               ? -term[BICLIQUE_STRENGTH]
                               : 1;
    const double near = (double)factor * (double)size;
    if (((double)term[BICLIQUE_WEIGHT] + 1) * near * near < MAX_TERM)
        return factor * size;
    reject(rows->checker, "a biclique is too large");
    return 0;
}

/* Meets the pairs of two centres. A centre and a leaf only lose weight, and two leaves gain at most
 * the load times their sizes. */
static Wide start_bicliques(Rows *rows, Wide *load) {
    const Index *index = &rows->bicliques;
    Wide charge = 0;
    for (int32_t k = 0; k < group_size(&index->places, rows->u); k++) {
        const int32_t at = group_items(&index->places, rows->u)[k];
        const int64_t *term = index->numbers + index->term_at[at], a = coefficient_at(rows, at);
        rows->own_coefficient[index->term_at[at]] = a;
        charge += (Wide)term[BICLIQUE_WEIGHT] * a * (a - 1);
        *load += a > 0 ? term[BICLIQUE_WEIGHT] : 0;
        for (int64_t i = 0; a < 0 && i < term[BICLIQUE_CENTRES]; i++)
            if (term[BICLIQUE_HEAD + i] != rows->u)
                add_residual(rows, (int32_t)term[BICLIQUE_HEAD + i], 0);
    }
    return charge;
}

/* Adds the bicliques to the pairs that are met. */
static void finish_bicliques(Rows *rows) {
    const Index *index = &rows->bicliques;
    for (int32_t i = 0; group_size(&index->places, rows->u) && i < rows->count; i++)
        for (int32_t j = 0; j < group_size(&index->places, rows->met[i]); j++) {
            const int32_t at = group_items(&index->places, rows->met[i])[j],
                          start = index->term_at[at];
            rows->residual[rows->met[i]] += (Wide)index->numbers[start + BICLIQUE_WEIGHT] *
                                            rows->own_coefficient[start] * coefficient_at(rows, at);
        }
    for (int32_t k = 0; k < group_size(&index->places, rows->u); k++)
        rows->own_coefficient[index->term_at[group_items(&index->places, rows->u)[k]]] = 0;
}

/* Twice what the dual of u must cover: the terms' charges, and half of its positive residuals. */
static Wide charge_of(Rows *rows, int32_t u) {
    rows->u = u;
    rows->count = 0;
    FOR_ARCS (arc, rows->graph, u) {
        if (arc->to >= rows->core)
            add_residual(rows, arc->to, (Wide)arc->lift * UNIT);
    }
    Wide load = 0, charge = add_stars(rows);
    charge += start_bicliques(rows, &load);
    const Wide repulsion_left = (Wide)rows->graph->repulsion * UNIT - load;
    if (repulsion_left < 0)
        reject(rows->checker, "the bicliques use more than the repulsion of node %d", u);
    charge += add_factor(rows, MAX(repulsion_left, 0));
    finish_bicliques(rows);
    for (int32_t i = 0; i < rows->count; i++)
        charge += MAX(rows->residual[rows->met[i]], 0);
    return charge;
}

Status check_terms(Checker *checker, const Graph *graph, const int64_t *dual, int32_t core,
                   const LeafTerms *terms) {
    const int32_t n = graph->n;
    SCOPED(arena_free) Arena arena = {0};
    Rows rows = {.checker = checker,
                 .graph = graph,
                 .terms = terms,
                 .core = core,
                 .factor = ARENA_NEW(&arena, int32_t, terms->factor.size),
                 .factor_row = ARENA_NEW(&arena, int32_t, n),
                 .met = ARENA_NEW(&arena, int32_t, n),
                 .last_met_by = ARENA_NEW(&arena, int32_t, n),
                 .residual = ARENA_NEW(&arena, Wide, n),
                 .own_coefficient = ARENA_NEW(&arena, int64_t, terms->bicliques.size)};
    const bool is_indexed = !arena.failed && index_factor(&rows) &&
                            index_terms(&rows, &terms->stars, true, &rows.stars, &arena) &&
                            index_terms(&rows, &terms->bicliques, false, &rows.bicliques, &arena);
    for (int32_t u = core; is_indexed && u < n && !(u % 16 == 0 && is_over(checker)); u++)
        if (charge_of(&rows, u) > 2 * (Wide)dual[u])
            reject(checker, "the dual of node %d does not cover its stars and residuals", u);
    const bool allocated = !arena.failed;
    return check_memory(checker->context, allocated);
}
