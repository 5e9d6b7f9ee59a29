/* Checks that every feasible triangle has
 *     budget - cost >= 2 * sum over its three pivots of (A(a, b) * covariance + B(a, b)),
 * where a and b are the pivot's two pairs. In a certificate of cells, only their intervals count.
 */
#include "verify/ratio/ratio.h"

#include "verify/ratio/bernstein.h"
#include "verify/ratio/segments.h"

/* Both sides are linear in p, so its two ends suffice. On each face one formula gives an end:
 * p = constant + slope . y. Strict constraints share out the ties. */
typedef struct {
    int constant, slope[AXES], constraint_count;
    Constraint constraints[MAX_CONSTRAINTS];
} Face;

enum { FACES = 7 };

static Face make_face(int number) {
    Face face = {0};
    if (number == FACES - 1) {
        for (; face.constraint_count < AXES; face.constraint_count++) {
            face.constraints[face.constraint_count] = (Constraint){-1, {1, 1, 1}};
            face.constraints[face.constraint_count].slope[face.constraint_count] = 0;
        }
        return face;
    }
    const int longest = number % AXES;
    const bool is_upper = number < AXES;
    Constraint triangle = {0, {1, 1, 1}}, overlap = {1, {-1, -1, -1}, true};
    triangle.slope[longest] = -1;
    overlap.slope[longest] = 0;
    face.constraints[face.constraint_count++] = triangle;
    for (int other = 0; other < AXES; other++) {
        face.slope[other] = (other == longest) == is_upper;
        if (other == longest)
            continue;
        Constraint *order = &face.constraints[face.constraint_count++];
        *order = (Constraint){.strict = other > longest};
        order->slope[longest] = 1;
        order->slope[other] = -1;
    }
    if (!is_upper) {
        face.constant = -1;
        face.constraints[face.constraint_count++] = overlap;
    }
    return face;
}

typedef struct {
    const RatioClaim *claim;
    mpq_t *whole_duals; /* 1, then any matrices of cells, times their common denominator */
    const Segment *segment[AXES];
    Box box;
    mpz_t weight, outer, inner;
} Builder;

/* A function of each side. A kernel is several such terms, which differ at the pivot's two pairs.
 */
typedef struct {
    int opposite, terms, feature[AXES];
    bool times_y[AXES];
} Product;

static mpz_srcptr coefficient(const Builder *builder, const Product *product, int axis, int term,
                              int index) {
    return mpq_numref(feature_of(builder->segment[axis],
                                 product->feature[axis] + KERNEL_TERM_STRIDE * term,
                                 product->times_y[axis])[index]);
}

static void add_product(Builder *builder, long factor, mpq_srcptr scale, const Product *product) {
    const Box *box = &builder->box;
    const int c = product->opposite, a = (c + 1) % AXES, b = (c + 2) % AXES;
    mpz_mul_si(builder->weight, mpq_numref(scale), factor);
    for (int i = 0; i <= box->degree[a] && mpz_sgn(builder->weight) != 0; i++)
        for (int j = 0; j <= box->degree[b]; j++) {
            mpz_set_ui(builder->outer, 0);
            for (int term = 0; term < product->terms; term++)
                mpz_addmul(builder->outer, coefficient(builder, product, a, term, i),
                           coefficient(builder, product, b, term, j));
            mpz_mul(builder->inner, builder->outer, builder->weight);
            mpz_t *line = box->coefficients + i * axis_stride(box, a) + j * axis_stride(box, b);
            for (int k = 0; k <= box->degree[c] && mpz_sgn(builder->inner) != 0; k++)
                mpz_addmul(line[k * axis_stride(box, c)], builder->inner,
                           coefficient(builder, product, c, 0, k));
        }
}

