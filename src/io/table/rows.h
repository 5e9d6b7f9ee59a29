/* Tables as people and programs write them: separators, cells, numbers and vertex names. */
#pragma once

#include "io/file.h"
#include "model/instance.h"

enum { MAX_CELLS = 64, SAMPLE_ROWS = 200, MAX_TITLE_ROWS = 10, MAX_NAME_SIZE = 4096 };

#define WEIGHT_TITLES "weight sign"
#define VALUE_TITLES                                                                               \
    WEIGHT_TITLES " weights value w score rating similarity correlation combinedscore"

typedef struct {
    char separator;            /* a space stands for any blanks */
    const char *comments;      /* the marks that start one */
    bool has_marked_rows;      /* a mark starts no comment if a name follows it at once */
    int64_t last_suspect_line; /* of a comment that could be a row */
    const char *value_key;     /* in a row's dictionary; NULL for the usual ones */
} Dialect;

typedef struct {
    Span line, cell[MAX_CELLS]; /* the cells keep their quotes */
    int64_t count, extent;      /* of all cells, and of those up to the last that is not empty */
    int64_t filled;
    bool has_value_key; /* in the dictionary that ends it */
    Span other_key;     /* the first there that has a number, if it is not the value */
} Row;

/* Finds the separator from the first rows, and moves past a spreadsheet's line "sep=X". */
char find_separator(Text *text, const char *comments);
/* Yields the next row that has something in it and is no comment. */
bool next_row(Text *text, Dialect *dialect, Row *row);
/* Whether what starts with a comment's mark could also be a name, such as #tea. */
static inline bool is_marked_name(Span text) {
    return text.length > 1 && !span_has((Span){text.text + 1, 1}, " \t,;#%");
}
/* The cell's text; empty beyond the row's end. */
Span row_text(const Row *row, int64_t column);
/* The first column whose title is in a list separated by spaces; -1 if there is none. Letter case,
 * blanks and punctuation in the title are ignored. */
int find_title(const Row *header, const char *titles);
/* Passes over the lines above the first row with one of the titles, if that is near the top. */
void skip_to_header(Text *text, Dialect dialect, const char *titles);
bool is_title(Span text, const char *titles);

/* What the numbers of one file have shown of their decimal mark. */
typedef struct {
    DecimalMark mark;
    bool has_comma; /* one that cannot group thousands */
    int64_t point_line,
        open_line; /* the first with a point, and with a comma that could do either */
} Decimals;
