#include "io/graph/separator.h"

#include "io/encoding.h"

#include <string.h>

static const char STAND_IN = '\x1F'; /* ASCII's own separator of cells */

static Status shorten_separator(Text *text, Span mark, Arena *arena) {
    char *copy = ARENA_NEW(arena, char, text->rest.length + 1);
    TRY(check_memory(text->context, copy));
    size_t kept = 0;
    bool is_quoted = false;
    for (Span rest = text->rest; rest.length;) {
        const char c = rest.text[0];
        const bool separates = !is_quoted && rest.length >= mark.length &&
                               memcmp(rest.text, mark.text, mark.length) == 0;
        is_quoted = c != '\n' && c != '\r' && is_quoted != (c == '"');
        copy[kept++] = (char)(separates ? STAND_IN : c);
        rest = span_after(rest, separates ? mark.length : 1);
    }
    text->rest = (Span){copy, kept};
    return CCLP_OK;
}

Status choose_separator(Text *text, const char *option, Dialect *dialect, Arena *arena) {
    static const char *const NAMED[][2] = {{"tab", "\t"},  {"\\t", "\t"}, {"semicolon", ";"},
                                           {"comma", ","}, {"bar", "|"},  {"blank", " "}};
    dialect->separator = find_separator(text, dialect->comments);
    if (!option)
        return CCLP_OK;
    for (size_t i = 0; i < COUNT_OF(NAMED); i++)
        if (strcmp(option, NAMED[i][0]) == 0)
            option = NAMED[i][1];
    const Span mark = span_of(option);
    if (character_length(mark) != mark.length || span_has(mark, "\"\r\n"))
        return fail(text->context, CCLP_ERROR_INPUT,
                    "separator must be one character other than a quote, or one of auto, tab, "
                    "semicolon, comma, bar and blank, not '%.*s'",
                    SPAN_FORMAT(mark));
    dialect->separator = (char)(mark.length > 1 ? STAND_IN : *option);
    char *comments = ARENA_NEW(arena, char, strlen(dialect->comments) + 1), *next = comments;
    TRY(check_memory(text->context, comments));
    for (const char *c = dialect->comments; *c; c++)
        if (*c != dialect->separator)
            *next++ = *c;
    dialect->comments = comments;
    return mark.length > 1 ? shorten_separator(text, mark, arena) : CCLP_OK;
}
