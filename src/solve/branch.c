#include "solve/branch.h"

#include "base/partition.h"
#include "search/search.h"
#include "solve/candidates.h"

#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 200, SLICES_PER_NODE = 6, SLICE_SWEEPS = 200 };
/* Stars converge slowly, so a chosen child gets more before it pays for candidates of its own. */
enum { SLICES_BEFORE_SPLIT = 10 };

typedef struct {
    Graph graph;
    Lp lp;
    int32_t *map; /* from the parent's vertices */
    int slices;
    int64_t work;
    double estimate; /* of the limit that the LP would converge to */
} Child;

typedef struct {
    Pair pair;
    int32_t penalty;
    Child *children[2]; /* together, apart */
    double score;
} Split;

typedef struct {
    Context *context;
    const Graph *root;
    Branching *branching;
} Tree;

/* A node's graph may have lost gain to merges; its `singleton_cost` has fallen by as much. */
static int64_t goal_at(const Tree *tree, const Graph *graph) {
    return tree->branching->goal - (tree->root->singleton_cost - graph->singleton_cost);
}

static bool is_closed(const Tree *tree, const Lp *lp) {
    return lp->gain_limit < (double)goal_at(tree, lp->graph) + 1;
}

static void child_free(Child *child) {
    if (!child)
        return;
    lp_free(&child->lp);
    graph_free(&child->graph);
    free(child->map);
    free(child);
}

static void split_free(Split *split) {
    child_free(split->children[0]);
    child_free(split->children[1]);
    *split = (Split){0};
}

/* Goes on until the child has had this many slices, each twice the last. */
static Status solve_child(const Tree *tree, Child *child, int slices) {
    Lp *lp = &child->lp;
    const int64_t slice = SLICE_SWEEPS * sweep_work(lp->graph);
    for (; child->slices < slices && !is_closed(tree, lp) && !lp->converged && !lp->stars_stalled &&
           !should_stop(tree->context);
         child->slices++)
        TRY(lp_improve(tree->context, lp, slice << child->slices,
                       MAX(goal_at(tree, lp->graph), 0)));
    const int64_t work = lp->work + lp->stars.work + slice / 20;
    tree->branching->work -= work - child->work;
    child->work = work;
    child->estimate = stars_hold_bound(lp)
                          ? lp->gain_limit
                          : MIN(lp->gain_limit, sum_of(lp->master.dual, lp->graph->n));
    child->estimate -= (double)goal_at(tree, lp->graph);
    return CCLP_OK;
}

static Status make_child(const Tree *tree, const Lp *parent, Split *split, bool apart) {
    const Graph *graph = parent->graph;
    Child *child = split->children[apart] = calloc(1, sizeof *child);
    if (!child || !(child->map = calloc((size_t)graph->n, sizeof *child->map)) ||
        !graph_branch(&child->graph, graph, split->pair.u, split->pair.v,
                      apart ? split->penalty : 0, child->map))
        return out_of_memory(tree->context);
    TRY(lp_start_child(tree->context, &child->lp, &child->graph, parent, child->map));
    tree->branching->nodes++;
    return solve_child(tree, child, SLICES_PER_NODE);
}

/* Strong branching: solves both children of each candidate, and keeps the best two. */
static Status choose_split(const Tree *tree, Lp *lp, double excess, const Candidates *candidates,
                           Split *best) {
    for (int i = 0; i < candidates->count && !should_stop(tree->context); i++) {
        const Pair pair = candidates->pairs[i];
        const Graph *graph = lp->graph;
        const int64_t penalty = pair_lift(graph, pair.u, pair.v) +
                                MIN(positive_weight(graph, pair.u), positive_weight(graph, pair.v));
        Split split = {pair, (int32_t)MIN(penalty, max_penalty(graph)), .score = 1};
        Status status = CCLP_OK;
        int closed = 0;
        for (int apart = 0; apart < 2 && status == CCLP_OK; apart++) {
            if ((status = make_child(tree, lp, &split, apart)) != CCLP_OK)
                break;
            const bool is_leaf = is_closed(tree, &split.children[apart]->lp);
            closed += is_leaf;
            split.score *=
                is_leaf ? excess + 1 : MAX(excess - split.children[apart]->estimate, 0.01);
        }
        if (status == CCLP_OK && split.score > best->score) {
            split_free(best);
            *best = split;
        } else {
            split_free(&split);
        }
        TRY(status);
        if (closed == 2 || tree->branching->work < 0)
            break;
    }
    return CCLP_OK;
}

/* Rounds the node's solution, and crosses it with the best clustering. `node_of` maps the root's
 * vertices to the node's. `labels` receives that clustering as the node sees it. */
