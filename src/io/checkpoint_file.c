#include "io/checkpoint_file.h"

#include "io/input.h"
#include "io/output.h"

#include <errno.h>
#include <unistd.h>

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

static Status parse_checkpoint(Text *text, const Instance *instance, int32_t *members,
                               Checkpoint *checkpoint) {
    const int32_t n = instance->graph.n;
    char hash[HASH_TEXT_SIZE];
    Span line, word;
    TRY(expect_header(text, "cclp-checkpoint"));
    if (!next_line(text, &line) || !span_is(line, instance_hash(instance, hash)))
        return bad_line(text, "this checkpoint is of another graph");
    for (int32_t u = 0; u < n; u++) {
        if (!next_line(text, &line) || !next_word(&line, &word))
            return bad_line(text, "the file ends after %d of %d vertices", u, n);
        TRY(parse_index(text, word, n, &checkpoint->labels[u]));
        TRY(parse_amount(text, &line, &checkpoint->dual[u]));
    }
    while (next_line(text, &line)) {
        if (span_is(line, "end"))
            return CCLP_OK;
        double weight = 0;
        int32_t count = 0;
        TRY(parse_amount(text, &line, &weight));
        while (count < n && next_word(&line, &word))
            TRY(parse_index(text, word, n, &members[count++]));
        TRY(check_memory(text->context,
                         count == 0 || sets_add(&checkpoint->columns, members, count, weight)));
    }
    return bad_line(text, "the file ends without its line 'end'");
}

Status read_checkpoint(Context *context, const Instance *instance, const char *path,
                       Checkpoint *checkpoint) {
    *checkpoint = (Checkpoint){0};
    if (access(path, F_OK) != 0 && errno == ENOENT)
        return CCLP_OK;
    TRY(check_memory(context, checkpoint_allocate(checkpoint, instance->graph.n)));
    int32_t *members = ARENA_NEW(&checkpoint->arena, int32_t, instance->graph.n);
    TRY(check_memory(context, members));
    InputFile file;
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = parse_checkpoint(&file.text, instance, members, checkpoint);
    input_close(&file);
    if (status == CCLP_OK)
        note(context, "%s: resuming with its clustering, duals and %zu columns", path,
             checkpoint->columns.sets.size);
    return status;
}

Status write_checkpoint(Context *context, const Instance *instance, const Checkpoint *checkpoint,
                        const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    char hash[HASH_TEXT_SIZE];
    output_print(&file, "# cclp-checkpoint 1\n%s\n", instance_hash(instance, hash));
    for (int32_t u = 0; u < instance->graph.n; u++) {
        output_integer(&file, checkpoint->labels[u], true);
        output_fixed(&file, checkpoint->dual[u]);
        output_span(&file, (Span){"\n", 1});
    }
    FOR_SETS (set, &checkpoint->columns) {
        output_fixed(&file, set->weight);
        for (int32_t i = 0; i < set->count; i++) {
            output_span(&file, (Span){" ", 1});
            output_integer(&file, set_members(&checkpoint->columns, set)[i], false);
        }
        output_span(&file, (Span){"\n", 1});
    }
    output_print(&file, "end\n");
    return output_close(&file);
}
