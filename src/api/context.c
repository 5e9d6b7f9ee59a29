/* The public calls on contexts: options, callbacks, tables and ranks. */
#include "base/settings.h"
#include "io/table/typed_table.h"
#include "mpi/ranks.h"

#include <string.h>

const char *cclp_version(void) {
    return CCLP_VERSION;
}

cclp_context *cclp_context_new(void) {
    Context *context = calloc(1, sizeof *context);
    if (context) {
        context->warnings = context->warning_store;
        set_default_options(context);
        begin_job(context, NO_TIME_LIMIT);
    }
    return context;
}

void cclp_context_free(cclp_context *context) {
    if (!context)
        return;
    set_default_options(context); /* frees the texts */
    for (size_t i = 0; i < context->tables.size; i++)
        free(context->tables.data[i].name);
    VECTOR_FREE(context->tables);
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

void cclp_on_warning(cclp_context *context, cclp_note_callback *call, void *user) {
    context->warning = call;
    context->warning_user = user;
}

void cclp_on_convert(cclp_context *context, cclp_convert_callback *call, void *user) {
    context->convert = call;
    context->convert_user = user;
}

cclp_status cclp_set_table(cclp_context *context, const char *name, const cclp_table *table) {
    if (table)
        TRY(check_table(context, name, table));
    for (size_t i = 0; i < context->tables.size; i++)
        if (strcmp(context->tables.data[i].name, name) == 0) {
            context->tables.data[i].table = table;
            return CCLP_OK;
        }
    char *copy = VECTOR_RESERVE(context->tables, context->tables.size + 1) ? strdup(name) : NULL;
    TRY(check_memory(context, copy));
    context->tables.data[context->tables.size++] = (NamedTable){copy, table};
    return CCLP_OK;
}

void cclp_on_cancel(cclp_context *context, cclp_cancel_callback *call, void *user) {
    context->cancel = call;
    context->cancel_user = user;
}

int cclp_flag_is_set(void *user) {
    return __atomic_load_n((const int *)user, __ATOMIC_RELAXED);
}

cclp_status cclp_set_option(cclp_context *context, const char *name, const char *value) {
    return set_option(context, name, value);
}

int cclp_describe_option(const char *name, const char **placeholder, const char **default_value,
                         const char **help) {
    return describe_option(name, placeholder, default_value, help);
}

cclp_status cclp_set_ranks(cclp_context *context, int rank, int count, int local_rank,
                           cclp_send_callback *send, cclp_receive_callback *receive, void *user) {
    if (rank < 0 || rank >= count || local_rank < 0 || local_rank >= count || !send || !receive)
        return fail(context, CCLP_ERROR_INPUT, "ranks count from 0, and need both callbacks");
    context->ranks =
        (Ranks){rank, local_rank, rank == 0 ? count - 1 : 0, false, send, receive, user};
    return CCLP_OK;
}

cclp_status cclp_dismiss(cclp_context *context) {
    TRY(begin_task(context, TASK_DISMISS));
    end_task(context);
    context->ranks.workers = 0;
    return CCLP_OK;
}
