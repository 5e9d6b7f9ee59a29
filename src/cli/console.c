/* The terminal: notes, the progress line, signals and the printed result. */
#include "cli/console.h"

#include <errno.h>
#include <jansson.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static atomic_int signal_caught;
static bool progress_shown;

void clear_progress(void) {
    if (progress_shown)
        (void)fputs("\r\033[K", stderr);
    progress_shown = false;
}

static void show_progress(void *user, double seconds, const char *status) {
    (void)user;
    (void)fprintf(stderr, "\r%6.1f s  %s\033[K", seconds, status);
    progress_shown = true;
}

static void show_note(void *user, const char *note) {
    (void)user;
    clear_progress();
    (void)fprintf(stderr, "cclp: %s\n", note);
}

void attach_console(Invocation *call) {
    if (call->quiet)
        return;
    cclp_on_note(call->context, show_note, NULL);
    if (isatty(STDERR_FILENO))
        cclp_on_progress(call->context, show_progress, NULL);
}

static void record_signal(int number) {
    signal_caught = number;
}

static int was_signalled(void *user) {
    (void)user;
    return signal_caught;
}

void catch_signals(Invocation *call) {
    const struct sigaction action = {.sa_handler = record_signal, .sa_flags = SA_RESTART};
    (void)sigaction(SIGINT, &action, NULL);
    (void)sigaction(SIGTERM, &action, NULL);
    cclp_on_cancel(call->context, was_signalled, NULL);
}

static void print_value(FILE *stream, json_t *value) {
    const char *key = NULL, *separator = "";
    json_t *item = NULL;
    size_t index = 0;
    if (json_is_object(value)) {
        json_object_foreach(value, key, item) {
            (void)fprintf(stream, "%s%s ", separator, key);
            print_value(stream, item);
            separator = ", ";
        }
    } else if (json_is_array(value)) {
        json_array_foreach(value, index, item) {
            (void)fputs(json_is_object(item) || json_is_string(item) ? "\n  "
                        : index                                      ? " "
                                                                     : "",
                        stream);
            print_value(stream, item);
        }
    } else if (json_is_integer(value)) {
        (void)fprintf(stream, "%lld", json_integer_value(value));
    } else if (json_is_real(value)) {
        (void)fprintf(stream, "%.10g", json_real_value(value));
    } else {
        (void)fputs(json_is_string(value) ? json_string_value(value)
                    : json_is_null(value) ? "none"
                    : json_is_true(value) ? "yes"
                                          : "no",
                    stream);
    }
}

/* These keep every digit, since rounding could claim more than is proved. */
static bool is_bound(const char *key) {
    return is_listed("lower_bound margin_bound cpm_bound modularity_bound gap_to_next", key);
}

static bool is_exact(const char *key) {
    return is_bound(key) || is_listed("cost dual_value margin cpm", key);
}

static int format_cell(char *text, size_t size, const char *key, const json_t *value) {
    if (json_is_boolean(value))
        return snprintf(text, size, "%s", json_is_true(value) ? "yes" : "no");
    if (!json_is_number(value))
        return snprintf(text, size, "%s", json_is_string(value) ? json_string_value(value) : "-");
    const double number = json_number_value(value);
    return strcmp(key, "seconds") == 0 ? snprintf(text, size, "%.3f", number)
           : strstr(key, "ratio")      ? snprintf(text, size, "%.5f", number)
                                       : snprintf(text, size, "%.*g",
                                             is_bound(key)  ? 15
                                                  : number < 1e5 ? 6
                                                                 : 10,
                                                  number);
}

/* The columns are the keys of the first row; an "error" follows its row. */
static void print_table(FILE *stream, json_t *rows) {
    enum { MAX_COLUMNS = 16 };
    int width[MAX_COLUMNS] = {0};
    for (int printing = 0; printing < 2; printing++)
        for (size_t line = 0; line <= json_array_size(rows); line++) {
            const json_t *row = line ? json_array_get(rows, line - 1) : NULL,
                         *error = json_object_get(row, "error");
            const char *key = NULL;
            json_t *sample = NULL;
            int column = 0;
            json_object_foreach(json_array_get(rows, 0), key, sample) {
                char text[512];
                if (column == MAX_COLUMNS || strcmp(key, "error") == 0)
                    break;
                if (json_is_array(sample))
                    continue;
                const int length =
                    row ? format_cell(text, sizeof text, key, json_object_get(row, key))
                        : snprintf(text, sizeof text, "%s", key);
                if (length > width[column])
                    width[column] = length;
                if (printing)
                    (void)fprintf(stream, "%s%*s", column ? "  " : "",
                                  json_is_string(sample) ? -width[column] : width[column], text);
                column++;
            }
            if (printing)
                (void)fprintf(stream, "%s%s\n", error ? "  " : "",
                              error ? json_string_value(error) : "");
        }
    (void)fputc('\n', stream);
}

cclp_status print_result(Invocation *call) {
    if (call->result && call->json) {
        (void)puts(cclp_result_json(call->result));
    } else if (call->result && !(call->stdout_taken && call->quiet)) {
        FILE *stream = call->stdout_taken ? stderr : stdout;
        json_t *figures = json_loads(cclp_result_json(call->result), 0, NULL), *value = NULL;
        const char *key = NULL;
        json_object_foreach(figures, key, value) {
            if (strcmp(key, "warnings") == 0 ||
                (call->command->json_only && is_listed(call->command->json_only, key)))
                continue;
            if (call->command->tables && is_listed(call->command->tables, key)) {
                print_table(stream, value);
                continue;
            }
            (void)fprintf(stream, "%-20s ", key);
            if (strcmp(key, "seconds") == 0)
                (void)fprintf(stream, "%.2f", json_number_value(value));
            else if (json_is_real(value) && is_exact(key))
                (void)fprintf(stream, "%.15g", json_real_value(value));
            else
                print_value(stream, value);
            (void)fputc('\n', stream);
        }
        json_decref(figures);
    }
    if (fflush(stdout) == 0)
        return CCLP_OK;
    (void)usage_error(call, "cannot write to standard output: %s", strerror(errno));
    return CCLP_ERROR_RESOURCE;
}
