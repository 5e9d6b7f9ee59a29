/* A square table of similarities, perhaps with the vertices' names above it, beside it, or both. */
#include "io/graph/listing.h"
#include "io/graph/table_top.h"
#include "io/input.h"
#include "io/table/numbers.h"
#include "io/table/vertex_names.h"

typedef struct {
    Text top, body;
    int64_t order;
    bool has_header, has_corner, has_row_names;
    Span margin; /* the name of a last row or column that keeps it from being square */
} Shape;

static bool is_value(Span text) {
    return is_numeric(text) || is_absent(text);
}

/* The name as R's make.names() spells a column's title, which it does not do to a row's. */
static Span spelled_by_r(Span name, char buffer[MAX_NAME_SIZE]) {
    size_t length = 0;
    if (name.length && (is_digit(name.text[0]) || strchr("_-+ ", name.text[0])))
        buffer[length++] = 'X';
    for (size_t at = 0; at < name.length && length < MAX_NAME_SIZE; at++) {
        const char c = name.text[at], small = (char)(c | 0x20);
        buffer[length++] =
            (char)(is_digit(c) || (small >= 'a' && small <= 'z') || c == '_' || (c & 0x80) ? c
                                                                                           : '.');
    }
    return (Span){buffer, length};
}

/* Whether a row's name is among the header's cells from `skip` on. */
static bool is_in_header(const Row *header, int skip, char separator, Span name) {
    char buffer[MAX_NAME_SIZE];
    const Span spelled = spelled_by_r(name, buffer);
    Span line = header->line, cell;
    for (int column = 0; name.length && next_field(&line, separator, &cell); column++)
        if (column >= skip &&
            (spans_equal(span_trim(cell), name) || spans_equal(span_trim(cell), spelled)))
            return true;
    return false;
}

/* The rows that decide the shape. */
typedef struct {
    Row first, second, last; /* the last is set only if there are over two */
    int64_t rows, width;     /* rows are counted only as far as a square could reach */
    char separator;
} Outline;

/* Skips any title, and sets `top` and `body` to the first and the second row. False if there are
 * not two rows. */
static bool read_outline(const Reader *reader, Shape *shape, Outline *outline) {
    Dialect dialect = reader->dialect;
    Text text = reader->text;
    Row *first = &outline->first, *second = &outline->second, *last = &outline->last;
    for (int titles = 0;; titles++) {
        shape->top = text;
        if (!next_row(&text, &dialect, first))
            return false;
        const bool is_title = first->filled == 1 && !is_value(row_text(first, 0));
        if (!is_title || titles == MAX_TITLE_ROWS)
            break;
    }
    shape->body = text;
    if (!next_row(&text, &dialect, second))
        return false;
    outline->rows = 2;
    while (outline->rows <= second->count + 1 && next_row(&text, &dialect, last))
        outline->rows++;
    const bool separator_ends_lines = first->extent < first->count &&
                                      second->extent < second->count &&
                                      (outline->rows == 2 || last->extent < last->count);
    outline->width = second->count - separator_ends_lines;
    outline->separator = dialect.separator;
    return true;
}

static bool names_a_column(const Outline *outline, const Row *row) {
    return is_in_header(&outline->first, 1, outline->separator, row_text(row, 0));
}

/* Whether names stand both above the table and beside it, with a corner cell where they meet. */
static bool is_named_twice(const Outline *outline) {
    const Span corner = row_text(&outline->first, 0);
    const bool is_small = outline->rows <= 4;
    /* No edge has an empty first cell. There the last name will do too, so that one misspelt name
     * is reported as that. */
    if (corner.length == 0)
        return names_a_column(outline, &outline->second) ||
               (!is_small && names_a_column(outline, &outline->last));
    if (!names_a_column(outline, &outline->second))
        return false;
    /* The edges of a path pass that test too, and a few of them can make a square. */
    if (is_small && outline->rows > 2 && !names_a_column(outline, &outline->last))
        return false;
    return !is_value(row_text(&outline->first, 1)) || (outline->width > 5 && !is_value(corner));
}

/* R's write.table() leaves the corner out, so the header is one cell short. */
static bool is_table_of_r(const Outline *outline) {
    const Row *first = &outline->first, *second = &outline->second;
    return outline->rows == outline->width && first->extent == outline->width - 1 &&
           first->count < second->count &&
           is_in_header(first, 0, outline->separator, row_text(second, 0));
}

