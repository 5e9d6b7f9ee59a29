/* Trials per second: the scalar form on one core against the tuned CPU path, in the same run. */
#include "backend/cpu/scalar_trial.h"
#include "base/partition.h"
#include "harness.h"
#include "model/instance.h"
#include "model/named_rules.h"
#include "round/round.h"

static const double SECONDS_PER_RUN = 0.1;
enum { REPEATS = 5 };

static double scalar_rate(const Plan *plan, const ScalarScratch *scratch) {
    const double started = monotonic_seconds();
    uint32_t trials = 0;
    while (monotonic_seconds() < started + SECONDS_PER_RUN)
        for (const uint32_t end = trials + 16; trials < end; trials++)
            for (int32_t c = 0; c < plan->trials.components; c++)
                (void)scalar_trial(&plan->trials, c, 1, trials, scratch);
    return trials / (monotonic_seconds() - started);
}

static Status measure(Context *context, Backend *backend, Plan *plan, const char *instance,
                      Arena *arena) {
    const ScalarScratch scratch = scalar_scratch(arena, &plan->trials);
    uint64_t *best = ARENA_NEW(arena, uint64_t, plan->trials.components);
    TRY(check_memory(context, !arena->failed));
    for (int i = 0; i < NAMED_RULES; i++) {
        Rule *rule = NULL;
        TRY(rule_named(context, RULE_NAMES[i], &rule));
        const Status status = plan_set_rule(context, plan, rule);
        cclp_rule_free(rule);
        TRY(status);
        /* The pair of runs with the median ratio, since a shared machine's speed drifts. */
        Ranked ratios[REPEATS];
        double scalar[REPEATS];
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            scalar[repeat] = scalar_rate(plan, &scratch);
            TrialStatistics run;
            begin_job(context);
            TRY(run_trials(context, backend, plan, 1,
                           (int64_t)(12 * scalar[repeat] * SECONDS_PER_RUN), best, &run));
            ratios[repeat] = (Ranked){(double)run.trials / run.seconds / scalar[repeat], repeat};
        }
        sort_ranked(ratios, REPEATS);
        const Ranked median = ratios[REPEATS / 2];
        printf("%-14s %10d %-19s %10.0f %10.0f %6.1f\n", instance, plan->trials.n, RULE_NAMES[i],
               scalar[median.item], scalar[median.item] * median.key, median.key);
    }
    return CCLP_OK;
}

static Status run_instance(Context *context, Backend *backend, const char *n, const char *p) {
    cclp_graph *graph = NULL;
    cclp_solution *solution = NULL;
    cclp_result *lp = NULL;
    char name[32];
    (void)snprintf(name, sizeof name, p ? "G(%s, %s)" : "L(K_%s)", n, p);
    TRY(cclp_set_option(context, "n", n));
    TRY(cclp_set_option(context, "p", p ? p : "0"));
    TRY(cclp_generate(context, p ? "gnp" : "line-graph", &graph, p ? NULL : &solution));
    Plan plan = {0};
    Arena arena = {0};
    Status status = p ? cclp_lp(context, graph, &lp) : CCLP_OK;
    if (status == CCLP_OK)
        status = plan_build(context, &graph->graph, &(p ? cclp_result_solution(lp) : solution)->z,
                            &plan);
    if (status == CCLP_OK)
        status = measure(context, backend, &plan, name, &arena);
    arena_free(&arena);
    plan_free(&plan);
    cclp_result_free(lp);
    cclp_solution_free(solution);
    cclp_graph_free(graph);
    return status;
}

static Status run(Context *context, Backend *backend) {
    static const char *const INSTANCES[][2] = {
        {"16", NULL}, {"64", NULL}, {"50", "0.3"}, {"200", "0.05"}};
    printf("%-14s %10s %-19s %10s %10s %6s\n", "instance", "fractional", "rule", "scalar/s",
           "tuned/s", "ratio");
    for (size_t i = 0; i < COUNT_OF(INSTANCES); i++)
        TRY(run_instance(context, backend, INSTANCES[i][0], INSTANCES[i][1]));
    return CCLP_OK;
}

int main(int argc, char **argv) {
    return run_benchmark(argc, argv, run);
}
