#include "verify/ratio/slack.h"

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

static void add_times_y(Builder *builder, long factor, mpq_srcptr scale, Product product,
                        int axis) {
    product.times_y[axis] = true;
    add_product(builder, factor, scale, &product);
}

static void add_times_p(Builder *builder, long factor, mpq_srcptr scale, Product product,
                        const Face *face) {
    add_product(builder, factor * face->constant, scale, &product);
    for (int axis = 0; axis < AXES; axis++)
        add_times_y(builder, factor * face->slope[axis], scale, product, axis);
}

/* Adds the product times p - y_a y_b, the covariance at its pivot. */
static void add_covariance(Builder *builder, long factor, mpq_srcptr scale, Product product,
                           const Face *face) {
    add_times_p(builder, factor, scale, product, face);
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

void add_independent_slack(Builder *builder, const Face *face) {
    for (int opposite = 0; opposite < AXES; opposite++) {
        add_pivot(builder, face, opposite);
        charge_pivot(builder, face, opposite);
    }
}

/* With thresholds e <= e', the two overrulings have the covariance e (1 - e'). It raises the chance
 * that both join if the set treats them alike, and lowers it otherwise. With that sign, the chances
 * of the four cases are p + 1 - y_a - y_b, p - y_a, p - y_b and p. */
void add_sharing(Builder *builder, const Face *face, const SetCase *set_case, int lower) {
    mpq_srcptr one = builder->whole_duals[0];
    const int *in_set = set_case->in_set;
    Product product = {set_case->opposite, 1};
    product.feature[set_case->opposite] = FEATURE_BOTH;
    for (int pair = 0; pair < 2; pair++)
        product.feature[set_case->axis[pair]] =
            (pair == lower ? FEATURE_OVERRULE : FEATURE_OBEY) + in_set[pair];
    add_times_p(builder, -1, one, product, face);
    if (!in_set[0] && !in_set[1])
        add_product(builder, -1, one, &product);
    for (int pair = 0; pair < 2; pair++)
        if (!in_set[!pair])
            add_times_y(builder, 1, one, product, set_case->axis[pair]);
}
