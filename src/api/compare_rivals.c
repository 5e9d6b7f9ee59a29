#include "api/compare.h"

#include "external/program.h"
#include "io/folder.h"

#include <math.h>

/* A command that names no file for the graph or the labels has them on its standard streams. */
static Status run_in_folder(Context *context, const char *command, const char *path,
                            const Instance *instance, const char *folder, int32_t *labels,
                            double *seconds) {
    char labels_path[PATH_MAX], errors[PATH_MAX], graph[PATH_MAX], seed[24], threads[12],
        time_limit[REAL_TEXT_SIZE];
    (void)snprintf(labels_path, sizeof labels_path, "%.4000s/labels", folder);
    (void)snprintf(errors, sizeof errors, "%.4000s/errors", folder);
    (void)snprintf(graph, sizeof graph, "%s%s", path[0] == '-' ? "./" : "", path); /* no option */
    (void)snprintf(seed, sizeof seed, "%lld", (long long)context->options.seed);
    (void)snprintf(threads, sizeof threads, "%d", thread_count(context));
    const Placeholder placeholders[] = {
        {"{graph}", graph},
        {"{labels}", labels_path},
        {"{seed}", seed},
        {"{threads}", threads},
        {"{time_limit}", format_real(context->time_limit, time_limit)}};
    const Program program = {command,
                             placeholders,
                             COUNT_OF(placeholders),
                             strstr(command, "{graph}") ? "/dev/null" : path,
                             strstr(command, "{labels}") ? "/dev/null" : labels_path,
                             errors};
    const double started = monotonic_seconds();
    TRY(run_program(context, &program));
    *seconds = monotonic_seconds() - started;
    return cclp_labels_read(context, instance, labels_path, labels);
}

static Status run_command(Context *context, const char *command, const char *path,
                          const Instance *instance, int32_t *labels, double *seconds) {
    char folder[PATH_MAX];
    TRY(make_scratch_folder(context, folder));
    const Status status = run_in_folder(context, command, path, instance, folder, labels, seconds);
    remove_scratch_folder(folder);
    return status;
}

static Status call_function(Context *context, const cclp_rival *rival, const char *path,
                            const Instance *instance, int32_t *labels, double *seconds) {
    const double started = monotonic_seconds();
    const char *error =
        rival->call(rival->user, path, instance, context->options.seed, labels, seconds);
    if (isnan(*seconds))
        *seconds = monotonic_seconds() - started;
    if (error)
        return fail(context, CCLP_ERROR_SOLVER, "%s", error);
    return check_labels(context, &instance->graph, labels);
}

Status run_rival(Context *context, const cclp_rival *rival, const char *path,
                 const Instance *instance, int32_t *labels, double *seconds) {
    *seconds = NAN;
    if (rival->call)
        return call_function(context, rival, path, instance, labels, seconds);
    if (rival->command)
        return run_command(context, rival->command, path, instance, labels, seconds);
    char own[PATH_MAX];
    return cclp_labels_read(context, instance, path_for_graph(path, rival->labels, own), labels);
}
