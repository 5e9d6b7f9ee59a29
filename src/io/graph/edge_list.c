/* Edge lists. Only the whole file tells whether its first row is an edge, a header or counts. */
#include "io/graph/edge_doubts.h"
#include "io/graph/listing.h"
#include "io/table/numbers.h"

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
    TRY(reader->table ? read_typed_rows(reader, layout) : read_edge_rows(reader, layout, rows));
    memcpy(reader->listing.id_columns, layout->column, sizeof reader->listing.id_columns);
    return CCLP_OK;
}

static void start_again(Reader *reader, const Reader *fresh, HeaderChoice header) {
    listing_free(&reader->listing);
    *reader = *fresh;
    reader->options.header = header;
}

static bool is_first_pair_alone(const Listing *listing) {
    for (size_t i = 0; i < listing->input.ends.size; i++)
        if ((listing->input.ends.data[i] < 2) != (i < 2))
            return false;
    return true;
}

static bool is_capital(Span name) {
    return name.length && name.text[0] >= 'A' && name.text[0] <= 'Z';
}

/* A first row whose names never recur. Those of a header have no digits, but for pandas' 0,1. With
 * blanks between the names, headers are rare, and are known by their capitals. */
static bool could_be_header(const Reader *reader, const Layout *layout, int64_t rows) {
    const Listing *listing = &reader->listing;
    const Span line = layout->top.line;
    if (rows < FEW_ROWS || rows <= (listing->input.vertices + 1) / 2 ||
        listing->input.vertices < 3 || !is_first_pair_alone(listing))
        return false;
    if (layout->column[2] >= 0 || span_has(line, "0123456789"))
        return span_is_among(line, "0,1 0,1,2");
    return reader->dialect.separator != ' ' || (is_capital(names_get(&listing->names, 0)) &&
                                                !is_capital(names_get(&listing->names, 2)));
}

/* pandas titles three columns 0,1,2, and gives all its other values a point. */
static bool numbers_the_columns(const Reader *reader, const Layout *layout) {
    Text text = reader->top;
    Dialect dialect = reader->dialect;
    int rows = 0, pointed = 0;
    for (Row row; rows < SAMPLE_ROWS && next_row(&text, &dialect, &row); rows++)
        pointed += span_has(row_text(&row, 2), ".") || !is_numeric(row_text(&row, 0));
    return span_is(layout->top.line, "0,1,2") && rows >= FEW_ROWS && pointed == rows - 1;
}

static Status read_without_counts(Reader *reader, Layout *layout) {
    const Reader fresh = *reader;
    int64_t rows = 0;
    TRY(read_body(reader, layout, &rows));
    if (fresh.options.header != HEADER_AUTO || !rows)
        return CCLP_OK;
    const Span u = row_text(&layout->top, layout->column[0]),
               v = row_text(&layout->top, layout->column[1]);
    const Names *names = &reader->listing.names;
    bool is_open = !layout->has_header &&
                   (could_be_header(reader, layout, rows) || numbers_the_columns(reader, layout));
    if (layout->has_header && layout->top.filled == 2 && !is_numeric(u) &&
        !reader->options.columns && (names_find(names, u) >= 0 || names_find(names, v) >= 0)) {
        is_open = reader->dialect.separator != ' '; /* its titles recur as names */
        start_again(reader, &fresh, HEADER_NO);
        TRY(read_body(reader, layout, &rows));
    }
    Text first = fresh.text;
    while (is_open && first.rest.text <= layout->top.line.text && next_raw_line(&first, &(Span){0}))
        continue;
    return is_open ? doubt(&first,
                           "'%.*s' may be a header or an edge; give --header yes or --header no",
                           SPAN_FORMAT(layout->top.line))
                   : CCLP_OK;
}

/* A first row "VERTICES", "VERTICES EDGES" or "VERTICES VERTICES EDGES". */
typedef struct {
    int64_t vertices, edges; /* the latter is -1 if absent */
    int64_t cells;
    Text after;
} Counts;

static bool parse_count(Span text, int64_t *count) {
    return parse_integer(text, count) && *count >= 0;
}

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
    const bool is_edge_without_value = row.count > 2 && row.extent == 2;
    counts->cells = is_edge_without_value ? 3 : row.extent;
    if (row.extent > 3 || !parse_count(row_text(&row, 0), &counts->vertices))
        return false;
    if (row.extent == 1)
        return true;
    if (!parse_count(row_text(&row, row.extent - 1), &counts->edges))
        return false;
    return row.extent == 2 || spans_equal(row_text(&row, 0), row_text(&row, 1));
}

