/* The quick way through an edge list's rows of the plainest form, which nearly all are. Threads
 * scan pieces of the text and look up the names already known; one then settles the rest in order.
 */
#include "io/graph/plain_rows.h"

#include "io/graph/listing.h"

enum { BATCH = NAME_BATCH / 2, LOOKAHEAD = 128, SHORTEST_ROW = 4, PREFETCH_ROWS = 8 };
enum { FIRST_PIECE_SIZE = 256, PIECE_SIZE = 1 << 19, MAX_PIECES = 8 };

typedef struct {
    int32_t number[2]; /* -1 for a name that is no small number */
    int32_t index;     /* in the piece, as is `start` */
    uint32_t start;
    uint8_t length[3]; /* of the names and the value */
} PlainRow;

typedef struct {
    int32_t *ends;     /* -1 for a name that is not known yet */
    double *values;    /* NaN for one that is not read yet */
    PlainRow *pending; /* the rows with either */
    const char *start, *end, *reached;
    int32_t count, pending_count;
    bool has_gaps; /* some row is a loop or has no value */
} Piece;

struct PlainReader {
    Reader *reader;
    const Layout *layout;
    bool has_value;
    int32_t *vertex_of, numbers; /* a vertex plus 1, by its name, which saves hashing numbers */
    int piece_count;
    Piece pieces[MAX_PIECES];
};

/* Neither a blank, a quote, a comment's mark nor a separator. */
static bool is_plain(char c) {
    static const uint64_t SPECIAL[4] = {(((uint64_t)1 << '&') - 1) | (uint64_t)1 << ',' |
                                            (uint64_t)1 << ';',
                                        (uint64_t)1 << ('|' - 64) | (uint64_t)1 << ('{' - 64)};
    return !(SPECIAL[(unsigned char)c / 64] >> (unsigned char)c % 64 & 1);
}

static const char *scan_word(const char *at, const char *limit) {
    while (at < limit && is_plain(*at))
        at++;
    return at;
}

/* Returns the start of the next line, or NULL if this one needs the general machinery. */
static const char *scan_row(const char *at, char separator, bool has_value, int32_t numbers,
                            PlainRow *row) {
    const char *limit = at + LOOKAHEAD - 16;
    for (int i = 0; i < 2; i++) {
        const char *digits_end = scan_number(at, &row->number[i]),
                   *end = *digits_end == separator || *digits_end == '\n'
                              ? digits_end
                              : scan_word(digits_end, limit);
        if (end == at || end >= limit || ((i == 0 || has_value) && *end != separator))
            return NULL;
        if (end != digits_end || row->number[i] >= numbers)
            row->number[i] = -1;
        row->length[i] = (uint8_t)(end - at);
        at = end + (i == 0 || has_value);
    }
    if (has_value)
        at += row->length[2] = (uint8_t)(scan_word(at, limit) - at);
    at += *at == '\r';
    return *at == '\n' && (!has_value || row->length[2]) ? at + 1 : NULL;
}

static inline Span cell_of(const Piece *piece, const PlainRow *row, int column) {
    const int skip = (column > 0 ? row->length[0] + 1 : 0) + (column > 1 ? row->length[1] + 1 : 0);
    return (Span){piece->start + row->start + skip, row->length[column]};
}

/* The lookups of a batch overlap their cache misses. */
static void look_up(const PlainReader *plain, const Piece *piece, const PlainRow *rows, int count) {
    Span words[NAME_BATCH];
    int32_t found[NAME_BATCH], *wanted[NAME_BATCH];
    int word_count = 0;
    for (const PlainRow *row = rows; row < rows + count; row++)
        for (int i = 0; i < 2; i++)
            if (row->number[i] >= 0) {
                piece->ends[2 * row->index + i] = plain->vertex_of[row->number[i]] - 1;
            } else {
                wanted[word_count] = &piece->ends[2 * row->index + i];
                words[word_count++] = cell_of(piece, row, i);
            }
    if (word_count)
        names_find_all(&plain->reader->listing.names, words, word_count, found);
    for (int i = 0; i < word_count; i++)
        *wanted[i] = found[i];
}

/* NaN unless the text is one digit, perhaps with a minus. */
static double digit_value(Span text) {
    const bool negative = text.text[0] == '-';
    return text.length == 1U + negative && is_digit(text.text[negative])
               ? (double)((1 - 2 * negative) * (text.text[negative] - '0'))
               : NAN;
}

