#include "io/graph/table_top.h"

#include "io/table/column_titles.h"
#include "io/table/numbers.h"

bool has_column_titles(const Row *row) {
    return find_paired_titles(row, (int[2]){0});
}

/* Whether a column has numbers, and nothing else, in the rows from `first` on. A copy of the row
 * above them does not count, as it is the header of a second file joined to the first. */
static bool is_numeric_below(const Sample *sample, int first, int column) {
    bool any = false;
    for (int i = first; i < sample->leading; i++) {
        const Span text = row_text(&sample->rows[i], column);
        if (is_absent(text) ||
            (first && spans_equal(sample->rows[i].line, sample->rows[first - 1].line)))
            continue;
        if (!is_numeric(text) && !span_is_among(text, "+ -"))
            return false;
        any = true;
    }
    return any;
}

static int leftmost_column(const Sample *sample, int first) {
    for (int column = 0; column < MAX_CELLS - 2; column++)
        for (int i = first; i < sample->leading; i++)
            if (row_text(&sample->rows[i], column).length)
                return column;
    return 0;
}

static bool has_numbered_body(const Sample *sample, int first) {
    const int left = leftmost_column(sample, first);
    return is_numeric_below(sample, first, left) && is_numeric_below(sample, first, left + 1);
}

static bool has_number(const Row *row) {
    for (int column = 0; column < MIN(row->extent, MAX_CELLS); column++)
        if (is_numeric(row_text(row, column)))
            return true;
    return false;
}

/* "node1 node2" is an edge if node3 follows. */
static bool is_one_of_a_series(const Sample *sample, int top, int column) {
    const Span title = row_text(&sample->rows[top], column);
    for (int i = top + 1; i < sample->leading; i++)
        for (int end = 0; end < 2 && !spans_equal(sample->rows[i].line, sample->rows[top].line);
             end++) {
            const Span name = row_text(&sample->rows[i], column + end);
            if (name.length >= title.length && memcmp(name.text, title.text, title.length - 1) == 0)
                return true;
        }
    return false;
}

bool is_header(const Sample *sample, int top) {
    const Row *row = &sample->rows[top];
    /* pandas numbers the columns that have no titles, and leaves the index without one. */
    if (!row_text(row, 0).length && span_is(row_text(row, 1), "0") &&
        span_is(row_text(row, 2), "1") &&
        span_is(row_text(row + (top + 1 < sample->leading), 0), "0"))
        return true;
    if (row->filled < 2 || has_number(row))
        return false;
    for (int column = row->filled > 2 ? 0 : 2; column < MIN(row->extent, MAX_CELLS); column++)
        if (!is_absent(row_text(row, column)) &&
            !span_is_among(row_text(row, column), SIGN_WORDS) &&
            is_numeric_below(sample, top + 1, column))
            return true;
    if (has_numbered_body(sample, top + 1) ||
        (row_text(row, 1).length > 1 && is_title(row_text(row, 1), VALUE_TITLES) &&
         is_numeric_below(sample, top + 1, 1)))
        return true;
    int column[2];
    if (!find_paired_titles(row, column))
        return false;
    const Span first = row_text(row, column[0]), second = row_text(row, column[1]);
    return !(differ_in_side(first, second) || differ_in_side(second, first)) ||
           (top + 1 < sample->leading && !is_one_of_a_series(sample, top, column[0]));
}

/* Rows are a title only if they cannot be edges, or stand above a header and numbered vertices. */
int count_title_rows(const Sample *sample) {
    bool could_be_edge = false;
    for (int top = 1; top < MIN(sample->leading, MAX_TITLE_ROWS + 1); top++) {
        const Row *above = &sample->rows[top - 1], *row = &sample->rows[top];
        if (is_numeric(row_text(above, 0)) ||
            (has_column_titles(above) && above->filled <= row->count))
            break;
        could_be_edge |=
            above->filled > 1 && above->filled + 1 >= row->filled && above->extent <= row->count;
        if (is_header(sample, top) &&
            (!could_be_edge || (has_column_titles(row) && (above->filled < row->filled ||
                                                           has_numbered_body(sample, top + 1)))))
            return top;
        if (!could_be_edge && has_numbered_body(sample, top))
            return top;
    }
    return 0;
}

/* NumPy and SNAP put the titles in the last comment above the rows. `text` moves past it. */
bool find_commented_titles(Text *text, Dialect dialect, int64_t width, Row *titles) {
    Text ahead = *text, comment = {0}, after = *text;
    for (Span line; next_line(&ahead, &line) && strchr(dialect.comments, line.text[0]);
         after = ahead)
        comment.rest = span_after(line, 1);
    dialect.comments = "";
    Text again = comment;
    bool fits = next_row(&comment, &dialect, titles) && titles->count == width;
    dialect.separator = ' ';
    fits = fits || (next_row(&again, &dialect, titles) && titles->count == width);
    int column[2];
    if (!fits || has_number(titles) || !find_paired_titles(titles, column) ||
        column[1] != column[0] + 1)
        return false;
    for (int i = 0; i < column[0]; i++) /* as against prose, such as "# format: u v" */
        if (role_of_title(row_text(titles, i)) < TITLE_WEIGHT)
            return false;
    *text = after;
    return true;
}
