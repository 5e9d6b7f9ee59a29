/* Edge lists. Only the whole file tells whether its first row is an edge, a header or counts. */
#include "io/graph/edge_doubts.h"
#include "io/graph/edge_layout.h"
#include "io/graph/edge_rows.h"
#include "io/graph/listing.h"
#include "io/graph/lookalikes.h"
#include "io/numbers.h"

/* Below this many rows, chance makes a first row look like something else too often. */
enum { FEW_ROWS = 3, MANY_ROWS = 20 };

typedef struct {
    int64_t least, most; /* of the names, if they are all whole numbers; otherwise least is -1 */
} NameRange;

static NameRange name_range(const Names *names) {
    NameRange range = {INT64_MAX, 0};
    for (int32_t u = 0; range.least >= 0 && u < (int32_t)names->end.size; u++) {
        int64_t number = 0;
        if (!parse_integer(names_get(names, u), &number) || number < 0)
            number = -1;
        range = (NameRange){MIN(range.least, number), MAX(range.most, number)};
    }
    return range;
}

static Status read_body(Reader *reader, Layout *layout, int64_t *rows) {
    TRY(find_layout(reader, layout));
    return read_edge_rows(reader, layout, rows);
}

static void start_again(Reader *reader, const Reader *fresh, HeaderChoice header) {
    listing_free(&reader->listing);
    *reader = *fresh;
    reader->options.header = header;
}

static bool is_first_pair_alone(const Listing *listing) {
    for (size_t i = 0; i < listing->ends.size; i++)
        if ((listing->ends.data[i] < 2) != (i < 2))
            return false;
    return true;
}

static Status read_without_counts(Reader *reader) {
    const Reader fresh = *reader;
    const bool is_open = reader->options.header == HEADER_AUTO;
    Layout layout;
    int64_t rows = 0;
    TRY(read_body(reader, &layout, &rows));
    const Span u = row_text(&layout.top, layout.column[0]),
               v = row_text(&layout.top, layout.column[1]);
    const Names *names = &reader->listing.names;
    if (is_open && layout.has_header && layout.top.filled == 2 && !is_numeric(u) &&
        !reader->options.columns && (names_find(names, u) >= 0 || names_find(names, v) >= 0)) {
        start_again(reader, &fresh, HEADER_NO);
        TRY(read_body(reader, &layout, &rows));
        warn(reader, "'%.*s' is read as an edge, since its names recur; --header yes skips it",
             SPAN_FORMAT(layout.top.line));
    } else if (is_open && !layout.has_header && layout.column[2] < 0 && rows >= FEW_ROWS &&
               rows > (reader->listing.vertices + 1) / 2 &&
               (!is_numeric(u) || span_is(layout.top.line, "0,1")) &&
               is_first_pair_alone(&reader->listing)) {
        warn(reader,
             "'%.*s' is read as an edge, though its names never recur; if it is a header, give "
             "--header yes",
             SPAN_FORMAT(layout.top.line));
    }
    return CCLP_OK;
}

/* A first row "VERTICES", "VERTICES EDGES" or "VERTICES VERTICES EDGES". */
typedef struct {
    int64_t vertices, edges; /* the latter is -1 if absent */
    int64_t cells;
    Text after;
} Counts;

static bool parse_counts(const Reader *reader, Counts *counts) {
    Dialect dialect = reader->dialect;
    Row row;
    *counts = (Counts){.edges = -1, .after = reader->text};
    if (!next_row(&counts->after, &dialect, &row))
        return false;
    if (reader->options.header == HEADER_COUNTS &&
        row.extent == 1) { /* it may have blanks of its own */
        dialect.separator = ' ';
        counts->after = reader->text;
        (void)next_row(&counts->after, &dialect, &row);
    }
    counts->cells = row.count > 2 && row.extent == 2 ? 3 : row.extent; /* an edge with no value */
    return row.extent <= 3 && parse_integer(row_text(&row, 0), &counts->vertices) &&
           counts->vertices >= 0 &&
           (row.extent == 1 || (parse_integer(row_text(&row, row.extent - 1), &counts->edges) &&
                                counts->edges >= 0)) &&
           (row.extent < 3 || spans_equal(row_text(&row, 0), row_text(&row, 1)));
}

