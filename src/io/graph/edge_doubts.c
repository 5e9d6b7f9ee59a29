#include "io/graph/edge_doubts.h"

#include "io/graph/listing.h"
#include "io/input.h"
#include "io/table/lookalikes.h"
#include "io/table/numbers.h"

enum { LEAST_ROWS = 4, MAX_COMMENTS = 40 };

static bool is_whole(Span text) {
    return parse_integer(text, &(int64_t){0});
}

/* Below its count, a name alone, and then a name and a distance. */
static bool is_lower_triangle(Text text) {
    Dialect dialect = {' ', ""};
    Row rows[3];
    for (int i = 0; i < 3; i++)
        if (!next_row(&text, &dialect, &rows[i]) || rows[i].count != i + 1 ||
            is_numeric(row_text(&rows[i], 0)) || (i && !is_numeric(row_text(&rows[i], i))))
            return false;
    return true;
}

Status refuse_other_formats(Text text) {
    static const char *const OPENINGS[][2] = {{"<?xml", "XML"},
                                              {"<gexf", "GEXF"},
                                              {"<!doctype", "a web page"},
                                              {"[[", "JSON"},
                                              {"[{", "JSON"},
                                              {"nodedef>", "GDF"},
                                              {"leda.graph", "LEDA"},
                                              {">>graph6<<", "graph6"},
                                              {"/* created by igraph", "DOT"},
                                              {"version https:", "a Git LFS pointer"}};
    Span line;
    if (!next_data_line(&text, "#%", &line))
        return CCLP_OK;
    const char *name = span_is(line, "[") ? "JSON" : NULL;
    if (span_has(line, "{") && (span_starts(line, "graph ") || span_starts(line, "digraph ") ||
                                span_starts(line, "strict ")))
        name = "DOT";
    /* Nothing in the content of this one tells it from an edge list. */
    if (has_extension(text.name, "tgf"))
        name = "TGF";
    if (is_whole(line) && is_lower_triangle(text))
        name = "a PHYLIP matrix";
    for (size_t i = 0; i < COUNT_OF(OPENINGS); i++)
        if (span_starts(line, OPENINGS[i][0]))
            name = OPENINGS[i][1];
    return name ? bad_line(&text,
                           "this looks like %s, which is not supported; export an edge list, or "
                           "give --format edges if it is one",
                           name)
                : CCLP_OK;
}

static bool opens_bracket(Span text) {
    return (span_starts(text, "(") && !span_has(text, ")")) ||
           (span_starts(text, "[") && !span_has(text, "]"));
}

/* Whether the row would be two words and a number, if any separator could follow any word. */
static bool could_hide_value(const Row *row) {
    Span word = {row->line.text, 0};
    int words = 0;
    for (size_t at = 0; at < row->line.length; at++) {
        const char *c = row->line.text + at;
        if (strchr(" \t,;|", *c))
            continue;
        const bool starts_word = !words || c > word.text + word.length;
        word = starts_word ? (Span){c, 1} : (Span){word.text, word.length + 1};
        words += starts_word;
    }
    return words == 3 && is_numeric(word);
}

Status doubt_rows(Reader *reader, const Sample *body, const Layout *layout) {
    if (!reader->is_detected || !body->count)
        return CCLP_OK;
    bool are_tuples = span_has(body->rows->line, ")]"), hide_values = layout->column[2] < 0;
    for (int i = 0; i < body->count; i++) {
        are_tuples &= opens_bracket(row_text(&body->rows[i], layout->column[0]));
        hide_values &= body->rows[i].extent == 2 && could_hide_value(&body->rows[i]);
    }
    if (are_tuples)
        return bad_line(&body->before[1],
                        "'%.*s' looks like a tuple; remove the brackets, or give --format edges if "
                        "they belong to the names",
                        SPAN_FORMAT(body->rows->line));
    if (hide_values && !reader->options.separator)
        return doubt(&body->before[1],
                     "'%.*s' may be two names and a value, with two kinds of separators; use one "
                     "throughout, or give --separator if it is two names",
                     SPAN_FORMAT(body->rows->line));
    return CCLP_OK;
}

/* As ltable_id and rtable_id do, or idAbt and idBuy. */
static bool name_two_tables(const Column *a, const Column *b) {
    if (has_word(a->title, "table ltable") && has_word(b->title, "table rtable"))
        return true;
    return has_word(a->title, "id") && has_word(b->title, "id") &&
           !are_paired_titles(a->title, b->title);
}

