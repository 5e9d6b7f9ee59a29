#include "io/table/record_columns.h"

#include "io/table/column_titles.h"
#include "io/table/numbers.h"

#define RECORD_TITLES "vertex node name id nodeid vertexid record recordid uniqueid"
#define CLUSTER_WORDS                                                                              \
    "cluster clusterid community membership partition group module component modularityclass"
#define TRUTH_WORDS "truth true entity entityid"
#define SOURCE_WORDS "source dataset"

/* How well a title names the tags: 0 if not at all, and more for a title that is just their word.
 */
static int rank_of_title(Span title, TagKind kind) {
    static const char *const WORDS[][3] = {
        [TAG_CLUSTER] = {"label class", TRUTH_WORDS, CLUSTER_WORDS},
        [TAG_TRUTH] = {"label class", CLUSTER_WORDS, TRUTH_WORDS},
        [TAG_SOURCE] = {"", "", SOURCE_WORDS},
        [TAG_NONE] = {"", "", ""}};
    for (int rank = 3; rank > 0; rank--)
        if (has_word(title, WORDS[kind][rank - 1]))
            return 2 * rank + (is_title(title, WORDS[kind][rank - 1]) || has_word(title, "id"));
    return 0;
}

static bool names_tags(Span title) {
    return rank_of_title(title, TAG_CLUSTER) || rank_of_title(title, TAG_SOURCE);
}

static bool names_records(Span title) {
    return is_title(title, RECORD_TITLES) ||
           (has_word(title, "id") && !names_tags(title) && !span_has(title, "0123456789"));
}

bool is_record_header(const Instance *graph, const Row *row) {
    bool has_record = false, has_tag = false, has_data = false;
    for (int column = 0; column < MIN(row->extent, MAX_CELLS); column++) {
        const Span cell = row_text(row, column);
        has_record |= names_records(cell);
        has_tag |= names_tags(cell) && !span_has(cell, "0123456789");
        has_data |= column < 2 && (is_numeric(cell) || find_vertex(graph, cell) >= 0);
    }
    return (has_record && has_tag) || ((has_record || has_tag) && !has_data);
}

static int count_vertices(Text below, Dialect dialect, const Instance *graph, int column) {
    int count = 0;
    Row row;
    for (int rows = 0; rows < SAMPLE_ROWS && next_row(&below, &dialect, &row); rows++)
        count += find_vertex(graph, row_text(&row, column)) >= 0;
    return count;
}

/* A title counts first, and then how many of the cells are vertices. */
static int find_records(Text below, Dialect dialect, const Instance *graph, const Row *header,
                        int tag) {
    int found = -1, best = -1;
    for (int column = 0; column < MIN(header->extent, MAX_CELLS); column++) {
        const int score = (SAMPLE_ROWS + 1) * names_records(row_text(header, column)) +
                          count_vertices(below, dialect, graph, column);
        if (column != tag && score > best) {
            best = score;
            found = column;
        }
    }
    return found;
}

Status find_record_columns(Text below, Dialect dialect, const Instance *graph, const Row *header,
                           TagKind kind, RecordColumns *columns) {
    *columns = (RecordColumns){-1, -1, -1, header->extent, true};
    int best = 0, rival = -1;
    for (int column = 0; column < MIN(header->extent, MAX_CELLS); column++) {
        const int rank = rank_of_title(row_text(header, column), kind);
        if (rank > best) {
            best = rank;
            columns->tag = column;
            rival = -1;
        } else if (rank && rank == best) {
            rival = column;
        }
        if (rank_of_title(row_text(header, column), TAG_SOURCE) && header->extent > 2)
            columns->source = column;
    }
    if (rival >= 0)
        return bad_line(
            &below, "both '%.*s' and '%.*s' could be meant; keep only one of those columns",
            SPAN_FORMAT(row_text(header, columns->tag)), SPAN_FORMAT(row_text(header, rival)));
    columns->record = find_records(below, dialect, graph, header, columns->tag);
    if (columns->tag < 0 && header->extent == 2)
        columns->tag = !columns->record;
    if (columns->record < 0 || (columns->tag < 0 && kind != TAG_NONE))
        return bad_line(&below, "expected two columns, or titles such as vertex and %s",
                        kind == TAG_SOURCE ? "source" : "cluster");
    return CCLP_OK;
}

Status check_replacement(const Text *text, int64_t columns) {
    const Options *options = &text->context->options;
    if (!options->output || strcmp(options->output, "-") == 0 ||
        !is_same_file(file_id(options->output), file_id(text->name)))
        return CCLP_OK;
    if (options->output_format == OUTPUT_EDITS)
        return fail(text->context, CCLP_ERROR_INPUT,
                    "cannot write %s: it is also an input, and edits would replace its labels",
                    options->output);
    if (columns > 2)
        return fail(text->context, CCLP_ERROR_INPUT,
                    "cannot write %s: it is also an input, and would lose its columns beside the "
                    "vertex and the cluster; give --output another file",
                    options->output);
    return CCLP_OK;
}
