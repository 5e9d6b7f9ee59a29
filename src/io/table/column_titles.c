#include "io/table/column_titles.h"

#define SOURCE_TITLES                                                                              \
    "source from src u id1 node1 vertex1 nodea vertexa sourceid fromid fromnodeid fromnode "       \
    "sourcenode startid head tail sender left query qseqid"
#define TARGET_TITLES                                                                              \
    "target to dst v id2 node2 vertex2 nodeb vertexb targetid toid tonodeid tonode targetnode "    \
    "endid dest destination head tail receiver recipient right subject sseqid"
#define OTHER_TITLES                                                                               \
    "time timestamp timeset ts date datetime year day month week id index edgeid key matchkey "    \
    "unnamed0 indexlevel0 row note notes comment"
#define MEASURE_WORDS "weight " SCORE_WORDS " " DISTANCE_TITLES

static bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}

static bool is_letter(char c) {
    return is_capital(c) || (c >= 'a' && c <= 'z') || (c & 0x80);
}

static bool next_title_word(Span *title, Span *word) {
    while (title->length && !is_letter(*title->text) && !is_digit(*title->text))
        *title = span_after(*title, 1);
    const char *text = title->text;
    size_t end = title->length > 0;
    while (end < title->length &&
           (is_digit(text[0])
                ? is_digit(text[end])
                : is_letter(text[end]) && !(is_capital(text[end]) && !is_capital(text[end - 1]))))
        end++;
    *word = (Span){text, end};
    *title = span_after(*title, end);
    return end > 0;
}

bool has_word(Span title, const char *words) {
    bool found = is_title(title, words); /* as in e-value */
    for (Span word; !found && next_title_word(&title, &word);)
        found = span_is_among(word, words);
    return found;
}

TitleRole role_of_title(Span title) {
    return !title.length || is_title(title, OTHER_TITLES) ? TITLE_OTHER
           : is_title(title, SOURCE_TITLES)               ? TITLE_SOURCE
           : is_title(title, TARGET_TITLES)               ? TITLE_TARGET
           : is_title(title, WEIGHT_TITLES)               ? TITLE_WEIGHT
           : is_title(title, VALUE_TITLES)                ? TITLE_VALUE
           : has_word(title, MEASURE_WORDS)               ? TITLE_MEASURE
                                                          : TITLE_UNKNOWN;
}

static bool are_opposite_words(Span a, Span b) {
    static const char *const SIDES[][2] = {
        {"1", "2"},        {"a", "b"},           {"l", "r"},           {"x", "y"},
        {"left", "right"}, {"ltable", "rtable"}, {"source", "target"}, {"src", "dst"},
        {"from", "to"},    {"first", "second"}};
    for (size_t i = 0; i < COUNT_OF(SIDES); i++)
        if (span_is(a, SIDES[i][0]) && span_is(b, SIDES[i][1]))
            return true;
    return false;
}

bool differ_in_side(Span a, Span b) {
    if (a.length < 3 || !is_letter(a.text[0]))
        return false;
    int same = 0, opposite = 0;
    for (Span own, other; next_title_word(&a, &own);) {
        if (!next_title_word(&b, &other) ||
            !(spans_equal(own, other) || are_opposite_words(own, other)))
            return false;
        ++*(spans_equal(own, other) ? &same : &opposite);
    }
    return same > 0 && opposite == 1 && !b.length;
}

bool are_paired_titles(Span a, Span b) {
    return (is_title(a, SOURCE_TITLES) && is_title(b, TARGET_TITLES)) ||
           (is_title(b, SOURCE_TITLES) && is_title(a, TARGET_TITLES)) || differ_in_side(a, b) ||
           differ_in_side(b, a);
}

bool find_paired_titles(const Row *row, int column[2]) {
    for (column[1] = 1; column[1] < MIN(row->extent, MAX_CELLS); column[1]++)
        for (column[0] = 0; column[0] < column[1]; column[0]++)
            if (are_paired_titles(row_text(row, column[0]), row_text(row, column[1])))
                return true;
    return false;
}
