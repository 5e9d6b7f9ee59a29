#include "solve/branch.h"

#include "base/partition.h"
#include "search/search.h"
#include "solve/mpi/subproblem_tasks.h"

#include <math.h>

enum {
    MAX_DEPTH = 200,
    ROUNDING_SWEEPS = 10,
    SLICES_BEFORE_SPLIT = 10,
    MOST_LEAVES = 64,
    OPEN_FOR_EACH =
        4 /* a batch has a leaf for so many open ones, so that it stays near the highest */
};
/* The open leaves may hold about this many bytes. */
static const double MAX_BYTES = 2e9, BYTES_PER_STEP = 200, BYTES_PER_SUBPROBLEM = 20000;

struct Tree {
    VECTOR(Subproblem *) open; /* ascending by upper bound, between batches */
    Proof *proof;
    double final_upper_bound; /* the highest of the leaves that are no longer open */
    const Lp *root;           /* NULL if it is on the stars */
    int64_t work;
};

void tree_free(Tree *tree) {
    if (!tree)
        return;
    for (size_t i = 0; i < tree->open.size; i++)
        subproblem_free(tree->open.data[i]);
    VECTOR_FREE(tree->open);
    proof_free(tree->proof);
    free(tree);
}

static bool reserve_leaves(Tree *tree, size_t more) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the vector does hold pointers
    return VECTOR_RESERVE(tree->open, tree->open.size + more);
}

static double saved_upper_bound(const Part *part, const Proof *saved) {
    return (double)part->graph->singleton_cost - saved->least_cost;
}

/* Takes the subproblem over. There is room for it. It keeps a saved proof until its own is better.
 */
static Status add_leaf(Context *context, const Part *part, Subproblem **given) {
    Tree *tree = part->tree;
    Subproblem *subproblem = *given;
    *given = NULL;
    const bool keeps_saved = subproblem->place->text &&
                             saved_upper_bound(part, subproblem->place) < subproblem->upper_bound;
    if (keeps_saved)
        subproblem->upper_bound = saved_upper_bound(part, subproblem->place);
    assert(tree->open.size < tree->open.capacity);
    size_t at = tree->open.size++;
    for (; at && tree->open.data[at - 1]->upper_bound > subproblem->upper_bound; at--)
        tree->open.data[at] = tree->open.data[at - 1];
    tree->open.data[at] = subproblem;
    tree->work += subproblem->work;
    subproblem->work = 0;
    return keeps_saved ? CCLP_OK : subproblem_write_leaf(context, subproblem);
}

/* A leaf that is being worked on: on its own LP, or with a pair on its children's. */
typedef struct {
    Subproblem *subproblem;
    Pair pair;
    int32_t penalty;
    Subproblem *children[2]; /* together, apart */
} Job;

typedef struct {
    Job jobs[MOST_LEAVES];
    int count;
} Batch;

/* Rounds the subproblem's solution, and crosses it with the best clustering. `labels` receives that
 * clustering as the subproblem sees it. */
static Status look_for_clustering(Context *context, Part *part, const Subproblem *subproblem,
                                  const SetList *z, int32_t *labels, int32_t *rounded) {
    TRY(check_memory(context, round_by_majority(&subproblem->lp, z, labels)));
    for (int32_t u = 0; u < part->graph->n; u++)
        rounded[u] = labels[subproblem->node_of[u]];
    TRY(polish_clustering(context, part->graph, rounded));
    TRY(recombine(context, part->graph, part->labels, rounded));
    for (int32_t u = 0; u < part->graph->n; u++)
        labels[subproblem->node_of[u]] = part->labels[u];
    return part_update_gain(context, part, "branching");
}

/* Leaves the job without children if its subproblem has no pair to branch on. */
static Status plan_split(Context *context, Part *part, Job *job) {
    const Subproblem *subproblem = job->subproblem;
    const Graph *graph = subproblem->lp.graph;
    const int32_t n = part->graph->n;
    SetList z = {0};
    int32_t *labels = calloc(2 * (size_t)n, sizeof *labels);
    Status status = check_memory(context, labels);
    if (status == CCLP_OK)
        status = relaxation_solution(context, &subproblem->lp, &z);
    if (status == CCLP_OK)
        status = look_for_clustering(context, part, subproblem, &z, labels, labels + n);
    if (status == CCLP_OK && !subproblem_is_closed(part, subproblem) &&
        subproblem->depth < MAX_DEPTH)
        status = check_memory(context, choose_pair(&subproblem->lp, &z, labels, n, &job->pair));
    free(labels);
    sets_free(&z);
    part->tree->work += ROUNDING_SWEEPS * sweep_work(part->graph);
    const int32_t u = job->pair.u, v = job->pair.v;
    if (status != CCLP_OK || u == v)
        return status;
    job->penalty = (int32_t)MIN(pair_lift(graph, u, v) +
                                    MIN(positive_weight(graph, u), positive_weight(graph, v)),
                                max_penalty(graph));
    assert(job->penalty > 0); /* or the side that keeps the pair apart would be its parent again */
    for (int apart = 0; apart < 2; apart++)
        TRY(check_memory(context, (job->children[apart] = calloc(1, sizeof(Subproblem)))));
    return CCLP_OK;
}

