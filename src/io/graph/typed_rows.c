/* The rows of a table in memory, whose layout is known. Numbers stay numbers. */
#include "io/encoding.h"
#include "io/graph/listing.h"
#include "io/graph/source_columns.h"
#include "io/table/typed_table.h"

static Status check_name(Reader *reader, Span name) {
    if (!span_trim(name).length)
        return bad_line(&reader->text, "a vertex is missing from this row");
    return text_prefix(name) == name.length ? CCLP_OK
                                            : bad_line(&reader->text, "a name is not UTF-8 text");
}

Status read_typed_vertices(Reader *reader) {
    const cclp_table *table = reader->table;
    TRY(set_size(reader, table->vertices, 0));
    reader->listing.counts_from_zero = true;
    for (int32_t u = 0, vertex = 0; table->names && u < table->vertices; u++) {
        char buffer[REAL_TEXT_SIZE];
        const Span name = typed_cell(table->names, u, buffer);
        TRY(check_name(reader, name));
        TRY(add_listed_name(reader, name, &vertex));
        if (vertex != u)
            return bad_line(&reader->text, "two vertices have the name '%.*s'", SPAN_FORMAT(name));
    }
    return CCLP_OK;
}

enum { BATCH_ROWS = NAME_BATCH / 2 };

typedef struct {
    Reader *reader;
    const Layout *layout;
    const cclp_column *ids[2];
    int32_t *vertex_of; /* a vertex plus 1, by its number, which saves spelling and hashing that */
    int64_t numbers;
    int32_t ends[NAME_BATCH]; /* of a batch of rows; -1 for a vertex that is not known yet */
} Rows;

static int32_t *slot_of(const Rows *rows, int side, int64_t row) {
    const int64_t number = rows->ids[side]->integers ? rows->ids[side]->integers[row] : -1;
    return number >= 0 && number < rows->numbers ? &rows->vertex_of[number] : NULL;
}

/* The lookups of a batch overlap their cache misses. */
static void look_up(Rows *rows, int64_t first, int count) {
    char buffers[NAME_BATCH][REAL_TEXT_SIZE];
    Span names[NAME_BATCH];
    int32_t found[NAME_BATCH], place[NAME_BATCH];
    int named = 0;
    for (int i = 0; i < 2 * count; i++) {
        const int32_t *slot = slot_of(rows, i % 2, first + i / 2);
        rows->ends[i] = slot ? *slot - 1 : -1;
        if (!slot && rows->numbers) {
            names[named] = typed_cell(rows->ids[i % 2], first + i / 2, buffers[i]);
            place[named++] = i;
        }
    }
    if (named)
        names_find_all(&rows->reader->listing.names, names, named, found);
    for (int i = 0; i < named; i++)
        rows->ends[place[i]] = found[i];
}

static void take_numbers(Rows *rows, int64_t first, int count) {
    for (int i = 0; i < 2 * count; i++) {
        const int64_t number = rows->ids[i % 2]->integers[first + i / 2];
        rows->ends[i] =
            number >= 0 && number < rows->reader->table->vertices ? (int32_t)number : -1;
    }
}

static Status add_end(Rows *rows, int side, int64_t row, int32_t *vertex) {
    Reader *reader = rows->reader;
    const cclp_table *table = reader->table;
    if (table->layout == CCLP_TABLE_PAIRS)
        return bad_line(&reader->text, "vertex %" PRId64 " is out of range",
                        rows->ids[side]->integers[row]);
    char buffers[2][REAL_TEXT_SIZE];
    const int source_column = rows->layout->source_column[side];
    const Span id = typed_cell(rows->ids[side], row, buffers[0]),
               source = source_column < 0
                            ? id
                            : typed_cell(&table->columns[source_column], row, buffers[1]);
    TRY(check_name(reader, id));
    TRY(add_row_end(reader, rows->layout, side, source, id, vertex));
    int32_t *slot = slot_of(rows, side, row);
    if (slot)
        *slot = *vertex + 1;
    return CCLP_OK;
}

static Status read_row(Rows *rows, int64_t row, int32_t ends[2]) {
    Reader *reader = rows->reader;
    reader->text.line = row + 1;
    for (int side = 0; side < 2; side++)
        if (ends[side] < 0)
            TRY(add_end(rows, side, row, &ends[side]));
    if (rows->layout->column[2] < 0)
        return add_pair(reader, ends[0], ends[1], NULL);
    const cclp_column *column = &reader->table->columns[rows->layout->column[2]];
    double value = 0;
    if (column->starts) {
        TRY(read_value(reader, span_trim(typed_cell(column, row, (char[REAL_TEXT_SIZE]){0})),
                       &value));
    } else {
        value = column->reals ? column->reals[row] : (double)column->integers[row];
        TRY(check_value(reader, value));
    }
    return add_pair(reader, ends[0], ends[1], &value);
}

