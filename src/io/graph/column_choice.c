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

static bool is_label(Span title) {
    return has_word(title, "kind type label relation note");
}

/* How strongly a column that holds no vertices claims to be the value; 0 if not at all. */
static int claim_to_value(const Profile *profile, int index, const int column[2]) {
    const Column *own = &profile->columns[index];
    const bool is_third = index == column[1] + 1 && index + 1 == profile->width;
    if (index == column[0] || index == column[1] || own->role == TITLE_OTHER)
        return 0;
    if (own->role == TITLE_WEIGHT || own->role == TITLE_VALUE)
        return own->role == TITLE_WEIGHT ? 4 : 3;
    /* A cell that is no number is then refused, and does not make all the others be ignored. */
    if (own->role == TITLE_MEASURE && is_mostly(own, own->numbers + own->signs))
        return 2;
    if (is_third)
        return is_numeric_column(own) ||
               (!is_time(own) && !(!own->numbers && !own->signs && is_label(own->title)));
    const bool is_idle = is_time(own) || (own->counts_rows && index < column[0]) ||
                         (own->marks == own->filled && own->signs < own->filled);
    return !is_idle && own->filled && (is_numeric_column(own) || !profile->has_titles);
}

static Status name_values(Reader *reader, const Profile *profile, int column[3]) {
    const char *wanted = reader->options.values;
    int64_t number = 0;
    if (!parse_integer(span_of(wanted), &number))
        for (int i = profile->width; i-- > 0;)
            number = span_is(profile->columns[i].title, wanted) ? i + 1 : number;
    column[2] = (int)number - 1;
    if (number < 1 || number > profile->width || column[2] == column[0] || column[2] == column[1])
        return bad_line(&reader->text, "--values: there is no column '%.60s' beside the vertices'",
                        wanted);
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

Status choose_values(Reader *reader, const Profile *profile, int column[3]) {
    column[2] = -1;
    if (ignores_values(&reader->options))
        return CCLP_OK;
    if (reader->options.values)
        return name_values(reader, profile, column);
    int best = 0, rival = -1;
    for (int i = 0; i < profile->width; i++) {
        const int claim = claim_to_value(profile, i, column);
        rival = claim > best ? -1 : claim && claim == best ? i : rival;
        column[2] = claim > best ? i : column[2];
        best = MAX(best, claim);
    }
    const int u = column[0] + 1, v = column[1] + 1;
    const int form =
        rival >= 0 ? choose_form_of_score(&reader->options, profile, column[2], rival) : -1;
    column[2] = form >= 0 ? form : column[2];
    if (rival >= 0 && form < 0)
        return bad_line(&reader->text,
                        "several columns could hold the values; choose as in --columns %d,%d,%d or "
                        "--columns %d,%d,%d, or none as in --columns %d,%d",
                        u, v, column[2] + 1, u, v, rival + 1, u, v);
    /* Away from its usual place, a nameless whole number could be anything. */
    const Column *value = &profile->columns[MAX(column[2], 0)];
    if (best == 1 && column[2] != column[1] + 1 &&
        !(is_numeric_column(value) && value->fractions + value->negatives + value->signs))
        return bad_line(&reader->text,
                        "column %d may hold the values or not; say which with --columns %d,%d,%d "
                        "or --columns %d,%d",
                        column[2] + 1, u, v, column[2] + 1, u, v);
    if (best == 1 && value->counts_rows && profile->rows >= ROWS_TO_TRUST)
        warn(reader,
             "column %d is read as the values, but counts the rows; if it is an index, give "
             "--columns %d,%d",
             column[2] + 1, u, v);
    return CCLP_OK;
}

/* The option that would read a candidate, with the first column that could be its value. */
static const char *option_for(const Profile *profile, const Candidate *candidate,
                              char text[static 48]) {
    int value = -1, best = 0;
    for (int i = 0; i < profile->width; i++) {
        const int claim = claim_to_value(profile, i, candidate->column);
        value = claim > best ? i : value;
        best = MAX(best, claim);
    }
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
            best = own.score > best.score ? own : best;
        }
    char options[2][48];
    /* Once the user or the file has named the format, only titles can overrule the usual reading.
     */
    const bool is_settled = !reader->is_detected && !profile->has_titles;
    if (best.score < TITLED && (usual.objections == 0 || is_settled)) {
        if (!is_settled && best.score >= usual.score + CLEAR_LEAD && profile->rows >= ROWS_TO_TRUST)
            warn(reader,
                 "columns %d and %d are read as the vertices, but %d and %d look more alike; if "
                 "they are the vertices, give %s",
                 left + 1, left + 2, best.column[0] + 1, best.column[1] + 1,
                 option_for(profile, &best, options[0]));
        best = usual;
    } else if (best.objections >= STRONG || best.score < next.score + CLEAR_LEAD) {
        return bad_line(
            &reader->text,
            "which columns are the two vertices? Say so, and then any value's, as in %s%s%s",
            option_for(profile, &best, options[0]), profile->width > 2 ? " or " : "",
            profile->width > 2 ? option_for(profile, &next, options[1]) : "");
    }
    column[0] = best.column[0];
    column[1] = best.column[1];
    return choose_values(reader, profile, column);
}
