/* The proof that a polynomial is non-negative, at its hardest: a double zero at the tip of a cone,
 * with negative values just outside it. */
#include "support.h"
#include "verify/ratio/bernstein.h"

enum { DEGREE = 3, SIDE = DEGREE + 1, STEEP = 100000000 };

/* x <= z, y <= z and x + y >= z. Its edges are (1, 0, 1), (0, 1, 1) and (1, 1, 1), and each
 * constraint is 1 on one edge and 0 on the other two. */
static const Constraint CONE[AXES] = {{0, {-1, 0, 1}}, {0, {0, -1, 1}}, {0, {1, 1, -1}}};

/* Adds a monomial, times 27, by the Bernstein coefficients of 1, x, x^2 and x^3, times 3. */
static void add_monomial(Box *box, long factor, const int power[AXES]) {
    static const long POWERS[SIDE][SIDE] = {{3, 3, 3, 3}, {0, 1, 2, 3}, {0, 0, 1, 3}, {0, 0, 0, 3}};
    for (size_t i = 0; i < box->count; i++) {
        const long term = factor * POWERS[power[0]][i / SIDE / SIDE] *
                          POWERS[power[1]][i / SIDE % SIDE] * POWERS[power[2]][i % SIDE];
        mpz_set_si(box->coefficients[i], mpz_get_si(box->coefficients[i]) + term);
    }
}

static void add_product(Box *box, long factor, const Constraint *first, const Constraint *second) {
    for (int a = 0; a < AXES; a++)
        for (int b = 0; b < AXES; b++) {
            int power[AXES] = {0};
            power[a]++;
            power[b]++;
            add_monomial(box, factor * first->slope[a] * second->slope[b], power);
        }
}

/* A random form in the three constraints, plus `cubic` z^3. Its factors are positive, but that of
 * one square is `least`, which is the form's value on that constraint's edge. */
static BoxVerdict verdict_on_form(uint32_t seed, long least, long cubic) {
    Random random = random_stream(seed, 0, 0);
    mpq_t zero, one;
    mpq_inits(zero, one, NULL);
    mpq_set_ui(one, 1, 1);
    Box box = {{DEGREE, DEGREE, DEGREE},
               .from = {zero, zero, zero},
               .to = {one, one, one},
               .constraints = CONE,
               .constraint_count = AXES};
    assert_true(box_allocate(&box));
    for (uint32_t a = 0; a < AXES; a++)
        for (uint32_t b = a; b < AXES; b++)
            add_product(&box, a == b && a == seed % AXES ? least : 1 + random_below(&random, 50),
                        &CONE[a], &CONE[b]);
    add_monomial(&box, cubic, (const int[]){0, 0, DEGREE});
    Context *context = new_context();
    double where[AXES];
    const BoxVerdict verdict = prove_box(context, &box, where);
    cclp_context_free(context);
    box_free(&box);
    mpq_clears(zero, one, NULL);
    return verdict;
}

TEST(forms_that_are_positive_on_the_cone_alone_are_proved) {
    for (uint32_t seed = 0; seed < 30; seed++)
        assert_int_equal(verdict_on_form(seed, 1, 0), BOX_PROVED);
}

TEST(a_negative_value_within_a_hundred_millionth_of_the_tip_is_found) {
    for (uint32_t seed = 0; seed < 30; seed++)
        assert_int_equal(verdict_on_form(seed, -1, STEEP), BOX_NEGATIVE);
}
