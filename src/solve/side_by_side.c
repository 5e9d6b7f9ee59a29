#include "solve/side_by_side.h"

#include "external/glpk_guard.h"

#include <omp.h>
#include <string.h>

bool can_run_side_by_side(const Context *context, const Backend *backend) {
    return thread_count(context) > 1 && backend->operations == &CPU_OPERATIONS &&
           !context->ranks.workers && is_glpk_thread_safe();
}

Status take_turns_side_by_side(Context *context, Part *parts, const int32_t *chosen,
                               int32_t count) {
    const Phase outer = enter_phase(context, PHASE_OTHER);
    Context shared; /* it borrows the options' texts */
    memcpy(&shared, context, sizeof shared);
    Device *device = &parts->backend->device;
    const int threads = device->threads;
    device->threads = 1;
    parts->backend->is_shared = true;
    Status status = CCLP_OK;
#pragma omp parallel num_threads(thread_count(context))
    {
        Context own;
        memcpy(&own, &shared, sizeof own);
        own.options.threads = 1;
        own.phases = (PhaseClock){.current = PHASE_OTHER, .entered_at = shared.phases.entered_at};
        own.progress = omp_get_thread_num() == 0 ? own.progress : NULL;
        own.note = omp_get_thread_num() == 0 ? own.note : NULL;
        Status own_status = CCLP_OK;
#pragma omp for schedule(dynamic)
        for (int32_t i = count - 1; i >= 0; i--) { /* the largest first */
            own_status =
                own_status == CCLP_OK ? part_take_turn(&own, &parts[chosen[i]]) : own_status;
        }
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
    device->threads = threads;
    parts->backend->is_shared = false;
    context->phases.entered_at = monotonic_seconds();
    (void)enter_phase(context, outer);
    return status;
}
