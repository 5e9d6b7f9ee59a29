/* The word MULTICUT, then "U V WEIGHT" for each pair, numbered from 0. A positive weight attracts.
 */
#include "io/graph/listing.h"

static bool read_banner(Text *text) {
    Span line;
    return next_data_line(text, "#%", &line) && span_is(line, "MULTICUT");
}

Match match_multicut(const Reader *reader) {
    Text text = reader->text;
    return read_banner(&text) ? MATCH_YES : MATCH_NO;
}

Status read_multicut(Reader *reader) {
    if (!read_banner(&reader->text))
        return bad_line(&reader->text, "expected the word MULTICUT");
    Options *options = &reader->options;
    if (!options->weighted)
        options->weighted = SAID_YES;
    options->missing = isnan(options->missing) ? 0 : options->missing;
    /* Each line is a term of the objective. */
    if (options->repeats == REPEATS_AUTO)
        options->repeats = REPEATS_SUM;
    reader->listing.counts_from_zero = true;
    for (Span line; next_data_line(&reader->text, "#%", &line);)
        TRY(read_numbered_pair(reader, line, 0, MAX_VERTICES, true));
    remark(reader, "%zu listed pairs", reader->listing.input.values.size);
    return CCLP_OK;
}
