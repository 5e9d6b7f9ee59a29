/* Inputs through the public calls: tables in memory, warnings, and options with no effect. */
#include "support.h"

static const int64_t LEFT[] = {30, 10, 10, 40}, RIGHT[] = {40, 20, 30, 20};
static const double SCORES[] = {0.9, 0.8, 0.1, NAN};
static const cclp_column PAIRS[] = {
    {"score", .reals = SCORES}, {"id_l", .integers = LEFT}, {"id_r", .integers = RIGHT}};

static void count_call(void *count, const char *text) {
    *(int *)count += strstr(text, "empty values, whose") != NULL;
}

TEST(a_table_is_read_by_its_titles_and_warns_by_its_own_callback) {
    Context *context = new_context();
    int notes = 0, warnings = 0;
    cclp_on_note(context, count_call, &notes);
    cclp_on_warning(context, count_call, &warnings);
    const cclp_column entities[] = {
        {"entity", .text = "xxyy", .starts = (int64_t[]){0, 1, 2, 3, 4}},
        {"id", .reals = (double[]){10, 20, 30, 40}}};
    const cclp_table pairs = {CCLP_TABLE_SORTED, 3, 4, PAIRS},
                     truth = {CCLP_TABLE_ROWS, 2, 4, entities};
    OK(cclp_set_table(context, "pairs", &pairs));
    OK(cclp_set_table(context, "entities", &truth));
    OK(cclp_set_option(context, "truth", "entities"));
    set_number(context, "threshold", 0.5);
    cclp_graph *graph = NULL;
    cclp_result *result = NULL;
    OK(cclp_graph_read(context, "pairs", &graph));
    assert_int_equal(cclp_graph_find_vertex(graph, "30"), 2);
    assert_int_equal(cclp_graph_id_column(graph, 1), 2);
    OK(cclp_solve(context, graph, NULL, &result));
    assert_near(cclp_result_number(result, "f1"), 1, 0);
    assert_non_null(strstr(cclp_result_json(result), "\"warnings\": [\"pairs:4:"));
    assert_true(notes == 0 && warnings == 1);
    cclp_result_free(result);
    cclp_graph_free(graph);
    cclp_context_free(context);
}

TEST(a_table_that_does_not_fit_its_layout_is_refused) {
    Context *context = new_context();
    cclp_graph *graph = NULL;
    const cclp_table matrix = {CCLP_TABLE_MATRIX, 3, 4, PAIRS, 3},
                     pairs = {CCLP_TABLE_PAIRS, 2, 4, PAIRS + 1, 40};
    assert_int_equal(cclp_set_table(context, "t", &matrix), CCLP_ERROR_INPUT);
    OK(cclp_set_table(context, "t", &pairs));
    assert_int_equal(cclp_graph_read(context, "t", &graph), CCLP_ERROR_INPUT);
    assert_non_null(strstr(cclp_error(context), "vertex 40 is out of range"));
    cclp_context_free(context);
}

TEST(an_objective_is_applied_after_the_graph_is_made) {
    Context *context = new_context();
    cclp_graph *graph = NULL;
    cclp_result *result = NULL;
    OK(cclp_graph_from_edges(context, 3, 3, (int32_t[]){0, 1, 1, 2, 0, 2}, (double[]){1, 1, -1},
                             &graph));
    set_number(context, "resolution", 0.1);
    assert_int_equal(cclp_solve(context, graph, NULL, &result), CCLP_ERROR_INPUT);
    assert_non_null(strstr(cclp_error(context), "no effect"));
    OK(cclp_set_option(context, "objective", "cpm"));
    OK(cclp_solve(context, graph, NULL, &result));
    assert_near(cclp_result_number(result, "cpm"), 0.9, 1e-12);
    cclp_result_free(result);
    cclp_graph_free(graph);
    cclp_context_free(context);
}
