/* Every export, used as a C program would use it, on inputs whose answers are known. */
#include "support.h"

#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The triangles 012 and 345, and the edge 2-3, which alone is wrong in the best clustering. */
static const int32_t BRIDGED[] = {0, 1, 0, 2, 1, 2, 3, 4, 3, 5, 4, 5, 2, 3};
static const int32_t BEST[] = {0, 0, 0, 1, 1, 1};

static cclp_graph *bridged_triangles(cclp_context *context) {
    cclp_graph *graph = NULL;
    OK(cclp_graph_from_edges(context, 6, 7, BRIDGED, NULL, &graph));
    return graph;
}

/* Frees the result. */
static double take(cclp_context *context, cclp_result **result, const char *key) {
    double number = 0;
    OK(cclp_result_get(context, *result, key, &number));
    cclp_result_free(*result);
    *result = NULL;
    return number;
}

TEST(a_wrong_key_is_an_error_that_lists_the_keys) {
    cclp_context *context = new_context();
    cclp_graph *graph = bridged_triangles(context);
    cclp_result *result = NULL;
    OK(cclp_cost(context, graph, (int32_t[6]){0}, &result));
    assert_int_equal(cclp_result_get(context, result, "cots", &(double){0}), CCLP_ERROR_INPUT);
    assert_non_null(strstr(cclp_error(context), " cost"));
    assert_true(take(context, &result, "cost") == 15 - 7);
    cclp_graph_free(graph);
    cclp_context_free(context);
}

TEST(options_and_the_version_are_described) {
    const char *placeholder = NULL, *value = NULL, *help = NULL;
    assert_true(cclp_describe_option("seed", &placeholder, &value, &help));
    assert_string_equal(value, "1");
    assert_false(cclp_describe_option("sead", &placeholder, &value, &help));
    assert_string_equal(cclp_version(), CCLP_VERSION);
}

TEST(names_and_labels_come_back_from_their_files) {
    cclp_context *context = new_context();
    cclp_graph *graph = bridged_triangles(context), *again = NULL;
    char name[3];
    assert_int_equal(cclp_graph_vertex_name(graph, 5, name, sizeof name), 1);
    assert_string_equal(name, "5");
    OK(cclp_graph_set_names(context, graph, (const char *[]){"ann", "b", "c", "d", "e", "f"}));
    assert_int_equal(cclp_graph_vertex_name(graph, 0, name, sizeof name), 3);
    assert_string_equal(name, "an");
    const size_t *ends = NULL;
    assert_memory_equal(cclp_graph_names(graph, &ends), "annbcdef", 8);
    assert_int_equal(ends[1], 4);

    OK(cclp_graph_write(context, graph, "api.csv"));
    OK(cclp_graph_read(context, "api.csv", &again));
    assert_int_equal(cclp_graph_plus_edges(again), 7);
    OK(cclp_labels_write(context, graph, BEST, (const char *[]){"left", "right"}, "api.tsv"));
    int32_t labels[6];
    OK(cclp_labels_read(context, graph, "api.tsv", labels));
    assert_memory_equal(labels, BEST, sizeof BEST);

    cclp_result *result = NULL;
    OK(cclp_set_option(context, "previous", "api.tsv"));
    OK(cclp_set_option(context, "certificate", "api.json"));
    OK(cclp_solve(context, again, NULL, &result));
    const int32_t cluster = cclp_result_labels(result)[cclp_graph_find_vertex(again, "f")];
    assert_string_equal(cclp_result_cluster_id(result, cluster), "right");
    assert_true(take(context, &result, "cost") == 1);
    OK(cclp_verify_file(context, "api.json", "api.csv", &result));
    assert_true(take(context, &result, "lower_bound") == 1);
    assert_int_equal(remove("api.csv") | remove("api.tsv") | remove("api.json"), 0);
    cclp_graph_free(graph);
    cclp_graph_free(again);
    cclp_context_free(context);
}

TEST(sources_truth_and_earlier_labels_come_from_memory) {
    cclp_context *context = new_context();
    cclp_graph *graph = bridged_triangles(context);
    const int64_t ids[] = {0, 1, 2, 3, 4, 5}, truth[] = {7, 7, 7, 9, 9, 9},
                  sources[] = {10, 10, 11, 12, 13, 14};
    const cclp_column true_columns[] = {{"id", ids}, {"cluster", truth}},
                      source_columns[] = {{"id", ids}, {"source", sources}};
    const cclp_table true_table = {CCLP_TABLE_ROWS, 2, 6, true_columns},
                     source_table = {CCLP_TABLE_ROWS, 2, 6, source_columns};
    OK(cclp_set_table(context, "known", &true_table));
    OK(cclp_set_table(context, "origins", &source_table));
    OK(cclp_set_option(context, "truth", "known"));
    OK(cclp_set_option(context, "previous", "known"));
    cclp_result *result = NULL;
    OK(cclp_solve(context, graph, NULL, &result));
    assert_string_equal(cclp_result_cluster_id(result, cclp_result_labels(result)[5]), "9");
    assert_true(take(context, &result, "f1") == 1);
    OK(cclp_set_option(context, "sources", "origins"));
    OK(cclp_solve(context, graph, NULL, &result));
    assert_true(take(context, &result, "cost") == 3); /* 0 or 1 leaves its triangle */
    cclp_graph_free(graph);
    cclp_context_free(context);
}

