#include "verify/ratio/polynomial.h"

#include <string.h>

enum { MAX_NUMBER_LENGTH = 400 };

void polynomial_init(Polynomial *p) {
    p->degree = -1;
    for (int i = 0; i <= MAX_POLYNOMIAL_DEGREE; i++)
        mpq_init(p->coefficient[i]);
}

void polynomial_clear(Polynomial *p) {
    for (int i = 0; i <= MAX_POLYNOMIAL_DEGREE; i++)
        mpq_clear(p->coefficient[i]);
}

static void find_degree(Polynomial *p) {
    for (p->degree = MAX_POLYNOMIAL_DEGREE;
         p->degree >= 0 && mpq_sgn(p->coefficient[p->degree]) == 0;)
        p->degree--;
}

void polynomial_set(Polynomial *p, long c0, long c1, long c2, unsigned long denominator) {
    const long low[] = {c0, c1, c2};
    for (int i = 0; i <= MAX(p->degree, 2); i++) {
        mpq_set_si(p->coefficient[i], i < 3 ? low[i] : 0, denominator);
        mpq_canonicalize(p->coefficient[i]);
    }
    find_degree(p);
}

void polynomial_copy(Polynomial *p, const Polynomial *source) {
    for (int i = 0; i <= MAX(p->degree, source->degree); i++)
        mpq_set(p->coefficient[i], source->coefficient[i]);
    p->degree = source->degree;
}

static void add_shifted(Polynomial *p, mpq_srcptr factor, const Polynomial *q, int shift) {
    mpq_t term;
    mpq_init(term);
    for (int i = 0; i <= q->degree; i++) {
        mpq_mul(term, factor, q->coefficient[i]);
        mpq_add(p->coefficient[i + shift], p->coefficient[i + shift], term);
    }
    mpq_clear(term);
    find_degree(p);
}

void polynomial_add_scaled(Polynomial *p, mpq_srcptr factor, const Polynomial *q) {
    add_shifted(p, factor, q, 0);
}

void polynomial_add(Polynomial *p, long factor, const Polynomial *q) {
    mpq_t rational;
    mpq_init(rational);
    mpq_set_si(rational, factor, 1);
    add_shifted(p, rational, q, 0);
    mpq_clear(rational);
}

bool polynomial_multiply(Polynomial *p, const Polynomial *q) {
    if (p->degree + q->degree > MAX_POLYNOMIAL_DEGREE)
        return false;
    Polynomial product;
    polynomial_init(&product);
    for (int i = 0; i <= p->degree; i++)
        add_shifted(&product, p->coefficient[i], q, i);
    polynomial_copy(p, &product);
    polynomial_clear(&product);
    return true;
}

static bool raise_to(Polynomial *p, const Polynomial *exponent) {
    mpq_srcptr power = exponent->coefficient[0];
    if (exponent->degree > 0 || mpz_cmp_ui(mpq_denref(power), 1) != 0 || mpq_sgn(power) < 0 ||
        mpq_cmp_ui(power, MAX_POLYNOMIAL_DEGREE, 1) > 0)
        return false;
    Polynomial base;
    polynomial_init(&base);
    polynomial_copy(&base, p);
    polynomial_set(p, 1, 0, 0, 1);
    bool fits = true;
    for (long i = mpz_get_si(mpq_numref(power)); fits && i > 0; i--)
        fits = polynomial_multiply(p, &base);
    polynomial_clear(&base);
    return fits;
}

/* Evaluates the operand that ends just before `*end`, and moves `*end` to its start. */
static bool evaluate(Polynomial *p, const Step **end) {
    const Step *step = --*end;
    if (step->operation == OP_NUMBER || step->operation == OP_X) {
        polynomial_set(p, step->numerator, step->operation == OP_X, 0,
                       (unsigned long)step->denominator);
        return true;
    }
    Polynomial right;
    polynomial_init(&right);
    bool exact = evaluate(&right, end) && evaluate(p, end);
    if (exact && step->operation == OP_DIVIDE && (exact = right.degree == 0))
        mpq_inv(right.coefficient[0], right.coefficient[0]);
    if (exact && (step->operation == OP_ADD || step->operation == OP_SUBTRACT))
        polynomial_add(p, step->operation == OP_ADD ? 1 : -1, &right);
    else if (exact)
        exact = step->operation == OP_POWER ? raise_to(p, &right) : polynomial_multiply(p, &right);
    polynomial_clear(&right);
    /* A tower of powers would otherwise exhaust the memory. */
    for (int i = 0; exact && i <= p->degree; i++)
        exact = mpz_size(mpq_numref(p->coefficient[i])) + mpz_size(mpq_denref(p->coefficient[i])) <
                MAX_NUMBER_LENGTH;
    return exact;
}

bool polynomial_from_formula(Polynomial *p, const Expression *formula, int max_degree) {
    const Step *end = formula->steps + formula->count;
    return evaluate(p, &end) && p->degree <= max_degree;
}