static Status look_for_clustering(const Tree *tree, const Lp *lp, const SetList *z,
                                  const int32_t *node_of, int32_t *labels, int32_t *scratch) {
    Branching *branching = tree->branching;
    const int32_t n = tree->root->n;
    TRY(check_memory(tree->context, round_by_majority(lp, z, labels)));
    for (int32_t u = 0; u < n; u++)
        scratch[u] = labels[node_of[u]];
    TRY(polish_clustering(tree->context, tree->root, scratch));
    TRY(recombine(tree->context, tree->root, branching->labels, scratch));
    branching->gain = clustering_gain(tree->root, branching->labels, scratch);
    branching->goal = MAX(branching->goal, branching->gain);
    for (int32_t u = 0; u < n; u++)
        labels[node_of[u]] = branching->labels[u];
    return CCLP_OK;
}

static Status find_split(const Tree *tree, Lp *lp, double excess, const int32_t *node_of,
                         int32_t *scratch, Split *split) {
    Context *context = tree->context;
    SetList z = {0};
    Candidates candidates = {0};
    int32_t *labels = calloc((size_t)tree->root->n, sizeof *labels);
    Status status = labels ? lp_solution(context, lp, 0, &z) : out_of_memory(context);
    const int64_t goal = tree->branching->goal;
    if (status == CCLP_OK)
        status = look_for_clustering(tree, lp, &z, node_of, labels, scratch);
    if (status == CCLP_OK && !is_closed(tree, lp))
        status = check_memory(context, find_candidates(lp, &z, labels, tree->root->n, &candidates));
    free(labels);
    sets_free(&z);
    TRY(status);
    return choose_split(tree, lp, excess - (double)(tree->branching->goal - goal), &candidates,
                        split);
}

static Status explore(const Tree *tree, Lp *lp, double excess, const int32_t *node_of, int depth,
                      Proof **proof);

static Status explore_children(const Tree *tree, const Split *split, const int32_t *node_of,
                               int32_t *child_of, int depth, Proof *proof) {
    *proof = (Proof){.u = split->pair.u, .v = split->pair.v, .penalty = split->penalty};
    /* The child with more room goes first: it may hold a better clustering. */
    const bool apart_first = split->children[1]->estimate > split->children[0]->estimate;
    for (int turn = 0; turn < 2; turn++) {
        const bool apart = (turn == 0) == apart_first;
        Child *child = split->children[apart];
        Proof **subtree = apart ? &proof->apart : &proof->together;
        for (int32_t u = 0; u < tree->root->n; u++)
            child_of[u] = child->map[node_of[u]];
        if (stars_hold_bound(&child->lp))
            TRY(solve_child(tree, child, SLICES_BEFORE_SPLIT));
        TRY(explore(tree, &child->lp, child->estimate, child_of, depth + 1, subtree));
        if (!*subtree)
            break;
    }
    return CCLP_OK;
}

/* Leaves `*proof` NULL if the work runs out. */
static Status explore(const Tree *tree, Lp *lp, double excess, const int32_t *node_of, int depth,
                      Proof **proof) {
    Context *context = tree->context;
    Split split = {0};
    int32_t *child_of = calloc((size_t)tree->root->n, sizeof *child_of);
    if (!child_of)
        return out_of_memory(context);
    Status status = CCLP_OK;
    if (!is_closed(tree, lp) && depth < MAX_DEPTH && tree->branching->work > 0 &&
        !should_stop(context))
        status = find_split(tree, lp, excess, node_of, child_of, &split);
    if (status == CCLP_OK && is_closed(tree, lp)) {
        *proof =
            context->options.certificate ? proof_copy_leaf(lp->proof, lp->graph->n) : proof_new(0);
        status = check_memory(context, *proof);
    } else if (status == CCLP_OK && split.children[0] && split.children[1]) {
        *proof = calloc(1, sizeof **proof);
        status = *proof ? explore_children(tree, &split, node_of, child_of, depth, *proof)
                        : out_of_memory(context);
        if (*proof && !((*proof)->together && (*proof)->apart)) {
            proof_free(*proof);
            *proof = NULL;
        }
    }
    split_free(&split);
    free(child_of);
    return status;
}

Status branch_and_price(Context *context, Lp *root, Branching *branching) {
    const Phase outer = enter_phase(context, PHASE_BRANCHING);
    const Tree tree = {context, root->graph, branching};
    int32_t *identity = calloc((size_t)root->graph->n, sizeof *identity);
    TRY(check_memory(context, identity));
    fill_identity(identity, root->graph->n);
    const double limit =
        root->converged ? sum_of(root->master.dual, root->graph->n) : root->gain_limit;
    const Status status =
        explore(&tree, root, limit - (double)branching->goal, identity, 0, &branching->proof);
    free(identity);
    (void)enter_phase(context, outer);
    return status;
}