static bool needs_split(const Subproblem *subproblem) {
    return subproblem->is_settled || subproblem->slices >= SLICES_BEFORE_SPLIT;
}

static Status run_jobs(Context *context, const Part *part, const Batch *batch) {
    SubproblemTask tasks[2 * MOST_LEAVES];
    int32_t count = 0;
    for (const Job *job = batch->jobs; job < batch->jobs + batch->count; job++) {
        if (!job->children[0])
            tasks[count++] = (SubproblemTask){.subproblem = job->subproblem};
        for (int apart = 0; job->children[0] && apart < 2; apart++)
            tasks[count++] = (SubproblemTask){job->subproblem, job->pair, apart ? job->penalty : 0,
                                              job->children[apart]};
    }
    return run_subproblem_tasks(context, part, tasks, count);
}

/* Puts the job's subproblem back among the leaves, or its children in its place. */
static Status finish_job(Context *context, Part *part, Job *job) {
    Tree *tree = part->tree;
    TRY(check_memory(context, reserve_leaves(tree, 2)));
    Proof *place = job->subproblem->place;
    if (!job->children[0] || should_stop(context))
        return add_leaf(context, part, &job->subproblem);
    Proof *old = malloc(sizeof *old);
    TRY(check_memory(context, old));
    *old = *place;
    proof_free(old);
    *place = (Proof){.u = job->pair.u,
                     .v = job->pair.v,
                     .penalty = job->penalty,
                     .together = proof_new(0),
                     .apart = proof_new(0)};
    TRY(check_memory(context, place->together && place->apart));
    job->children[0]->place = place->together;
    job->children[1]->place = place->apart;
    part->nodes += 2;
    TRY(add_leaf(context, part, &job->children[0]));
    return add_leaf(context, part, &job->children[1]);
}

static double room_for_leaves(const Part *part) {
    return MAX(
        MAX_BYTES / (BYTES_PER_SUBPROBLEM + BYTES_PER_STEP * (double)sweep_work(part->graph)), 4);
}

/* Frees the leaves that are closed, and the lowest of the others while they hold too much. */
static void retire_leaves(const Part *part) {
    Tree *tree = part->tree;
    size_t retired = 0;
    for (;
         retired < tree->open.size && (subproblem_is_closed(part, tree->open.data[retired]) ||
                                       (double)(tree->open.size - retired) > room_for_leaves(part));
         retired++) {
        tree->final_upper_bound =
            MAX(tree->final_upper_bound, tree->open.data[retired]->upper_bound);
        subproblem_free(tree->open.data[retired]);
    }
    tree->open.size -= retired;
    for (size_t i = 0; retired && i < tree->open.size; i++)
        tree->open.data[i] = tree->open.data[i + retired];
}

static double open_upper_bound(const Tree *tree) {
    return tree->open.size ? tree->open.data[tree->open.size - 1]->upper_bound : -INFINITY;
}

static double tree_upper_bound(const Tree *tree) {
    return MAX(open_upper_bound(tree), tree->final_upper_bound);
}

const Proof *latest_tree(const Part *part, double *upper_bound) {
    const Tree *tree = part->tree;
    const bool has_grown = tree && tree->proof && tree->proof->together;
    *upper_bound = has_grown          ? tree_upper_bound(tree)
                   : part->saved_tree ? saved_upper_bound(part, part->saved_tree)
                                      : INFINITY;
    return has_grown ? tree->proof : part->saved_tree;
}

/* A tree gives way to one on a solved LP of columns, unless that has cuts and is already behind it.
 */
static bool is_outdated(const Tree *tree, const Part *part) {
    const Lp *best = part_best_relaxation(part).columns;
    return best != tree->root && (!tree->root || best->upper_bound <= tree_upper_bound(tree));
}

bool tree_can_grow(const Tree *tree, const Part *part) {
    return is_outdated(tree, part) ||
           floor(open_upper_bound(tree)) > MAX(floor(tree->final_upper_bound), (double)part->gain);
}