/* Adds the product times p - y_a y_b, the covariance at its pivot. */
static void add_covariance(Builder *builder, long factor, mpq_srcptr scale, Product product,
                           const Face *face) {
    add_product(builder, factor * face->constant, scale, &product);
    for (int axis = 0; axis < AXES; axis++) {
        Product with_y = product;
        with_y.times_y[axis] = true;
        add_product(builder, factor * face->slope[axis], scale, &with_y);
    }
    for (int axis = 0; axis < AXES; axis++)
        product.times_y[axis] = axis != product.opposite;
    add_product(builder, -factor, scale, &product);
}

static Product make_product(int opposite, int first, int second, int third) {
    Product product = {opposite, 1};
    product.feature[(opposite + 1) % AXES] = first;
    product.feature[(opposite + 2) % AXES] = second;
    product.feature[opposite] = third;
    return product;
}

/* A pivot's slack is (join_a + join_b) EITHER - (join_a join_b + lean_a lean_b covariance) BOTH. */
static void add_pivot(Builder *builder, const Face *face, int opposite) {
    mpq_srcptr one = builder->whole_duals[0];
    const Product products[] = {make_product(opposite, FEATURE_JOIN, FEATURE_ONE, FEATURE_EITHER),
                                make_product(opposite, FEATURE_ONE, FEATURE_JOIN, FEATURE_EITHER),
                                make_product(opposite, FEATURE_JOIN, FEATURE_JOIN, FEATURE_BOTH)};

    for (size_t i = 0; i < COUNT_OF(products); i++)
        add_product(builder, i < 2 ? 1 : -1, one, &products[i]);
    add_covariance(builder, -1, one,
                   make_product(opposite, FEATURE_LEAN, FEATURE_LEAN, FEATURE_BOTH), face);
}

static void charge_pivot(Builder *builder, const Face *face, int opposite) {
    const RatioClaim *claim = builder->claim;
    for (int dual = 0; dual < DUALS; dual++) {
        const int order = claim->dual[dual].order;
        const int entry =
            (dual * order + builder->segment[(opposite + 1) % AXES]->interval) * order +
            builder->segment[(opposite + 2) % AXES]->interval;
        mpq_srcptr scale = builder->whole_duals[claim->cells ? 1 + entry : 0];
        Product product = make_product(opposite, FEATURE_ONE, FEATURE_ONE, FEATURE_ONE);
        if (!claim->cells) {
            product = make_product(opposite, kernel_feature(claim, dual, 0, false),
                                   kernel_feature(claim, dual, 0, true), FEATURE_ONE);
            product.terms = order;
        }
        if (dual == COVARIANCE_DUAL)
            add_covariance(builder, -2, scale, product, face);
        else
            add_product(builder, -2, scale, &product);
    }
}

static BoxVerdict check_face(Checker *checker, Builder *builder, const Face *face) {
    const Segment *const *segment = builder->segment;
    Box *box = &builder->box;
    *box = (Box){.constraints = face->constraints, .constraint_count = face->constraint_count};
    for (int axis = 0; axis < AXES; axis++) {
        box->degree[axis] = segment[axis]->degree;
        box->from[axis] = segment[axis]->from;
        box->to[axis] = segment[axis]->to;
    }
    if (box_is_excluded(box))
        return BOX_PROVED;
    if (!box_allocate(box))
        return BOX_NO_MEMORY;
    for (int opposite = 0; opposite < AXES; opposite++) {
        add_pivot(builder, face, opposite);
        charge_pivot(builder, face, opposite);
    }
    double x[AXES] = {0};
    const BoxVerdict verdict = prove_box(checker->context, box, x);
    box_free(box);
    if ((verdict == BOX_NEGATIVE || verdict == BOX_UNDECIDED) && !is_over(checker))
        reject(checker, "the inequality %s at the %c%c%c triangle x = (%.7g, %.7g, %.7g)",
               verdict == BOX_NEGATIVE ? "fails" : "could not be established",
               "-+"[segment[0]->plus], "-+"[segment[1]->plus], "-+"[segment[2]->plus], x[0], x[1],
               x[2]);
    return verdict;
}

