#include "io/table/typed_table.h"

#include "io/encoding.h"
#include "io/output.h"
#include "io/table/rows.h"

#include <string.h>

Status check_table(Context *context, const char *name, const cclp_table *table) {
    const bool is_matrix = table->layout == CCLP_TABLE_MATRIX;
    bool fits = table->rows >= 0 && table->width >= 0 && table->vertices >= 0;
    for (const cclp_column *own = table->columns; fits && own < table->columns + table->width;
         own++)
        fits = is_matrix ? own->reals != NULL : own->integers || own->reals || own->starts;
    if (is_matrix)
        fits &= table->rows == table->vertices && table->width == table->vertices;
    if (table->layout == CCLP_TABLE_PAIRS)
        fits =
            fits && table->width >= 2 && table->columns[0].integers && table->columns[1].integers;
    return fits ? CCLP_OK
                : fail(context, CCLP_ERROR_INPUT, "%s: the columns do not fit its layout", name);
}

const cclp_table *find_table(const Context *context, const char *name) {
    for (size_t i = 0; i < context->tables.size; i++)
        if (strcmp(context->tables.data[i].name, name) == 0)
            return context->tables.data[i].table;
    return NULL;
}

Span typed_cell(const cclp_column *column, int64_t row, char buffer[REAL_TEXT_SIZE]) {
    if (column->starts)
        return (Span){column->text + column->starts[row],
                      (size_t)(column->starts[row + 1] - column->starts[row])};
    const double real = column->reals ? column->reals[row] : 0;
    if (!(fabs(real) < 0x1p53 && real == floor(real)))
        return span_of(isnan(real) ? "" : format_real(real, buffer));
    const int64_t number = column->reals ? (int64_t)real : column->integers[row];
    size_t at = REAL_TEXT_SIZE;
    for (int64_t rest = number; rest || at == REAL_TEXT_SIZE; rest /= 10)
        buffer[--at] = (char)('0' + llabs(rest % 10));
    if (number < 0)
        buffer[--at] = '-';
    return (Span){buffer + at, REAL_TEXT_SIZE - at};
}

/* The titles are the row -1. Quotes keep a cell from being a comment, which only a sheet has. */
static void spell_row(OutputFile *out, const cclp_table *table, int64_t row) {
    for (int32_t i = 0; i < table->width; i++) {
        char buffer[REAL_TEXT_SIZE];
        const cclp_column *column = &table->columns[i];
        const Span cell =
            row < 0 ? span_of(column->title ? column->title : "") : typed_cell(column, row, buffer);
        if (table->layout == CCLP_TABLE_SHEET && !span_has(cell, ",\"{\r\n"))
            output_span(out, cell);
        else
            output_quoted(out, cell, span_starts(cell, "'") && could_be_formula(cell));
        output_span(out, span_of(i + 1 < table->width ? "," : "\n"));
    }
}

Status spell_table(const cclp_table *table, bool keeps_types, InputFile *file) {
    Bytes *bytes = &file->bytes;
    OutputFile out = {.stream = open_memstream(&bytes->data, &bytes->size)};
    TRY(check_memory(file->text.context, out.stream));
    file->table = keeps_types && table->layout != CCLP_TABLE_SHEET ? table : NULL;
    const int64_t rows = table->layout == CCLP_TABLE_MATRIX ? 0 : table->rows;
    /* A table that could be a matrix is spelled out whole. */
    const int64_t leading = file->table ? MAX(SAMPLE_ROWS, table->width + MAX_TITLE_ROWS) : rows;
    if (table->comment)
        output_print(&out, "%s\n", table->comment);
    file->has_titles = table->width && table->columns[0].title;
    if (file->has_titles)
        spell_row(&out, table, -1);
    for (int64_t row = 0; row < rows; row += row < leading ? 1 : rows / SAMPLE_ROWS + 1)
        spell_row(&out, table, row);
    const bool is_whole = !ferror(out.stream);
    TRY(check_memory(file->text.context, fclose(out.stream) == 0 && is_whole && bytes->data));
    file->text.rest = (Span){bytes->data, bytes->size};
    return text_prefix(file->text.rest) == bytes->size
               ? CCLP_OK
               : fail(file->text.context, CCLP_ERROR_INPUT, "%s: a cell is not UTF-8 text",
                      file->text.name);
}
