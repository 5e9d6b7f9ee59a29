#include "io/graph/source_columns.h"

#include "io/graph/listing.h"
#include "io/table/column_titles.h"
#include "io/table/lookalikes.h"

static bool names_sources(Span title) {
    return has_word(title, "dataset") || is_title(title, "sourcel sourcer sourceleft sourceright");
}

void find_source_columns(Reader *reader, const Row *titles, Layout *layout) {
    const int *ids = layout->column, width = titles ? (int)MIN(titles->extent, MAX_CELLS) : 0;
    if (!width || reader->options.two_tables == SAID_YES)
        return;
    const bool is_reversed = differ_in_side(row_text(titles, ids[1]), row_text(titles, ids[0]));
    for (int left = 0; left < width; left++)
        for (int right = 0; left != ids[0] && left != ids[1] && right < width; right++)
            if (names_sources(row_text(titles, left)) &&
                differ_in_side(row_text(titles, left), row_text(titles, right))) {
                layout->source_column[is_reversed] = left;
                layout->source_column[!is_reversed] = right;
                remark(reader, "their sources are in columns %d and %d", left + 1, right + 1);
                return;
            }
}

Status add_row_end(Reader *reader, const Layout *layout, int side, Span source, Span id,
                   int32_t *vertex) {
    Listing *listing = &reader->listing;
    if (reader->options.two_tables == SAID_YES)
        return add_prefixed_name(reader, span_of(side ? "right" : "left"), id, vertex);
    if (layout->source_column[side] < 0)
        return add_listed_name(reader, id, vertex);
    TRY(add_prefixed_name(reader, source, id, vertex));
    if ((size_t)*vertex < listing->source_of.size)
        return CCLP_OK;
    const int32_t number = names_add(&listing->sources, source);
    return check_memory(reader->text.context,
                        number >= 0 && VECTOR_PUSH(listing->source_of, number));
}

Status shorten_names(Reader *reader) {
    Listing *listing = &reader->listing;
    Names ids = {0};
    int32_t u = 0, found = 0;
    for (; u < (int32_t)listing->source_of.size && found == MAX(u - 1, 0); u++) {
        const size_t prefix = names_get(&listing->sources, listing->source_of.data[u]).length + 1;
        found = names_add(&ids, span_after(names_get(&listing->names, u), prefix));
    }
    const bool are_distinct = u && ids.end.size == listing->source_of.size;
    names_free(are_distinct ? &listing->names : &ids);
    if (are_distinct)
        listing->names = ids;
    listing->has_source_in_names = u && !are_distinct;
    if (listing->has_source_in_names)
        remark(reader, "an id is in several sources, so the names are SOURCE:ID");
    Span twins[2] = {0};
    TRY(check_memory(reader->text.context,
                     found >= 0 && find_lookalikes(&listing->sources, 0, FOLD_ALL, twins)));
    if (!twins[0].length || reader->options.exact_names)
        return CCLP_OK;
    return doubt(
        &reader->top,
        "the sources '%.*s' and '%.*s' look like one; spell them alike, or give --exact-names",
        SPAN_FORMAT(twins[0]), SPAN_FORMAT(twins[1]));
}
