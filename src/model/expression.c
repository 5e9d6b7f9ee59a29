#include "model/expression.h"

#include <math.h>
#include <string.h>

typedef struct {
    const Text *text;
    Span rest;
    const Parameter *parameters;
    int parameter_count, depth;
    Expression *out;
} Parser;

enum { SUM, PRODUCT, SIGN, MAX_DEPTH = 64 };

bool parse_decimal(Span span, int64_t *numerator, int64_t *denominator) {
    const bool negative = span.length && span.text[0] == '-';
    int digits = 0;
    bool after_point = false;
    *numerator = 0;
    *denominator = 1;
    for (size_t i = negative; i < span.length; i++) {
        const char c = span.text[i];
        if (c == '.' && !after_point) {
            after_point = true;
            continue;
        }
        if (c < '0' || c > '9' || ++digits > 18)
            return false;
        *numerator = *numerator * 10 + (negative ? '0' - c : c - '0');
        *denominator *= after_point ? 10 : 1;
    }
    return digits > 0;
}

static Status emit(Parser *parser, Operation operation, int64_t numerator, int64_t denominator) {
    if (parser->out->count == MAX_STEPS)
        return bad_line(parser->text, "the formula is too long");
    parser->out->steps[parser->out->count++] = (Step){operation, numerator, denominator};
    parser->out->uses_x |= operation == OP_X;
    return CCLP_OK;
}

static bool accept(Parser *parser, char symbol) {
    parser->rest = span_trim(parser->rest);
    if (!parser->rest.length || parser->rest.text[0] != symbol)
        return false;
    parser->rest = (Span){parser->rest.text + 1, parser->rest.length - 1};
    return true;
}

static Status parse_word(Parser *parser) {
    Span word = {parser->rest.text, 0};
    while (word.length < parser->rest.length && !strchr("+-*/^() \t", word.text[word.length]))
        word.length++;
    parser->rest = (Span){word.text + word.length, parser->rest.length - word.length};
    if (span_is(word, "x"))
        return emit(parser, OP_X, 0, 1);
    if (span_is(word, "y")) {
        TRY(emit(parser, OP_NUMBER, 1, 1));
        TRY(emit(parser, OP_X, 0, 1));
        return emit(parser, OP_SUBTRACT, 0, 1);
    }
    for (int i = 0; i < parser->parameter_count; i++)
        if (spans_equal(parser->parameters[i].name, word)) {
            word = parser->parameters[i].value;
            break;
        }
    int64_t numerator = 0, denominator = 1;
    if (!parse_decimal(word, &numerator, &denominator))
        return bad_line(parser->text, "expected a decimal, x, y or a parameter, not '%.*s'",
                        SPAN_FORMAT(word));
    return emit(parser, OP_NUMBER, numerator, denominator);
}

static Status parse_level(Parser *parser, int level);

static Status parse_signed_power(Parser *parser) {
    if (accept(parser, '-')) {
        TRY(emit(parser, OP_NUMBER, 0, 1));
        TRY(parse_level(parser, SIGN));
        return emit(parser, OP_SUBTRACT, 0, 1);
    }
    if (accept(parser, '(')) {
        TRY(parse_level(parser, SUM));
        if (!accept(parser, ')'))
            return bad_line(parser->text, "a bracket is not closed");
    } else {
        TRY(parse_word(parser));
    }
    if (!accept(parser, '^'))
        return CCLP_OK;
    TRY(parse_level(parser, SIGN));
    return emit(parser, OP_POWER, 0, 1);
}

static Status parse_level(Parser *parser, int level) {
    if (++parser->depth > MAX_DEPTH)
        return bad_line(parser->text, "the formula is nested too deeply");
    TRY(level == SIGN ? parse_signed_power(parser) : parse_level(parser, level + 1));
    while (level != SIGN) {
        const bool direct = accept(parser, level == SUM ? '+' : '*');
        if (!direct && !accept(parser, level == SUM ? '-' : '/'))
            break;
        TRY(parse_level(parser, level + 1));
        TRY(emit(parser, (level == SUM ? OP_ADD : OP_MULTIPLY) + !direct, 0, 1));
    }
    parser->depth--;
    return CCLP_OK;
}