TEST(a_pair_is_explained_and_thresholds_are_profiled) {
    cclp_context *context = new_context();
    cclp_graph *graph = bridged_triangles(context), *scored = NULL;
    cclp_result *result = NULL;
    OK(cclp_explain(context, graph, BEST, 2, 3, &result));
    assert_int_equal(cclp_result_labels(result)[2], cclp_result_labels(result)[3]);
    cclp_result_free(result);

    OK(cclp_set_option(context, "thresholds", "0.2:0.7:0.5"));
    OK(cclp_graph_from_edges(context, 4, 2, (int32_t[]){0, 1, 2, 3}, (double[]){0.9, 0.4},
                             &scored));
    OK(cclp_profile(context, scored, &result));
    assert_non_null(strstr(cclp_result_json(result), "\"clusters\": 2"));
    assert_non_null(strstr(cclp_result_json(result), "\"clusters\": 3"));
    cclp_result_free(result);
    cclp_graph_free(graph);
    cclp_graph_free(scored);
    cclp_context_free(context);
}

/* A path of two edges, with half of each edge and half of each end. */
static cclp_solution *half_integral(cclp_context *context, cclp_graph **path) {
    cclp_solution *z = NULL;
    OK(cclp_graph_from_edges(context, 3, 2, (int32_t[]){0, 1, 1, 2}, NULL, path));
    OK(cclp_solution_from_sets(context, *path, 4, (int64_t[]){0, 2, 4, 5, 6},
                               (int32_t[]){0, 1, 1, 2, 0, 2}, (double[]){0.5, 0.5, 0.5, 0.5}, &z));
    return z;
}

TEST(a_solution_comes_back_from_its_file) {
    cclp_context *context = new_context();
    cclp_graph *path = NULL;
    cclp_solution *z = half_integral(context, &path), *again = NULL;
    OK(cclp_solution_write(context, path, z, "api.z"));
    OK(cclp_solution_read(context, path, "api.z", &again));
    assert_int_equal(cclp_solution_sets(again), 4);
    double load[3] = {0}, weight = 0;
    int32_t size = 0;
    const int32_t *members = NULL;
    for (int64_t set = 0; (members = cclp_solution_set(again, set, &size, &weight)); set++)
        for (int32_t i = 0; i < size; i++)
            load[members[i]] += weight;
    assert_true(load[0] == 1 && load[1] == 1 && load[2] == 1);
    assert_int_equal(remove("api.z"), 0);
    cclp_solution_free(z);
    cclp_solution_free(again);
    cclp_graph_free(path);
    cclp_context_free(context);
}

TEST(a_rule_is_analysed_with_no_time_limit) {
    cclp_context *context = cclp_context_new();
    cclp_graph *path = NULL;
    cclp_solution *z = half_integral(context, &path);
    cclp_rule *rule = NULL;
    cclp_result *result = NULL;
    OK(cclp_rule_load(context, "pivot-1.56", &rule));
    OK(cclp_set_option(context, "step", "0.1"));
    OK(cclp_triangles(context, rule, &result));
    assert_true(context->time_limit == NO_TIME_LIMIT);
    const double sampled = take(context, &result, "best_alpha");
    assert_true(sampled > 4 / 3.0 && sampled <= 1.56); /* the LP's gap, and the paper's ratio */

    OK(cclp_set_option(context, "alpha", "1.56"));
    OK(cclp_instance_triangles(context, path, z, rule, &result));
    assert_true(take(context, &result, "total_slack") > 0); /* as the ratio 1.56 promises */
    OK(cclp_sweep(context, rule, (const char *[]){"short=0.3,0.4"}, 1, "api_sweep.csv", &result));
    assert_true(take(context, &result, "rows") == 2);

    FILE *grid = fopen("api.grid", "w");
    assert_true(grid && fputs("0 0.4 0.7 1\n", grid) >= 0 && fclose(grid) == 0);
    OK(cclp_set_option(context, "grid", "api.grid"));
    OK(cclp_set_option(context, "alpha", "1.9"));
    OK(cclp_sdp(context, rule, &result));
    assert_true(take(context, &result, "intervals") == 3);
    assert_int_equal(remove("api.grid") | remove("api_sweep.csv"), 0);
    cclp_context_free(context);

    context = new_context();
    set_number(context, "time-limit", 0);
    OK(cclp_prove(context, rule, &result));
    assert_true(cclp_result_number(result, "proved") == 0); /* with no time to check anything */
    assert_near(take(context, &result, "sampled_alpha"), 14.0 / 9, 1e-9);
    cclp_rule_free(rule);
    cclp_solution_free(z);
    cclp_graph_free(path);
    cclp_context_free(context);
}

