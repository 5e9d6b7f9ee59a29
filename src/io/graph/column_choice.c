#include "io/graph/column_choice.h"

#include "io/graph/listing.h"

#include <limits.h>

/* Points. One strong sign outweighs any weak ones. */
enum { WEAK = 2, STRONG = 6, TITLED = 12, FULL_OVERLAP = 4, CLEAR_LEAD = 2 };
/* In fewer rows, recurrence and counting happen by chance. */
enum { ROWS_TO_TRUST = 8 };

typedef struct {
    int column[2];
    int objections; /* from titles and kinds, which rule out the usual reading */
    int score;
} Candidate;

static bool names_value(const Column *column) {
    return column->role == TITLE_WEIGHT || column->role == TITLE_VALUE ||
           column->role == TITLE_MEASURE;
}

static bool is_mostly(const Column *column, int count) {
    return 2 * count > column->filled;
}

/* What speaks against `own` holding vertices beside `other`. */
static int objections_to(const Column *own, const Column *other, const Profile *profile) {
    const bool has_choice = profile->width > 2;
    const bool is_odd_quantity = (own->fractions + own->dates) * 4 > own->filled &&
                                 own->numbers + own->dates == own->filled &&
                                 other->fractions + other->dates == 0;
    const bool is_mark = own->marks == own->filled && (own->distinct < own->filled || own->signs) &&
                         !is_mostly(other, other->marks);
    return STRONG * (names_value(own) + (own->filled == 0 && other->filled > 0) +
                     (has_choice && (is_odd_quantity || is_mark))) +
           WEAK * (has_choice && own->role == TITLE_OTHER);
}

/* Signs that are too weak to overrule the usual reading in silence. */
static int doubts_about(const Column *own, const Column *other, const Profile *profile) {
    const bool is_trusted = profile->rows >= ROWS_TO_TRUST;
    return WEAK * ((own->negatives + own->signs > 0 && other->negatives + other->signs == 0) +
                   (is_mostly(own, own->fractions)) +
                   2 * (is_trusted && own->counts_rows && share_in_common(own, other) < 0.5) +
                   (is_trusted && own->mean_length > other->mean_length + 2 &&
                    is_numeric_column(own) && is_numeric_column(other)) +
                   (is_trusted && 3 * own->distinct < other->distinct));
}

static bool is_plain_text(const Column *column) {
    return column->filled > column->numbers + column->signs + column->dates + column->marks &&
           column->role == TITLE_UNKNOWN;
}

static Candidate score_pair(const Profile *profile, int first, int second) {
    const Column *a = &profile->columns[first], *b = &profile->columns[second];
    Candidate candidate = {{first, second},
                           objections_to(a, b, profile) + objections_to(b, a, profile)};
    const bool kinds_differ = is_mostly(a, a->numbers) != is_mostly(b, b->numbers);
    for (int i = 0; i < profile->width;
         i++) /* words that are left over, where a number was taken */
        candidate.objections += WEAK * (i != first && i != second &&
                                        is_plain_text(&profile->columns[i]) && kinds_differ);
    candidate.score = (int)lround(FULL_OVERLAP * share_in_common(a, b)) - WEAK * kinds_differ -
                      candidate.objections - doubts_about(a, b, profile) -
                      doubts_about(b, a, profile);
    if (profile->has_titles && are_paired_titles(a->title, b->title) && !names_value(a)) {
        const bool are_ids = a->role != TITLE_UNKNOWN || has_word(a->title, "id key node vertex");
        candidate.score = TITLED + STRONG * are_ids + WEAK * (a->role != TITLE_UNKNOWN);
        candidate.objections = 0;
    }
    return candidate;
}

static bool is_time(const Column *column) {
    return column->filled && column->times == column->filled;
}

/* One of two such as name_l and name_r, which describe the vertices and not the pair. */
static bool is_sided(const Profile *profile, const Column *own) {
    for (const Column *other = profile->columns; other < profile->columns + profile->width; other++)
        if (differ_in_side(own->title, other->title) || differ_in_side(other->title, own->title))
            return true;
    return false;
}

/* Words that may say of each pair whether it belongs together. */
static bool could_be_verdicts(const Column *own) {
    enum { FEW_KINDS = 3, FEW_TITLED_KINDS = 6 };
    if (own->role != TITLE_UNKNOWN || own->distinct < 2 || own->numbers + own->dates)
        return false;
    return own->signs == own->filled ||
           (own->distinct <= FEW_TITLED_KINDS &&
            has_word(own->title, "kind type label relation verdict decision")) ||
           (own->distinct <= FEW_KINDS && own->distinct < own->filled);
}

typedef enum { NO_CLAIM, BY_CELLS, AS_MEASURE, AS_VALUE, AS_WEIGHT, AS_DISTANCE } Claim;

