#include "io/table/rows.h"

#include "io/table/numbers.h"

#include <string.h>

/* Counts the keys of a dictionary that are `wanted` or among `titles`, and yields the last one's
 * value. */
static int find_attributes(Span rest, const char *wanted, const char *titles, Span *value,
                           Span *other) {
    int count = 0;
    for (const char *colon; (colon = memchr(rest.text, ':', rest.length));) {
        const Span before = {rest.text, (size_t)(colon - rest.text)};
        rest = span_after(rest, before.length + 1);
        const char *open = before.length > 2 && strchr("'\"", colon[-1])
                               ? memrchr(before.text, colon[-1], before.length - 1)
                               : NULL;
        if (!open)
            continue;
        const char *start = rest.text, *end = start;
        for (; !strchr(",})", *end); end++)
            start = *end == '(' ? end + 1 : start; /* np.float64(0.5) */
        const Span key = {open + 1, (size_t)(colon - open - 2)},
                   text = span_trim((Span){start, (size_t)(end - start)});
        const bool is_wanted = wanted ? span_is(key, wanted) : is_title(key, titles);
        if (is_wanted)
            *value = text;
        *other =
            !is_wanted && !other->length && (is_numeric(text) || span_is_among(text, SIGN_WORDS))
                ? key
                : *other;
        count += is_wanted;
    }
    return count;
}

/* NetworkX ends a row with a dictionary. Cuts it off, and returns its weight, which is 1 if absent.
 * One with two weights is returned whole, and so is no number. */
static Span cut_attributes(Span *line, const char *wanted, Row *row) {
    row->has_value_key = false;
    row->other_key = (Span){0};
    const char *open = line->length && line->text[line->length - 1] == '}'
                           ? memchr(line->text, '{', line->length)
                           : NULL;
    if (!open || open == line->text || !strchr("}'\"", open[1]) || !strchr(" \t,;", open[-1]))
        return span_of("");
    const Span attributes = span_after(*line, (size_t)(open - line->text));
    line->length -= attributes.length;
    Span value = span_of("1");
    int count = find_attributes(attributes, wanted, WEIGHT_TITLES, &value, &row->other_key);
    if (count == 0)
        count = find_attributes(attributes, wanted, VALUE_TITLES, &value, &row->other_key);
    row->has_value_key = count;
    return count > 1 ? attributes : value;
}

static void add_cell(Row *row, Span cell) {
    if (row->count < MAX_CELLS)
        row->cell[row->count] = cell;
    row->count++;
    if (!cell_text(cell).length)
        return;
    row->extent = row->count;
    row->filled++;
}

static void split_row(Span line, const Dialect *dialect, Row *row) {
    const char separator = dialect->separator;
    row->line = line;
    row->count = row->extent = row->filled = 0;
    const bool ends_open =
        separator != ' ' && line.length && line.text[line.length - 1] == separator;
    const Span weight = cut_attributes(
        &line, dialect->value_key && !is_digit(*dialect->value_key) ? dialect->value_key : NULL,
        row);
    for (Span cell; next_cell(&line, separator, &cell);)
        add_cell(row, cell);
    /* A dictionary must not pass for the second name, or any separator would fit. */
    if ((weight.length && row->count > 1) || ends_open)
        add_cell(row, weight);
}

/* Such as "|---|---|". */
static bool is_table_rule(Span line) {
    for (size_t at = 0; at < line.length; at++)
        if (!strchr("-=+:| ", line.text[at]))
            return false;
    return memmem(line.text, line.length, "---", 3) || memmem(line.text, line.length, "===", 3);
}

static bool is_filler(Span line) {
    while (line.length && strchr(" \t,;", line.text[0]))
        line = span_after(line, 1);
    return !line.length || is_table_rule(line);
}