static void raise_flag(void *user, double seconds, const char *status) {
    assert_true(seconds > 0 && strstr(status, "cost"));
    __atomic_store_n((int *)user, 1, __ATOMIC_RELAXED);
}

TEST(progress_can_cancel_a_job_and_the_clock_can_be_shared) {
    cclp_context *context = new_context();
    cclp_graph *graph = NULL;
    cclp_result *result = NULL;
    set_number(context, "n", 200); /* which no method solves */
    OK(cclp_generate(context, "gnp", &graph, NULL));
    int flag = 0;
    cclp_on_progress(context, raise_flag, &flag);
    cclp_on_cancel(context, cclp_flag_is_set, &flag);
    cclp_start_clock(context);
    OK(cclp_solve(context, graph, NULL, &result));
    assert_string_equal(cclp_result_text(result, "stop_reason"), "interrupted");
    const double first = take(context, &result, "seconds");
    OK(cclp_solve(context, graph, NULL, &result));
    assert_true(take(context, &result, "seconds") > first);
    cclp_graph_free(graph);
    cclp_context_free(context);
}

static const char *refuse_to_convert(void *user, const char *csv, const char *name) {
    (void)user;
    return access(csv, R_OK) == 0 && strcmp(name, "api.parquet") == 0 ? "no room" : NULL;
}

TEST(a_failed_conversion_leaves_no_file) {
    cclp_context *context = new_context();
    cclp_graph *graph = bridged_triangles(context);
    cclp_on_convert(context, refuse_to_convert, NULL);
    assert_int_not_equal(cclp_labels_write(context, graph, BEST, NULL, "api.parquet"), CCLP_OK);
    assert_non_null(strstr(cclp_error(context), "no room"));
    assert_int_not_equal(access("api.parquet", F_OK), 0);
    cclp_graph_free(graph);
    cclp_context_free(context);
}

TEST(the_cpu_is_among_the_devices) {
    cclp_context *context = new_context();
    cclp_result *result = NULL;
    OK(cclp_devices(context, &result));
    assert_non_null(strstr(cclp_result_json(result), "\"cpu\""));
    cclp_result_free(result);
    cclp_context_free(context);
}

static int send_all(void *user, int rank, const void *data, int64_t bytes) {
    (void)rank;
    return bytes && send(*(int *)user, data, (size_t)bytes, 0) != bytes;
}

static int receive_all(void *user, int rank, void *data, int64_t bytes) {
    (void)rank;
    return bytes && recv(*(int *)user, data, (size_t)bytes, MSG_WAITALL) != bytes;
}

static cclp_context *rank_of_two(int rank, int *socket) {
    cclp_context *context = new_context();
    set_number(context, "threads", 1); /* OpenMP's threads do not survive a fork */
    set_number(context, "trials", 100000);
    OK(cclp_set_ranks(context, rank, 2, rank, send_all, receive_all, socket));
    return context;
}

TEST(two_ranks_give_the_trials_of_one) {
    int sockets[2], status = 0;
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets), 0);
    if (fork() == 0)
        _exit(cclp_serve(rank_of_two(1, &sockets[1])));
    cclp_context *context = rank_of_two(0, &sockets[0]);
    cclp_graph *path = NULL;
    cclp_solution *z = half_integral(context, &path);
    cclp_rule *rule = NULL;
    cclp_result *result = NULL;
    OK(cclp_rule_load(context, "pivot-1.56", &rule));
    OK(cclp_round(context, path, z, &(const cclp_rule *){rule}, 1, &result));
    const double shared = take(context, &result, "mean_cost");
    OK(cclp_dismiss(context));
    assert_true(wait(&status) > 0 && status == 0);
    OK(cclp_round(context, path, z, &(const cclp_rule *){rule}, 1, &result));
    assert_true(take(context, &result, "mean_cost") == shared);
    cclp_rule_free(rule);
    cclp_solution_free(z);
    cclp_graph_free(path);
    cclp_context_free(context);
}