static Status check_triangles(Checker *checker, const RatioClaim *claim, const Segments *segments,
                              mpq_t *whole_duals) {
    const int64_t count = (int64_t)segments->size;
    atomic_int outcome = BOX_PROVED;
#pragma omp parallel for num_threads(thread_count(checker->context)) schedule(dynamic)
    for (int64_t pair = 0; pair < count * count; pair++) {
        Builder builder = {
            claim, whole_duals, {segments->data + pair / count, segments->data + pair % count}};
        mpz_inits(builder.weight, builder.outer, builder.inner, NULL);
        for (int64_t third = pair % count;
             pair / count <= pair % count && third < count && outcome == BOX_PROVED; third++) {
            builder.segment[2] = segments->data + third;
            for (int number = 0; number < FACES && !is_over(checker); number++) {
                const Face face = make_face(number);
                const BoxVerdict verdict = check_face(checker, &builder, &face);
                if (verdict != BOX_PROVED)
                    outcome = (int)verdict;
            }
        }
        mpz_clears(builder.weight, builder.outer, builder.inner, NULL);
        if (is_over(checker))
            outcome = BOX_UNDECIDED;
    }
    return check_memory(checker->context, outcome != BOX_NO_MEMORY || checker->flaw[0]);
}

/* Every ascending triple of intervals that holds a feasible triangle must be listed. */
static Status check_cover(Checker *checker, const RatioClaim *claim) {
    const int order = claim->grid[0].intervals;
    mpq_t *x = claim->grid[0].x;
    bool *listed = calloc((size_t)order * order * order, sizeof *listed);
    TRY(check_memory(checker->context, listed));
    Status status = CCLP_OK;
    for (size_t c = 0; status == CCLP_OK && c < json_array_size(claim->cells); c++) {
        json_int_t i = 0, j = 0, k = 0;
        if (json_unpack(json_array_get(claim->cells, c), "[III!]", &i, &j, &k) != 0 || i < 0 ||
            i > j || j > k || k >= order)
            status = malformed(checker, "cells", "ascending triples of interval numbers");
        else
            listed[(i * order + j) * order + k] = true;
    }
    mpq_t reach;
    mpq_init(reach);
    for (int i = 0; i < order; i++)
        for (int j = i; j < order; j++) {
            mpq_add(reach, x[i + 1], x[j + 1]);
            for (int k = j; k < order && mpq_cmp(x[k], reach) <= 0; k++)
                if (!listed[(i * order + j) * order + k])
                    reject(checker,
                           "no cell covers the feasible triangles of intervals (%d, %d, %d)", i, j,
                           k);
        }
    mpq_clear(reach);
    free(listed);
    return status;
}

static Status check_claim(Checker *checker, const RatioClaim *claim, Segments *segments) {
    if (claim->cells)
        TRY(check_cover(checker, claim));
    if (!checker->flaw[0])
        TRY(make_segments(checker, claim, segments));
    if (checker->flaw[0])
        return CCLP_OK;
    const size_t area = claim->cells ? (size_t)claim->dual[0].order * claim->dual[0].order : 0,
                 count = DUALS * area + 1;
    mpq_t *whole_duals = rationals_new(count);
    TRY(check_memory(checker->context, whole_duals));
    for (size_t i = 0; i < DUALS * area; i++)
        mpq_set(whole_duals[1 + i], claim->dual[i / area].matrix[i % area]);
    mpq_set_ui(whole_duals[0], 1, 1);
    clear_denominators(checker->context, whole_duals, count);
    const Status status = check_triangles(checker, claim, segments, whole_duals);
    rationals_free(whole_duals, count);
    return status;
}

Status check_ratio(Checker *checker, const json_t *certificate) {
    RatioClaim claim;
    Segments segments = {0};
    Status status = ratio_claim_read(checker, certificate, &claim);
    if (status == CCLP_OK)
        status = check_claim(checker, &claim, &segments);
    (void)is_over(checker); /* a step that was stopped has proved nothing */
    free_segments(&segments);
    ratio_claim_free(&claim);
    return status;
}
