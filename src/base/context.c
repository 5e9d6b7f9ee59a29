#include "base/context.h"

#include "base/threads.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

void set_error(Context *context, const char *format, ...) {
    FORMAT_ARGUMENTS(context->error, format);
}

double monotonic_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void begin_job(Context *context, double default_limit) {
    const double chosen_limit = context->options.time_limit;
    context->time_limit = isnan(chosen_limit) ? default_limit : chosen_limit;
    context->keeps = (Keeping){0};
    context->most_threads = threads_that_fit();
    if (!context->clock_pinned)
        context->started = monotonic_seconds();
    context->last_progress = 0;
    context->heading[0] = context->status[0] = 0;
    context->stop = STOP_NONE;
    context->phases = (PhaseClock){.current = PHASE_READING, .entered_at = context->started};
    (void)enter_phase(context, PHASE_OTHER);
}

Phase enter_phase(Context *context, Phase phase) {
    PhaseClock *clock = &context->phases;
    const Phase left = clock->current;
    const double now = monotonic_seconds();
    clock->seconds[left] += now - clock->entered_at;
    clock->entered_at = now;
    clock->current = phase;
    return left;
}

double elapsed_seconds(const Context *context) {
    return monotonic_seconds() - context->started;
}

double seconds_left(const Context *context) {
    return context->time_limit - elapsed_seconds(context);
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
    if (context->is_deaf)
        return false;
    if (context->stop != STOP_NONE)
        return true;
    const double seconds = elapsed_seconds(context);
    if (context->progress)
        pass_on_progress(context, seconds);
    if (context->cancel && context->cancel(context->cancel_user))
        context->stop = STOP_CANCELLED;
    else if (seconds >= context->time_limit)
        context->stop = STOP_TIME_LIMIT;
    return context->stop != STOP_NONE;
}

const char *stop_reason(const Context *context, const char *otherwise) {
    if (context->stop == STOP_NONE)
        return otherwise;
    return context->stop == STOP_CANCELLED ? "interrupted" : "time_limit";
}

int thread_count(const Context *context) {
    const int wanted = context->options.threads ? (int)context->options.threads : default_threads();
    return threads_that_start(context->most_threads ? MIN(wanted, context->most_threads) : wanted);
}

void note(Context *context, const char *format, ...) {
    if (!context->note)
        return;
    char text[1024];
    FORMAT_ARGUMENTS(text, format);
    context->note(context->note_user, text);
}

void warn(Context *context, const char *format, ...) {
    char text[1024];
    FORMAT_ARGUMENTS(text, format);
    const size_t used = context->warnings ? strlen(context->warnings) : WARNINGS_SIZE;
    if (used + strlen(text) + 1 < WARNINGS_SIZE && !strstr(context->warnings, text))
        (void)snprintf(context->warnings + used, WARNINGS_SIZE - used, "%s\n", text);
    if (context->warning)
        context->warning(context->warning_user, text);
    else
        note(context, "warning: %s", text);
}

void report_progress(Context *context, const char *format, ...) {
    if (context->progress)
        FORMAT_ARGUMENTS(context->status, format);
}

void set_progress_heading(Context *context, const char *format, ...) {
    FORMAT_ARGUMENTS(context->heading, format);
}