bool next_row(Text *text, Dialect *dialect, Row *row) {
    for (Span line; next_raw_line(text, &line);) {
        if (is_filler(line))
            continue;
        const Span trimmed = span_trim(line);
        if (strchr(dialect->comments, trimmed.text[0]) &&
            !(dialect->has_marked_rows && is_marked_name(trimmed))) {
            if (is_marked_name(trimmed))
                dialect->last_suspect_line = text->line;
            continue;
        }
        finish_record(text, dialect->separator, &line);
        split_row(line, dialect, row);
        if (row->filled)
            return true;
    }
    return false;
}

Span row_text(const Row *row, int64_t column) {
    return column >= 0 && column < MIN(row->count, MAX_CELLS)
               ? span_trim(cell_text(row->cell[column]))
               : span_of("");
}

bool is_title(Span text, const char *titles) {
    char letters[32];
    size_t length = 0;
    for (size_t at = 0; at < text.length && length < sizeof letters; at++)
        if (!strchr(" _-.:#", text.text[at]))
            letters[length++] = text.text[at];
    return span_is_among((Span){letters, length}, titles);
}

int find_title(const Row *header, const char *titles) {
    for (int column = 0; column < MIN(header->extent, MAX_CELLS); column++)
        if (is_title(row_text(header, column), titles))
            return column;
    return -1;
}

/* Whether splitting at `separator` leaves a first cell that is plainly more than one name, as the
 * comma does in "1 2 0,5" and the tab in "1,<TAB>2", or makes a name of the bar in "1 | 2". */
static bool is_false_split(const Row *row, char separator) {
    const Span first = row->cell[0];
    if (separator == ' ')
        return span_is(first, "|") || span_is(row->cell[1], "|");
    if (!first.length || first.text[0] == '"')
        return false;
    Row words;
    split_row(row->line, &(Dialect){.separator = ' '}, &words);
    return strchr(",;", first.text[first.length - 1]) ||
           (span_has(first, " \t") && is_numeric(row_text(&words, 0)) &&
            is_numeric(row_text(&words, 1))) ||
           (separator == ',' && words.count >= 3 && !span_has(words.cell[0], ",") &&
            !span_has(words.cell[1], ",") && span_has(words.cell[2], ",") &&
            is_numeric(words.cell[2]));
}

typedef struct {
    int rows, fitting, misfits; /* the misfits are those below a row that fits */
    bool is_even;
} Fit;

static Fit try_separator(Text text, const char *comments, char separator) {
    Fit fit = {.is_even = true};
    Dialect dialect = {separator, comments};
    int64_t width = 0;
    for (Row row; fit.rows < SAMPLE_ROWS && next_row(&text, &dialect, &row); fit.rows++) {
        const bool fits = row.filled >= 2 && !is_false_split(&row, separator);
        fit.misfits += !fits && fit.fitting;
        fit.fitting += fits;
        fit.is_even &= !width || row.count == width;
        width = row.count;
    }
    return fit;
}

char find_separator(Text *text, const char *comments) {
    Text ahead = *text;
    Span line;
    if (next_raw_line(&ahead, &line) && cell_text(line).length == 5 &&
        span_starts(cell_text(line), "sep=")) {
        *text = ahead;
        return cell_text(line).text[4];
    }
    const Fit blanks = try_separator(*text, comments, ' ');
    const bool blanks_fit = blanks.is_even && blanks.fitting == blanks.rows;
    for (const char *separator = "\t;,|"; *separator; separator++) {
        const Fit fit = try_separator(*text, comments, *separator);
        if (blanks_fit && (*separator == '|' || fit.fitting < fit.rows))
            continue;
        if (fit.fitting && (2 * fit.fitting >= fit.rows || (fit.fitting > 1 && !fit.misfits)))
            return *separator;
    }
    return ' ';
}

void skip_to_header(Text *text, Dialect dialect, const char *titles) {
    Text ahead = *text, before = *text;
    Row row;
    for (int i = 0; i < MAX_TITLE_ROWS && next_row(&ahead, &dialect, &row); i++, before = ahead)
        if (row.filled > 1 && find_title(&row, titles) >= 0) {
            *text = before;
            return;
        }
}