static void find_names(const Outline *outline, Shape *shape) {
    const Row *first = &outline->first;
    const int64_t rows = outline->rows, width = outline->width;
    if (first->extent == width && is_named_twice(outline)) {
        shape->has_corner = rows == width;
        if (width > 4 && rows == width + 1)
            shape->margin = row_text(&outline->last, 0);
        if (width > 4 && rows == width - 1)
            shape->margin = row_text(first, width - 1);
    }
    if (shape->has_corner || is_table_of_r(outline))
        shape->has_header = shape->has_row_names = true;
    else if (rows == width + 1)
        shape->has_header = first->extent >= width - 1 || !is_numeric(row_text(first, 0));
    else if (rows == width - 1)
        shape->has_row_names = !is_value(row_text(&outline->second, 0));
}

/* With names on both sides, one cell may be a word: the diagonal can hold a dash, or a
 * spreadsheet's error. */
static bool holds_values(const Outline *outline, const Shape *shape) {
    int64_t words = 0;
    for (int64_t column = shape->has_row_names; column < MIN(outline->width, MAX_CELLS); column++)
        words += !is_value(row_text(&outline->second, column));
    return words <= (shape->has_header && shape->has_row_names);
}

/* False unless the rows make a square. */
static bool find_shape(const Reader *reader, Shape *shape) {
    Outline outline;
    *shape = (Shape){0};
    if (!read_outline(reader, shape, &outline))
        return false;
    find_names(&outline, shape);
    shape->order = outline.rows - shape->has_header;
    if (!shape->has_header)
        shape->body = shape->top;

    if (outline.width != shape->order + shape->has_row_names)
        return false;
    if (!shape->has_header && outline.first.count < outline.width)
        return false;
    if (!shape->has_row_names && has_column_titles(&outline.first)) /* an edge list's */
        return false;
    return holds_values(&outline, shape);
}

/* For orders up to 4, where an edge list can be square by chance. The diagonal is constant too. */
static bool is_symmetric(const Reader *reader, Shape shape) {
    Dialect dialect = reader->dialect;
    Row rows[4];
    const int skip = shape.has_row_names;
    for (int i = 0; i < shape.order && next_row(&shape.body, &dialect, &rows[i]); i++)
        for (int j = 0; j < i; j++)
            if (!spans_equal(row_text(&rows[i], skip + j), row_text(&rows[j], skip + i)) ||
                !spans_equal(row_text(&rows[i], skip + i), row_text(&rows[j], skip + j)))
                return false;
    return true;
}

Match match_matrix(const Reader *reader) {
    Shape shape = {0};
    const bool is_square = find_shape(reader, &shape);
    if (shape.margin.length)
        return MATCH_YES;
    if (!is_square || shape.order < 2 || has_extension(reader->text.name, "graph metis chaco"))
        return MATCH_NO;
    const bool is_framed = shape.has_header && shape.has_row_names,
               has_scores = has_threshold(&reader->options);
    if (shape.order > 4 || (is_framed && (shape.order > 2 || has_scores)))
        return MATCH_YES;
    if (!is_symmetric(reader, shape))
        return MATCH_NO;
    if (shape.order + shape.has_row_names > 3 || has_scores)
        return MATCH_YES;
    return shape.order == 3 || is_framed ? MATCH_AMBIGUOUS : MATCH_NO;
}

typedef struct {
    Shape shape;
    int32_t *column_of;
    const cclp_column *columns; /* of a matrix in memory, which needs no more of this */
    VECTOR(double) entries;     /* in the file's order */
    Names spellings;            /* of the rows' names by R */
    int32_t *spelled_vertex;
    Arena arena;
} Matrix;

static Status read_distinct_name(Reader *reader, Span cell, int32_t expected) {
    int32_t vertex = 0;
    TRY(add_vertex(reader, cell, &vertex));
    return vertex == expected
               ? CCLP_OK
               : bad_line(&reader->text, "the name %.*s is there twice", SPAN_FORMAT(cell));
}

static Status read_row_names(Reader *reader, Matrix *matrix) {
    char buffer[MAX_NAME_SIZE];
    Dialect dialect = reader->dialect;
    Row row;
    reader->text = matrix->shape.body;
    for (int32_t u = 0; next_row(&reader->text, &dialect, &row); u++) {
        TRY(read_distinct_name(reader, row.cell[0], u));
        const int32_t spelling = names_add(
            &matrix->spellings, spelled_by_r(names_get(&reader->listing.names, u), buffer));
        TRY(check_memory(reader->text.context, spelling >= 0));
        matrix->spelled_vertex[spelling] = u;
    }
    return CCLP_OK;
}

