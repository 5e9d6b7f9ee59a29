#include "analysis/triangles/grid.h"

#include <stdio.h>

/* The paper's last appendix. */
static const char PAPER_GRID[] =
    "0 0.05 0.1 0.2 0.3 0.35 0.38 0.39 0.4 0.405 0.41 0.42 0.44 0.45 0.5 0.55 0.57 0.58 0.6 0.65 "
    "0.7 0.75 0.78 0.8 0.9 0.95 0.96 0.99 1";
static const struct {
    double from, to;
    int32_t slices;
} SLICINGS[] = {{0.38, 0.45, 20}, {0.38, 0.65, 10}};

static int32_t slice_count(const Grid *grid, const int32_t interval[3]) {
    for (size_t i = 0; i < COUNT_OF(SLICINGS); i++) {
        int within = 0;
        for (int side = 0; side < 3; side++)
            within += grid->x[interval[side]] >= SLICINGS[i].from &&
                      grid->x[interval[side] + 1] <= SLICINGS[i].to;
        if (within >= 2)
            return SLICINGS[i].slices;
    }
    return 1;
}

static bool add_slab(Grid *grid, int32_t i, int32_t j, int32_t k) {
    const double *x = grid->x;
    const double least = LEAST_P(1 - x[i + 1], 1 - x[j + 1], 1 - x[k + 1]), most = 1 - x[k];
    Cell cell = {{i, j, k}};
    const bool is_wide = most > least + CELL_TOLERANCE;
    const int32_t slices = is_wide ? slice_count(grid, cell.interval) : 1;
    grid->slabs[slab_index(grid, i, j, k)] =
        (Slab){(int32_t)grid->cells.size, slices, least, is_wide ? slices / (most - least) : 0};
    for (int32_t slice = 0; slice < slices; slice++) {
        for (int end = 0; end < 2; end++)
            cell.p[end] = least + (most - least) * (slice + end) / slices;
        if (!VECTOR_PUSH(grid->cells, cell))
            return false;
    }
    return true;
}

static Status add_breakpoint(const Text *text, Span word, int32_t count, Grid *grid) {
    int64_t numerator = 0, denominator = 1;
    if (!parse_decimal(word, &numerator, &denominator) || numerator < 0 ||
        numerator > denominator || denominator > 100000000)
        return bad_line(text, "expected a decimal from 0 to 1, of up to 8 places, not '%.*s'",
                        SPAN_FORMAT(word));
    if (count > MAX_INTERVALS)
        return bad_line(text, "more than %d intervals", MAX_INTERVALS);
    grid->x[count] = (double)numerator / (double)denominator;
    if (count == 0 && numerator != 0)
        return bad_line(text, "the first breakpoint must be 0");
    if (count > 0 && grid->x[count] <= grid->x[count - 1])
        return bad_line(text, "the breakpoints are not sorted: %.*s follows %s", SPAN_FORMAT(word),
                        grid->text[count - 1]);
    (void)snprintf(grid->text[count], BREAKPOINT_SIZE, "%.*s", SPAN_FORMAT(word));
    return CCLP_OK;
}

/* With no point anywhere, a word such as 0,25 is one number, unless it is the whole grid "0,1". */
static Status read_word(const Text *text, Span word, bool has_points, Grid *grid, int32_t *count) {
    char number[BREAKPOINT_SIZE];
    while (word.length && word.text[word.length - 1] == ',')
        word.length--;
    if (!has_points && (*count || span_starts(word, "0,0")) && word.length < sizeof number &&
        word.length > 2 && word.text[1] == ',') {
        memcpy(number, word.text, word.length);
        number[1] = '.';
        word.text = number;
    }
    for (Span field; next_field(&word, ',', &field);)
        TRY(add_breakpoint(text, field, (*count)++, grid));
    return CCLP_OK;
}

/* The first breakpoint is 0, so lines of words above it are titles. */
static bool next_grid_line(Text *text, bool has_begun, Span *line) {
    while (next_line(text, line)) {
        const char *comment = memchr(line->text, '#', line->length);
        if (comment)
            line->length = (size_t)(comment - line->text);
        const Span start = span_after(*line, span_starts(*line, "\""));
        if (start.length &&
            (has_begun || is_digit(start.text[0]) || span_has((Span){start.text, 1}, ".+-")))
            return true;
    }
    return false;
}

static Status read_breakpoints(Text *text, Grid *grid, int32_t *count) {
    bool has_points = false, has_begun = false;
    Span line, cell, word;
    for (Text ahead = *text; next_grid_line(&ahead, has_begun, &line); has_begun = true)
        has_points |= span_has(line, ".");
    while (next_grid_line(text, *count > 0, &line))
        while (next_field(&line, ';', &cell))
            while (next_word(&cell, &word))
                TRY(read_word(text, word, has_points, grid, count));
    return CCLP_OK;
}

Status grid_parse(Text *text, Grid *grid) {
    *grid = (Grid){0};
    int32_t count = 0;
    TRY(read_breakpoints(text, grid, &count));
    if (count < 2 || grid->x[count - 1] != 1)
        return bad_line(text, "the last breakpoint must be 1");
    const int32_t intervals = grid->intervals = count - 1;
    grid->slabs = calloc(slab_index(grid, intervals, 0, 0), sizeof(Slab));
    bool added = grid->slabs;
    for (int32_t i = 0; i < intervals; i++)
        for (int32_t j = i; j < intervals; j++)
            for (int32_t k = j; added && k < intervals; k++)
                added = add_slab(grid, i, j, k);
    return check_memory(text->context, added);
}

void grid_free(Grid *grid) {
    free(grid->slabs);
    grid->slabs = NULL;
    VECTOR_FREE(grid->cells);
}

int32_t find_interval(const Grid *grid, const Band *band, double x) {
    const bool opens_band = x == band->from && band->to > x;
    int32_t interval = 0;
    while (interval + 1 < grid->intervals &&
           (opens_band ? x >= grid->x[interval + 1] : x > grid->x[interval + 1]))
        interval++;
    return interval;
}

Status paper_grid(Context *context, Grid *grid) {
    return grid_parse(&(Text){context, "paper", span_of(PAPER_GRID), 0}, grid);
}