/* Vertices that are counted but in no row get the numbers that are left. */
static Status add_unlisted_vertices(Reader *reader, const Counts *counts) {
    const NameRange range = name_range(&reader->listing.names);
    const int64_t first = range.least != 0, n = counts->vertices;
    if (n == reader->listing.input.vertices)
        return CCLP_OK;
    if (n < reader->listing.input.vertices || range.least < 0 || n > MAX_VERTICES ||
        range.most >= first + n)
        return bad_line(&counts->after,
                        "this line counts %" PRId64
                        " vertices, of at most %d, but the rows name %d; --skip-lines %" PRId64
                        " ignores it",
                        n, MAX_VERTICES, reader->listing.input.vertices, counts->after.line);
    for (int64_t number = first; reader->listing.input.vertices < n; number++) {
        char name[24];
        (void)snprintf(name, sizeof name, "%" PRId64, number);
        TRY(add_vertex(reader, span_of(name), &(int32_t){0}));
    }
    return CCLP_OK;
}

/* Some files count each edge in both directions. */
static bool counts_rows(const Counts *counts, int64_t rows) {
    return counts->edges == rows || 2 * counts->edges == rows;
}

/* Whether a first row that does not match the rest may be counts all the same. */
static bool resembles_counts(const Reader *reader, const Counts *counts, int64_t rows) {
    const int64_t named = reader->listing.input.vertices;
    const NameRange range = name_range(&reader->listing.names);
    if (named > counts->vertices)
        return false;
    /* The edges match, and some vertices are in no row. */
    if (counts_rows(counts, rows))
        return counts->edges >= FEW_ROWS && range.least >= 0 && range.most <= counts->vertices;
    /* The edges do not match, but their number is too large to be a vertex. */
    char text[24];
    (void)snprintf(text, sizeof text, "%" PRId64, counts->edges);
    const bool is_a_name = names_find(&reader->listing.names, span_of(text)) >= 0;
    return rows >= MANY_ROWS && !is_a_name && counts->edges > MAX(range.most, counts->vertices);
}

static Status apply_counts(Reader *reader, const Counts *counts, int64_t rows, bool is_certain) {
    if (counts->edges >= 0 && !counts_rows(counts, rows))
        TRY(check_edge_count(&reader->text, rows, counts->edges));
    remark(reader, "line %" PRId64 " holds counts%s", counts->after.line,
           is_certain ? "" : " (--header no reads it as an edge)");
    const bool counts_only_rows = counts->edges < 0 && counts->vertices == rows;
    return counts_only_rows ? CCLP_OK : add_unlisted_vertices(reader, counts);
}

/* Reads the rows below the counts. `*is_edge` says that they were an edge after all. */
static Status read_with_counts(Reader *reader, const Counts *counts, bool is_certain,
                               Layout *layout, bool *is_edge) {
    int64_t rows = 0;
    reader->text = counts->after;
    reader->options.header = is_certain ? HEADER_AUTO : HEADER_NO;
    const Status status = read_body(reader, layout, &rows);
    *is_edge = status == CCLP_ERROR_INPUT && !is_certain;
    TRY(status);

    const int64_t named = reader->listing.input.vertices;
    if (is_certain || (counts->edges == rows && counts->vertices == named))
        return apply_counts(reader, counts, rows, is_certain);
    if (resembles_counts(reader, counts, rows))
        return bad_line(&counts->after,
                        "this may be an edge or the counts of vertices and edges, and "
                        "the rest has %" PRId64 " vertices in %" PRId64
                        " rows; give --header no or --header counts",
                        named, rows);
    *is_edge = true;
    return CCLP_OK;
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

static Status read_whole(Reader *reader, Layout *layout) {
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
        const Status status = read_with_counts(reader, &counts, is_certain, layout, &is_edge);
        if (!is_edge)
            TRY(status);
        else
            start_again(reader, &fresh, HEADER_AUTO);
    }
    return is_edge ? read_without_counts(reader, layout) : CCLP_OK;
}

Status read_edge_list(Reader *reader) {
    const Reader fresh = *reader;
    Layout layout;
    bool has_marked_rows = false;
    TRY(read_whole(reader, &layout));
    if (!reader->options.comments)
        TRY(find_marked_rows(reader, &layout, &has_marked_rows));
    if (has_marked_rows) {
        start_again(reader, &fresh, (HeaderChoice)fresh.options.header);
        reader->dialect.has_marked_rows = true;
        TRY(read_whole(reader, &layout));
        remark(reader, "some names start with a comment's mark");
    }
    TRY(doubt_first_row(reader, &layout));
    return doubt_one_table(reader, &layout);
}