/* A list of matches has each record once, and equal ids match by chance. */
bool suggests_two_tables(const Profile *profile, const Sample *body, const int column[2]) {
    if (MAX(column[0], column[1]) >= profile->width)
        return false;
    const Column *a = &profile->columns[column[0]], *b = &profile->columns[column[1]];
    int equal = 0;
    for (const Row *row = body->rows; row < body->rows + body->count; row++)
        equal += spans_equal(row_text(row, column[0]), row_text(row, column[1]));
    const double common =
        share_in_common(a, b) * (a->distinct + b->distinct) / (1 + share_in_common(a, b));
    return name_two_tables(a, b) ||
           (profile->rows >= LEAST_ROWS && a->numbers == a->filled && a->distinct == a->filled &&
            b->distinct == b->filled && equal > 0 && common > equal + 0.5);
}

static bool comments_have_word(Text top, const char *words) {
    Span line;
    for (int i = 0; i < MAX_COMMENTS && next_line(&top, &line) && strchr("#%", line.text[0]); i++)
        if (has_word(line, words))
            return true;
    return false;
}

Status doubt_one_table(Reader *reader, const Layout *layout) {
    const Input *input = &reader->listing.input;
    if (reader->options.two_tables || layout->source_column[0] >= 0 ||
        !(layout->suggests_two_tables || comments_have_word(reader->top, "bip bipartite")))
        return CCLP_OK;
    uint8_t *sides = calloc((size_t)input->vertices + 1, 1);
    TRY(check_memory(reader->text.context, sides));
    bool is_shared = input->loops;
    for (size_t i = 0; i < input->ends.size; i++)
        is_shared |= (sides[input->ends.data[i]] |= (uint8_t)(1 << i % 2)) == 3;
    free(sides);
    return is_shared
               ? doubt(&reader->top,
                       "the two columns may hold the ids of two tables, and some id is in both; "
                       "--two-tables keeps those apart, and --one-table makes each one vertex")
               : CCLP_OK;
}

static bool is_value(Span text) {
    return is_numeric(text) || !isnan(sign_of_word(text));
}

/* A line such as "#tea,jam" has the shape of a row. It is one if other names start with a mark too.
 * It is none if it comments a row out, or stands above all rows. */
Status find_marked_rows(Reader *reader, const Layout *layout, bool *are_rows) {
    const Names *names = &reader->listing.names;
    const char *marks = reader->dialect.comments;
    Text text = reader->top, first_open = {0};
    Dialect dialect = {reader->dialect.separator, ""};
    bool has_name = false, has_comment = false;
    for (Row row;
         text.line < reader->dialect.last_suspect_line && next_row(&text, &dialect, &row);) {
        const Span line = span_trim(row.line), name = row_text(&row, 0), other = row_text(&row, 1);
        if (!strchr(marks, line.text[0]) || !is_marked_name(line))
            continue;
        const bool fits = row.extent > 1 &&
                          (row.extent == layout->top.extent || !layout->top.extent) &&
                          (layout->column[2] < 0 || is_value(row_text(&row, layout->column[2]))),
                   is_name = names_find(names, name) >= 0 ||
                             (other.length && strchr(marks, other.text[0])),
                   is_commented_out = name.length < 2 || is_numeric(span_after(name, 1)) ||
                                      names_find(names, span_after(name, 1)) >= 0;
        const bool is_open =
            fits && (is_name || (row.line.text > layout->top.line.text && !is_commented_out));
        has_name |= fits && is_name;
        has_comment |= !is_open;
        if (is_open && !first_open.line)
            first_open = text;
    }
    *are_rows = has_name && !has_comment;
    if (!first_open.line || *are_rows)
        return CCLP_OK;
    return doubt(&first_open,
                 "this may be a comment or a row; give --comments none if it is a row, or else "
                 "--comments '%s'",
                 marks);
}

/* As a row of units does, which has words in the place of ids and no value. */
Status doubt_first_row(Reader *reader, const Layout *layout) {
    const Listing *listing = &reader->listing;
    const Names *names = &listing->names;
    if (!layout->has_header || !listing->empty_values || names->end.size < 3 ||
        reader->options.exact_names)
        return CCLP_OK;
    for (int32_t u = 0; u < (int32_t)names->end.size; u++)
        if (is_whole(names_get(names, u)) == (u < 2))
            return CCLP_OK;
    Text row = reader->top;
    row.line = listing->first_empty_line;
    return doubt(
        &row,
        "the first row has words where the others have numbers; remove it, or give --exact-names");
}

Status doubt_values(Reader *reader) {
    Listing *listing = &reader->listing;
    const Options *options = &reader->options;
    if (!listing->input.values.size)
        return listing->input.ends.size && has_threshold(options)
                   ? doubt(&reader->top,
                           "--threshold has no effect, since the pairs have no values")
                   : CCLP_OK;
    if (options->weighted != SAID_NO || has_threshold(options))
        TRY(check_decimals(reader->text, &listing->decimals));
    listing->input.names_scores |= comments_have_word(reader->top, "signed " SCORE_WORDS);
    if (!listing->distance_sign && comments_have_word(reader->top, DISTANCE_WORDS))
        listing->distance_sign = "a comment says so";
    if (!listing->distance_sign || options->distances)
        return CCLP_OK;
    return doubt(&reader->top,
                 "the values may be distances, since %s; give --distances with a "
                 "--threshold if small ones attract, or else --similarities",
                 listing->distance_sign);
}

