#include "model/rule.h"

#include <math.h>
#include <string.h>

enum { MAX_PIECES = 256, RANGE_SAMPLES = 1024 };
static const double CHANCE_TOLERANCE = 1e-12;
const char *const CURVE_NAMES[CURVES] = {"plus-in", "plus-out", "minus"};

typedef struct {
    Text *text;
    Rule *rule;
    Parameter parameters[MAX_PARAMETERS];
    int parameter_count;
    int64_t last_line[CURVES];
    bool names_draw;
} RuleParser;

static Status parse_parameter(RuleParser *parser, Span line) {
    Parameter parameter;
    int64_t numerator = 0, denominator = 0;
    if (!next_word(&line, &parameter.name) || !next_word(&line, &parameter.value) || line.length ||
        !parse_decimal(parameter.value, &numerator, &denominator))
        return bad_line(parser->text, "expected 'param NAME DECIMAL'");
    const char initial = parameter.name.length ? (char)(parameter.name.text[0] | 0x20) : '?';
    if (initial < 'a' || initial > 'z' || span_is(parameter.name, "x") ||
        span_is(parameter.name, "y"))
        return bad_line(parser->text, "a parameter's name starts with a letter and is not x or y");
    if (parser->parameter_count == MAX_PARAMETERS)
        return bad_line(parser->text, "more than %d parameters", MAX_PARAMETERS);
    for (int i = 0; i < parser->parameter_count; i++)
        if (spans_equal(parser->parameters[i].name, parameter.name))
            return bad_line(parser->text, "'%.*s' is defined twice", SPAN_FORMAT(parameter.name));
    parser->parameters[parser->parameter_count++] = parameter;
    return CCLP_OK;
}

static Status parse_draw(RuleParser *parser, Span line) {
    const Span choice = span_trim(line);
    if (!span_is(choice, "shared") && !span_is(choice, "independent"))
        return bad_line(parser->text, "expected 'draw shared' or 'draw independent'");
    if (parser->names_draw)
        return bad_line(parser->text, "a second 'draw' line");
    parser->names_draw = true;
    parser->rule->shares_draw = span_is(choice, "shared");
    return CCLP_OK;
}

static Status parse_formula(const RuleParser *parser, const char *from, const char *to,
                            Expression *expression) {
    return expression_parse(parser->text, (Span){from, (size_t)(to - from)}, parser->parameters,
                            parser->parameter_count, expression);
}

/* Parses "[LOW, HIGH) FORMULA", with either kind of bracket at either end. */
static Status parse_piece(const RuleParser *parser, Span line, Piece *piece) {
    const char *end = line.text + line.length, *comma = memchr(line.text, ',', line.length);
    const char *close = comma ? comma : end;
    for (int depth = 0; close < end && *close != ']' && (*close != ')' || depth > 0); close++)
        depth += (*close == '(') - (*close == ')');
    if (close == end || (line.text[0] != '[' && line.text[0] != '('))
        return bad_line(parser->text, "expected an interval of x such as (0.4, 1], then a formula");
    TRY(parse_formula(parser, line.text + 1, comma, &piece->low));
    TRY(parse_formula(parser, comma + 1, close, &piece->high));
    TRY(parse_formula(parser, close + 1, end, &piece->chance));
    piece->includes_from = line.text[0] == '[';
    piece->includes_to = *close == ']';
    piece->from = expression_value(&piece->low, 0);
    piece->to = expression_value(&piece->high, 0);
    if (piece->low.uses_x || piece->high.uses_x ||
        !(piece->from >= 0 && piece->from <= piece->to && piece->to <= 1))
        return bad_line(parser->text, "an interval's ends are ascending constants from 0 to 1");
    return CCLP_OK;
}

/* Whether a lies below b by less than doubles can show. */
static bool is_thinly_below(const Expression *a, const Expression *b) {
    mpq_t first, second;
    mpq_inits(first, second, NULL);
    const bool is_below =
        exact_constant(a, first) && exact_constant(b, second) && mpq_cmp(first, second) < 0;
    mpq_clears(first, second, NULL);
    return is_below;
}

static Status check_piece(const Text *text, const Curve *curve, const Piece *piece) {
    const Piece *last = curve->size ? &curve->data[curve->size - 1] : NULL;
    const double reached = last ? last->to : 0;
    const int covers = piece->includes_from + (last && last->includes_to);
    if (piece->from > reached || (piece->from == reached && covers == 0))
        return bad_line(text, "a gap between pieces, at x = %g", reached);
    if (piece->from < reached || covers == 2 ||
        (last &&
         (is_thinly_below(&piece->low, &last->high) || is_thinly_below(&piece->high, &last->high))))
        return bad_line(text, "the piece overlaps the one before it, at x = %g", piece->from);
    for (int i = 0; i <= RANGE_SAMPLES; i++) {
        const double x = piece->from + (piece->to - piece->from) * i / RANGE_SAMPLES;
        const double chance = expression_value(&piece->chance, MIN(x, 1));
        if (!(chance >= -CHANCE_TOLERANCE && chance <= 1 + CHANCE_TOLERANCE))
            return bad_line(text, "the probability is %g at x = %g, outside [0, 1]", chance, x);
    }
    return CCLP_OK;
}

