/* Trials per second, plain and polished: the scalar form on one core against the tuned CPU path, in
 * the same run. */
#include "backend/cpu/cpu.h"
#include "base/partition.h"
#include "base/random.h"
#include "harness.h"
#include "model/instance.h"
#include "model/named_rules.h"
#include "round/polish.h"
#include "round/slicing.h"

static const double SECONDS_PER_RUN = 0.1;
enum { REPEATS = 5, LARGE = 100000 };

typedef struct {
    Context *context;
    Backend *tuned, scalar;
    Plan plan, sliced;
    Polisher polisher;
    AnnealBatch batch;
} Bench;

/* Runs batches of `count` for a while. */
static Status find_rate(Bench *bench, Backend *backend, bool is_polished, int64_t count,
                        double *rate) {
    const double started = monotonic_seconds();
    TrialBatch *runs = &bench->batch.runs;
    runs->count = (uint32_t)MIN(count, MAX_BATCH);
    for (runs->first = 0; monotonic_seconds() < started + SECONDS_PER_RUN;
         runs->first += runs->count)
        TRY(is_polished
                ? RUN_ON(bench->context, backend, anneal, &bench->polisher.annealed, &bench->batch)
                : RUN_ON(bench->context, backend, run_trials,
                         backend == bench->tuned ? &bench->sliced.trials : &bench->plan.trials,
                         runs));
    *rate = runs->first / (monotonic_seconds() - started);
    return CCLP_OK;
}

/* The pair of runs with the median ratio, since a shared machine's speed drifts. */
static Status print_row(Bench *bench, const char *instance, const char *label, bool is_polished) {
    const int64_t count =
        is_polished ? batch_size(bench->tuned, 4 * anneal_steps(&bench->polisher.annealed,
                                                                bench->batch.cooling.sweeps))
                    : trials_in_batch(bench->tuned, &bench->sliced.trials);
    Ranked ratios[REPEATS];
    double scalar[REPEATS], tuned = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        TRY(find_rate(bench, &bench->scalar, is_polished, count / (is_polished ? 16 : 256) + 1,
                      &scalar[repeat]));
        TRY(find_rate(bench, bench->tuned, is_polished, count, &tuned));
        ratios[repeat] = (Ranked){tuned / scalar[repeat], repeat};
    }
    sort_ranked(ratios, REPEATS);
    const Ranked median = ratios[REPEATS / 2];
    printf("%-14s %10d %-19s %10.0f %10.0f %6.1f\n", instance, bench->plan.trials.n, label,
           scalar[median.item], scalar[median.item] * median.key, median.key);
    return CCLP_OK;
}

static Status measure(Bench *bench, const Graph *graph, const SetList *z, const char *instance) {
    Context *context = bench->context;
    TRY(plan_build(context, graph, z, &bench->plan));
    TRY(polisher_start(context, &bench->plan, &bench->polisher));
    Arena *arena = &bench->polisher.arena;
    bench->batch =
        (AnnealBatch){.runs = {.gain = ARENA_NEW(arena, int64_t, MAX_BATCH),
                               .best = ARENA_NEW(arena, uint64_t, bench->plan.trials.components)},
                      .plan = &bench->plan.trials,
                      .best_labels = ARENA_NEW(arena, int32_t, graph->n),
                      .cooling = bench->polisher.cooling};
    TRY(check_memory(context, !arena->failed));
    for (int i = 0; i < NAMED_RULES; i++) {
        Rule *rule = NULL;
        TRY(rule_named(context, RULE_NAMES[i], &rule));
        const Status status = plan_set_rule(context, &bench->plan, rule);
        rule_free(rule);
        TRY(status);
        TRY(plan_slice(context, &bench->plan, bench->plan.trials.is_cluster_rounding));
        bench->sliced = sliced_view(&bench->plan, bench->plan.trials.is_cluster_rounding);
        TRY(print_row(bench, instance, RULE_NAMES[i], false));
    }
    return print_row(bench, instance, "the last, polished", true);
}

static Status run_solution(Bench bench, const Graph *graph, const SetList *z,
                           const char *instance) {
    const Status status = measure(&bench, graph, z, instance);
    polisher_free(&bench.polisher);
    plan_free(&bench.plan);
    return status;
}

static Status run_instance(const Bench *bench, const char *n, const char *p) {
    Context *context = bench->context;
    cclp_graph *graph = NULL;
    cclp_solution *solution = NULL;
    cclp_result *lp = NULL;
    char name[32];
    (void)snprintf(name, sizeof name, p ? "G(%s, %s)" : "L(K_%s)", n, p);
    TRY(cclp_set_option(context, "n", n));
    TRY(cclp_set_option(context, "p", p ? p : "0"));
    TRY(cclp_generate(context, p ? "gnp" : "line-graph", &graph, p ? NULL : &solution));
    Status status = p ? cclp_lp(context, graph, NULL, &lp) : CCLP_OK;
    if (status == CCLP_OK)
        status = run_solution(*bench, &graph->graph, &(p ? cclp_result_solution(lp) : solution)->z,
                              name);
    cclp_result_free(lp);
    cclp_solution_free(solution);
    cclp_graph_free(graph);
    return status;
}

/* Two random partitions into cliques of four, with a half on each, make one huge component. */
static Status run_large(const Bench *bench) {
    static int32_t order[LARGE], ends[6 * LARGE];
    Random random = random_stream(1, 0, 0);
    SetList z = {0};
    Graph graph = {0};
    int64_t count = 0;
    bool allocated = true;
    for (int32_t i = 0; i < 2 * LARGE; i++) {
        if (i % LARGE == 0)
            random_permutation(&random, order, LARGE);
        const int32_t *clique = order + i % LARGE - i % 4;
        for (int32_t j = 0; j < i % 4; j++) {
            ends[count++] = clique[j];
            ends[count++] = clique[i % 4];
        }
        allocated = allocated && (i % 4 || sets_add(&z, clique, 4, 0.5));
    }
    const Status status = allocated && graph_from_edges(&graph, LARGE, ends, count / 2)
                              ? run_solution(*bench, &graph, &z, "cliques of 4")
                              : out_of_memory(bench->context);
    graph_free(&graph);
    sets_free(&z);
    return status;
}

static Status run(Context *context, Backend *backend) {
    static const char *const INSTANCES[][2] = {
        {"16", NULL}, {"64", NULL}, {"50", "0.3"}, {"200", "0.05"}};
    const Bench bench = {.context = context,
                         .tuned = backend,
                         .scalar = {&CPU_OPERATIONS, {.threads = 1, .simd = SIMD_SCALAR}}};
    printf("%-14s %10s %-19s %10s %10s %6s\n", "instance", "fractional", "rule", "scalar/s",
           "tuned/s", "ratio");
    for (size_t i = 0; i < COUNT_OF(INSTANCES); i++)
        TRY(run_instance(&bench, INSTANCES[i][0], INSTANCES[i][1]));
    return run_large(&bench);
}

int main(int argc, char **argv) {
    return run_benchmark(argc, argv, run);
}