Status expression_parse(const Text *text, Span source, const Parameter *parameters, int count,
                        Expression *expression) {
    expression->count = 0;
    expression->uses_x = false;
    Parser parser = {text, source, parameters, count, 0, expression};
    TRY(parse_level(&parser, SUM));
    if (parser.rest.length)
        return bad_line(text, "expected an operator before '%.*s'", SPAN_FORMAT(parser.rest));
    return CCLP_OK;
}

static double apply(Operation operation, double left, double right) {
    switch (operation) {
    case OP_ADD:
        return left + right;
    case OP_SUBTRACT:
        return left - right;
    case OP_MULTIPLY:
        return left * right;
    case OP_DIVIDE:
        return left / right;
    default:
        return right == 2 ? left * left : pow(left, right);
    }
}

double expression_value(const Expression *expression, double x) {
    double stack[MAX_STEPS + 1];
    int top = 0;
    stack[0] = 0;
    for (const Step *step = expression->steps; step < expression->steps + expression->count;
         step++) {
        if (step->operation == OP_NUMBER) {
            stack[++top] = (double)step->numerator / (double)step->denominator;
        } else if (step->operation == OP_X) {
            stack[++top] = x;
        } else if (top > 1) {
            top--;
            stack[top] = apply(step->operation, stack[top], stack[top + 1]);
        }
    }
    return stack[top];
}

static bool raise_exactly(mpq_t base, mpq_srcptr power) {
    enum { MAX_POWER = 64, MAX_BITS = 4096 };
    if (mpz_cmp_ui(mpq_denref(power), 1) != 0 || mpz_cmpabs_ui(mpq_numref(power), MAX_POWER) > 0 ||
        mpz_sizeinbase(mpq_numref(base), 2) + mpz_sizeinbase(mpq_denref(base), 2) > MAX_BITS ||
        (mpq_sgn(power) < 0 && mpq_sgn(base) == 0))
        return false;
    mpz_pow_ui(mpq_numref(base), mpq_numref(base), mpz_get_ui(mpq_numref(power)));
    mpz_pow_ui(mpq_denref(base), mpq_denref(base), mpz_get_ui(mpq_numref(power)));
    if (mpq_sgn(power) < 0)
        mpq_inv(base, base);
    return true;
}

static bool apply_exactly(Operation operation, mpq_t left, mpq_srcptr right) {
    if (operation == OP_POWER)
        return raise_exactly(left, right);
    if (operation == OP_DIVIDE && mpq_sgn(right) == 0)
        return false;
    (operation == OP_ADD        ? mpq_add
     : operation == OP_SUBTRACT ? mpq_sub
     : operation == OP_MULTIPLY ? mpq_mul
                                : mpq_div)(left, left, right);
    return true;
}

bool exact_constant(const Expression *expression, mpq_t value) {
    mpq_t stack[MAX_STEPS];
    int height = 0;
    bool is_exact = !expression->uses_x;
    for (const Step *step = expression->steps;
         is_exact && step < expression->steps + expression->count; step++) {
        if (step->operation == OP_NUMBER) {
            mpq_init(stack[height]);
            mpq_set_si(stack[height], step->numerator, (unsigned long)step->denominator);
            mpq_canonicalize(stack[height++]);
        } else if ((is_exact = height >= 2 && apply_exactly(step->operation, stack[height - 2],
                                                            stack[height - 1]))) {
            mpq_clear(stack[--height]);
        }
    }
    if (is_exact && height == 1)
        mpq_set(value, stack[0]);
    while (height)
        mpq_clear(stack[--height]);
    return is_exact;
}