static Status match_column(Reader *reader, Matrix *matrix, Span cell, int32_t column) {
    char buffer[MAX_NAME_SIZE];
    Span name;
    TRY(cell_name(&reader->text, cell, buffer, &name));
    const int32_t own = names_find(&reader->listing.names, name),
                  spelling = names_find(&matrix->spellings, name),
                  vertex = own >= 0 || spelling < 0 ? own : matrix->spelled_vertex[spelling];
    if (vertex < 0 || matrix->column_of[vertex] >= 0)
        return bad_line(&reader->text,
                        "the column %.*s %s; rows and columns must have the same names",
                        SPAN_FORMAT(cell), vertex < 0 ? "has no row" : "is there twice");
    matrix->column_of[vertex] = column;
    return CCLP_OK;
}

/* Vertices are in the order of the rows, and `column_of` gives each one's column. */
static Status read_names(Reader *reader, Matrix *matrix) {
    const Shape *shape = &matrix->shape;
    const bool is_framed = shape->has_header && shape->has_row_names;
    for (int32_t u = 0; u < shape->order; u++)
        matrix->column_of[u] = is_framed ? -1 : u;
    if (shape->has_row_names)
        TRY(read_row_names(reader, matrix));
    Row row;
    Span cell;
    reader->text = shape->top;
    if (!shape->has_header || !next_row(&reader->text, &reader->dialect, &row))
        return CCLP_OK;
    for (int32_t column = -shape->has_corner; column < shape->order; column++) {
        if (!next_cell(&row.line, reader->dialect.separator, &cell))
            return bad_line(&reader->text, "the header names too few columns");
        if (column >= 0)
            TRY(is_framed ? match_column(reader, matrix, cell, column)
                          : read_distinct_name(reader, cell, column));
    }
    return CCLP_OK;
}

static Status read_entries(Reader *reader, Matrix *matrix) {
    const Shape *shape = &matrix->shape;
    const char separator = reader->dialect.separator;
    const int64_t width = shape->order + shape->has_row_names;
    Row row;
    Span cell;
    for (int32_t u = 0; next_row(&reader->text, &reader->dialect, &row); u++) {
        if (row.extent > width || row.count < width)
            return bad_line(&reader->text, "%" PRId64 " cells, where the matrix has %" PRId64,
                            row.count, width);
        if (shape->has_row_names)
            (void)next_cell(&row.line, separator, &cell);
        for (int32_t column = 0; column < shape->order; column++) {
            double value = 0;
            cell = next_field(&row.line, separator, &cell) ? span_trim(cell) : span_of("");
            if (column != matrix->column_of[u])
                TRY(read_value(reader, cell, &value));
            else if (!parse_real(cell, &value))
                value = NAN;
            TRY(check_memory(reader->text.context, VECTOR_PUSH(matrix->entries, value)));
        }
    }
    return CCLP_OK;
}

static double entry_of(const Matrix *matrix, int32_t u, int32_t v) {
    if (matrix->columns)
        return matrix->columns[v].reals[u];
    assert(matrix->column_of);
    return matrix->entries.data[(size_t)u * matrix->shape.order + matrix->column_of[v]];
}

typedef struct {
    bool is_used[2]; /* each triangle; one with nothing but zeros and empty cells only fills the
                        square */
    int64_t zeros[2];
    bool has_zero_diagonal, has_negative, is_adjacency;
} Entries;

static Entries describe_entries(const Matrix *matrix, int32_t n) {
    Entries entries = {.has_zero_diagonal = true, .is_adjacency = true};
    for (int32_t v = 0; v < n; v++)
        for (int32_t u = 0; u < n; u++) {
            const double value = entry_of(matrix, u, v);
            entries.has_zero_diagonal &= u != v || value == 0;
            if (u == v || isnan(value))
                continue;
            entries.is_used[u > v] |= value != 0;
            entries.zeros[u > v] += value == 0;
            entries.has_negative |= value < 0;
            entries.is_adjacency &= value == 0 || value == 1;
        }
    return entries;
}

