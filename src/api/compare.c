/* `compare`: deals the graphs out to the ranks, and gathers their runs. */
#include "api/compare.h"

#include "api/outputs.h"
#include "io/folder.h"
#include "io/input.h"
#include "mpi/ranks.h"

#include <math.h>
#include <unistd.h>

enum { RIVAL_TEXTS = 3 }; /* that are sent: the name, the labels and the command, or "" for none */

static Status send_runs(Context *context, int rank, const Runs *runs) {
    TRY(SEND(context, rank, runs->size));
    return send_bytes(context, rank, runs->data, runs->size * sizeof(Run));
}

static Status receive_runs(Context *context, int rank, Runs *runs) {
    size_t count = 0;
    TRY(RECEIVE(context, rank, count));
    TRY(check_memory(context, VECTOR_RESERVE(*runs, count)));
    runs->size = count;
    return receive_bytes(context, rank, runs->data, count * sizeof(Run));
}

/* Workers take the graphs in turn. Only rank 0 can read what is no plain file, such as a pipe, or
 * call a function. */
static Status deal_graphs(const Comparison *comparison, int *owner) {
    Context *context = comparison->context;
    const char *texts[RIVAL_TEXTS * MAX_METHODS], **text = texts;
    bool has_function = false;
    for (const cclp_rival *own = comparison->rivals;
         own != comparison->rivals + comparison->rival_count; own++) {
        has_function |= own->call != NULL;
        *text++ = own->name;
        *text++ = own->labels ? own->labels : "";
        *text++ = own->command ? own->command : "";
    }
    if (has_function)
        return CCLP_OK;
    for (int g = 0; g < comparison->path_count; g++) {
        const char *path = comparison->paths[g];
        if (!span_starts(span_of(path), "/dev/") && strcmp(path, "-") != 0 &&
            file_id(path).is_known)
            owner[g] = g % (context->ranks.workers + 1);
    }
    TRY(begin_task(context, TASK_COMPARE));
    TRY(send_texts(context, comparison->paths, comparison->path_count));
    TRY(send_texts(context, texts, RIVAL_TEXTS * comparison->rival_count));
    TRY(send_runs(context, ALL_WORKERS, &comparison->saved));
    return send_bytes(context, ALL_WORKERS, owner, comparison->path_count * sizeof *owner);
}

static Status work_on_graph(Comparison *comparison, int graph) {
    Context *context = comparison->context;
    const GraphRuns *own = &comparison->graphs[graph];
    TRY(compare_on_graph(comparison, graph));
    if (context->ranks.rank == 0)
        return CCLP_OK;
    TRY(SEND(context, 0, own->vertices));
    TRY(SEND(context, 0, own->plus_edges));
    return send_runs(context, 0, &own->runs);
}

static Status collect_graph(Comparison *comparison, int graph, int rank) {
    GraphRuns *own = &comparison->graphs[graph];
    TRY(RECEIVE(comparison->context, rank, own->vertices));
    TRY(RECEIVE(comparison->context, rank, own->plus_edges));
    TRY(receive_runs(comparison->context, rank, &own->runs));
    return save_runs(comparison, graph);
}

/* Rank 0 takes each graph's runs in its turn, so a kill loses at most one graph of each worker. */
static Status run(Comparison *comparison, Arena *arena, int64_t *graphs) {
    Context *context = comparison->context;
    const int rank = context->ranks.rank;
    comparison->graphs = ARENA_NEW(arena, GraphRuns, comparison->path_count);
    int *owner = ARENA_NEW(arena, int, comparison->path_count);
    TRY(check_memory(context, !arena->failed));
    TRY(rank ? receive_bytes(context, 0, owner, comparison->path_count * sizeof *owner)
             : deal_graphs(comparison, owner));
    for (int g = 0; g < comparison->path_count; g++) {
        if (owner[g] == rank) {
            TRY(work_on_graph(comparison, g));
            ++*graphs;
        } else if (rank == 0) {
            TRY(collect_graph(comparison, g, owner[g]));
        }
    }
    end_task(context);
    return CCLP_OK;
}

static Status open_runs_file(Comparison *comparison) {
    const Options *options = &comparison->context->options;
    if (!options->output || comparison->context->ranks.rank)
        return CCLP_OK;
    char setup[256];
    (void)snprintf(setup, sizeof setup, "%a %a %lld %lld %lld %a %d", comparison->time_limit,
                   options->lp_time_limit, (long long)options->trials, (long long)options->level,
                   (long long)options->samples, options->epsilon, (int)options->polish);
    uint64_t hash = hash_text(hash_text(EMPTY_HASH, setup), options->truth ? options->truth : "");
    hash = hash_text(hash, options->set ? options->set : "");
    return runs_file_open(comparison->context, options->output, hash, &comparison->file,
                          &comparison->saved);
}

