/* A square table of similarities, perhaps with the vertices' names above it, beside it, or both. */
#include "io/graph/edge_layout.h"
#include "io/graph/listing.h"
#include "io/numbers.h"

typedef struct {
    Text top, body;
    int64_t order;
    bool has_header, has_corner, has_row_names;
} Shape;

static bool is_value(Span text) {
    return is_numeric(text) || is_absent(text);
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
    const bool named_twice = spans_equal(row_text(&first, 1), row_text(&second, 0)) &&
                             (!row_text(&first, 0).length || !is_value(row_text(&first, 1)));
    shape->has_corner = rows == width && first.extent == width && named_twice;
    const bool is_r_table = rows == width && first.extent == width - 1 &&
                            spans_equal(row_text(&first, 0), row_text(&second, 0)) &&
                            row_text(&first, 0).length && first.count < second.count;
    shape->has_header = shape->has_corner || is_r_table || rows == width + 1;
    shape->has_row_names =
        shape->has_corner || is_r_table || (rows == width - 1 && !is_value(row_text(&second, 0)));
    shape->order = rows - shape->has_header;
    if (!shape->has_header)
        shape->body = shape->top;
    return width == shape->order + shape->has_row_names && is_value(row_text(&second, width - 1)) &&
           is_value(row_text(&second, shape->has_row_names)) &&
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

static Status read_name(Reader *reader, Span cell, int32_t expected) {
    int32_t vertex = 0;
    TRY(add_vertex(reader, cell, &vertex));
    return vertex == expected ? CCLP_OK
                              : bad_line(&reader->text,
                                         "the name %.*s is out of place: rows and columns have "
                                         "distinct names, in the same order",
                                         SPAN_FORMAT(cell));
}

typedef VECTOR(double) Entries;

static Status read_entries(Reader *reader, const Shape *shape, Entries *entries) {
    const char separator = reader->dialect.separator;
    Row row;
    Span cell;
    reader->text = shape->top;
    if (shape->has_header && next_row(&reader->text, &reader->dialect, &row))
        for (int32_t v = -shape->has_corner; v < shape->order; v++) {
            if (!next_cell(&row.line, separator, &cell))
                return bad_line(&reader->text, "the header names too few columns");
            if (v >= 0)
                TRY(read_name(reader, cell, v));
        }
    for (int32_t u = 0; next_row(&reader->text, &reader->dialect, &row); u++) {
        const int64_t width = shape->order + shape->has_row_names;
        if (row.extent > width || row.count < width)
            return bad_line(&reader->text, "%" PRId64 " cells, where the matrix has %" PRId64,
                            row.count, width);
        if (shape->has_row_names && next_cell(&row.line, separator, &cell))
            TRY(read_name(reader, cell, u));
        for (int32_t v = 0; v < shape->order; v++) {
            double value = 0;
            if (!next_field(&row.line, separator, &cell))
                cell = span_of("");
            if (u != v)
                TRY(read_value(reader, span_trim(cell), &value));
            TRY(check_memory(reader->text.context, VECTOR_PUSH(*entries, value)));
        }
    }
    return CCLP_OK;
}

/* A pair whose two entries differ is listed in both directions, for the policy on repeats. */
static Status list_pairs(Reader *reader, const Entries *entries, int32_t n) {
    for (int32_t u = 0; entries->data && u < n; u++)
        for (int32_t v = u + 1; v < n; v++) {
            const double *upper = &entries->data[(size_t)u * n + v],
                         *lower = &entries->data[(size_t)v * n + u];
            TRY(add_pair(reader, u, v, upper));
            if (!agree_but_for_rounding(*upper, *lower))
                TRY(add_pair(reader, v, u, lower));
        }
    return check_threshold(reader);
}

Status read_matrix(Reader *reader) {
    Shape shape;
    if (!find_shape(reader, &shape))
        return bad_line(&shape.body,
                        "the rows from here on are no square matrix of order 2 or more");
    Entries entries = {0};
    Status status = set_size(reader, shape.order, shape.order * (shape.order - 1) / 2);
    if (status == CCLP_OK)
        status = read_entries(reader, &shape, &entries);
    if (status == CCLP_OK)
        status = list_pairs(reader, &entries, (int32_t)shape.order);
    VECTOR_FREE(entries);
    return status;
}
