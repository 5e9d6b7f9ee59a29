/* Checkpoints. They speak of the graph's own vertices, so they fit any reduction of it. They hold
 * no bound: a resumed run proves its own from the saved duals. */
#include "io/file.h"
#include "solve/solver.h"

#include <errno.h>
#include <string.h>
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

static Status parse_checkpoint(Solver *solver, Text *text, int32_t *labels) {
    const int32_t n = solver->graph->n;
    char hash[HASH_TEXT_SIZE];
    Span line, word;
    TRY(expect_header(text, "cclp-checkpoint"));
    if (!next_line(text, &line) || !span_is(line, instance_hash(solver->instance, hash)))
        return bad_line(text, "this checkpoint is of another graph");
    for (int32_t u = 0; u < n; u++) {
        if (!next_line(text, &line) || !next_word(&line, &word))
            return bad_line(text, "the file ends after %d of %d vertices", u, n);
        TRY(parse_index(text, word, n, &labels[u]));
        TRY(parse_amount(text, &line, &solver->saved.dual[u]));
    }
    while (next_line(text, &line)) {
        if (span_is(line, "end"))
            return CCLP_OK;
        double weight = 0;
        int32_t count = 0;
        TRY(parse_amount(text, &line, &weight));
        while (count < n && next_word(&line, &word))
            TRY(parse_index(text, word, n, &solver->scratch[count++]));
        TRY(check_memory(text->context, count == 0 || sets_add(&solver->saved.columns,
                                                               solver->scratch, count, weight)));
    }
    return bad_line(text, "the file ends without its line 'end'");
}

Status read_checkpoint(Solver *solver, const char *path, int32_t *labels, bool *found) {
    *found = access(path, F_OK) == 0 || errno != ENOENT;
    if (!*found)
        return CCLP_OK;
    solver->saved.dual = ARENA_NEW(&solver->arena, double, solver->graph->n);
    TRY(check_memory(solver->context, solver->saved.dual));
    InputFile file;
    Status status = input_open(solver->context, path, &file);
    if (status == CCLP_OK)
        status = parse_checkpoint(solver, &file.text, labels);
    input_close(&file);
    if (status == CCLP_OK)
        note(solver->context, "%s: resuming with its clustering, duals and %zu columns", path,
             solver->saved.columns.sets.size);
    return status;
}

static Status resume_part(Solver *solver, int32_t p, const SetList *columns, const Groups *by_part,
                          const double *dual, const int32_t *identity) {
    const int32_t first = solver->reduction.first[p], n = solver->reduction.parts[p].n;
    SetList own = {0};
    Status status = part_start_lp(solver->context, &solver->parts[p]);
    for (int32_t i = by_part->start[p]; status == CCLP_OK && i < by_part->start[p + 1]; i++) {
        const Set *set = &columns->sets.data[by_part->items[i]];
        int32_t count = 0;
        for (; count < set->count && set_members(columns, set)[count] < first + n; count++)
            solver->scratch[count] = set_members(columns, set)[count] - first;
        status = check_memory(solver->context, sets_add(&own, solver->scratch, count, set->weight));
    }
    if (status == CCLP_OK)
        status =
            lp_warm_start(solver->context, solver->parts[p].lp, &own, dual + first, n, identity);
    sets_free(&own);
    return status;
}

Status resume_parts(Solver *solver) {
    const Reduction *reduction = &solver->reduction;
    const int32_t n = solver->graph->n;
    Arena arena = {0};
    SetList columns = {0};
    const bool merged = sets_append_merged(&columns, &solver->saved.columns, reduction->node);
    sets_free(&solver->saved.columns);
    double *dual = ARENA_NEW(&arena, double, n);
    int32_t *part_of = ARENA_NEW(&arena, int32_t, n), *identity = ARENA_NEW(&arena, int32_t, n),
            *owner = ARENA_NEW(&arena, int32_t, columns.sets.size);
    Groups by_part = {0};
    if (merged && !arena.failed) {
        fill_identity(identity, n);
        for (int32_t u = 0; u < n; u++)
            dual[reduction->node[u]] += solver->saved.dual[u];
        for (int32_t p = 0; p <= reduction->part_count; p++)
            for (int32_t node = reduction->first[p]; node < reduction->first[p + 1]; node++)
                part_of[node] = p < reduction->part_count ? p : -1;
        for (size_t s = 0; s < columns.sets.size; s++)
            owner[s] = part_of[set_members(&columns, &columns.sets.data[s])[0]];
        by_part = group_by_label(&arena, owner, (int32_t)columns.sets.size, reduction->part_count);
    }
    Status status = check_memory(solver->context, merged && !arena.failed);
    for (int32_t p = 0; status == CCLP_OK && p < reduction->part_count; p++)
        if (group_size(&by_part, p) > 0)
            status = resume_part(solver, p, &columns, &by_part, dual, identity);
    sets_free(&columns);
    arena_free(&arena);
    return status;
}

static void write_columns(OutputFile *file, const Lp *lp, const Groups *vertices, int32_t first) {
    FOR_SETS (set, &lp->pool.sets) {
        output_fixed(file, set->weight);
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t node = first + set_members(&lp->pool.sets, set)[i];
            for (int32_t j = vertices->start[node]; j < vertices->start[node + 1]; j++) {
                output_span(file, (Span){" ", 1});
                output_integer(file, vertices->items[j], false);
            }
        }
        output_span(file, (Span){"\n", 1});
    }
}

Status write_checkpoint(Solver *solver, const char *path) {
    const Reduction *reduction = &solver->reduction;
    const int32_t n = solver->graph->n;
    gather_labels(solver);
    Arena arena = {0};
    const Groups vertices = group_by_label(&arena, reduction->node, n, reduction->node_count);
    double *dual = ARENA_NEW(&arena, double, n);
    OutputFile file;
    Status status =
        arena.failed ? out_of_memory(solver->context) : output_open(solver->context, path, &file);
    if (status == CCLP_OK) {
        for (int32_t p = 0; p < reduction->part_count; p++)
            for (int32_t u = 0; solver->parts[p].lp && u < reduction->parts[p].n; u++)
                dual[reduction->first[p] + u] =
                    MAX(solver->parts[p].lp->master.dual[u], 0) / reduction->parts[p].size[u];
        char hash[HASH_TEXT_SIZE];
        output_print(&file, "# cclp-checkpoint 1\n%s\n", instance_hash(solver->instance, hash));
        for (int32_t u = 0; u < n; u++) {
            output_integer(&file, solver->labels[u], true);
            output_fixed(&file, dual[reduction->node[u]]);
            output_span(&file, (Span){"\n", 1});
        }
        for (int32_t p = 0; p < reduction->part_count; p++)
            if (solver->parts[p].lp)
                write_columns(&file, solver->parts[p].lp, &vertices, reduction->first[p]);
        output_print(&file, "end\n");
        status = output_close(&file);
    }
    arena_free(&arena);
    return status;
}
