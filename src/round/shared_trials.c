#include "round/shared_trials.h"

#include "mpi/ranks.h"

typedef struct {
    uint64_t seed;
    uint32_t first, count;
    bool is_end;
} Share;

Status share_plan(Context *context, const Plan *plan) {
    const TrialPlan *trials = &plan->trials;
    TRY(begin_task(context, TASK_TRIALS));
    TRY(SEND(context, ALL_WORKERS, *trials));
    TRY(SEND(context, ALL_WORKERS, plan->sure.size));
#define X(type, name, length)                                                                      \
    TRY(send_bytes(context, ALL_WORKERS, trials->name, sizeof(type) * (size_t)(length)));
    TRIAL_PLAN_ARRAYS(X, trials)
    X(int64_t, sure_start, trials->n)
    X(uint64_t, sure, plan->sure.size)
    SLICED_ARRAYS(IN_PROGRAM, &trials->sliced)
    BITSET_ARRAYS(IN_TABLES, &trials->bitsets)
#undef X
    return CCLP_OK;
}

static Status receive_plan(Context *context, Arena *arena, TrialPlan *trials) {
    size_t sure_words = 0;
    TRY(RECEIVE(context, 0, *trials));
    TRY(RECEIVE(context, 0, sure_words));
#define X(type, name, length)                                                                      \
    TRY(check_memory(context, (trials->name = ARENA_NEW(arena, type, length)) != NULL));           \
    TRY(receive_bytes(context, 0, trials->name, sizeof(type) * (size_t)(length)));
    TRIAL_PLAN_ARRAYS(X, trials)
    X(int64_t, sure_start, trials->n)
    X(uint64_t, sure, sure_words)
    SLICED_ARRAYS(IN_PROGRAM, &trials->sliced)
    BITSET_ARRAYS(IN_TABLES, &trials->bitsets)
#undef X
    return CCLP_OK;
}

static Share share_of(const Context *context, const TrialBatch *batch, int rank) {
    const uint64_t ranks = (uint64_t)context->ranks.workers + 1, count = batch->count;
    const uint32_t from = (uint32_t)(count * rank / ranks),
                   to = (uint32_t)(count * (rank + 1) / ranks);
    return (Share){batch->seed, batch->first + from, to - from};
}

static Status run_share(Context *context, Backend *backend, const TrialPlan *plan, Share share,
                        TrialBatch into) {
    into = (TrialBatch){share.seed, share.first, share.count, into.gain, into.best, into.upload};
    return share.count ? RUN_ON(context, backend, run_trials, plan, &into) : CCLP_OK;
}

static Status exchange(Context *context, Backend *backend, const TrialPlan *plan,
                       const TrialBatch *batch, uint64_t *theirs) {
    for (int rank = 1; rank <= context->ranks.workers; rank++) {
        const Share share = share_of(context, batch, rank);
        TRY(SEND(context, rank, share));
    }
    TRY(run_share(context, backend, plan, share_of(context, batch, 0), *batch));
    for (int rank = 1; rank <= context->ranks.workers; rank++) {
        const Share share = share_of(context, batch, rank);
        TRY(receive_bytes(context, rank, batch->gain + (share.first - batch->first),
                          share.count * sizeof *batch->gain));
        TRY(receive_bytes(context, rank, theirs, plan->components * sizeof *theirs));
        for (int32_t c = 0; c < plan->components; c++)
            batch->best[c] = MAX(batch->best[c], theirs[c]);
    }
    return CCLP_OK;
}

Status run_shared_batch(Context *context, Backend *backend, const TrialPlan *plan,
                        const TrialBatch *batch) {
    uint64_t *theirs = calloc((size_t)plan->components, sizeof *theirs);
    const Status status =
        theirs ? exchange(context, backend, plan, batch, theirs) : out_of_memory(context);
    free(theirs);
    return status;
}

Status end_sharing(Context *context) {
    const Share end = {.is_end = true};
    TRY(SEND(context, ALL_WORKERS, end));
    end_task(context);
    return CCLP_OK;
}

static Status serve_share(Context *context, Backend *backend, const TrialPlan *plan, Share share,
                          TrialBatch into) {
    TRY(run_share(context, backend, plan, share, into));
    TRY(send_bytes(context, 0, into.gain, share.count * sizeof *into.gain));
    return send_bytes(context, 0, into.best, plan->components * sizeof *into.best);
}

Status serve_trials(Context *context, Backend *backend, int64_t *trials) {
    SCOPED(arena_free) Arena arena = {0};
    TrialPlan plan = {0};
    Share share = {0};
    const uint64_t upload = new_upload(backend);
    Status status = receive_plan(context, &arena, &plan);
    while (status == CCLP_OK && (status = RECEIVE(context, 0, share)) == CCLP_OK && !share.is_end) {
        Arena answers = {0};
        const TrialBatch into = {.gain = ARENA_NEW(&answers, int64_t, share.count),
                                 .best = ARENA_NEW(&answers, uint64_t, plan.components),
                                 .upload = upload};
        status = answers.failed ? out_of_memory(context)
                                : serve_share(context, backend, &plan, share, into);
        *trials += share.count;
        arena_free(&answers);
    }
    return status;
}
