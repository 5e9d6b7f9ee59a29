/* What every stage shares: options, the error message, the deadline and the callbacks. */
#pragma once

#include "base/memory.h"
#include "base/options.h"
#include "base/phases.h"
#include "cclp/bindings.h"

#include <stdatomic.h>

typedef cclp_status Status;
typedef enum { STOP_NONE, STOP_TIME_LIMIT, STOP_CANCELLED } StopReason;

/* The other processes, if any: see ranks.h. */
typedef struct {
    int rank, local_rank;
    int workers;  /* that this context may give work to; they are the ranks from 1 */
    bool is_busy; /* the workers are in the middle of a task */
    cclp_send_callback *send;
    cclp_receive_callback *receive;
    void *user;
} Ranks;

typedef struct {
    char *name;
    const cclp_table *table;
} NamedTable;

/* What the solver's methods must keep for the job's outputs. */
typedef struct {
    bool proofs, trial_costs;
} Keeping;

enum { WARNINGS_SIZE = 4096 };

typedef struct cclp_context {
    Options options;
    Ranks ranks;
    Keeping keeps;
    char error[1024], heading[64], status[256];
    double started, last_progress;
    double time_limit; /* of the job, or of the share of it that is running */
    bool clock_pinned;
    bool is_deaf;     /* to the time limit and to signals, for a step that must be whole */
    bool has_witness; /* a certificate's hash will confirm how the graph is read: see doubt() */
    int most_threads; /* for lack of memory, or in a short turn; 0 if there is no such limit */
    PhaseClock phases;
    atomic_int stop;
    cclp_progress_callback *progress;
    cclp_note_callback *note, *warning;
    cclp_convert_callback *convert;
    cclp_cancel_callback *cancel;
    const void *cuda_stand_in; /* for tests: Operations that `auto` then uses for all work */
    void *progress_user, *note_user, *warning_user, *convert_user, *cancel_user;
    /* Those since the last result, a line each. A copy of a context adds to the original's. */
    char *warnings, warning_store[WARNINGS_SIZE];
    VECTOR(NamedTable) tables;
} Context;

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Prints the arguments of the enclosing function into an array. */
#define FORMAT_ARGUMENTS(buffer, format)                                                           \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        (void)vsnprintf(buffer, sizeof(buffer), format, arguments);                                \
        va_end(arguments);                                                                         \
    } while (0)

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status tried = (call);                                                               \
        if (tried != CCLP_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

PRINTF_LIKE(2) void set_error(Context *context, const char *format, ...);

/* Records the message and yields the status. Not for worker threads. */
#define fail(context, status, ...) (set_error(context, __VA_ARGS__), status)
#define out_of_memory(context) fail(context, CCLP_ERROR_RESOURCE, "out of memory")

static inline Status check_memory(Context *context, bool allocated) {
    return allocated ? CCLP_OK : out_of_memory(context);
}

/* An option that can have no effect is an error. */
static inline Status refuse_idle(Context *context, bool is_idle, const char *option,
                                 const char *need) {
    return is_idle ? fail(context, CCLP_ERROR_INPUT, "--%s has no effect without %s", option, need)
                   : CCLP_OK;
}

/* A job inside another runs on a copy of the context. */
static inline bool is_outer_job(const Context *context) {
    return context->warnings == context->warning_store;
}

double monotonic_seconds(void);
/* Starts a job's clock. `default_limit` holds unless the option is set. */
void begin_job(Context *context, double default_limit);
double elapsed_seconds(const Context *context);
double seconds_left(const Context *context);
/* True, and from then on, once the time is up or the job is cancelled. Safe in any thread. */
bool should_stop(Context *context);
/* The same for a loop of short steps, which looks at the clock only now and then. */
static inline bool stops_at(Context *context, int64_t step) {
    return step % 1024 == 0 && should_stop(context);
}
/* The name of the reason that should_stop() saw, or `otherwise` if it saw none. */
const char *stop_reason(const Context *context, const char *otherwise);
/* Returns the phase that was current, for the caller to enter again. Not for worker threads. */
Phase enter_phase(Context *context, Phase phase);
typedef struct {
    Context *context;
    Phase outer;
} PhaseScope;
static inline void leave_phase(const PhaseScope *scope) {
    (void)enter_phase(scope->context, scope->outer);
}
/* Counts the time from here to the end of the scope as that phase. */
#define IN_PHASE(context, phase)                                                                   \
    SCOPED(leave_phase)                                                                            \
    const PhaseScope phase_scope = {context, enter_phase(context, phase)}

int thread_count(const Context *context);

PRINTF_LIKE(2) void note(Context *context, const char *format, ...);
/* Something that the user should know of the result. It never stands for a guess at the input. */
PRINTF_LIKE(2) void warn(Context *context, const char *format, ...);
/* Sets the status line, which should_stop() passes on up to ten times a second. */
PRINTF_LIKE(2) void report_progress(Context *context, const char *format, ...);
/* Sets words that stay in front of the status line. */
PRINTF_LIKE(2) void set_progress_heading(Context *context, const char *format, ...);
