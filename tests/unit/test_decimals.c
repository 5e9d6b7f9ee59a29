/* Exact decimals against the C library's printing. */
#include "base/exact_sum.h"
#include "support.h"

TEST(a_double_stands_for_the_decimal_that_is_printed) {
    Random random = random_stream(1, 0, 0);
    mpq_t quick, printed;
    mpq_inits(quick, printed, NULL);
    for (int i = 0; i < 200000; i++) {
        const double power = pow(10, random_below(&random, 40) - 22), unit = random_unit(&random);
        const double values[] = {(unit + random_unit(&random) * 0x1p-32) * power,
                                 -round(unit * 1e4) * power, (float)(unit * power),
                                 ldexp(1, i % 120 - 70), nextafter(power, i % 2 ? 0 : 1e30)};
        char text[REAL_TEXT_SIZE];
        set_decimal(quick, values[i % 5]);
        assert_true(parse_exact(format_real(values[i % 5], text), printed));
        if (!mpq_equal(quick, printed))
            fail_msg("%s", text);
        assert_true(nearest_double(quick) == values[i % 5]);
    }
    mpq_clears(quick, printed, NULL);
}

TEST(rounding_down_keeps_fifteen_digits) {
    static const struct {
        const char *exact;
        double rounded;
    } CASES[] = {{"2/3", 0.666666666666666},
                 {"0.3", 0.3},
                 {"0", 0},
                 {"1e-200", 1e-200},
                 {"9.9999999999999999999e20", 9.99999999999999e20}};
    mpq_t exact;
    mpq_init(exact);
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_true(parse_exact(CASES[i].exact, exact) && round_down(exact) == CASES[i].rounded);
    assert_false(parse_exact("1/0", exact) || parse_exact("1.2.3", exact) ||
                 parse_exact("-", exact));
    mpq_clear(exact);
}

/* Mixes short decimals, long ones and magnitudes that make the sum spill. */
TEST(exact_sums_agree_with_rationals) {
    for (uint32_t seed = 0; seed < 300; seed++) {
        Random random = random_stream(seed, 0, 0);
        ExactSum sum, squares;
        sum_start(&sum);
        sum_start(&squares);
        mpq_t expected, term;
        mpq_inits(expected, term, NULL);
        for (int i = 0; i < 40; i++) {
            const double draw = random_unit(&random) - 0.4,
                         value =
                             seed % 3 == 0
                                 ? round(draw * 1e4) / 100
                                 : draw *
                                       pow(10, random_below(&random, seed % 3 == 1 ? 3 : 80) - 20);
            sum_add(&sum, value);
            set_decimal(term, value);
            mpq_add(expected, expected, term);
        }
        if (seed % 2) {
            sum_move_square(&squares, &sum);
            mpq_mul(expected, expected, expected);
        }
        sum_finish(seed % 2 ? &sum : &squares, term);
        assert_int_equal(mpq_sgn(term), 0);
        sum_finish(seed % 2 ? &squares : &sum, term);
        assert_true(mpq_equal(term, expected));
        mpq_clears(expected, term, NULL);
    }
}
