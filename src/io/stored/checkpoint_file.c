#include "io/stored/checkpoint_file.h"

#include "io/input.h"
#include "io/stored/proof_text.h"

#include <errno.h>
#include <unistd.h>

/* Version 2 is the same without cycles, hubs, proofs and a factor, and version 1 also without
 * stars. */
#define HEADER "# cclp-checkpoint 3"

static Status parse_index(const Text *text, Span word, int32_t n, int32_t *index) {
    int64_t value = 0;
    if (!parse_integer(word, &value) || value < 0 || value >= n)
        return bad_line(text, "expected a number from 0 to %d, not '%.*s'", n - 1,
                        SPAN_FORMAT(word));
    *index = (int32_t)value;
    return CCLP_OK;
}

static Status parse_amount(const Text *text, Span *line, double *amount) {
    Span word = *line;
    if (!next_word(line, &word) || !parse_real(word, amount) || *amount < 0 || *amount > INT32_MAX)
        return bad_line(text, "expected a dual or a weight, not '%.*s'", SPAN_FORMAT(word));
    return CCLP_OK;
}

/* A scale, a vertex, and its entries. */
static Status parse_factor_row(const Text *text, Span line, int32_t n, SetList *factor) {
    int32_t row[MAX_RANK + 1], count = 1;
    double scale = 0;
    Span word = line;
    TRY(parse_amount(text, &line, &scale));
    (void)next_word(&line, &word);
    TRY(parse_index(text, word, n, row));
    for (int64_t entry = 0; next_word(&line, &word); row[count++] = (int32_t)entry)
        if (count > MAX_RANK || !parse_integer(word, &entry) || entry < -INT32_MAX ||
            entry > INT32_MAX)
            return bad_line(text, "expected up to %d whole numbers of 32 bits, not '%.*s'",
                            MAX_RANK, SPAN_FORMAT(word));
    return check_memory(text->context, sets_add_in_order(factor, row, count, scale));
}

/* A weight and some vertices. A cycle keeps its order, and a star's centre comes first. */
static Status parse_set(const Text *text, Span line, int32_t n, int32_t *members,
                        Checkpoint *checkpoint, SetList *list) {
    double weight = 0;
    int32_t count = 0;
    TRY(parse_amount(text, &line, &weight));
    for (Span word; count < n && next_word(&line, &word); count++) {
        TRY(parse_index(text, word, n, &members[count]));
        if (list == &checkpoint->stars.stars)
            members[count] = 2 * members[count] + (count == 0);
    }
    if (list == &checkpoint->stars.pairs && count != 2)
        return bad_line(text, "a pair has two vertices");
    if (count == 0)
        return CCLP_OK;
    if (list == &checkpoint->cycles)
        return check_memory(text->context, sets_add_in_order(list, members, count, weight));
    return check_memory(text->context, sets_add(list, members, count, weight));
}

