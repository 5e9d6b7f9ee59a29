/* Fails each allocation of a job in turn. The sanitisers report any crash or leak. */
#include "support.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

static long until_failure = -1;

static bool is_granted(void) {
    if (until_failure-- != 0)
        return true;
    errno = ENOMEM;
    return false;
}

/* The linker's option --wrap dictates these names. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define WRAP(name, parameters, arguments)                                                          \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters {                                                               \
        return is_granted() ? __real_##name arguments : NULL;                                      \
    }
WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *old, size_t size), (old, size))
WRAP(strdup, (const char *text), (text))
WRAP(strndup, (const char *text, size_t size), (text, size))
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/* Jansson's lexer doubles its buffer, and aborts if that fails at a string's closing quote. */
static void *malloc_for_json(size_t size) {
    return size >= 32 && (size & (size - 1)) == 0 ? __real_malloc(size) : malloc(size);
}

typedef struct {
    cclp_graph *graph;
    cclp_result *solved, *verified;
} Job;

static Status run_job(Context *context, Job *job) {
    TRY(cclp_set_option(context, "certificate", "allocation.json"));
    TRY(cclp_graph_read(context, "allocation.txt", &job->graph));
    TRY(cclp_solve(context, job->graph, NULL, &job->solved));
    TRY(cclp_labels_write(context, job->graph, cclp_result_labels(job->solved), NULL,
                          "allocation.tsv"));
    return cclp_verify(context, "allocation.json", job->graph, &job->verified);
}

static void fail_in_turn(const char *graph, const char *weighted, double optimum) {
    FILE *file = fopen("allocation.txt", "we");
    assert_true(file && fputs(graph, file) >= 0 && fclose(file) == 0);
    json_set_alloc_funcs(malloc_for_json, free);
    long failures = 0, saved = 0;
    for (bool was_reached = true; was_reached; failures++) {
        Context *context = new_context();
        set_number(context, "threads", 1);
        set_number(context, "trials", 8);
        OK(cclp_set_option(context, "weighted", weighted));
        OK(cclp_set_option(context, "encoding", "Windows-1252"));
        Job job = {0};
        until_failure = failures;
        const Status status = run_job(context, &job);
        was_reached = until_failure < 0;
        until_failure = -1;
        if (status == CCLP_OK) {
            assert_near(cclp_result_number(job.solved, "cost"), optimum, 1e-12);
            assert_near(cclp_result_number(job.verified, "lower_bound"), optimum, 1e-12);
        } else if (status != CCLP_ERROR_RESOURCE || !was_reached) {
            fail_msg("allocation %ld: %s", failures, cclp_error(context));
        }
        if (status != CCLP_OK && job.solved) {
            assert_true(cclp_result_number(job.solved, "lower_bound") <= optimum + 1e-12);
            saved += strcmp(cclp_result_text(job.solved, "stop_reason"), "error") == 0;
        }
        cclp_result_free(job.solved);
        cclp_result_free(job.verified);
        cclp_graph_free(job.graph);
        cclp_context_free(context);
    }
    assert_true(failures > 100);
    assert_true(saved > 20); /* a failure in the middle of the solve leaves its clustering */
    assert_int_equal(
        unlink("allocation.txt") | unlink("allocation.json") | unlink("allocation.tsv"), 0);
}

/* The five-cycle's LP has the value 2.5, so its trials run. */
TEST(plain_solve_survives_each_failure) {
    fail_in_turn("source,target\nA,B\nB,C\nC,D\nD,E\nE,A\nZo\xEB,x\n", "0", 3);
}

/* Clusters of two are best, and the heaviest matching leaves 1.1 + 1.3 + 1.2. */
TEST(weighted_solve_survives_each_failure) {
    fail_in_turn(
        "# cclp-graph missing=-2\na b 1.1\nb c 1.3\nc d 1.4\nd e 1.2\ne a 1.5000000000001\n", "1",
        3.6);
}