static void sort_out(const PlainReader *plain, Piece *piece, const PlainRow *row) {
    const int32_t *ends = piece->ends + 2 * row->index;
    if (plain->has_value)
        piece->values[row->index] = digit_value(cell_of(piece, row, 2));
    if ((ends[0] | ends[1]) < 0 || (plain->has_value && isnan(piece->values[row->index])))
        piece->pending[piece->pending_count++] = *row;
    else
        piece->has_gaps |= ends[0] == ends[1];
}

/* Whether a row that starts with this cell could be a copy of the header, or a table's rule. */
static bool may_be_no_edge(const Layout *layout, Span cell) {
    const char last = cell.text[cell.length - 1]; /* names such as -7 and +4915 start as rules do */
    return last == '-' || last == '=' || last == ':' || last == '+' ||
           (layout->has_header && spans_equal(cell, layout->top.cell[0]));
}

static void scan_piece(const PlainReader *plain, Piece *shared) {
    const char separator = plain->reader->dialect.separator;
    const Layout *layout = plain->layout;
    Piece piece = *shared;
    for (int count = BATCH; count == BATCH; piece.count += count) {
        PlainRow batch[BATCH];
        for (count = 0; count < BATCH && piece.reached < piece.end; count++) {
            PlainRow *row = &batch[count];
            row->start = (uint32_t)(piece.reached - piece.start);
            row->index = piece.count + count;
            const char *next =
                scan_row(piece.reached, separator, plain->has_value, plain->numbers, row);
            if (!next || (row->number[0] < 0 && may_be_no_edge(layout, cell_of(&piece, row, 0))))
                break;
            piece.reached = next;
            for (int i = 0; i < 2; i++)
                __builtin_prefetch(&plain->vertex_of[MAX(row->number[i], 0)]);
        }
        look_up(plain, &piece, batch, count);
        for (int i = 0; i < count; i++)
            sort_out(plain, &piece, &batch[i]);
    }
    *shared = piece;
}

static Status settle_row(PlainReader *plain, Piece *piece, const PlainRow *row) {
    int32_t *ends = piece->ends + 2 * row->index;
    for (int i = 0; i < 2; i++) {
        int32_t *known = row->number[i] < 0 ? &(int32_t){0} : &plain->vertex_of[row->number[i]];
        if (ends[i] >= 0 || (ends[i] = *known - 1) >= 0)
            continue;
        TRY(add_vertex(plain->reader, cell_of(piece, row, i), &ends[i]));
        *known = ends[i] + 1;
    }
    double *value = plain->has_value ? &piece->values[row->index] : &(double){1};
    if (isnan(*value))
        TRY(read_value(plain->reader, cell_of(piece, row, 2), value));
    piece->has_gaps |= ends[0] == ends[1] || isnan(*value);
    return CCLP_OK;
}

static bool reserve_pairs(const PlainReader *plain, size_t count) {
    Listing *listing = &plain->reader->listing;
    return VECTOR_RESERVE(listing->input.ends, 2 * count) &&
           (!plain->has_value || VECTOR_RESERVE(listing->input.values, count));
}

static Status append_piece(PlainReader *plain, const Piece *piece, int64_t line_above) {
    Reader *reader = plain->reader;
    Listing *listing = &reader->listing;
    const size_t count = (size_t)piece->count, before = listing->input.ends.size / 2;
    if (!count || piece->has_gaps || before + count > MAX_EDGES) {
        for (int32_t i = 0; i < piece->count; i++) {
            reader->text.line = line_above + i + 1;
            TRY(add_pair(reader, piece->ends[2 * i], piece->ends[2 * i + 1],
                         plain->has_value ? &piece->values[i] : NULL));
        }
        return CCLP_OK;
    }
    TRY(check_memory(reader->text.context, reserve_pairs(plain, before + count)));
    memcpy(listing->input.ends.data + 2 * before, piece->ends, 2 * count * sizeof *piece->ends);
    listing->input.ends.size += 2 * count;
    if (plain->has_value) {
        memcpy(listing->input.values.data + before, piece->values, count * sizeof *piece->values);
        listing->input.values.size += count;
    }
    reader->text.line = line_above + piece->count;
    return CCLP_OK;
}