static Status add_piece(RuleParser *parser, Span keyword, Span line) {
    int kind = 0;
    while (kind < CURVES && !span_is(keyword, CURVE_NAMES[kind]))
        kind++;
    if (kind == CURVES)
        return bad_line(parser->text,
                        "expected plus-in, plus-out, minus, param or draw, not '%.*s'",
                        SPAN_FORMAT(keyword));
    Curve *curve = &parser->rule->curves[kind];
    if (curve->size == MAX_PIECES)
        return bad_line(parser->text, "more than %d pieces", MAX_PIECES);
    Piece piece;
    TRY(parse_piece(parser, span_trim(line), &piece));
    parser->last_line[kind] = parser->text->line;
    if (piece.from == piece.to && piece.includes_from != piece.includes_to &&
        !is_thinly_below(&piece.low, &piece.high))
        return CCLP_OK; /* empty, as when a sweep makes two thresholds meet */
    TRY(check_piece(parser->text, curve, &piece));
    return check_memory(parser->text->context, VECTOR_PUSH(*curve, piece));
}

static Status check_curve_end(RuleParser *parser, CurveKind kind) {
    const Curve *curve = &parser->rule->curves[kind];
    if (!curve->size)
        return bad_line(parser->text, "the file ends with no %s piece", CURVE_NAMES[kind]);
    Text at = *parser->text;
    at.line = parser->last_line[kind];
    const Piece *last = &curve->data[curve->size - 1];
    if (last->to < 1 || !last->includes_to)
        return bad_line(&at, "a gap after the last %s piece: it must include x = 1",
                        CURVE_NAMES[kind]);
    if (kind != CURVE_PLUS_IN && piece_chance(last, 1) > CHANCE_TOLERANCE)
        return bad_line(&at, "%s must be 0 at x = 1: a pair in no common set never joins",
                        CURVE_NAMES[kind]);
    return CCLP_OK;
}

static Status parse_lines(RuleParser *parser) {
    TRY(expect_header(parser->text, "cclp-rule"));
    for (Span line, keyword; next_line(parser->text, &line);) {
        const char *comment = memchr(line.text, '#', line.length);
        if (comment)
            line = span_trim((Span){line.text, (size_t)(comment - line.text)});
        if (next_word(&line, &keyword))
            TRY(span_is(keyword, "param")  ? parse_parameter(parser, line)
                : span_is(keyword, "draw") ? parse_draw(parser, line)
                                           : add_piece(parser, keyword, line));
    }
    for (int kind = 0; kind < CURVES; kind++)
        TRY(check_curve_end(parser, (CurveKind)kind));
    return CCLP_OK;
}

/* The text with other values for some parameters. A certificate holds the text, so they must be in
 * it. */
static char *with_overrides(Text text, const Parameter *overrides, int count) {
    const Span whole = text.rest;
    size_t room = whole.length + 1;
    for (int i = 0; i < count; i++)
        room += overrides[i].value.length;
    char *source = calloc(room, 1), *end = source;
    const char *copied = whole.text;
    bool is_used[MAX_PARAMETERS] = {false}; /* a parameter that is defined twice is refused later */
    for (Span line, word, name; source && next_line(&text, &line);) {
        if (!next_word(&line, &word) || !span_is(word, "param") || !next_word(&line, &name) ||
            !next_word(&line, &word))
            continue;
        int i = MIN(count, MAX_PARAMETERS) - 1;
        while (i >= 0 && !spans_equal(overrides[i].name, name))
            i--;
        if (i < 0 || is_used[i])
            continue;
        is_used[i] = true;
        end = mempcpy(mempcpy(end, copied, (size_t)(word.text - copied)), overrides[i].value.text,
                      overrides[i].value.length);
        const char *comment = memchr(word.text, '#', word.length);
        copied = comment ? comment : word.text + word.length;
    }
    if (source)
        memcpy(end, copied, (size_t)(whole.text + whole.length - copied));
    return source;
}

Status rule_parse(Text *text, const Parameter *overrides, int count, Rule **rule) {
    RuleParser parser = {.text = text, .rule = calloc(1, sizeof(Rule))};
    const bool allocated = parser.rule && (parser.rule->name = strdup(text->name)) &&
                           (parser.rule->source = with_overrides(*text, overrides, count));
    if (allocated && count)
        text->rest = span_of(parser.rule->source);
    const Status status = allocated ? parse_lines(&parser) : out_of_memory(text->context);
    if (status != CCLP_OK)
        rule_free(parser.rule);
    *rule = status == CCLP_OK ? parser.rule : NULL;
    return status;
}

void rule_free(Rule *rule) {
    if (!rule)
        return;
    for (int kind = 0; kind < CURVES; kind++)
        VECTOR_FREE(rule->curves[kind]);
    free(rule->name);
    free(rule->source);
    free(rule);
}

const Piece *find_piece(const Curve *curve, double x) {
    const Piece *piece = curve->data, *last = piece + curve->size - 1;
    while (piece < last && (x > piece->to || (x == piece->to && !piece->includes_to)))
        piece++;
    return piece;
}

double piece_chance(const Piece *piece, double x) {
    const double chance = expression_value(&piece->chance, x);
    return chance > 0 ? MIN(chance, 1) : 0;
}

double snap_distance(double x) {
    return x > 0 ? MIN(round(x * 1e9) / 1e9, 1) : 0;
}

bool rule_has_parameter(const Rule *rule, Span name) {
    Text text = {.rest = span_of(rule->source)};
    for (Span line, word; next_line(&text, &line);)
        if (next_word(&line, &word) && span_is(word, "param") && next_word(&line, &word) &&
            spans_equal(word, name))
            return true;
    return false;
}
