/* Arithmetic in x, kept in postfix form with exact constants so that a proof can use it too. */
#pragma once

#include "base/decimal.h"
#include "base/text.h"

typedef enum { OP_NUMBER, OP_X, OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_DIVIDE, OP_POWER } Operation;

typedef struct {
    Operation operation;
    int64_t numerator, denominator;
} Step;

enum { MAX_STEPS = 128 };

typedef struct {
    Step steps[MAX_STEPS];
    int count;
    bool uses_x;
} Expression;

typedef struct {
    Span name, value;
} Parameter;

/* A decimal of up to 18 digits, as an exact fraction. */
bool parse_decimal(Span span, int64_t *numerator, int64_t *denominator);
/* Accepts decimals, x, y (which is 1 - x), parameters, + - * / ^ and brackets. */
Status expression_parse(const Text *text, Span source, const Parameter *parameters, int count,
                        Expression *expression);
double expression_value(const Expression *expression, double x);

/* Sets `value` exactly. False if the formula uses x, divides by 0, or has a power that is not a
 * small whole number. */
bool exact_constant(const Expression *expression, mpq_t value);