/* Makes the open leaves below a saved branch subproblems again. Its closed sides need no LP. */
static Status reopen(Context *context, Part *part, const Subproblem *parent) {
    Tree *tree = part->tree;
    const Proof *branch = parent->place;
    Status status = CCLP_OK;
    for (int apart = 0; status == CCLP_OK && apart < 2; apart++) {
        Proof *place = apart ? branch->apart : branch->together;
        if (saved_upper_bound(part, place) < part_goal(part) || should_stop(context)) {
            tree->final_upper_bound = MAX(tree->final_upper_bound, saved_upper_bound(part, place));
            continue;
        }
        Subproblem *child = calloc(1, sizeof *child);
        if (!child)
            return out_of_memory(context);
        child->place = place;
        status = subproblem_start(context, part, parent, (Pair){branch->u, branch->v},
                                  apart ? branch->penalty : 0, child);
        if (status == CCLP_OK && place->together) {
            status = reopen(context, part, child);
        } else if (status == CCLP_OK) {
            subproblem_read_bounds(part, child);
            status = check_memory(context, reserve_leaves(tree, 1));
            if (status == CCLP_OK)
                status = add_leaf(context, part, &child);
        }
        subproblem_free(child);
    }
    return status;
}

/* The root borrows the part's best LP, and is split at once, as a saved tree was if there is one.
 */
static Status start_tree(Context *context, Part *part) {
    tree_free(part->tree);
    Tree *tree = part->tree = calloc(1, sizeof *tree);
    TRY(check_memory(context, tree && reserve_leaves(tree, 1)));
    tree->proof = part->saved_tree ? proof_copy(part->saved_tree, part->graph->n) : proof_new(0);
    TRY(check_memory(context, tree->proof));
    const Relaxation best = part_best_relaxation(part);
    tree->root = best.columns;
    tree->final_upper_bound = -INFINITY;
    Subproblem *root = malloc(sizeof *root);
    TRY(check_memory(context, root));
    *root = (Subproblem){.lp = best,
                         .node_of = calloc((size_t)part->graph->n, sizeof *root->node_of),
                         .place = tree->proof,
                         .is_settled = true};
    if (!root->node_of) {
        free(root);
        return out_of_memory(context);
    }
    fill_identity(root->node_of, part->graph->n);
    subproblem_read_bounds(part, root);
    const Status status =
        part->saved_tree ? reopen(context, part, root) : add_leaf(context, part, &root);
    subproblem_free(root);
    return status;
}

/* Works on the highest leaves: on each one's LP while that pays, and then on its children. The
 * batch depends on the tree alone, so the threads change nothing. */
static Status grow_once(Context *context, Part *part) {
    Tree *tree = part->tree;
    const size_t size = MIN(MIN(2 + tree->open.size / OPEN_FOR_EACH, tree->open.size), MOST_LEAVES);
    Batch batch = {0};
    Status status = CCLP_OK;
    for (size_t i = 0; i < size && status == CCLP_OK; i++) {
        Job *job = &batch.jobs[batch.count++];
        *job = (Job){.subproblem = tree->open.data[--tree->open.size]};
        status = needs_split(job->subproblem) ? plan_split(context, part, job) : CCLP_OK;
        if (status == CCLP_OK && needs_split(job->subproblem) && !job->children[0]) {
            tree->final_upper_bound = MAX(tree->final_upper_bound, job->subproblem->upper_bound);
            subproblem_free(batch.jobs[--batch.count].subproblem);
        }
    }
    if (status == CCLP_OK)
        status = run_jobs(context, part, &batch);
    for (Job *job = batch.jobs; job < batch.jobs + batch.count; job++) {
        if (status == CCLP_OK)
            status = finish_job(context, part, job);
        subproblem_free(job->subproblem);
        subproblem_free(job->children[0]);
        subproblem_free(job->children[1]);
    }
    return status;
}

Status grow_tree(Context *context, Part *part, int64_t budget, int64_t *work, double *upper_bound) {
    if (!part->tree || is_outdated(part->tree, part))
        TRY(start_tree(context, part));
    Tree *tree = part->tree;
    for (retire_leaves(part); (tree->work < budget || !tree->proof->together) &&
                              tree_can_grow(tree, part) && !should_stop(context);
         retire_leaves(part))
        TRY(grow_once(context, part));
    *work = tree->work;
    tree->work = 0;
    /* A penalty may hide the best clustering from one child, but never from both. */
    *upper_bound = tree_upper_bound(tree);
    return part_offer_upper_bound(context, part, *upper_bound, tree->proof);
}