/* Whether the last vertex holds the sums of the others, by its name or by its entries. */
static bool has_margin(const Reader *reader, const Matrix *matrix, int32_t n) {
    const Names *names = &reader->listing.names;
    if (n < 3 || !names->end.size)
        return false;
    bool are_sums = n > 3 && entry_of(matrix, n - 1, n - 1) > 0;
    for (int32_t u = 0; are_sums && u < n; u++) {
        double sum = 0;
        for (int32_t v = 0; v < n - 1; v++)
            sum += entry_of(matrix, u, v);
        are_sums = agree_but_for_rounding(sum, entry_of(matrix, u, n - 1), NAN);
    }
    return are_sums || is_title(names_get(names, n - 1), "total totals grandtotal sum");
}

static Status doubt_entries(Reader *reader, const Matrix *matrix, int32_t n,
                            const Entries *entries) {
    if (!reader->options.exact_names && has_margin(reader, matrix, n))
        TRY(doubt(&reader->text,
                  "'%.*s' looks like the sums of the matrix; remove its row and column, or give "
                  "--exact-names if it is a vertex",
                  SPAN_FORMAT(names_get(&reader->listing.names, n - 1))));
    const int64_t zeros = entries->zeros[!entries->is_used[0]];
    if (reader->options.distances == SAID_YES && !reader->text.context->options.format &&
        4 * zeros > (int64_t)n * (n - 1))
        TRY(doubt(&reader->text, "most distances are 0, which attracts most; leave the cells of "
                                 "far pairs empty, or give --format matrix if they are 0"));
    /* Where one half is left blank, a diagonal of zeros may be filler too. */
    if (has_threshold(&reader->options) && entries->has_zero_diagonal && !entries->zeros[0] &&
        !entries->zeros[1] && !entries->has_negative && !entries->is_adjacency)
        reader->listing.distance_sign = "just the diagonal is 0";
    return CCLP_OK;
}

static Status list_pairs(Reader *reader, const Matrix *matrix) {
    const int32_t n = (int32_t)matrix->shape.order;
    const Options *options = &reader->options;
    const Entries entries = describe_entries(matrix, n);
    const bool *is_used = entries.is_used;
    /* Each 1 of an adjacency matrix is an arc, and a 0 says nothing against its reverse. */
    const bool lists_arcs = entries.is_adjacency && !has_threshold(options) &&
                            options->weighted != SAID_YES && isnan(options->missing);
    reader->listing.input.is_matrix = true;
    TRY(doubt_entries(reader, matrix, n, &entries));
    for (int32_t u = 0; u < n; u++)
        for (int32_t v = u + 1; v < n; v++) {
            const double upper = is_used[0] || !is_used[1] ? entry_of(matrix, u, v) : NAN,
                         lower = is_used[1] ? entry_of(matrix, v, u) : NAN;
            if (matrix->columns)
                TRY(check_value(reader, isnan(upper) ? lower : upper));
            if (!lists_arcs || upper == 1)
                TRY(add_pair(reader, u, v, &upper));
            if (lists_arcs ? lower == 1 : !agree_but_for_rounding(upper, lower, NAN))
                TRY(add_pair(reader, v, u, &lower));
        }
    if (is_used[0] != is_used[1])
        remark(reader, "only its %s triangle is filled", is_used[0] ? "upper" : "lower");
    return CCLP_OK;
}

static Status read_square(Reader *reader, Matrix *matrix) {
    const Shape *shape = &matrix->shape;
    if (reader->table && reader->table->layout == CCLP_TABLE_MATRIX) {
        matrix->columns = reader->table->columns;
        matrix->shape.order = reader->table->vertices;
        return list_pairs(reader, matrix);
    }
    const bool is_square = find_shape(reader, &matrix->shape);
    if (shape->margin.length)
        return bad_line(
            &shape->body,
            "the matrix has an extra row or column, '%.*s'; remove that, or give --format edges",
            SPAN_FORMAT(shape->margin));
    if (!is_square)
        return bad_line(&shape->body,
                        "the rows from here on are no square matrix of order 2 or more");
    TRY(set_size(reader, shape->order, shape->order * (shape->order - 1) / 2));
    matrix->column_of = ARENA_NEW(&matrix->arena, int32_t, shape->order);
    matrix->spelled_vertex = ARENA_NEW(&matrix->arena, int32_t, shape->order);
    TRY(check_memory(reader->text.context, !matrix->arena.failed));
    TRY(read_names(reader, matrix));
    TRY(read_entries(reader, matrix));
    return list_pairs(reader, matrix);
}

Status read_matrix(Reader *reader) {
    Matrix matrix = {0};
    const Status status = read_square(reader, &matrix);
    VECTOR_FREE(matrix.entries);
    names_free(&matrix.spellings);
    arena_free(&matrix.arena);
    return status;
}
