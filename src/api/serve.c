/* A worker's life: tasks from rank 0, until it is dismissed. */
#include "api/compare.h"
#include "api/sweep.h"
#include "mpi/ranks.h"
#include "round/shared_trials.h"
#include "solve/mpi/shared_parts.h"
#include "solve/mpi/subproblem_tasks.h"

#include <inttypes.h>
#include <string.h>

static Status serve_solver(Context *context, Task task, Backend *backend, Host *host,
                           int64_t *done) {
    Context job; /* it borrows the options' texts */
    memcpy(&job, context, sizeof job);
    job.progress = NULL;
    const Status status = task == TASK_TURNS         ? serve_turns(&job, backend, host, done)
                          : task == TASK_SUBPROBLEMS ? serve_subproblems(&job, done)
                                                     : serve_state(&job, host);
    return status == CCLP_OK ? status : fail(context, status, "%s", job.error);
}

static Status serve_tasks(Context *context, Backend *backend, Host *host, int64_t *done) {
    for (Task task = TASK_DISMISS;;) {
        TRY(RECEIVE(context, 0, task));
        if (task == TASK_DISMISS)
            return CCLP_OK;
        begin_job(context, task == TASK_COMPARE ? TIME_LIMIT_OF_A_COMPARED_RUN : NO_TIME_LIMIT);
        if (task != TASK_COMPARE && !backend->operations)
            TRY(backend_open(context, (BackendChoice)context->options.backend, backend));
        TRY(task == TASK_TRIALS    ? serve_trials(context, backend, &done[task])
            : task == TASK_SWEEP   ? serve_sweep(context, backend, &done[task])
            : task == TASK_COMPARE ? serve_comparison(context, &done[task])
                                   : serve_solver(context, task, backend, host, &done[task]));
    }
}

cclp_status cclp_serve(cclp_context *context) {
    static const char *const UNITS[TASKS] = {[TASK_TRIALS] = "trials",
                                             [TASK_SWEEP] = "rows",
                                             [TASK_COMPARE] = "graphs",
                                             [TASK_TURNS] = "turns",
                                             [TASK_SUBPROBLEMS] = "nodes"};
    if (context->ranks.rank == 0)
        return fail(context, CCLP_ERROR_INPUT, "only the ranks from 1 serve");
    SCOPED(backend_close) Backend backend = {0};
    int64_t done[COUNT_OF(UNITS)] = {0};
    Host host = {0};
    const Status status = serve_tasks(context, &backend, &host, done);
    host_free(&host);
    for (size_t task = TASK_TRIALS; task < COUNT_OF(UNITS); task++)
        if (done[task])
            note(context, "rank %d took %" PRId64 " %s%s%s", context->ranks.rank, done[task],
                 UNITS[task], backend.operations ? " on " : "",
                 backend.operations ? busiest_device(&backend)->description : "");
    return status;
}
