/* Let x be a set's 0-1 vector in the given order, and P(x) = |R (x, 1)|^2 for the given triangular
 * R. Then 2^40 violation(x) + 2^shift P(x) is a constant, a term for each member and a term for
 * each pair of members. It is at most the sum of the positive terms, which therefore limits P on
 * every violated set. The search visits all sets within that limit. This holds for any R. */
#include "verify/bound/duals.h"

/* With these, a row times (x, 1) stays below 2^30, and the sum of the terms below 2^122. */
enum { MAX_NODES = 128, MAX_ENTRY = 1 << 22, VIOLATION_SHIFT = 40, MAX_SHIFT = 56 };

typedef struct {
    Checker *checker;
    int32_t n, chosen[MAX_NODES];
    int32_t entry[MAX_NODES + 1][MAX_NODES]; /* by column; the last is the constant's */
    int64_t term[MAX_NODES][MAX_NODES];      /* of the violation; the diagonal is for members */
    uint32_t visits;
} Search;

static bool load(Search *search, const Graph *graph, const int64_t *dual, const Numbers *numbers) {
    const int32_t n = search->n = graph->n;
    if (n > MAX_NODES || numbers->size != 1 + 2 * (size_t)n + (size_t)n * (n + 1) / 2 ||
        (uint64_t)numbers->data[0] > MAX_SHIFT)
        return reject(search->checker, "an ellipsoid has the wrong size or shift");
    const int64_t *order = numbers->data + 1, *next = order + n;
    bool is_placed[MAX_NODES] = {false};
    for (int32_t i = 0; i < n; is_placed[order[i++]] = true)
        if (order[i] < 0 || order[i] >= n || is_placed[order[i]])
            return reject(search->checker, "an ellipsoid's order is no permutation");
    for (int32_t j = 0; j <= n; j++)
        for (int32_t i = 0; i <= j && i < n; i++)
            search->entry[j][i] = (int32_t)*next++;
    for (int32_t j = 0; j < n; j++) {
        search->term[j][j] = -dual[order[j]];
        for (int32_t i = 0; i < j; i++) /* raising a weight hides no violation */
            search->term[i][j] =
                UNIT * MAX(pair_weight(graph, (int32_t)order[i], (int32_t)order[j]), -INT32_MAX);
    }
    return true;
}

static Wide product(const Search *search, int32_t a, int32_t b) {
    int64_t sum = 0;
    for (int32_t row = 0; row < search->n; row++)
        sum += (int64_t)search->entry[a][row] * search->entry[b][row];
    return sum;
}

/* P is below this on every violated set. */
static Wide limit_on_squares(const Search *search, int shift) {
    const int32_t n = search->n;
    const Wide factor = (Wide)1 << shift;
    Wide sum = factor * product(search, n, n);
    for (int32_t j = 0; j < n; j++)
        for (int32_t i = 0; i <= j; i++) {
            const Wide squares = i < j ? 2 * product(search, i, j)
                                       : product(search, j, j) + 2 * product(search, j, n);
            sum += MAX(search->term[i][j] * ((Wide)1 << VIOLATION_SHIFT) + factor * squares, 0);
        }
    return sum / factor + 1;
}

static bool is_violated(const Search *search, int32_t count) {
    Wide sum = 0;
    for (int32_t a = 0; a < count; a++)
        for (int32_t b = a; b < count; b++)
            sum += search->term[search->chosen[b]][search->chosen[a]];
    return sum > 0;
}

/* Whether the chosen and some of the nodes up to `last` may be violated. Row i has no node before
 * i, so it is settled once node i is. */
static bool may_violate(Search *search, const int32_t *row, int32_t last, int32_t count,
                        int64_t left) {
    if (++search->visits % 65536 == 0 && is_over(search->checker))
        return true;
    for (int32_t i = last; i >= 0; i--) {
        const int64_t if_chosen = row[i] + search->entry[i][i];
        if (if_chosen * if_chosen < left) {
            int32_t moved[MAX_NODES];
            for (int32_t k = 0; k < i; k++)
                moved[k] = row[k] + search->entry[i][k];
            search->chosen[count] = i;
            if (may_violate(search, moved, i - 1, count + 1, left - if_chosen * if_chosen))
                return true;
        }
        left -= (int64_t)row[i] * row[i];
        if (left <= 0)
            return false;
    }
    return is_violated(search, count);
}

Status check_ellipsoid(Checker *checker, const Graph *graph, const int64_t *dual,
                       const json_t *leaf) {
    Search *search = calloc(1, sizeof *search);
    TRY(check_memory(checker->context, search));
    search->checker = checker;
    Numbers numbers = {0};
    const Status status =
        read_numbers(checker, leaf, "ellipsoid", -1, -MAX_ENTRY, MAX_ENTRY, &numbers);
    if (status == CCLP_OK && load(search, graph, dual, &numbers)) {
        const Wide limit = limit_on_squares(search, (int)numbers.data[0]);
        if (limit > INT64_MAX / 2)
            reject(checker, "an ellipsoid is too large");
        else if (may_violate(search, search->entry[graph->n], graph->n - 1, 0, (int64_t)limit))
            reject(checker, "a set in the ellipsoid gains more than its duals");
    }
    VECTOR_FREE(numbers);
    free(search);
    return status;
}
