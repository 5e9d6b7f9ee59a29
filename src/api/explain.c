/* `explain`: why two vertices are together or apart, and what deciding otherwise would cost. */
#include "api/inner_solve.h"
#include "api/posed.h"
#include "api/result.h"
#include "base/partition.h"
#include "model/constraints.h"
#include "model/quotas.h"
#include "model/reweigh.h"

#include <math.h>

enum { SHOWN_PAIRS = 20 };

typedef struct {
    Context *context;
    const Instance *instance;
    const int32_t *labels;
    Decision otherwise;
    int32_t *local, count;    /* the pair's part: each vertex's number in it, or -1 */
    int32_t *other, *scratch; /* the best clustering that decides otherwise */
    Arena arena;
} Question;

/* The listed pairs of each of the two with the cluster of the other, the heaviest first. */
static json_t *describe_pairs(Question *question) {
    const Instance *instance = question->instance;
    const Graph *graph = &instance->graph;
    const int32_t ends[2] = {question->otherwise.u, question->otherwise.v},
                  *labels = question->labels;
    Ranked *found = ARENA_NEW(&question->arena, Ranked,
                              (size_t)degree(graph, ends[0]) + degree(graph, ends[1]));
    if (!found)
        return NULL;
    int32_t count = 0;
    int64_t unlisted = labels[ends[0]] == labels[ends[1]] ? -3 : -1; /* no loops, and u-v once */
    double total[2] = {0, 0};                                        /* for, and against */
    for (int32_t u = 0; u < graph->n; u++)
        unlisted += (labels[u] == labels[ends[0]]) + (labels[u] == labels[ends[1]]);
    for (int side = 0; side < 2; side++)
        FOR_ARCS (arc, graph, ends[side]) {
            const double weight = true_weight(graph, &instance->weights, arc);
            if (labels[arc->to] != labels[ends[!side]] || (side && arc->to == ends[0]))
                continue;
            found[count++] = (Ranked){-fabs(weight), 2 * arc->to + side};
            total[weight < 0] += is_constraint(&instance->weights, weight) ? 0 : fabs(weight);
        }
    sort_ranked(found, (size_t)count);
    json_t *pairs = json_array();
    for (int32_t i = 0; i < MIN(count, SHOWN_PAIRS); i++) {
        char names[2][NUMBER_NAME_SIZE];
        const int32_t u = ends[found[i].item % 2], v = found[i].item / 2;
        const double weight = true_weight(graph, &instance->weights, find_arc(graph, u, v));
        const bool is_hard = is_constraint(&instance->weights, weight);
        pairs = append_or_drop(
            pairs, json_pack("{so so so ss}", "u", json_text(vertex_name(instance, u, names[0])),
                             "v", json_text(vertex_name(instance, v, names[1])), "weight",
                             is_hard ? json_null() : json_real(weight), "says",
                             is_hard      ? (weight > 0 ? "must link" : "cannot link")
                             : weight > 0 ? "together"
                                          : "apart"));
    }
    unlisted -= count;
    return json_pack("{so sb sf sf sI}", "pairs", pairs, "together", !question->otherwise.together,
                     "weight_for", total[0], "weight_against",
                     total[1] - (double)unlisted * instance->weights.missing, "unlisted_pairs",
                     (json_int_t)unlisted);
}

/* All that +edges and clusters connect with the two. No other vertex can gain by joining them. */
static void find_part(Question *question) {
    const Graph *graph = &question->instance->graph;
    int32_t *parent = question->scratch, *last_member = question->other;
    fill_identity(parent, graph->n);
    for (int32_t u = 0; u < graph->n; u++)
        last_member[question->labels[u]] = u;
    unite(parent, question->otherwise.u, question->otherwise.v);
    for (int32_t u = 0; u < graph->n; u++) {
        unite(parent, u, last_member[question->labels[u]]);
        FOR_ARCS (arc, graph, u) {
            if (true_weight(graph, &question->instance->weights, arc) > 0)
                unite(parent, u, arc->to);
        }
    }
    const int32_t root = find_root(parent, question->otherwise.u);
    for (int32_t u = 0; u < graph->n; u++)
        question->local[u] = find_root(parent, u) == root ? question->count++ : -1;
}