/* A worker has no `result`. */
static Status compare(Comparison *comparison, int64_t *graphs, Result **result) {
    Context *context = comparison->context;
    SCOPED(arena_free) Arena arena = {0};
    comparison->time_limit = context->time_limit;
    context->time_limit = INFINITY;
    Status status = list_methods(comparison);
    if (status == CCLP_OK)
        status = open_runs_file(comparison);
    if (status == CCLP_OK)
        status = run(comparison, &arena, graphs);
    if (status == CCLP_OK && result)
        status = report_comparison(comparison, result);
    context->time_limit = comparison->time_limit;
    for (int m = 0; m < comparison->method_count; m++)
        cclp_rule_free(comparison->methods[m].rule);
    for (int g = 0; comparison->graphs && g < comparison->path_count; g++)
        VECTOR_FREE(comparison->graphs[g].runs);
    journal_close(&comparison->file.journal);
    return status;
}

static Status receive_comparison(Context *context, Arena *arena, Comparison *comparison) {
    const char **paths = NULL, **texts = NULL;
    int text_count = 0;
    TRY(receive_texts(context, arena, &paths, &comparison->path_count));
    TRY(receive_texts(context, arena, &texts, &text_count));
    cclp_rival *rivals = ARENA_NEW(arena, cclp_rival, text_count / RIVAL_TEXTS);
    TRY(check_memory(context, rivals));
    for (int i = 0; i < text_count; i += RIVAL_TEXTS)
        rivals[comparison->rival_count++] = (cclp_rival){
            texts[i], *texts[i + 1] ? texts[i + 1] : NULL, *texts[i + 2] ? texts[i + 2] : NULL};
    comparison->paths = paths;
    comparison->rivals = rivals;
    return receive_runs(context, 0, &comparison->saved);
}

Status serve_comparison(Context *context, int64_t *graphs) {
    SCOPED(arena_free) Arena arena = {0};
    Comparison comparison = {context};
    Status status = receive_comparison(context, &arena, &comparison);
    if (status == CCLP_OK)
        status = compare(&comparison, graphs, NULL);
    VECTOR_FREE(comparison.saved);
    return status;
}

/* A file for each graph must be one of its own, and one that can be written if it is absent. */
static Status check_solutions(const Comparison *comparison) {
    Context *context = comparison->context;
    const Options *options = &context->options;
    SCOPED(names_free) Names seen = {0};
    Status status = CCLP_OK;
    for (int g = 0; options->solutions && status == CCLP_OK && g < comparison->path_count; g++) {
        char buffer[PATH_MAX];
        const char *path = path_for_graph(comparison->paths[g], options->solutions, buffer);
        const int32_t number = names_add(&seen, span_of(path));
        status = check_memory(context, number >= 0);
        if (status == CCLP_OK && number < g)
            status = fail(context, CCLP_ERROR_INPUT,
                          "two graphs would share the solution %s; {} stands for a graph's bare "
                          "name, and those must differ",
                          path);
        if (status == CCLP_OK)
            status =
                CHECK_OUTPUTS(context, SOURCES(file_id(path)), AS_RESUMED(options->output, "csv"),
                              {options->table, "csv tex " BINARY_TABLES}, AS_PLOT(options->plot),
                              AS_RESUMED(access(path, F_OK) == 0 ? NULL : path, "csv"));
    }
    return status;
}

static Status check_files(const Comparison *comparison) {
    Context *context = comparison->context;
    const Options *options = &context->options;
    if (comparison->path_count < 1)
        return fail(context, CCLP_ERROR_INPUT, "compare needs a graph");
    if (context->ranks.rank != 0)
        return fail(context, CCLP_ERROR_INPUT, "only rank 0 runs jobs");
    TRY(check_resumable(context, options->output));
    for (int g = 0; g < comparison->path_count; g++)
        TRY(CHECK_OUTPUTS(context, SOURCES(file_id(comparison->paths[g]), file_id(options->truth)),
                          AS_RESUMED(options->output, "csv"),
                          {options->table, "csv tex " BINARY_TABLES}, AS_PLOT(options->plot)));
    return check_solutions(comparison);
}

cclp_status cclp_compare(cclp_context *context, const char *const *paths, int path_count,
                         const cclp_rival *rivals, int rival_count, cclp_result **result) {
    *result = NULL;
    begin_job(context, TIME_LIMIT_OF_A_COMPARED_RUN);
    SCOPED(paths_free) Paths files = {0};
    Status status = CCLP_OK;
    for (int g = 0; status == CCLP_OK && g < path_count; g++)
        status = add_files_at(context, paths[g], &files);
    Comparison comparison = {context, (const char *const *)files.data, (int)files.size, rivals,
                             rival_count};
    if (status == CCLP_OK)
        status = check_files(&comparison);
    if (status == CCLP_OK)
        status = compare(&comparison, &(int64_t){0}, result);
    VECTOR_FREE(comparison.saved);
    return status;
}
