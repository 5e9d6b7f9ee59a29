/* Clusters a graph file with the installed library. */
#include <cclp/cclp.h>

#include <stdio.h>

static void print_clustering(const cclp_graph *graph, const cclp_result *result) {
    printf("cost %g, and none is below %g\n", cclp_result_number(result, "cost"),
           cclp_result_number(result, "lower_bound"));
    for (int32_t vertex = 0; vertex < cclp_graph_vertices(graph); vertex++) {
        char name[64];
        cclp_graph_vertex_name(graph, vertex, name, sizeof name);
        printf("%s\t%d\n", name, cclp_result_labels(result)[vertex]);
    }
}

int main(int argc, char **argv) {
    cclp_context *context = cclp_context_new();
    if (!context)
        return 1;
    cclp_graph *graph = NULL;
    cclp_result *result = NULL;
    cclp_status status = cclp_set_option(context, "time-limit", "10");
    if (status == CCLP_OK)
        status = cclp_graph_read(context, argc > 1 ? argv[1] : "-", &graph);
    if (status == CCLP_OK)
        status = cclp_solve(context, graph, NULL, &result);
    if (status == CCLP_OK)
        print_clustering(graph, result);
    else
        (void)fprintf(stderr, "%s\n", cclp_error(context));
    cclp_result_free(result);
    cclp_graph_free(graph);
    cclp_context_free(context);
    return status != CCLP_OK;
}
