/* Time and peak memory of each linear phase, at 10^5 and 10^6 vertices with ten edges each. Every
 * measurement runs in a process of its own. */
#include "backend/cpu/scalar_trial.h"
#include "harness.h"
#include "model/instance.h"
#include "model/named_rules.h"
#include "reduce/reduce.h"
#include "round/plan.h"
#include "search/moves.h"
#include "search/search.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WRITING, READING, REDUCTION, TRIAL, SWEEP, MEASURED_PHASES, REPEATS = 3 };
static const char *const PHASE_NAMES[MEASURED_PHASES] = {"", "reading", "reduction", "a trial",
                                                         "a search pass"};

typedef struct {
    const char *family, *path;
    int32_t n;
    int phase;
} Task;

static Status write_graph(Context *context, Task task) {
    context->options.n = task.n;
    context->options.clusters = task.n / 20;
    context->options.p = 0.8;
    context->options.q = 4.8 / task.n;
    context->options.degree = 20;
    cclp_graph *graph = NULL;
    TRY(cclp_generate(context, task.family, &graph, NULL));
    return cclp_graph_write(context, graph, task.path);
}

/* Half of one clustering and half of another: fractional wherever they differ. */
static Status plan_trial(Context *context, const Graph *graph, Mover *mover, Plan *plan) {
    SetList z = {0};
    Rule *rule = NULL;
    for (int half = 0; half < 2; half++) {
        (void)mover_sweep(mover, 0.3);
        TRY(check_memory(context, sets_add_clustering(&z, mover->label, graph->n)));
    }
    FOR_SETS (set, &z) {
        set->weight = 0.5;
    }
    TRY(plan_build(context, graph, &z, plan));
    TRY(rule_named(context, "pivot-1.485", &rule));
    return plan_set_rule(context, plan, rule);
}

/* Frees nothing: the process ends with it. */
static Status time_phase(Context *context, Task task, double *seconds) {
    double started = monotonic_seconds();
    cclp_graph *instance = NULL;
    TRY(cclp_graph_read(context, task.path, &instance));
    const Graph *graph = &instance->graph;
    Arena arena = {0};
    Mover mover;
    Reduction reduction;
    Plan plan = {0};
    if (task.phase != READING) {
        mover_allocate(&mover, &arena, context, graph, random_stream(1, 0, 0));
        TRY(check_memory(context, !arena.failed));
        mover_load(&mover, NULL);
        (void)mover_sweep(&mover, 0);
        if (task.phase == TRIAL)
            TRY(plan_trial(context, graph, &mover, &plan));
        started = monotonic_seconds();
    }
    if (task.phase == REDUCTION)
        TRY(reduce_graph(context, graph, mover.label, &reduction));
    if (task.phase == SWEEP)
        (void)mover_sweep(&mover, 0);
    const ScalarScratch scratch = scalar_scratch(&arena, &plan.trials);
    for (int32_t c = 0; !arena.failed && c < plan.trials.components; c++)
        (void)scalar_trial(&plan.trials, c, 1, 0, &scratch);
    *seconds = monotonic_seconds() - started;
    return CCLP_OK;
}

static Status measure(Context *context, Task task, double *shared, double figures[2]) {
    figures[0] = 1e9;
    for (int repeat = 0; repeat < (task.phase == WRITING ? 1 : REPEATS); repeat++) {
        const pid_t child = fork();
        if (child == 0)
            _exit((task.phase == WRITING ? write_graph(context, task)
                                         : time_phase(context, task, shared)) != CCLP_OK);
        int outcome = 1;
        struct rusage usage;
        if (child < 0 || wait4(child, &outcome, 0, &usage) < 0 || outcome != 0)
            return fail(context, CCLP_ERROR_RESOURCE, "a measurement failed");
        figures[0] = MIN(figures[0], *shared);
        figures[1] = (double)usage.ru_maxrss / 1024;
    }
    return CCLP_OK;
}

static Status run(Context *context, Backend *backend) {
    (void)backend;
    static const char *const FAMILIES[] = {"planted", "power-law"}, *const PATHS[] = {
                                                                        "scaling-small.gr",
                                                                        "scaling-large.gr"};
    double *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    TRY(check_memory(context, shared != MAP_FAILED));
    printf("%-10s %-14s %8s %8s %7s %8s %8s %7s\n", "family", "phase", "small s", "large s",
           "growth", "small MB", "large MB", "growth");
    for (int step = 0; step < 2 * MEASURED_PHASES; step++) {
        const int phase = step % MEASURED_PHASES;
        double small[2] = {0}, large[2] = {0};
        TRY(measure(context, (Task){FAMILIES[step / MEASURED_PHASES], PATHS[0], 100000, phase},
                    shared, small));
        TRY(measure(context, (Task){FAMILIES[step / MEASURED_PHASES], PATHS[1], 1000000, phase},
                    shared, large));
        if (phase != WRITING)
            printf("%-10s %-14s %8.3f %8.3f %7.1f %8.0f %8.0f %7.1f\n",
                   FAMILIES[step / MEASURED_PHASES], PHASE_NAMES[phase], small[0], large[0],
                   large[0] / small[0], small[1], large[1], large[1] / small[1]);
        (void)fflush(stdout);
    }
    (void)unlink(PATHS[0]);
    (void)unlink(PATHS[1]);
    return CCLP_OK;
}

int main(int argc, char **argv) {
    return run_benchmark(argc, argv, run);
}