/* Vertices that are counted but in no row get the numbers that are left. */
static Status add_unlisted_vertices(Reader *reader, const Counts *counts) {
    const NameRange range = name_range(&reader->listing.names);
    const int64_t first = range.least != 0, n = counts->vertices;
    if (n == reader->listing.vertices)
        return CCLP_OK;
    if (n < reader->listing.vertices || range.least < 0 || n > MAX_VERTICES ||
        range.most >= first + n)
        return bad_line(&counts->after,
                        "this line counts %" PRId64
                        " vertices, of at most %d, but the rows name %d; --skip-lines %" PRId64
                        " ignores it",
                        n, MAX_VERTICES, reader->listing.vertices, counts->after.line);
    for (int64_t number = first; reader->listing.vertices < n; number++) {
        char name[24];
        (void)snprintf(name, sizeof name, "%" PRId64, number);
        TRY(add_vertex(reader, span_of(name), &(int32_t){0}));
    }
    return CCLP_OK;
}

/* Reads the rows below the counts. `*is_edge` says that they were an edge after all. */
static Status read_with_counts(Reader *reader, const Counts *counts, bool is_certain,
                               bool *is_edge) {
    Layout layout;
    int64_t rows = 0;
    reader->text = counts->after;
    reader->options.header = is_certain ? HEADER_AUTO : HEADER_NO;
    const Status status = read_body(reader, &layout, &rows);
    *is_edge = status == CCLP_ERROR_INPUT && !is_certain;
    TRY(status);
    const int64_t named = reader->listing.vertices;
    const bool counts_rows = counts->edges == rows || 2 * counts->edges == rows;
    const NameRange range = name_range(&reader->listing.names);
    if (!is_certain && !(counts->edges == rows && counts->vertices == named)) {
        const bool fits_numbers =
            range.least >= 0 && range.most <= counts->vertices && named <= counts->vertices;
        char text[24];
        (void)snprintf(text, sizeof text, "%" PRId64, counts->edges);
        const bool recurs = names_find(&reader->listing.names, span_of(text)) >= 0;
        const bool is_suspect =
            counts_rows ? counts->edges >= FEW_ROWS && fits_numbers
                        : rows >= MANY_ROWS && !recurs && counts->edges > MAX(range.most, named) &&
                              counts->vertices >= named && counts->edges > counts->vertices;
        *is_edge = !is_suspect;
        return *is_edge ? CCLP_OK
                        : bad_line(&counts->after,
                                   "this may be an edge or the counts of vertices and edges, and "
                                   "the rest has %" PRId64 " vertices in %" PRId64
                                   " rows; give --header no or --header counts",
                                   named, rows);
    }
    if (counts->edges >= 0 && !counts_rows)
        TRY(check_edge_count(&reader->text, rows, counts->edges));
    remark(reader, "line %" PRId64 " holds counts%s", counts->after.line,
           is_certain ? "" : " (--header no reads it as an edge)");
    return counts->edges < 0 && counts->vertices == rows && named != rows
               ? CCLP_OK
               : add_unlisted_vertices(reader, counts);
}

/* Saves reading a large file twice: counts are of the order of its number of rows. A row of another
 * width than the next is counts for certain. */
static bool could_count(const Reader *reader, const Counts *counts, bool *is_certain) {
    Dialect dialect = reader->dialect;
    Text text = counts->after;
    Row row;
    int64_t rows = 0;
    size_t bytes = 0;
    for (; rows < SAMPLE_ROWS && next_row(&text, &dialect, &row); rows++) {
        bytes += row.line.length + 1;
        if (rows == 0)
            *is_certain |=
                counts->cells == 1 || (row.count + counts->cells == 5 &&
                                       counts->edges >= FEW_ROWS && dialect.separator == ' ');
    }
    const double expected_rows =
        (double)counts->after.rest.length / (double)MAX(bytes, 1) * (double)rows;
    return *is_certain || (counts->edges > 0 && counts->edges <= MAX_EDGES &&
                           (rows < SAMPLE_ROWS || (double)counts->edges > expected_rows / 6));
}

Status read_edge_list(Reader *reader) {
    const Reader fresh = *reader;
    Counts counts;
    bool is_certain = reader->options.header == HEADER_COUNTS, is_edge = true;
    const bool has_counts = parse_counts(reader, &counts);
    if (is_certain && !has_counts)
        return bad_line(&counts.after, "expected the counts 'VERTICES EDGES'");
    /* With the format named, a first row of numbers is an edge. */
    const bool is_open = reader->options.header == HEADER_AUTO &&
                         reader->text.context->options.format == FORMAT_AUTO;
    if (has_counts && (is_certain || is_open) && could_count(reader, &counts, &is_certain)) {
        const Status status = read_with_counts(reader, &counts, is_certain, &is_edge);
        if (!is_edge)
            TRY(status);
        else
            start_again(reader, &fresh, HEADER_AUTO);
    }
    if (is_edge)
        TRY(read_without_counts(reader));
    TRY(doubt_names(reader, fresh.text));
    return remark_on_lookalikes(reader);
}