/* Its first word says what the line holds. A column has no such word. */
static Status parse_line(const Text *text, Span line, int32_t n, int32_t *members,
                         Checkpoint *checkpoint) {
    Span word, rest = line;
    (void)next_word(&rest, &word);
    if (span_is(word, "biclique")) /* a multiplier of release 0.3; the stars take up its weight */
        return CCLP_OK;
    if (span_is(word, "factor"))
        return parse_factor_row(text, rest, n, &checkpoint->stars.factor);
    if (span_is(word, "round")) {
        double round = 0;
        TRY(parse_amount(text, &rest, &round));
        checkpoint->stars.iteration = (uint32_t)round;
        return CCLP_OK;
    }
    const struct {
        const char *word;
        SetList *list;
    } kinds[] = {{"star", &checkpoint->stars.stars},
                 {"pair", &checkpoint->stars.pairs},
                 {"cycle", &checkpoint->cycles},
                 {"hubs", &checkpoint->hubs}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (span_is(word, kinds[i].word))
            return parse_set(text, rest, n, members, checkpoint, kinds[i].list);
    return parse_set(text, line, n, members, checkpoint, &checkpoint->columns);
}

/* `line` has a vertex. The JSON starts on the next line. */
static Status parse_proof(Text *text, Span line, int32_t n, Checkpoint *checkpoint) {
    SavedProof saved = {0};
    Span word = line;
    (void)next_word(&line, &word);
    TRY(parse_index(text, word, n, &saved.vertex));
    const Span json = text->rest;
    const Text start = *text;
    while (next_line(text, &line) && !span_is(line, "proved"))
        continue;
    json_error_t error;
    json_t *object =
        json_loadb(json.text, json.length - text->rest.length, JSON_DISABLE_EOF_CHECK, &error);
    if (!object)
        return bad_line(&start, "the proof after this line is not JSON: %s", error.text);
    saved.proof = outline_proof(object);
    json_decref(object);
    return check_memory(text->context, checkpoint_add_proof(checkpoint, saved));
}

static Status parse_checkpoint(Text *text, const Instance *instance, const char *advice,
                               int32_t *members, Checkpoint *checkpoint) {
    const int32_t n = instance->graph.n;
    char hash[HASH_TEXT_SIZE];
    Span line, word;
    Text ahead = *text;
    if (next_line(&ahead, &line) && (span_is(line, HEADER) || span_is(line, "# cclp-checkpoint 2")))
        *text = ahead;
    else
        TRY(expect_header(text, "cclp-checkpoint"));
    if (!next_line(text, &line) || !span_is(line, instance_hash(instance, hash)))
        return bad_line(
            text, "this checkpoint is of another graph%s%s",
            *advice ? ", or of another reading of it; for that of release 0.3, give " : "", advice);
    for (int32_t u = 0; u < n; u++) {
        if (!next_line(text, &line) || !next_word(&line, &word))
            return bad_line(text, "the file ends after %d of %d vertices", u, n);
        TRY(parse_index(text, word, n, &checkpoint->labels[u]));
        TRY(parse_amount(text, &line, &checkpoint->dual[u]));
    }
    while (next_line(text, &line)) {
        if (span_is(line, "end"))
            return CCLP_OK;
        Span rest = line;
        TRY(next_word(&rest, &word) && span_is(word, "proof")
                ? parse_proof(text, rest, n, checkpoint)
                : parse_line(text, line, n, members, checkpoint));
    }
    return bad_line(text, "the file ends without its line 'end'");
}

Status read_checkpoint(Context *context, const Instance *instance, const char *advice,
                       const char *path, Checkpoint *checkpoint) {
    *checkpoint = (Checkpoint){0};
    if (access(path, F_OK) != 0 && errno == ENOENT)
        return CCLP_OK;
    TRY(check_memory(context, checkpoint_allocate(checkpoint, instance->graph.n)));
    int32_t *members = ARENA_NEW(&checkpoint->arena, int32_t, instance->graph.n);
    TRY(check_memory(context, members));
    InputFile file;
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = parse_checkpoint(&file.text, instance, advice, members, checkpoint);
    input_close(&file);
    if (status == CCLP_OK)
        note(context,
             "%s: resuming with its clustering, duals, %zu columns, %zu stars and %zu cycles", path,
             checkpoint->columns.sets.size, checkpoint->stars.stars.sets.size,
             checkpoint->cycles.sets.size);
    return status;
}

static void write_members(OutputFile *file, const SetList *sets, const Set *set, bool has_centres) {
    for (int centres = has_centres; centres >= 0; centres--)
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t member = set_members(sets, set)[i];
            if (has_centres && is_centre(member) != centres)
                continue;
            output_span(file, (Span){" -", member < 0 ? 2 : 1});
            output_integer(file, llabs(member) >> has_centres, false);
        }
    output_span(file, (Span){"\n", 1});
}

static void write_sets(OutputFile *file, const char *prefix, const SetList *sets, bool are_stars) {
    FOR_SETS (set, sets) {
        output_span(file, span_of(prefix));
        output_fixed(file, MIN(set->weight, INT32_MAX));
        write_members(file, sets, set, are_stars);
    }
}

Status write_checkpoint(Context *context, const Instance *instance, const Checkpoint *checkpoint,
                        const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    char hash[HASH_TEXT_SIZE];
    output_print(&file, HEADER "\n%s\n", instance_hash(instance, hash));
    for (int32_t u = 0; u < instance->graph.n; u++) {
        output_integer(&file, checkpoint->labels[u], true);
        output_fixed(&file, checkpoint->dual[u]);
        output_span(&file, (Span){"\n", 1});
    }
    write_sets(&file, "", &checkpoint->columns, false);
    write_sets(&file, "star ", &checkpoint->stars.stars, true);
    write_sets(&file, "factor ", &checkpoint->stars.factor, false);
    write_sets(&file, "pair ", &checkpoint->stars.pairs, false);
    write_sets(&file, "cycle ", &checkpoint->cycles, false);
    write_sets(&file, "hubs ", &checkpoint->hubs, false);
    for (size_t i = 0; i < checkpoint->proofs.size; i++) {
        const SavedProof *saved = &checkpoint->proofs.data[i];
        output_print(&file, "proof %d\n", saved->vertex);
        write_proof(&file, saved->proof, saved->size);
        output_print(&file, "\nproved\n");
    }
    output_print(&file, "round %u\n", checkpoint->stars.iteration);
    output_print(&file, "end\n");
    return output_close(&file);
}
