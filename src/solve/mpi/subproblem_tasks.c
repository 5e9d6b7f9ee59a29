#include "solve/mpi/subproblem_tasks.h"

#include "mpi/ranks.h"
#include "solve/mpi/serialise.h"
#include "solve/side_by_side.h"

enum { FIRST_SLICES = 3 };

typedef struct {
    const Part *part;
    SubproblemTask *tasks;
    int32_t count;
    int rank, ranks;
} Share;

/* There and back, since a batch's subproblems come in the order of their upper bounds and sides. */
static int rank_of(int32_t task, int ranks) {
    return task / ranks % 2 ? ranks - 1 - task % ranks : task % ranks;
}

static Status run_task(Context *context, void *user, int32_t index) {
    const Share *share = user;
    const SubproblemTask *task = &share->tasks[index];
    if (rank_of(index, share->ranks) != share->rank)
        return CCLP_OK;
    if (task->parent)
        TRY(subproblem_start(context, share->part, task->parent, task->pair, task->penalty,
                             task->subproblem));
    return subproblem_solve(context, share->part, task->subproblem,
                            task->parent ? FIRST_SLICES : task->subproblem->slices + 1);
}

/* For a subproblem with columns. Reading overwrites one that is empty, but for its place in the
 * proof. */
static void serialise_subproblem(Message *message, Subproblem *subproblem, int32_t part_size) {
    Proof *place = subproblem->place;
    Graph graph = message->is_reading ? (Graph){0} : *subproblem->lp.graph;
    SERIALISE(message, *subproblem);
    serialise_graph(message, message->is_reading ? &subproblem->graph : &graph);
    if (message->is_reading) {
        subproblem->place = place;
        subproblem->lp = (Relaxation){&subproblem->graph, .columns = calloc(1, sizeof(Lp))};
        message->failed |= !subproblem->lp.columns;
    }
    size_t size = (size_t)part_size, capacity = 0;
    serialise_vector(message, &subproblem->node_of, &size, &capacity, sizeof *subproblem->node_of);
    if (subproblem->lp.columns)
        serialise_lp(message, subproblem->lp.columns, subproblem->lp.graph);
}

/* What a subproblem needs to know of its part. */
typedef struct {
    int64_t gain, singleton_cost;
    int32_t n, tasks;
    int ranks;
} Outline;

static Status send_tasks(Context *context, const Share *share, int rank) {
    const Graph *graph = share->part->graph;
    Outline outline = {share->part->gain, graph->singleton_cost, graph->n, share->count,
                       share->ranks};
    Message message = {0};
    serialise_settings(&message, context);
    SERIALISE(&message, outline);
    for (int32_t i = 0; i < share->count; i++) {
        SubproblemTask *task = &share->tasks[i];
        if (rank_of(i, share->ranks) != rank)
            continue;
        Subproblem given = task->parent ? *task->parent : *task->subproblem;
        SERIALISE(&message, *task);
        serialise_subproblem(&message, &given, graph->n);
    }
    return send_message(context, rank, &message);
}

static Status read_nodes(Context *context, Message *message, const Share *share, int rank) {
    TRY(serialise_status(message, context, CCLP_OK));
    for (int32_t i = 0; i < share->count && !message->failed; i++)
        if (rank_of(i, share->ranks) == rank) {
            subproblem_clear(share->tasks[i].subproblem);
            serialise_subproblem(message, share->tasks[i].subproblem, share->part->graph->n);
        }
    return check_memory(context, !message->failed);
}

Status run_subproblem_tasks(Context *context, const Part *part, SubproblemTask *tasks,
                            int32_t count) {
    /* The state of the stars is not serialised. */
    const bool travels =
        count > 1 && (tasks->parent ? tasks->parent : tasks->subproblem)->lp.columns;
    Share share = {part, tasks, count, 0, 1 + (travels ? context->ranks.workers : 0)};
    if (share.ranks == 1)
        return run_side_by_side(context, run_task, &share, count);
    TRY(begin_task(context, TASK_SUBPROBLEMS));
    for (int rank = 1; rank < share.ranks; rank++)
        TRY(send_tasks(context, &share, rank));
    Status status = run_side_by_side(context, run_task, &share, count);
    for (int rank = 1; rank < share.ranks; rank++) {
        Message message;
        const Status received = receive_message(context, rank, &message);
        if (status == CCLP_OK && received == CCLP_OK)
            status = read_nodes(context, &message, &share, rank);
        VECTOR_FREE(message.bytes);
        TRY(received);
    }
    end_task(context);
    return status;
}

/* `nodes` has two for each task: the one that is given, and room for a child. */
static Status solve_given(Context *context, Message *message, Share *share, Subproblem *nodes) {
    TRY(check_memory(context, share->tasks && nodes));
    for (int32_t i = 0; i < share->count && !message->failed; i++, nodes += 2) {
        SubproblemTask *task = &share->tasks[i];
        if (rank_of(i, share->ranks) != share->rank)
            continue;
        SERIALISE(message, *task);
        serialise_subproblem(message, nodes, share->part->graph->n);
        task->subproblem = task->parent ? nodes + 1 : nodes;
        task->parent = task->parent ? nodes : NULL;
    }
    TRY(check_memory(context, !message->failed));
    return run_side_by_side(context, run_task, share, share->count);
}

static Status answer(Context *context, Message *message, int64_t *solved) {
    Outline outline;
    serialise_settings(message, context);
    SERIALISE(message, outline);
    const Graph graph = {.n = outline.n, .singleton_cost = outline.singleton_cost};
    const Part part = {.graph = &graph, .gain = outline.gain};
    SCOPED(arena_free) Arena arena = {0};
    Share share = {&part, ARENA_NEW(&arena, SubproblemTask, outline.tasks), outline.tasks,
                   context->ranks.rank, outline.ranks};
    Subproblem *nodes = ARENA_NEW(&arena, Subproblem, 2 * outline.tasks);
    Message reply = {0};
    const Status status =
        serialise_status(&reply, context, solve_given(context, message, &share, nodes));
    for (int32_t i = 0; status == CCLP_OK && i < share.count; i++)
        if (share.tasks[i].subproblem) {
            serialise_subproblem(&reply, share.tasks[i].subproblem, outline.n);
            ++*solved;
        }
    for (int32_t i = 0; nodes && i < 2 * outline.tasks; i++)
        subproblem_clear(&nodes[i]);
    return send_message(context, 0, &reply);
}

Status serve_subproblems(Context *context, int64_t *nodes) {
    Message message;
    Status status = receive_message(context, 0, &message);
    if (status == CCLP_OK)
        status = answer(context, &message, nodes);
    VECTOR_FREE(message.bytes);
    return status;
}