/* How strongly a column that holds no vertices claims to be the value. */
static Claim claim_to_value(const Options *options, const Profile *profile, int index,
                            const int column[2]) {
    const Column *own = &profile->columns[index];
    if (index == column[0] || index == column[1] || own->role == TITLE_OTHER)
        return NO_CLAIM;
    if (own->role == TITLE_WEIGHT || own->role == TITLE_VALUE)
        return own->role == TITLE_WEIGHT ? AS_WEIGHT : AS_VALUE;
    /* A cell that is no number is then refused, and does not make all the others be ignored. */
    const bool has_numbers = is_mostly(own, own->numbers + own->signs);
    if (has_numbers && has_word(own->title, DISTANCE_TITLES))
        return options->distances == SAID_YES ? AS_DISTANCE : BY_CELLS;
    if (has_numbers && own->role == TITLE_MEASURE)
        return AS_MEASURE;
    if (is_sided(profile, own) ||
        (is_time(own) && options->weighted != SAID_YES && !has_threshold(options)))
        return NO_CLAIM;
    if (profile->are_attributes && own->distinct == 1 && !own->negatives && !has_threshold(options))
        return NO_CLAIM;
    if (!profile->are_attributes && index == column[1] + 1 && index + 1 == profile->width)
        return !own->dates && (own->numbers + own->signs || !profile->has_titles);
    const bool is_idle = is_time(own) || (own->counts_rows && index < column[0]) ||
                         (own->marks == own->filled && own->signs < own->filled);
    return !is_idle && own->filled && (is_numeric_column(own) || !profile->has_titles);
}

/* What --values takes for a column. */
static Span handle_of(const Profile *profile, int index, char text[NUMBER_NAME_SIZE]) {
    (void)snprintf(text, NUMBER_NAME_SIZE, "%d", index + 1);
    return profile->columns[index].title.length ? profile->columns[index].title : span_of(text);
}

static Status doubt_column(Reader *reader, const Profile *profile, int index, const char *cause) {
    const Span name = handle_of(profile, index, (char[NUMBER_NAME_SIZE]){0});
    return doubt(
        &reader->text,
        "the %s '%.*s' %s; give --values %.*s if it holds the values, or else --values none",
        profile->are_attributes ? "attribute" : "column", SPAN_FORMAT(name), cause,
        SPAN_FORMAT(name));
}

static Status name_values(Reader *reader, const Profile *profile, int column[3]) {
    const char *wanted = reader->options.values;
    int64_t number = 0;
    if (profile->are_attributes || !parse_integer(span_of(wanted), &number))
        for (int i = profile->width; i-- > 0;)
            if (i != column[0] && i != column[1] && span_is(profile->columns[i].title, wanted))
                number = i + 1;
    column[2] = (int)number - 1;
    if (number < 1 || number > profile->width || column[2] == column[0] || column[2] == column[1])
        return bad_line(&reader->text, "--values: there is no %s '%.60s' beside the vertices",
                        profile->are_attributes ? "attribute" : "column", wanted);
    return CCLP_OK;
}

/* Splink gives each score twice. A threshold between 0 and 1 is meant for the probability; the log
 * of its odds needs none. Returns -1 for any other two columns. */
static int choose_form_of_score(const Options *options, const Profile *profile, int a, int b) {
    const int probability = is_title(profile->columns[a].title, "matchprobability") ? a : b,
              weight = a + b - probability;
    if (!is_title(profile->columns[probability].title, "matchprobability") ||
        !is_title(profile->columns[weight].title, "matchweight"))
        return -1;
    return options->thresholds || (options->threshold > 0 && options->threshold < 1) ? probability
                                                                                     : weight;
}

/* The column with the strongest claim, and one with the same or -1. */
static Claim find_claims(const Options *options, const Profile *profile, const int column[2],
                         int *first, int *rival) {
    Claim best = NO_CLAIM;
    *first = *rival = -1;
    for (int i = 0; i < profile->width; i++) {
        const Claim claim = claim_to_value(options, profile, i, column);
        if (claim > best) {
            best = claim;
            *first = i;
            *rival = -1;
        } else if (claim && claim == best) {
            *rival = i;
        }
    }
    return best;
}

/* Whether one column only gives the signs of the other. */
static bool gives_signs_of(const Column *signs, const Column *values) {
    return signs->distinct <= 2 && signs->negatives && signs->negatives == values->negatives;
}

static Status settle_rivals(Reader *reader, const Profile *profile, int rival, int *chosen) {
    const Column *a = &profile->columns[*chosen], *b = &profile->columns[rival];
    const int form = choose_form_of_score(&reader->options, profile, *chosen, rival);
    if (form >= 0 || gives_signs_of(b, a) || gives_signs_of(a, b)) {
        *chosen = form >= 0 ? form : gives_signs_of(b, a) ? *chosen : rival;
        return CCLP_OK;
    }
    char texts[2][NUMBER_NAME_SIZE];
    const Span one = handle_of(profile, *chosen, texts[0]),
               other = handle_of(profile, rival, texts[1]);
    return doubt(&reader->text,
                 "several %s could hold the values; choose as in --values %.*s or --values %.*s, "
                 "or give --values none",
                 profile->are_attributes ? "attributes" : "columns", SPAN_FORMAT(one),
                 SPAN_FORMAT(other));
}