/* The two clusterings differ in the part alone, so the part's gap is that of the margin. */
static json_t *describe_margin(Question *question, const InnerSolve *inner, double error) {
    const Instance *instance = question->instance;
    const int32_t n = instance->graph.n;
    int32_t *named_after = question->scratch, *inner_named_after = question->scratch + n;
    for (int32_t u = 0; u < n; u++)
        *(question->local[u] < 0 ? &named_after[question->labels[u]]
                                 : &inner_named_after[inner->labels[question->local[u]]]) = u;
    for (int32_t u = 0; u < n; u++)
        question->other[u] = question->local[u] < 0
                                 ? named_after[question->labels[u]]
                                 : inner_named_after[inner->labels[question->local[u]]];
    (void)renumber_labels(question->other, n, question->scratch);
    mpq_t margin, bound, term;
    mpq_inits(margin, bound, term, NULL);
    find_total_cost(&instance->graph, &instance->weights, question->other, question->scratch,
                    margin);
    find_total_cost(&instance->graph, &instance->weights, question->labels, question->scratch,
                    term);
    mpq_sub(margin, margin, term);
    mpq_sub(bound, inner->bound, inner->cost);
    mpq_set_d(term, 2 * error);
    mpq_sub(bound, bound, term);
    mpq_add(bound, bound, margin);
    json_t *figures =
        json_pack("{sb sf sf sb}", "possible", true, "margin", signed_round_down(margin),
                  "margin_bound", signed_round_down(bound), "proved", mpq_equal(margin, bound));
    mpq_clears(margin, bound, term, NULL);
    return figures;
}

static Status pose_part(Question *question, Instance **part, double *error) {
    const Graph *whole = &question->instance->graph;
    TRY(with_decision(question->context, question->instance, question->local, question->count,
                      question->otherwise, part, error));
    Graph *graph = &(*part)->graph;
    graph->max_size = whole->max_size;
    graph->sources = whole->sources ? ARENA_NEW(&graph->arena, uint64_t, graph->n) : NULL;
    for (int32_t u = 0; graph->sources && u < whole->n; u++)
        if (question->local[u] >= 0)
            graph->sources[question->local[u]] = whole->sources[u];
    TRY(check_memory(question->context, !graph->arena.failed));
    return check_constraints(question->context, *part, "the pair's part");
}

static Status find_margin(Question *question, json_t **figures) {
    Instance *part = NULL;
    InnerSolve inner;
    double error = 0;
    find_part(question);
    inner_start(question->context, &inner);
    Status status = pose_part(question, &part, &error);
    if (status ==
        CCLP_ERROR_INPUT) { /* the labels keep the constraints, so the decision is at fault */
        *figures = json_pack("{sb}", "possible", false);
        question->other = NULL;
        status = CCLP_OK;
    } else if (status == CCLP_OK &&
               (status = inner_solve(question->context, &inner, part, NULL, 1)) == CCLP_OK) {
        *figures = describe_margin(question, &inner, error);
        question->context->stop = inner.context.stop;
    }
    inner_free(&inner);
    instance_free(part);
    return status;
}

static Status answer(Question *question, Result **result) {
    Context *context = question->context;
    const Graph *graph = &question->instance->graph;
    int64_t misfits = 0;
    question->local = ARENA_NEW(&question->arena, int32_t, graph->n);
    question->other = ARENA_NEW(&question->arena, int32_t, graph->n);
    question->scratch = ARENA_NEW(&question->arena, int32_t, 2 * (size_t)graph->n);
    TRY(check_memory(context,
                     !question->arena.failed && count_misfits(graph, question->labels, &misfits)));
    if (misfits || count_broken_constraints(question->instance, question->labels))
        return fail(context, CCLP_ERROR_INPUT,
                    "the clustering breaks constraints, so it has no margins");
    json_t *margin = NULL;
    TRY(find_margin(question, &margin));
    json_t *figures =
        merge_figures(merge_figures(describe_pairs(question), margin),
                      json_pack("{si ss sf}", "part_vertices", question->count, "stop_reason",
                                stop_reason(context, "done"), "seconds", elapsed_seconds(context)));
    return result_new(context, figures, question->other, graph->n, result);
}

cclp_status cclp_explain(cclp_context *context, const cclp_graph *graph, const int32_t *labels,
                         int32_t u, int32_t v, cclp_result **result) {
    *result = NULL;
    begin_job(context, USUAL_TIME_LIMIT);
    TRY(check_labels(context, &graph->graph, labels));
    if (MIN(u, v) < 0 || MAX(u, v) >= graph->graph.n || u == v)
        return fail(context, CCLP_ERROR_INPUT, "explain needs two different vertices of the graph");
    if (context->options.objective == OBJECTIVE_MODULARITY)
        return fail(context, CCLP_ERROR_INPUT,
                    "explain serves the objectives disagreements and cpm");
    Posed posed;
    Question question = {.context = context,
                         .instance = &posed.instance,
                         .labels = labels,
                         .otherwise = {u, v, labels[u] != labels[v]}};
    Status status = pose(context, graph, &posed);
    if (status == CCLP_OK)
        status = answer(&question, result);
    arena_free(&question.arena);
    posed_free(&posed);
    return status;
}
