#include "solve/branch.h"

#include "base/partition.h"
#include "search/search.h"
#include "solve/methods.h"

#include <math.h>

enum {
    MAX_DEPTH = 200,
    SLICE_SWEEPS = 200,    /* in a node's first slice of work; each is twice the last */
    SLICES_TO_COMPARE = 6, /* for the children of a candidate */
    SLICES_BEFORE_SPLIT = 10,
    FEW_ROUNDS = 100 /* of the stars; their limit falls unevenly before that */
};
/* Stars have stalled if doubling their work closes less than this share of what is left. */
static const double STALLED_SHARE = 0.25;
/* The open leaves may hold about this many bytes. */
static const double MAX_BYTES = 2e9, BYTES_PER_STEP = 200, BYTES_PER_NODE = 20000;

/* Limits and estimates are gains in the root's graph. */
typedef struct {
    Graph graph;
    Relaxation lp;
    int32_t *node_of; /* each of the root's vertices */
    Proof *place;     /* in the tree's proof */
    double limit;
    double estimate; /* of the limit that the LP would converge to */
    int depth, slices;
    bool is_settled; /* more work on its LP would not pay */
} Node;

struct Tree {
    VECTOR(Node *) open;
    Proof *proof;
    double final_limit; /* the highest of the leaves that are no longer open */
    bool is_on_stars;
    int64_t work;
};

typedef struct {
    Pair pair;
    int32_t penalty;
    Node *children[2]; /* together, apart */
    double score;
} Split;

static void node_free(Node *node) {
    if (!node)
        return;
    relaxation_free(&node->lp);
    graph_free(&node->graph);
    free(node->node_of);
    free(node);
}

void tree_free(Tree *tree) {
    if (!tree)
        return;
    for (size_t i = 0; i < tree->open.size; i++)
        node_free(tree->open.data[i]);
    VECTOR_FREE(tree->open);
    proof_free(tree->proof);
    free(tree);
}

static void split_free(Split *split) {
    node_free(split->children[0]);
    node_free(split->children[1]);
    *split = (Split){0};
}

static bool is_closed(const Part *part, const Node *node) {
    return node->limit < part_goal(part);
}

static void read_limits(const Part *part, Node *node) {
    /* Merges move gain out of a graph, and its `singleton_cost` falls by as much. */
    const double merged = (double)(part->graph->singleton_cost - node->lp.graph->singleton_cost);
    const Lp *columns = node->lp.columns;
    node->limit = merged + (columns ? columns->gain_limit : node->lp.stars->best_limit);
    node->estimate =
        columns ? MIN(node->limit, merged + sum_of(columns->master.dual, columns->graph->n))
                : node->limit;
}

/* Goes on until the node has had this many slices. */
static Status solve_node(Context *context, Part *part, Node *node, int slices) {
    Lp *columns = node->lp.columns;
    StarLp *stars = node->lp.stars;
    const int64_t slice = SLICE_SWEEPS * sweep_work(&node->graph),
                  merged = part->graph->singleton_cost - node->graph.singleton_cost;
    for (read_limits(part, node); node->slices < slices && !is_closed(part, node) &&
                                  !node->is_settled && !should_stop(context);) {
        const double before = node->limit;
        const int64_t work = slice << node->slices++, known_gain = MAX(part->gain - merged, 0);
        part->tree->work -= columns ? columns->work : stars->work / STAR_STEPS;
        TRY(columns ? generate_columns(context, columns, work, known_gain)
                    : star_lp_improve(context, stars, STAR_STEPS * work, (double)known_gain + 1));
        part->tree->work += slice / 20 + (columns ? columns->work : stars->work / STAR_STEPS);
        read_limits(part, node);
        node->is_settled = columns ? columns->converged
                                   : stars->round > stars->first_round + FEW_ROUNDS &&
                                         before - node->limit <
                                             STALLED_SHARE * (node->limit - part_goal(part) + 0.5);
    }
    return CCLP_OK;
}

