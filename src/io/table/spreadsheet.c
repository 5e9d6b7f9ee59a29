/* Restores, in place, a file of words that has been through a spreadsheet. */
#include "io/table/spreadsheet.h"

#include "io/table/rows.h"

#include <string.h>

/* Blanks the separators at the end of a line, or all those outside quotes. */
static void blank_separators(char *line, size_t length, char separator, bool all) {
    for (; length && (line[length - 1] == separator || line[length - 1] == ' '); length--)
        line[length - 1] = ' ';
    bool quoted = false;
    for (size_t at = 0; all && at < length; at++) {
        quoted ^= line[at] == '"';
        if (!quoted && line[at] == separator)
            line[at] = ' ';
    }
}

static void unquote_line(char *line, size_t length) {
    const Span whole = span_trim((Span){line, length}), inner = cell_text(whole);
    if (inner.length == whole.length)
        return;
    size_t kept = 0;
    for (size_t at = 0; at < inner.length; at += 1 + (line[kept++] == '"'))
        line[kept] = inner.text[at];
    memset(line + kept, ' ', length - kept);
}

/* A line of data above the header is no title. */
static bool find_header(Text text, const char *kind, Span *header) {
    for (int titles = 0; titles <= MAX_TITLE_ROWS && next_line(&text, header); titles++) {
        Span rest = *header;
        while (rest.length && strchr("\"#,; \t", rest.text[0]))
            rest = span_after(rest, 1);
        if (span_starts(rest, kind))
            return true;
        if (is_digit(header->text[0]))
            return false;
    }
    return false;
}

void undo_spreadsheet(InputFile *file, const char *kind) {
    Span header, line;
    if (!find_header(file->text, kind, &header))
        return;
    const char separator = (char)(span_has(header, ";") ? ';' : span_has(header, ",") ? ',' : ' ');
    const char *first = memchr(header.text, separator, header.length),
               *version = memchr(header.text, '1', header.length);
    const bool between_words = first && version && first < version;
    for (Text text = file->text; next_line(&text, &line);) {
        char *start = file->bytes.data + (line.text - file->bytes.data);
        if (line.text < header.text)
            memset(start, ' ', line.length);
        blank_separators(start, line.length, separator, between_words);
        unquote_line(start, line.length);
    }
}
