/* Polynomials in x with rational coefficients. */
#pragma once

#include "model/expression.h"

#include <gmp.h>
#include <jansson.h>

enum { MAX_POLYNOMIAL_DEGREE = 32 };

typedef struct {
    int degree; /* -1 for the zero polynomial */
    mpq_t coefficient[MAX_POLYNOMIAL_DEGREE + 1];
} Polynomial;

void polynomial_init(Polynomial *p);
void polynomial_clear(Polynomial *p);
/* p = (c0 + c1 x + c2 x^2) / denominator */
void polynomial_set(Polynomial *p, long c0, long c1, long c2, unsigned long denominator);
void polynomial_copy(Polynomial *p, const Polynomial *source);
/* p += factor * q */
void polynomial_add_scaled(Polynomial *p, mpq_srcptr factor, const Polynomial *q);
void polynomial_add(Polynomial *p, long factor, const Polynomial *q);
/* p *= q; false, with p unchanged, if the degree would be too high. */
bool polynomial_multiply(Polynomial *p, const Polynomial *q);
/* False if the formula is no polynomial of degree up to `max_degree`. */
bool polynomial_from_formula(Polynomial *p, const Expression *formula, int max_degree);
/* The degree + 1 Bernstein coefficients on [from, to], into initialised numbers. */
void polynomial_to_bernstein(const Polynomial *p, mpq_srcptr from, mpq_srcptr to, int degree,
                             mpq_t *out);

/* The reverse, for from < to. */
void polynomial_from_bernstein(Polynomial *p, mpq_t *coefficients, int degree, mpq_srcptr from,
                               mpq_srcptr to);

/* Reads a JSON string such as "-3/4" or "0.75". */
bool parse_rational(const json_t *value, mpq_t number);
/* Whether a square matrix is symmetric and PSD. It is overwritten. With a context, it is also false
 * if the job must stop. */
bool is_positive_semidefinite(Context *context, mpq_t *matrix, int order);
/* Arrays of zeros; NULL when out of memory. */
mpq_t *rationals_new(size_t count);
void rationals_free(mpq_t *numbers, size_t count);
