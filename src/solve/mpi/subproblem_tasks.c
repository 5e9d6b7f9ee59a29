#include "solve/mpi/subproblem_tasks.h"

#include "mpi/ranks.h"
#include "solve/mpi/serialise.h"
#include "solve/side_by_side.h"

enum { FIRST_SLICES = 3 };

typedef struct {
    const Part *part;
    NodeTask *tasks;
    int32_t count;
    int rank, ranks;
} Share;

/* There and back, since a batch's nodes come in the order of their limits and sides. */
static int rank_of(int32_t task, int ranks) {
    return task / ranks % 2 ? ranks - 1 - task % ranks : task % ranks;
}

static Status run_task(Context *context, void *user, int32_t index) {
    const Share *share = user;
    const NodeTask *task = &share->tasks[index];
    if (rank_of(index, share->ranks) != share->rank)
        return CCLP_OK;
    if (task->parent)
        TRY(node_start(context, share->part, task->parent, task->pair, task->penalty, task->node));
    return node_solve(context, share->part, task->node,
                      task->parent ? FIRST_SLICES : task->node->slices + 1);
}

/* For a node with columns. Reading overwrites one that is empty, but for its place in the proof. */
static void wire_node(Wire *wire, Node *node, int32_t part_size) {
    Proof *place = node->place;
    Graph graph = wire->is_reading ? (Graph){0} : *node->lp.graph;
    WIRE(wire, *node);
    wire_graph(wire, wire->is_reading ? &node->graph : &graph);
    if (wire->is_reading) {
        node->place = place;
        node->lp = (Relaxation){&node->graph, .columns = calloc(1, sizeof(Lp))};
        wire->failed |= !node->lp.columns;
    }
    size_t size = (size_t)part_size, capacity = 0;
    wire_vector(wire, &node->node_of, &size, &capacity, sizeof *node->node_of);
    if (node->lp.columns)
        wire_lp(wire, node->lp.columns, node->lp.graph);
}

/* What a node needs to know of its part. */
typedef struct {
    int64_t gain, singleton_cost;
    int32_t n, tasks;
    int ranks;
} Outline;

static Status send_tasks(Context *context, const Share *share, int rank) {
    const Graph *graph = share->part->graph;
    Outline outline = {share->part->gain, graph->singleton_cost, graph->n, share->count,
                       share->ranks};
    Wire wire = {0};
    wire_settings(&wire, context);
    WIRE(&wire, outline);
    for (int32_t i = 0; i < share->count; i++) {
        NodeTask *task = &share->tasks[i];
        if (rank_of(i, share->ranks) != rank)
            continue;
        Node given = task->parent ? *task->parent : *task->node;
        WIRE(&wire, *task);
        wire_node(&wire, &given, graph->n);
    }
    return send_wire(context, rank, &wire);
}

static Status read_nodes(Context *context, Wire *wire, const Share *share, int rank) {
    TRY(wire_status(wire, context, CCLP_OK));
    for (int32_t i = 0; i < share->count && !wire->failed; i++)
        if (rank_of(i, share->ranks) == rank) {
            node_clear(share->tasks[i].node);
            wire_node(wire, share->tasks[i].node, share->part->graph->n);
        }
    return check_memory(context, !wire->failed);
}

Status run_node_tasks(Context *context, const Part *part, NodeTask *tasks, int32_t count) {
    /* The state of the stars does not travel. */
    const bool travels = count > 1 && (tasks->parent ? tasks->parent : tasks->node)->lp.columns;
    Share share = {part, tasks, count, 0, 1 + (travels ? context->ranks.workers : 0)};
    if (share.ranks == 1)
        return run_side_by_side(context, run_task, &share, count);
    TRY(begin_task(context, TASK_NODES));
    for (int rank = 1; rank < share.ranks; rank++)
        TRY(send_tasks(context, &share, rank));
    Status status = run_side_by_side(context, run_task, &share, count);
    for (int rank = 1; rank < share.ranks; rank++) {
        Wire wire;
        const Status received = receive_wire(context, rank, &wire);
        if (status == CCLP_OK && received == CCLP_OK)
            status = read_nodes(context, &wire, &share, rank);
        VECTOR_FREE(wire.bytes);
        TRY(received);
    }
    end_task(context);
    return status;
}

/* `nodes` has two for each task: the one that is given, and room for a child. */
static Status solve_given(Context *context, Wire *wire, Share *share, Node *nodes) {
    TRY(check_memory(context, share->tasks && nodes));
    for (int32_t i = 0; i < share->count && !wire->failed; i++, nodes += 2) {
        NodeTask *task = &share->tasks[i];
        if (rank_of(i, share->ranks) != share->rank)
            continue;
        WIRE(wire, *task);
        wire_node(wire, nodes, share->part->graph->n);
        task->node = task->parent ? nodes + 1 : nodes;
        task->parent = task->parent ? nodes : NULL;
    }
    TRY(check_memory(context, !wire->failed));
    return run_side_by_side(context, run_task, share, share->count);
}

static Status answer(Context *context, Wire *wire, int64_t *solved) {
    Outline outline;
    wire_settings(wire, context);
    WIRE(wire, outline);
    const Graph graph = {.n = outline.n, .singleton_cost = outline.singleton_cost};
    const Part part = {.graph = &graph, .gain = outline.gain};
    SCOPED(arena_free) Arena arena = {0};
    Share share = {&part, ARENA_NEW(&arena, NodeTask, outline.tasks), outline.tasks,
                   context->ranks.rank, outline.ranks};
    Node *nodes = ARENA_NEW(&arena, Node, 2 * outline.tasks);
    Wire reply = {0};
    const Status status = wire_status(&reply, context, solve_given(context, wire, &share, nodes));
    for (int32_t i = 0; status == CCLP_OK && i < share.count; i++)
        if (share.tasks[i].node) {
            wire_node(&reply, share.tasks[i].node, outline.n);
            ++*solved;
        }
    for (int32_t i = 0; nodes && i < 2 * outline.tasks; i++)
        node_clear(&nodes[i]);
    return send_wire(context, 0, &reply);
}

Status serve_nodes(Context *context, int64_t *nodes) {
    Wire wire;
    Status status = receive_wire(context, 0, &wire);
    if (status == CCLP_OK)
        status = answer(context, &wire, nodes);
    VECTOR_FREE(wire.bytes);
    return status;
}