static Status take_piece(PlainReader *plain, Piece *piece) {
    Reader *reader = plain->reader;
    const int64_t line_above = reader->text.line;
    for (int32_t at = 0; at < piece->pending_count; at++) {
        const PlainRow *ahead = &piece->pending[MIN(at + PREFETCH_ROWS, piece->pending_count - 1)];
        for (int i = 0; i < 2; i++)
            if (piece->ends[2 * ahead->index + i] < 0) {
                __builtin_prefetch(&plain->vertex_of[MAX(ahead->number[i], 0)]);
                names_prefetch(&reader->listing.names, cell_of(piece, ahead, i));
            }
        reader->text.line = line_above + piece->pending[at].index + 1;
        TRY(settle_row(plain, piece, &piece->pending[at]));
    }
    return append_piece(plain, piece, line_above);
}

/* Cuts at line ends, and leaves the last bytes, which a scan may read ahead into. */
static int cut_pieces(PlainReader *plain, size_t size) {
    Span rest = plain->reader->text.rest;
    int count = 0;
    for (; count < (size < PIECE_SIZE ? 1 : plain->piece_count) && rest.length > LOOKAHEAD;
         count++) {
        const char *last = memrchr(rest.text, '\n', MIN(size, rest.length - LOOKAHEAD));
        if (!last)
            break;
        Piece *piece = &plain->pieces[count];
        *piece =
            (Piece){piece->ends, piece->values, piece->pending, rest.text, last + 1, rest.text};
        rest = span_after(rest, (size_t)(last + 1 - rest.text));
    }
    return count;
}

/* Pieces start small and grow, so that little is scanned in vain where other rows are common. */
Status read_plain_rows(PlainReader *plain, int64_t *rows) {
    Span *rest = &plain->reader->text.rest;
    for (size_t size = FIRST_PIECE_SIZE;; size = MIN(2 * size, PIECE_SIZE)) {
        const int count = cut_pieces(plain, size);
        if (count == 0)
            return CCLP_OK;
        if (count == 1) {
            scan_piece(plain, plain->pieces);
        } else {
#pragma omp parallel for num_threads(count)
            for (int i = 0; i < count; i++)
                scan_piece(plain, &plain->pieces[i]);
        }
        for (Piece *piece = plain->pieces; piece < plain->pieces + count; piece++) {
            /* Growing by steps would split the huge pages. A guess that fails does no harm. */
            if (size == PIECE_SIZE / 2 && piece->reached == piece->end)
                (void)reserve_pairs(plain,
                                    (size_t)*rows + rest->length / (size * 15 / 16) * piece->count);
            TRY(take_piece(plain, piece));
            *rows += piece->count;
            *rest = span_after(*rest, (size_t)(piece->reached - piece->start));
            if (piece->reached < piece->end)
                return CCLP_OK;
        }
    }
}

PlainReader *start_plain_reader(Arena *arena, Reader *reader, const Layout *layout) {
    const int *column = layout->column;
    bool may_be_plain = column[0] == 0 && column[1] == 1 && (column[2] < 0 || column[2] == 2) &&
                        layout->width <= 2 + (column[2] == 2) &&
                        !is_plain(reader->dialect.separator) &&
                        reader->options.two_tables != SAID_YES && layout->source_column[0] < 0;
    for (const char *mark = reader->dialect.comments; *mark; mark++)
        may_be_plain &= !is_plain(*mark);
    PlainReader *plain = may_be_plain ? ARENA_NEW(arena, PlainReader, 1) : NULL;
    if (!plain)
        return NULL;
    const size_t bytes = reader->text.rest.length;
    const int32_t numbers = (int32_t)MIN(bytes / SHORTEST_ROW, MAX_VERTICES);
    const int threads = MIN(thread_count(reader->text.context), MAX_PIECES);
    *plain = (PlainReader){reader,         layout,
                           column[2] >= 0, ARENA_NEW(arena, int32_t, numbers),
                           numbers,        bytes > PIECE_SIZE ? threads : 1};
    const size_t rows = MIN(bytes, PIECE_SIZE) / SHORTEST_ROW;
    for (int i = 0; i < plain->piece_count; i++)
        plain->pieces[i] =
            (Piece){ARENA_NEW(arena, int32_t, 2 * rows), ARENA_NEW(arena, double, rows),
                    ARENA_NEW(arena, PlainRow, rows)};
    return arena->failed ? NULL : plain;
}
