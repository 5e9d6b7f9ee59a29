#include "solve/side_by_side.h"

#include "external/glpk_guard.h"

#include <omp.h>
#include <string.h>

static Status run_in_turn(Context *context, SideTask *task, void *user, int32_t count) {
    while (count--)
        TRY(task(context, user, count));
    return CCLP_OK;
}

Status run_side_by_side(Context *context, SideTask *task, void *user, int32_t count) {
    if (count < 2 || thread_count(context) < 2 || !is_glpk_thread_safe())
        return run_in_turn(context, task, user, count);
    const Phase outer = enter_phase(context, context->phases.current);
    Context shared; /* it borrows the options' texts */
    memcpy(&shared, context, sizeof shared);
    Status status = CCLP_OK;
#pragma omp parallel num_threads(MIN(thread_count(context), count))
    {
        Context own;
        memcpy(&own, &shared, sizeof own);
        own.most_threads = 1;
        own.ranks.workers = 0;
        own.phases = (PhaseClock){.current = outer, .entered_at = shared.phases.entered_at};
        own.progress = omp_get_thread_num() == 0 ? own.progress : NULL;
        own.note = omp_get_thread_num() == 0 ? own.note : NULL;
        Status own_status = CCLP_OK;
#pragma omp for schedule(dynamic)
        for (int32_t i = count - 1; i >= 0; i--)
            if (own_status == CCLP_OK)
                own_status = task(&own, user, i);
        (void)enter_phase(&own, PHASE_OTHER);
#pragma omp critical(cclp_side_by_side)
        {
            for (int phase = 0; phase < PHASES; phase++)
                context->phases.seconds[phase] += own.phases.seconds[phase] / omp_get_num_threads();
            if (own.stop != STOP_NONE)
                context->stop = own.stop;
            if (own_status != CCLP_OK)
                status = fail(context, own_status, "%s", own.error);
        }
    }
    context->phases.entered_at = monotonic_seconds();
    return status;
}

Status share_backend(Context *context, Backend *backend, SideTask *task, void *user,
                     int32_t count) {
    if (thread_count(context) < 2 || backend->operations != &CPU_OPERATIONS)
        return run_in_turn(context, task, user, count);
    const int threads = backend->device.threads;
    backend->is_shared = count > 1 && threads > 1;
    backend->device.threads = backend->is_shared ? 1 : threads;
    const Status status = run_side_by_side(context, task, user, count);
    backend->device.threads = threads;
    backend->is_shared = false;
    return status;
}