/* Such as "2;", "1:", "2 3", "2 kg" or "2 # a remark". */
static bool is_number_with_litter(Span name) {
    size_t digits = 0;
    while (digits < name.length && is_digit(name.text[digits]))
        digits++;
    const Span rest = span_after(name, digits);
    if (!digits || !rest.length || !strchr(" \t,;:", rest.text[0]) ||
        (rest.text[0] == ':' && rest.length > 1 && rest.text[1] != ' ') ||
        parse_number(&(Decimals){DECIMAL_POINT}, 1, name, &(double){0}))
        return false;
    size_t at = 0;
    while (at < rest.length && strchr("0123456789 \t,;:.+-", rest.text[at]))
        at++;
    return at == rest.length || rest.text[0] == ' ' || rest.text[at] == '#' ||
           (rest.text[at] == '%' && at + 1 < rest.length);
}

/* Among names that are otherwise numbers. Empty if there is none. */
static Span find_littered_number(const Names *names) {
    Span odd = {0};
    bool has_whole = false;
    for (int32_t u = 0; u < (int32_t)names->end.size; u++) {
        const Span name = names_get(names, u);
        if (is_whole(name))
            has_whole = true;
        else if (!is_number_with_litter(name))
            return (Span){0};
        else if (!odd.length)
            odd = name;
    }
    return has_whole ? odd : (Span){0};
}

/* Such as 4.10023E+11. */
static bool is_rounded_number(Span name) {
    return name.length > 4 && name.text[name.length - 3] == '+' && is_digit(name.text[0]) &&
           (name.text[1] == '.' || name.text[1] == ',' || name.length == 5) && is_numeric(name);
}

/* A cell that stands for no id. Returns why, or NULL if there is none. */
static const char *find_false_name(const Names *names, Span *name) {
    static const char *const MISSING[] = {"NA",  "N/A",  "n/a",  "#N/A", "<NA>", "NaN",
                                          "nan", "NULL", "null", "None", "\\N"};
    for (size_t i = 0; i < COUNT_OF(MISSING); i++)
        if (names_find(names, *name = span_of(MISSING[i])) >= 0)
            return "marks a missing id; remove its rows";
    for (int32_t u = 0; u < (int32_t)names->end.size; u++)
        if (is_rounded_number(*name = names_get(names, u)))
            return "is a long id that was rounded, as a spreadsheet does; export the ids as text";
    return NULL;
}

bool has_doubtful_name(const Names *names) {
    Span twins[2] = {0};
    return find_littered_number(names).length || find_false_name(names, &(Span){0}) ||
           !find_lookalikes(names, 0, FOLD_WORDS, twins) || twins[0].length;
}

/* At the first row that has the name, or else at the top. */
static Text place_of_name(const Reader *reader, Span name) {
    Text text = reader->top;
    Dialect dialect = reader->dialect;
    for (Row row; !reader->table && next_row(&text, &dialect, &row);)
        for (int column = 0; column < MIN(row.extent, MAX_CELLS); column++)
            if (spans_equal(cell_text(row.cell[column]), name))
                return text;
    return reader->top;
}

Status doubt_names(Reader *reader) {
    const Names *names = &reader->listing.names;
    if (reader->options.exact_names)
        return CCLP_OK;
    /* Other formats declare their vertices. */
    const bool are_cells = reader->options.format == FORMAT_EDGES &&
                           !(reader->table && reader->table->layout == CCLP_TABLE_PAIRS);
    Span twins[2] = {0}, odd = {0};
    const char *fault = are_cells ? find_false_name(names, &odd) : NULL;
    if (!fault && are_cells && reader->is_detected && (odd = find_littered_number(names)).length)
        fault = "is no number, as the other vertices are; leave one pair and one kind of separator "
                "in a row";
    if (fault) {
        const Text place = place_of_name(reader, odd);
        return doubt(&place, "'%.*s' %s, or give --exact-names if it is a name", SPAN_FORMAT(odd),
                     fault);
    }
    TRY(check_memory(reader->text.context, find_lookalikes(names, 0, FOLD_WORDS, twins)));
    if (!twins[0].length)
        return CCLP_OK;
    const Text place = place_of_name(reader, twins[1]);
    return doubt(
        &place,
        "'%.*s' and '%.*s' look like two spellings of one name, in digits, letter case, blanks or "
        "Unicode forms; write them alike, or give --exact-names if they are two vertices",
        SPAN_FORMAT(twins[0]), SPAN_FORMAT(twins[1]));
}