/* Nothing but its cells speaks for the column. */
static Status doubt_nameless_value(Reader *reader, const Profile *profile, const int column[3]) {
    const Column *value = &profile->columns[column[2]];
    const bool is_wanted = reader->options.weighted == SAID_YES || has_threshold(&reader->options),
               is_usual = !profile->are_attributes && column[2] == column[1] + 1;
    /* Networks carry all kinds of attributes, such as oneway, which is true or false. */
    const bool has_signs =
        value->negatives + value->signs &&
        (!profile->are_attributes || has_word(value->title, "match same duplicate") ||
         (value->distinct <= 3 && !value->truths));
    const bool is_telling = has_signs || value->role == TITLE_MEASURE ||
                            (is_wanted && (value->fractions || profile->are_attributes));
    if (!is_usual && !(is_numeric_column(value) && is_telling))
        return doubt_column(reader, profile, column[2], "may be meant or not");
    if (value->counts_rows && profile->rows >= ROWS_TO_TRUST)
        return doubt_column(reader, profile, column[2], "counts the rows");
    return CCLP_OK;
}

Status choose_values(Reader *reader, const Profile *profile, int column[3]) {
    const Options *options = &reader->options;
    column[2] = -1;
    if (options->values)
        return ignores_values(options) ? CCLP_OK : name_values(reader, profile, column);
    int rival = -1;
    const Claim best = find_claims(options, profile, column, &column[2], &rival);
    if (rival >= 0)
        return settle_rivals(reader, profile, rival, &column[2]);
    for (int i = 0; i < profile->width && !has_threshold(options); i++) {
        const Column *own = &profile->columns[i];
        if (i == column[0] || i == column[1] || i == column[2] || !could_be_verdicts(own) ||
            is_sided(profile, own))
            continue;
        if (own->signs == own->filled && best)
            return settle_rivals(reader, profile, i, &column[2]);
        if (!best && profile->has_titles)
            return doubt(&reader->text,
                         "'%.*s' may say which pairs belong together; write 1 and -1 there, or "
                         "give --values none if all do",
                         SPAN_FORMAT(own->title));
    }
    return best == BY_CELLS ? doubt_nameless_value(reader, profile, column) : CCLP_OK;
}

/* The option that would read a candidate, with the first column that could be its value. */
static const char *option_for(const Reader *reader, const Profile *profile,
                              const Candidate *candidate, char text[static 48]) {
    int value = -1;
    (void)find_claims(&reader->options, profile, candidate->column, &value, &(int){0});
    (void)snprintf(text, 48, value < 0 ? "--columns %d,%d" : "--columns %d,%d,%d",
                   candidate->column[0] + 1, candidate->column[1] + 1, value + 1);
    return text;
}

Status choose_columns(Reader *reader, const Profile *profile, int column[3]) {
    int left = 0;
    while (left + 2 < profile->width && !profile->columns[left].filled &&
           !profile->columns[left].title.length)
        left++;
    column[1] = (column[0] = left) + 1;
    if (profile->width < 2)
        return CCLP_OK;
    const Candidate usual = score_pair(profile, left, left + 1);
    Candidate best = usual, next = {.score = INT_MIN / 2};
    for (int second = 1; second < profile->width; second++)
        for (int first = 0; first < second; first++) {
            const Candidate own = score_pair(profile, first, second);
            if (first == left && second == left + 1)
                continue;
            next = own.score > best.score ? best : own.score > next.score ? own : next;
            if (own.score > best.score)
                best = own;
        }
    char options[2][48];
    /* Once the user or the file has named the format, only titles can overrule the usual reading.
     */
    const bool is_settled = !reader->is_detected && !profile->has_titles;
    if (best.score < TITLED && (usual.objections == 0 || is_settled)) {
        if (!is_settled && best.score >= usual.score + CLEAR_LEAD && profile->rows >= ROWS_TO_TRUST)
            TRY(doubt(&reader->text,
                      "columns %d and %d look more alike than the first two; name the vertices' "
                      "and any value's, as in %s or %s",
                      best.column[0] + 1, best.column[1] + 1,
                      option_for(reader, profile, &best, options[0]),
                      option_for(reader, profile, &usual, options[1])));
        best = usual;
    } else if (best.objections >= STRONG || best.score < next.score + CLEAR_LEAD) {
        return bad_line(
            &reader->text,
            "which columns are the two vertices? Say so, and then any value's, as in %s%s%s",
            option_for(reader, profile, &best, options[0]), profile->width > 2 ? " or " : "",
            profile->width > 2 ? option_for(reader, profile, &next, options[1]) : "");
    }
    column[0] = best.column[0];
    column[1] = best.column[1];
    return choose_values(reader, profile, column);
}
