#include "base/context.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

const char *cclp_version(void) {
    return CCLP_VERSION;
}

cclp_context *cclp_context_new(void) {
    Context *context = calloc(1, sizeof *context);
    if (context) {
        set_default_options(context);
        begin_job(context);
    }
    return context;
}

void cclp_context_free(cclp_context *context) {
    if (context)
        set_default_options(context); /* frees the texts */
    free(context);
}

const char *cclp_error(const cclp_context *context) {
    return context->error;
}

void cclp_start_clock(cclp_context *context) {
    context->started = monotonic_seconds();
    context->clock_pinned = true;
}

void cclp_on_progress(cclp_context *context, cclp_progress_callback *call, void *user) {
    context->progress = call;
    context->progress_user = user;
}

void cclp_on_note(cclp_context *context, cclp_note_callback *call, void *user) {
    context->note = call;
    context->note_user = user;
}

void cclp_on_cancel(cclp_context *context, cclp_cancel_callback *call, void *user) {
    context->cancel = call;
    context->cancel_user = user;
}

int cclp_flag_is_set(void *user) {
    return __atomic_load_n((const int *)user, __ATOMIC_RELAXED);
}

void set_error(Context *context, const char *format, ...) {
    FORMAT_ARGUMENTS(context->error, format);
}

double monotonic_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void begin_job(Context *context) {
    if (!context->clock_pinned)
        context->started = monotonic_seconds();
    context->last_progress = 0;
    context->heading[0] = context->status[0] = 0;
    context->stop = STOP_NONE;
}

double elapsed_seconds(const Context *context) {
    return monotonic_seconds() - context->started;
}

double seconds_left(const Context *context) {
    return context->options.time_limit - elapsed_seconds(context);
}

static void pass_on_progress(Context *context, double seconds) {
    if (omp_get_thread_num() != 0 || !(context->status[0] || context->heading[0]) ||
        seconds < context->last_progress + 0.1)
        return;
    context->last_progress = seconds;
    char line[sizeof context->heading + sizeof context->status + 2];
    (void)snprintf(line, sizeof line, "%s%s%s", context->heading, context->heading[0] ? "  " : "",
                   context->status);
    context->progress(context->progress_user, seconds, line);
}

bool should_stop(Context *context) {
    if (context->stop != STOP_NONE)
        return true;
    const double seconds = elapsed_seconds(context);
    if (context->progress)
        pass_on_progress(context, seconds);
    if (context->cancel && context->cancel(context->cancel_user))
        context->stop = STOP_CANCELLED;
    else if (seconds >= context->options.time_limit)
        context->stop = STOP_TIME_LIMIT;
    return context->stop != STOP_NONE;
}

const char *stop_reason(const Context *context, const char *otherwise) {
    if (context->stop == STOP_NONE)
        return otherwise;
    return context->stop == STOP_CANCELLED ? "interrupted" : "time_limit";
}

int thread_count(const Context *context) {
    return context->options.threads ? (int)context->options.threads : omp_get_max_threads();
}

void note(Context *context, const char *format, ...) {
    if (!context->note)
        return;
    char text[1024];
    FORMAT_ARGUMENTS(text, format);
    context->note(context->note_user, text);
}

void report_progress(Context *context, const char *format, ...) {
    if (context->progress)
        FORMAT_ARGUMENTS(context->status, format);
}

void set_progress_heading(Context *context, const char *format, ...) {
    FORMAT_ARGUMENTS(context->heading, format);
}
