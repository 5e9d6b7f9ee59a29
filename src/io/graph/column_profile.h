/* Describes each column of a table from a sample of its rows. */
#pragma once

#include "io/column_titles.h"
#include "io/graph/graph_formats.h"

typedef struct {
    Span title; /* empty if the table has none */
    TitleRole role;

    /* Counts of its cells that are not absent, and of those of each kind. */
    int filled, numbers, fractions, negatives, signs, dates, times, marks;
    double mean_length;
    bool counts_rows; /* from 0 or 1 */

    uint64_t values[PROFILE_ROWS]; /* hashes of its distinct cells, ascending */
    int distinct;
} Column;

typedef struct {
    Column columns[MAX_CELLS];
    int width, rows;
    bool has_titles;
} Profile;

/* `titles` may be NULL. */
void describe_columns(const Sample *body, const Row *titles, int64_t width, Profile *profile);
/* The share of the two columns' distinct cells that are in both. */
double share_in_common(const Column *a, const Column *b);

static inline bool is_numeric_column(const Column *column) {
    return column->filled && column->numbers + column->signs == column->filled;
}
