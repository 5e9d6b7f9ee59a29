/* A square table of similarities, perhaps with the vertices' names above it, beside it, or both. */
#include "io/graph/listing.h"
#include "io/graph/table_top.h"
#include "io/numbers.h"
#include "io/vertex_names.h"

typedef struct {
    Text top, body;
    int64_t order;
    bool has_header, has_corner, has_row_names;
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

/* False unless the rows make a square. */
static bool find_shape(const Reader *reader, Shape *shape) {
    Dialect dialect = reader->dialect;
    Text text = shape->top = reader->text;
    Row first, second, last;
    bool found = next_row(&text, &dialect, &first);
    for (int i = 0;
         found && i < MAX_TITLE_ROWS && first.filled == 1 && !is_value(row_text(&first, 0)); i++) {
        shape->top = text;
        found = next_row(&text, &dialect, &first);
    }
    shape->body = text;
    if (!found || !next_row(&text, &dialect, &second))
        return false;
    int64_t rows = 2;
    while (rows <= second.count + 1 && next_row(&text, &dialect, &last))
        rows++;
    /* A separator may end every line. */
    const int64_t width =
        second.count - (first.extent < first.count && second.extent < second.count &&
                        (rows == 2 || last.extent < last.count));
    /* Under an empty corner, which no edge has, the last name will do too. One misspelt name is
     * then reported as that. */
    const bool ends_recur = is_in_header(&first, 1, dialect.separator, row_text(&second, 0)) ||
                            (rows > 4 && !row_text(&first, 0).length &&
                             is_in_header(&first, 1, dialect.separator, row_text(&last, 0)));
    /* Any path starts with a row whose second name begins the next. */
    const bool all_recur = rows > 4 || rows == 2 || !row_text(&first, 0).length ||
                           is_in_header(&first, 1, dialect.separator, row_text(&last, 0));
    const bool named_twice = ends_recur && all_recur &&
                             (!row_text(&first, 0).length || !is_value(row_text(&first, 1)) ||
                              (width > 5 && !is_value(row_text(&first, 0))));
    shape->has_corner = rows == width && first.extent == width && named_twice;
    const bool is_r_table = rows == width && first.extent == width - 1 &&
                            is_in_header(&first, 0, dialect.separator, row_text(&second, 0)) &&
                            first.count < second.count;
    shape->has_header =
        shape->has_corner || is_r_table ||
        (rows == width + 1 && (first.extent >= width - 1 || !is_numeric(row_text(&first, 0))));
    shape->has_row_names =
        shape->has_corner || is_r_table || (rows == width - 1 && !is_value(row_text(&second, 0)));
    shape->order = rows - shape->has_header;
    if (!shape->has_header)
        shape->body = shape->top;
    /* One cell is on the diagonal, and may be a spreadsheet's error or a dash. */
    int64_t words = 0;
    for (int64_t column = shape->has_row_names; column < MIN(width, MAX_CELLS); column++)
        words += !is_value(row_text(&second, column));
    return width == shape->order + shape->has_row_names &&
           (shape->has_header || first.count >= width) &&
           words <= (shape->has_header && shape->has_row_names) &&
           (shape->has_row_names || !has_column_titles(&first));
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
    Shape shape;
    if (!find_shape(reader, &shape) || shape.order < 2)
        return MATCH_NO;
    const bool is_framed = shape.has_header && shape.has_row_names,
               has_threshold = !isnan(reader->options.threshold);
    if (shape.order > 4 || (is_framed && (shape.order > 2 || has_threshold)))
        return MATCH_YES;
    if (!is_symmetric(reader, shape))
        return MATCH_NO;
    if (shape.order + shape.has_row_names > 3 || has_threshold)
        return MATCH_YES;
    return shape.order == 3 || is_framed ? MATCH_AMBIGUOUS : MATCH_NO;
}

Status check_threshold(Reader *reader) {
    bool has_negative = false, is_adjacency = true;
    for (size_t i = 0; i < reader->listing.values.size; i++) {
        const double value = reader->listing.values.data[i];
        has_negative |= value < 0;
        is_adjacency &= value == 0 || value == 1;
    }
    if (has_negative || is_adjacency || !isnan(reader->options.threshold))
        return CCLP_OK;
    return fail(
        reader->text.context, CCLP_ERROR_INPUT,
        "%s: a matrix with no negative value needs --threshold T, above which a pair is a +edge",
        reader->text.name);
}

typedef struct {
    Shape shape;
    int32_t *column_of, zeros_on_diagonal;
    VECTOR(double) entries; /* in the file's order */
    Names spellings;        /* of the rows' names by R */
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
            else
                matrix->zeros_on_diagonal += parse_real(cell, &value) && value == 0;
            TRY(check_memory(reader->text.context, VECTOR_PUSH(matrix->entries, value)));
        }
    }
    return CCLP_OK;
}

static const double *entry_of(const Matrix *matrix, int32_t u, int32_t v) {
    return &matrix->entries.data[(size_t)u * matrix->shape.order + matrix->column_of[v]];
}

/* A triangle with nothing but zeros and empty cells only fills the square. */
static Status list_pairs(Reader *reader, const Matrix *matrix) {
    const int32_t n = (int32_t)matrix->shape.order;
    const Options *options = &reader->options;
    const double zero = above_threshold(options, 0);
    bool is_used[2] = {false, false},
         are_distances = !isnan(options->threshold) && matrix->zeros_on_diagonal == n,
         is_adjacency = true;
    for (int32_t u = 0; u < n; u++)
        for (int32_t v = 0; v < n; v++) {
            const double value = u == v ? NAN : *entry_of(matrix, u, v);
            is_used[u > v] |= value != zero && !isnan(value);
            are_distances &= !(value <= zero) || !is_used[u > v];
            is_adjacency &= isnan(value) || value == zero || value == above_threshold(options, 1);
        }
    reader->listing.names_distances = are_distances && !is_adjacency;
    for (int32_t u = 0; u < n; u++)
        for (int32_t v = u + 1; v < n; v++) {
            const double *upper = entry_of(matrix, u, v), *lower = entry_of(matrix, v, u);
            if (is_used[0] || !is_used[1])
                TRY(add_pair(reader, u, v, upper));
            if (is_used[1] &&
                !(is_used[0] && agree_but_for_rounding(*upper, *lower, options->threshold)))
                TRY(add_pair(reader, v, u, lower));
        }
    if (is_used[0] != is_used[1])
        remark(reader, "only its %s triangle is filled", is_used[0] ? "upper" : "lower");
    return check_threshold(reader);
}

static Status read_square(Reader *reader, Matrix *matrix) {
    const Shape *shape = &matrix->shape;
    if (!find_shape(reader, &matrix->shape))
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