/* Horner's rule, where multiplying by x raises the degree of the Bernstein form by one. */
void polynomial_to_bernstein(const Polynomial *p, mpq_srcptr from, mpq_srcptr to, int degree,
                             mpq_t *out) {
    mpq_t left, right, share;
    mpq_inits(left, right, share, NULL);
    mpq_set(out[0], p->coefficient[degree]);
    for (int n = 1; n <= degree; n++)
        for (int i = n; i >= 0; i--) {
            mpq_mul(left, out[MIN(i, n - 1)], from);
            mpq_mul(right, out[MAX(i - 1, 0)], to);
            mpq_sub(right, right, left);
            mpq_set_ui(share, (unsigned long)i, (unsigned long)n);
            mpq_canonicalize(share);
            mpq_mul(right, right, share);
            mpq_add(left, left, right);
            mpq_add(out[i], left, p->coefficient[degree - n]);
        }
    mpq_clears(left, right, share, NULL);
}

void polynomial_from_bernstein(Polynomial *p, mpq_t *coefficients, int degree, mpq_srcptr from,
                               mpq_srcptr to) {
    Polynomial t, rest, term; /* t runs from 0 to 1, and the term is t^k */
    mpq_t factor;
    mpq_init(factor);
    polynomial_init(&t);
    polynomial_init(&rest);
    polynomial_init(&term);
    polynomial_set(&term, 0, 1, 0, 1);
    mpq_neg(term.coefficient[0], from);
    mpq_sub(factor, to, from);
    mpq_inv(factor, factor);
    polynomial_add_scaled(&t, factor, &term);
    polynomial_set(&rest, 1, 0, 0, 1);
    polynomial_add(&rest, -1, &t);
    polynomial_set(&term, 1, 0, 0, 1);
    polynomial_set(p, 0, 0, 0, 1);
    for (int k = 0; k <= degree; k++) {
        mpq_set_ui(factor, 1, 1);
        mpz_bin_uiui(mpq_numref(factor), degree, k);
        mpq_mul(factor, factor, coefficients[k]);
        polynomial_multiply(p, &rest);
        polynomial_add_scaled(p, factor, &term);
        polynomial_multiply(&term, &t);
    }
    polynomial_clear(&t);
    polynomial_clear(&rest);
    polynomial_clear(&term);
    mpq_clear(factor);
}

bool parse_rational(const json_t *value, mpq_t number) {
    const char *text = json_string_value(value);
    if (!text || strlen(text) > MAX_NUMBER_LENGTH || text[strspn(text, "-./0123456789")])
        return false;
    const char *point = strchr(text, '.');
    char digits[MAX_NUMBER_LENGTH + 1];
    const size_t before = point ? (size_t)(point - text) : 0;
    memcpy(digits, text, before);
    const char *rest = point ? point + 1 : text;
    memcpy(digits + before, rest, strlen(rest) + 1);
    if ((point && (strchr(text, '/') || *rest == '-')) || mpq_set_str(number, digits, 10) != 0 ||
        mpz_sgn(mpq_denref(number)) <= 0) {
        mpq_set_ui(number, 0, 1);
        return false;
    }
    if (point)
        mpz_ui_pow_ui(mpq_denref(number), 10, strlen(rest));
    mpq_canonicalize(number);
    return true;
}

/* Gaussian elimination: each pivot must be positive, or zero with its whole row. */
bool is_positive_semidefinite(Context *context, mpq_t *matrix, int order) {
    bool valid = true;
    for (int i = 0; i < order; i++)
        for (int j = 0; j < i; j++)
            valid &= mpq_equal(matrix[i * order + j], matrix[j * order + i]) != 0;
    mpq_t factor, term;
    mpq_inits(factor, term, NULL);
    for (int k = 0; valid && k < order; k++) {
        mpq_t *row = matrix + (size_t)k * order;
        valid = mpq_sgn(row[k]) >= 0;
        for (int i = k + 1; valid && i < order; i++) {
            if (mpq_sgn(row[i]) == 0 ||
                !(valid = mpq_sgn(row[k]) > 0 && !(context && should_stop(context))))
                continue;
            mpq_div(factor, row[i], row[k]);
            for (int j = i; j < order; j++) {
                mpq_mul(term, factor, row[j]);
                mpq_sub(matrix[i * order + j], matrix[i * order + j], term);
            }
        }
    }
    mpq_clears(factor, term, NULL);
    return valid;
}

mpq_t *rationals_new(size_t count) {
    mpq_t *numbers = calloc(count + 1, sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++)
        mpq_init(numbers[i]);
    return numbers;
}

void rationals_free(mpq_t *numbers, size_t count) {
    for (size_t i = 0; numbers && i < count; i++)
        mpq_clear(numbers[i]);
    free(numbers);
}
