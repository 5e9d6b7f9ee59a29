#include "io/rows.h"

#include <string.h>

/* NetworkX ends a row with a dictionary. Cuts it off, and returns its weight, which is 1 if absent.
 */
static Span cut_attributes(Span *line) {
    const char *open = line->length && line->text[line->length - 1] == '}'
                           ? memchr(line->text, '{', line->length)
                           : NULL;
    if (!open || open == line->text || (open[1] != '}' && open[1] != '\'') ||
        !strchr(" \t,;", open[-1]))
        return span_of("");
    const Span attributes = span_after(*line, (size_t)(open - line->text));
    line->length -= attributes.length;
    const char *key = memmem(attributes.text, attributes.length, "'weight':", 9);
    if (!key)
        key = memmem(attributes.text, attributes.length, "'sign':", 7);
    if (!key)
        return span_of("1");
    const char *start = key + (key[1] == 'w' ? 9 : 7), *end = start;
    for (; !strchr(",})", *end); end++)
        start = *end == '(' ? end + 1 : start; /* np.float64(0.5) */
    return span_trim((Span){start, (size_t)(end - start)});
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

static void split_row(Span line, char separator, Row *row) {
    row->line = line;
    row->count = row->extent = row->filled = 0;
    const bool ends_open =
        separator != ' ' && line.length && line.text[line.length - 1] == separator;
    const Span weight = cut_attributes(&line);
    for (Span cell; next_cell(&line, separator, &cell);)
        add_cell(row, cell);
    if (weight.length || ends_open)
        add_cell(row, weight);
}

static bool is_filler(Span line) {
    while (line.length && strchr(" \t,;", line.text[0]))
        line = span_after(line, 1);
    return !line.length;
}

bool next_row(Text *text, Dialect *dialect, Row *row) {
    for (Span line; next_raw_line(text, &line);) {
        if (is_filler(line))
            continue;
        split_row(line, dialect->separator, row);
        const Span trimmed = span_trim(line);
        if (!strchr(dialect->comments, trimmed.text[0])) {
            if (row->filled)
                return true;
        } else if (row->filled >= 2 && row->filled <= 3 && row->cell[0].length > 1 &&
                   !strchr(" \t#%", trimmed.text[1]) && !dialect->suspect_comments++) {
            dialect->first_suspect_line = text->line;
        }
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
 * comma does in "1 2 0,5" and the tab in "1,<TAB>2". */
static bool is_false_split(const Row *row, char separator) {
    const Span first = row->cell[0];
    if (separator == ' ' || !first.length || first.text[0] == '"')
        return false;
    Row words;
    split_row(row->line, ' ', &words);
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
