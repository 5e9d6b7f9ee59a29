#include "io/graph/column_profile.h"

#include "base/hash.h"
#include "io/table/numbers.h"

/* What stands between two vertices, or opens a row, in the formats of other programs. */
#define MARKS "- -- -> --> <- <-> <--> => + pp pd e edge \xE2\x86\x92 \xE2\x80\x93"
/* In seconds since 1970, and in milliseconds. */
static const double EARLIEST_TIME = 1e8, LATEST_TIME = 1e13;

static int compare_hashes(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

void add_to_column(Column *column, Span text) {
    if (is_absent(text) || column->filled == PROFILE_ROWS)
        return;
    double number = 0;
    const bool is_number = parse_number(&(Decimals){0}, 1, text, &number),
               is_whole = is_number && number == floor(number);
    column->numbers += is_number;
    column->fractions += is_number && !is_whole;
    column->negatives += is_number ? number < 0 : sign_of_word(text) < 0;
    column->signs += span_is_among(text, SIGN_WORDS);
    column->truths += span_is_among(text, "true false yes no");
    column->dates += is_date(text);
    column->times += is_date(text) || (is_whole && number >= EARLIEST_TIME && number < LATEST_TIME);
    column->marks += span_is_among(text, MARKS);
    column->mean_length += (double)text.length;
    uint64_t hash = EMPTY_HASH;
    for (size_t at = 0; at < text.length; at++)
        hash = hash_byte(hash, (uint8_t)text.text[at]);
    column->values[column->filled++] = hash;
}

void finish_column(Column *column) {
    column->mean_length /= MAX(column->filled, 1);
    qsort(column->values, (size_t)column->filled, sizeof *column->values, compare_hashes);
    for (int i = 0; i < column->filled; i++)
        if (i == 0 || column->values[i] != column->values[i - 1])
            column->values[column->distinct++] = column->values[i];
}

static bool counts_rows(const Sample *body, int index) {
    int64_t first = 0, number = 0;
    bool counts = body->count > 1 && parse_integer(row_text(body->rows, index), &first) &&
                  (first == 0 || first == 1);
    for (int i = 0; counts && i < body->leading; i++)
        counts = parse_integer(row_text(&body->rows[i], index), &number) && number == first + i;
    return counts;
}

void describe_columns(const Sample *body, const Row *titles, int64_t width, Profile *profile) {
    profile->width = (int)MIN(width, MAX_CELLS);
    profile->rows = body->count;
    profile->has_titles = titles;
    for (int index = 0; index < profile->width; index++) {
        Column *column = &profile->columns[index];
        *column = (Column){.title = titles ? row_text(titles, index) : span_of(""),
                           .counts_rows = counts_rows(body, index)};
        column->role = titles ? role_of_title(column->title) : TITLE_UNKNOWN;
        for (const Row *row = body->rows; row < body->rows + body->count; row++)
            if (!titles || !spans_equal(row->line, titles->line))
                add_to_column(column, row_text(row, index));
        finish_column(column);
    }
}

double share_in_common(const Column *a, const Column *b) {
    int common = 0;
    for (int i = 0, j = 0; i < a->distinct && j < b->distinct;) {
        const int order = compare_hashes(&a->values[i], &b->values[j]);
        common += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return (double)common / MAX(a->distinct + b->distinct - common, 1);
}