static Status make_child(Context *context, Part *part, const Node *parent, Split *split,
                         bool apart) {
    const Relaxation *from = &parent->lp;
    Node *child = split->children[apart] = calloc(1, sizeof *child);
    TRY(check_memory(context, child));
    child->depth = parent->depth + 1;
    child->lp = (Relaxation){&child->graph, from->columns ? calloc(1, sizeof(Lp)) : NULL,
                             from->stars ? calloc(1, sizeof(StarLp)) : NULL};
    child->node_of = calloc((size_t)part->graph->n, sizeof *child->node_of);
    int32_t *map = calloc((size_t)from->graph->n, sizeof *map);
    Status status =
        check_memory(context, map && child->node_of && (child->lp.columns || child->lp.stars) &&
                                  graph_branch(&child->graph, from->graph, split->pair.u,
                                               split->pair.v, apart ? split->penalty : 0, map));
    for (int32_t u = 0; status == CCLP_OK && u < part->graph->n; u++)
        child->node_of[u] = map[parent->node_of[u]];
    if (status == CCLP_OK)
        status =
            from->columns
                ? lp_start_child(context, child->lp.columns, &child->graph, from->columns, map)
                : star_lp_start_child(context, child->lp.stars, &child->graph, from->stars, map);
    free(map);
    TRY(status);
    part->nodes++;
    return solve_node(context, part, child, SLICES_TO_COMPARE);
}

/* Strong branching: solves both children of each candidate, and keeps the best two. */
static Status choose_split(Context *context, Part *part, const Node *node,
                           const Candidates *candidates, Split *best) {
    const Graph *graph = node->lp.graph;
    for (int i = 0; i < candidates->count && !should_stop(context); i++) {
        const Pair pair = candidates->pairs[i];
        const int64_t penalty = pair_lift(graph, pair.u, pair.v) +
                                MIN(positive_weight(graph, pair.u), positive_weight(graph, pair.v));
        Split split = {pair, (int32_t)MIN(penalty, max_penalty(graph)), .score = 1};
        Status status = CCLP_OK;
        int closed = 0;
        for (int apart = 0; apart < 2 && status == CCLP_OK; apart++) {
            if ((status = make_child(context, part, node, &split, apart)) != CCLP_OK)
                break;
            const Node *child = split.children[apart];
            const double reached =
                is_closed(part, child) ? (double)part->gain - 1 : child->estimate;
            closed += is_closed(part, child);
            split.score *= MAX(node->estimate - reached, 0.01);
        }
        if (status == CCLP_OK && split.score > best->score) {
            split_free(best);
            *best = split;
        } else {
            split_free(&split);
        }
        TRY(status);
        if (closed == 2)
            break;
    }
    return CCLP_OK;
}

/* Rounds the node's solution, and crosses it with the best clustering. `labels` receives that
 * clustering as the node sees it. */
static Status look_for_clustering(Context *context, Part *part, const Node *node, const SetList *z,
                                  int32_t *labels, int32_t *rounded) {
    TRY(check_memory(context, round_by_majority(&node->lp, z, labels)));
    for (int32_t u = 0; u < part->graph->n; u++)
        rounded[u] = labels[node->node_of[u]];
    TRY(polish_clustering(context, part->graph, rounded));
    TRY(recombine(context, part->graph, part->labels, rounded));
    for (int32_t u = 0; u < part->graph->n; u++)
        labels[node->node_of[u]] = part->labels[u];
    part->tree->work += 10 * sweep_work(part->graph);
    return part_update_gain(context, part, BRANCHING_METHOD.found_by);
}

static Status find_split(Context *context, Part *part, const Node *node, Split *split) {
    const int32_t n = part->graph->n;
    SetList z = {0};
    Candidates candidates = {0};
    int32_t *labels = calloc(2 * (size_t)n, sizeof *labels);
    Status status = check_memory(context, labels);
    if (status == CCLP_OK && node->lp.columns)
        status = lp_solution(context, node->lp.columns, &z);
    if (status == CCLP_OK)
        status = look_for_clustering(context, part, node, &z, labels, labels + n);
    if (status == CCLP_OK && !is_closed(part, node) && node->depth < MAX_DEPTH)
        status = check_memory(context, find_candidates(&node->lp, &z, labels, n, &candidates));
    free(labels);
    sets_free(&z);
    TRY(status);
    return choose_split(context, part, node, &candidates, split);
}

/* Makes the node's own proof a leaf of the tree's. */
static Status write_leaf(Context *context, const Node *node) {
    const Proof *own = node->lp.columns ? node->lp.columns->proof : node->lp.stars->proof;
    if (!context->options.certificate || !own)
        return CCLP_OK;
    Proof *copy = proof_copy_leaf(own, node->lp.graph->n);
    TRY(check_memory(context, copy));
    const Proof old = *node->place;
    *node->place = *copy;
    *copy = old;
    proof_free(copy);
    return CCLP_OK;
}

