#include "io/graph/hints.h"

#include "io/graph/listing.h"

enum { LEAST_ROWS = 4, MAX_COMMENTS = 40 };

/* As ltable_id and rtable_id do, or idAbt and idBuy. */
static bool name_two_tables(const Column *a, const Column *b) {
    if (has_word(a->title, "table ltable") && has_word(b->title, "table rtable"))
        return true;
    return has_word(a->title, "id") && has_word(b->title, "id") &&
           !are_paired_titles(a->title, b->title);
}

/* A list of matches has each record once, and equal ids match by chance. */
static bool look_like_matches(const Profile *profile, const Sample *body, const int column[2]) {
    const Column *a = &profile->columns[column[0]], *b = &profile->columns[column[1]];
    int equal = 0;
    for (const Row *row = body->rows; row < body->rows + body->count; row++)
        equal += spans_equal(row_text(row, column[0]), row_text(row, column[1]));
    const double common =
        share_in_common(a, b) * (a->distinct + b->distinct) / (1 + share_in_common(a, b));
    return profile->rows >= LEAST_ROWS && a->distinct == a->filled && b->distinct == b->filled &&
           equal > 0 && common > equal + 0.5;
}

void hint_at_columns(Reader *reader, const Profile *profile, const Sample *body,
                     const int column[3]) {
    if (MAX(column[0], MAX(column[1], column[2])) >= profile->width)
        return;
    const Column *a = &profile->columns[column[0]], *b = &profile->columns[column[1]];
    if (!reader->options.two_tables && share_in_common(a, b) > 0 &&
        (name_two_tables(a, b) || look_like_matches(profile, body, column)))
        warn(reader, "the two columns may hold the ids of two tables, but an id that is in both is "
                     "one vertex; --two-tables keeps them apart");
    if (column[2] >= 0)
        reader->listing.names_distances =
            has_word(profile->columns[column[2]].title, DISTANCE_WORDS);
}

static bool comments_have_word(Text top, const char *words) {
    Span line;
    for (int i = 0; i < MAX_COMMENTS && next_line(&top, &line) && strchr("#%", line.text[0]); i++)
        if (has_word(line, words))
            return true;
    return false;
}

void hint_at_values(Reader *reader, Text top) {
    const Listing *listing = &reader->listing;
    const Options *options = &reader->options;
    const bool has_threshold = !isnan(options->threshold);
    if (options->format == FORMAT_EDGES && !options->two_tables &&
        comments_have_word(top, "bip bipartite"))
        warn(reader, "a comment says that the graph is bipartite; if each column has ids of its "
                     "own, give --two-tables");
    if (!listing->values.size && has_threshold)
        warn(reader, "--threshold has no effect, since the file has no values");
    if (!listing->values.size || options->objective == OBJECTIVE_MODULARITY)
        return;
    if (!options->distances && (listing->names_distances || listing->has_tiny_value ||
                                comments_have_word(top, DISTANCE_WORDS))) {
        warn(reader, "the values may be distances, but large ones attract; if small ones should, "
                     "give --distances with --threshold");
        return;
    }
    bool are_all_plus = !has_threshold && !options->thresholds, are_shares = true,
         has_fraction = false;
    for (size_t i = 0; are_all_plus && i < listing->values.size; i++) {
        const double value = listing->values.data[i];
        are_all_plus = value >= 0;
        are_shares &= value <= 1;
        has_fraction |= value > 0 && value < 1;
    }
    if (are_all_plus && are_shares && has_fraction)
        warn(reader, "the values look like probabilities, but every one above 0 is a +edge; "
                     "--threshold 0.5 makes the unlikely pairs repel");
    else if (are_all_plus && comments_have_word(top, "signed"))
        warn(reader,
             "a comment says 'signed', but no value is negative, so all above 0 are +edges; "
             "--threshold T makes those up to T repel, and with --distances those from T on");
}
