/* Describes each column of a table from a sample of its rows. */
#pragma once

#include "io/graph/graph_formats.h"
#include "io/table/column_titles.h"

typedef struct {
    Span title; /* empty if the table has none */
    TitleRole role;

    /* Counts of its cells that are not absent, and of those of each kind. */
    int filled, numbers, fractions, negatives, signs, truths, dates, times, marks;
    double mean_length;
    bool counts_rows; /* from 0 or 1 */

    uint64_t values[PROFILE_ROWS]; /* hashes of its distinct cells, ascending */
    int distinct;
} Column;

typedef struct {
    Column *columns;
    int width, rows;
    bool has_titles;
    bool are_attributes; /* of a network's edges, which need not have a value */
} Profile;

/* Takes up to PROFILE_ROWS cells, and then sums them up. */
void add_to_column(Column *column, Span text);
void finish_column(Column *column);
/* `titles` may be NULL. The profile has room for MAX_CELLS columns. */
void describe_columns(const Sample *body, const Row *titles, int64_t width, Profile *profile);
/* The share of the two columns' distinct cells that are in both. */
double share_in_common(const Column *a, const Column *b);

static inline bool is_numeric_column(const Column *column) {
    return column->filled && column->numbers + column->signs == column->filled;
}