static Status read_batches(Rows *rows) {
    const int64_t total = rows->reader->table->rows;
    for (int64_t first = 0; first < total; first += BATCH_ROWS) {
        const int count = (int)MIN(total - first, BATCH_ROWS);
        (rows->reader->table->layout == CCLP_TABLE_PAIRS ? take_numbers : look_up)(rows, first,
                                                                                   count);
        for (int i = 0; i < count; i++)
            TRY(read_row(rows, first + i, rows->ends + 2 * (size_t)i));
    }
    return shorten_names(rows->reader);
}

typedef struct {
    long double key; /* which holds every integer */
    int32_t side, vertex;
} Place;

static int compare_places(const void *first, const void *second) {
    const Place *a = first, *b = second;
    return a->side != b->side ? a->side - b->side : (a->key > b->key) - (a->key < b->key);
}

/* Ids that are texts keep the order of their first appearance on either side. */
static Place place_of(const Reader *reader, bool are_numbers, int32_t vertex) {
    const Names *names = &reader->listing.names;
    Span id = names_get(names, vertex);
    Place place = {vertex, 0, vertex};
    if (reader->options.two_tables == SAID_YES) {
        char twin[MAX_NAME_SIZE + 1];
        place.side = id.text[0] == 'r';
        id = span_after(id, strlen(place.side ? "right:" : "left:"));
        (void)snprintf(twin, sizeof twin, "%s:%.*s", place.side ? "left" : "right", (int)id.length,
                       id.text);
        const int32_t other = names_find(names, span_of(twin));
        place.key = other < 0 ? vertex : MIN(vertex, other);
    }
    int64_t integer = 0;
    double real = 0;
    if (are_numbers && parse_integer(id, &integer))
        place.key = integer;
    else if (are_numbers && parse_real(id, &real))
        place.key = real;
    return place;
}

static bool sort_vertices(Reader *reader, bool are_numbers, Arena *arena) {
    Listing *listing = &reader->listing;
    const int32_t n = listing->input.vertices;
    Place *places = ARENA_NEW(arena, Place, n);
    int32_t *number_of = ARENA_NEW(arena, int32_t, n),
            *source_of = ARENA_COPY(arena, listing->source_of.data, listing->source_of.size);
    if (arena->failed)
        return false;
    for (int32_t u = 0; u < n; u++)
        places[u] = place_of(reader, are_numbers, u);
    qsort(places, (size_t)n, sizeof *places, compare_places);
    Names sorted = {0};
    for (int32_t u = 0;
         u < n && names_add(&sorted, names_get(&listing->names, places[u].vertex)) >= 0; u++) {
        number_of[places[u].vertex] = u;
        if (listing->source_of.size)
            listing->source_of.data[u] = source_of[places[u].vertex];
    }
    for (size_t i = 0; i < listing->input.ends.size; i++)
        listing->input.ends.data[i] = number_of[listing->input.ends.data[i]];
    names_free(&listing->names);
    listing->names = sorted;
    return sorted.end.size == (size_t)n;
}

Status read_typed_rows(Reader *reader, const Layout *layout) {
    const cclp_table *table = reader->table;
    const bool is_sided = reader->options.two_tables == SAID_YES;
    if (!table->rows)
        return CCLP_OK;
    if (table->rows > MAX_EDGES || MAX(layout->column[0], layout->column[1]) >= table->width)
        return bad_line(&reader->top, "a table of pairs has two columns or more, and up to %d rows",
                        MAX_EDGES);
    SCOPED(arena_free) Arena arena = {0};
    Rows rows = {
        reader, layout, {&table->columns[layout->column[0]], &table->columns[layout->column[1]]}};
    if (table->layout != CCLP_TABLE_PAIRS && !is_sided && layout->source_column[0] < 0)
        rows.numbers = rows.ids[0]->integers ? MIN(4 * table->rows, MAX_VERTICES) : 1;
    rows.vertex_of = ARENA_NEW(&arena, int32_t, rows.numbers);
    Input *input = &reader->listing.input;
    const bool has_room = !arena.failed && VECTOR_RESERVE(input->ends, 2 * table->rows) &&
                          (layout->column[2] < 0 || VECTOR_RESERVE(input->values, table->rows));
    Status status = has_room ? read_batches(&rows) : out_of_memory(reader->text.context);
    const bool are_numbers = !rows.ids[0]->starts && !rows.ids[1]->starts;
    if (status == CCLP_OK && table->layout == CCLP_TABLE_SORTED && (are_numbers || is_sided) &&
        !reader->listing.has_source_in_names)
        status = check_memory(reader->text.context, sort_vertices(reader, are_numbers, &arena));
    return status;
}