/* Replaces a leaf by its children. If it has none, its limit is final. */
static Status split_node(Context *context, Part *part, const Node *node) {
    Tree *tree = part->tree;
    Split split = {0};
    Status status = find_split(context, part, node, &split);
    if (status != CCLP_OK || !split.children[1] || should_stop(context)) {
        split_free(&split);
        tree->final_limit = MAX(tree->final_limit, node->limit);
        return status;
    }
    Proof *branch = calloc(1, sizeof *branch);
    if (branch) {
        *branch = *node->place;
        *node->place = (Proof){.u = split.pair.u,
                               .v = split.pair.v,
                               .penalty = split.penalty,
                               .together = proof_new(0),
                               .apart = proof_new(0)};
        proof_free(branch);
    }
    status = check_memory(context, branch && node->place->together && node->place->apart &&
                                       VECTOR_RESERVE(tree->open, tree->open.size + 2));
    for (int apart = 0; status == CCLP_OK && apart < 2; apart++) {
        Node *child = tree->open.data[tree->open.size++] = split.children[apart];
        split.children[apart] = NULL;
        child->place = apart ? node->place->apart : node->place->together;
        status = write_leaf(context, child);
    }
    split_free(&split);
    return status;
}

/* The open leaf of the highest limit, or with a sign of -1 of the lowest. */
static size_t extreme_leaf(const Tree *tree, double sign) {
    size_t best = 0;
    for (size_t i = 1; i < tree->open.size; i++)
        if (sign * tree->open.data[i]->limit > sign * tree->open.data[best]->limit)
            best = i;
    return best;
}

static Node *take_leaf(Tree *tree, size_t at) {
    Node *node = tree->open.data[at];
    tree->open.data[at] = tree->open.data[--tree->open.size];
    return node;
}

/* Frees the leaves that are closed, and the lowest of the others while they hold too much. */
static void retire_leaves(const Part *part) {
    Tree *tree = part->tree;
    const double most =
        MAX_BYTES / (BYTES_PER_NODE + BYTES_PER_STEP * (double)sweep_work(part->graph));
    while (tree->open.size) {
        const size_t lowest = extreme_leaf(tree, -1);
        if (!is_closed(part, tree->open.data[lowest]) && (double)tree->open.size <= MAX(most, 4))
            return;
        tree->final_limit = MAX(tree->final_limit, tree->open.data[lowest]->limit);
        node_free(take_leaf(tree, lowest));
    }
}

static double open_limit(const Tree *tree) {
    return tree->open.size ? tree->open.data[extreme_leaf(tree, 1)]->limit : -INFINITY;
}

/* A tree on the stars gives way to one on the cluster LP, once that is solved. */
static bool is_outdated(const Tree *tree, const Part *part) {
    return tree->is_on_stars && is_lp_solved(part);
}

bool tree_can_grow(const Tree *tree, const Part *part) {
    return is_outdated(tree, part) ||
           floor(open_limit(tree)) > MAX(floor(tree->final_limit), (double)part->gain);
}

static Status start_tree(Context *context, Part *part) {
    tree_free(part->tree);
    Tree *tree = part->tree = calloc(1, sizeof *tree);
    TRY(check_memory(context, tree));
    Node root = {.lp = part_best_relaxation(part),
                 .node_of = calloc((size_t)part->graph->n, sizeof *root.node_of),
                 .place = tree->proof = proof_new(0)};
    tree->is_on_stars = root.lp.stars;
    tree->final_limit = -INFINITY;
    Status status = check_memory(context, root.node_of && root.place);
    if (status == CCLP_OK) {
        fill_identity(root.node_of, part->graph->n);
        read_limits(part, &root);
        status = write_leaf(context, &root);
    }
    if (status == CCLP_OK)
        status = split_node(context, part, &root);
    free(root.node_of);
    return status;
}

/* Works on the highest leaf: on its LP while that pays, and then on its children. */
static Status grow_once(Context *context, Part *part) {
    const size_t highest = extreme_leaf(part->tree, 1);
    Node *node = part->tree->open.data[highest];
    if (!node->is_settled && node->slices < SLICES_BEFORE_SPLIT) {
        TRY(solve_node(context, part, node, node->slices + 1));
        return write_leaf(context, node);
    }
    const Status status = split_node(context, part, take_leaf(part->tree, highest));
    node_free(node);
    return status;
}

Status grow_tree(Context *context, Part *part, int64_t budget, int64_t *work, double *limit) {
    if (!part->tree || is_outdated(part->tree, part))
        TRY(start_tree(context, part));
    Tree *tree = part->tree;
    for (; tree->work < budget && tree_can_grow(tree, part) && !should_stop(context);
         retire_leaves(part))
        TRY(grow_once(context, part));
    *work = tree->work;
    tree->work = 0;
    /* A penalty may hide the best clustering from one child, but never from both. */
    *limit = MAX(open_limit(tree), tree->final_limit);
    return part_offer_limit(context, part, *limit, tree->proof);
}
