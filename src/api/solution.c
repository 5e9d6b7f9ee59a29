/* The public solution handle. */
#include "api/outputs.h"
#include "io/stored/solution_file.h"
#include "model/instance.h"
#include "model/sets.h"

int64_t cclp_solution_sets(const cclp_solution *solution) {
    return (int64_t)solution->z.sets.size;
}

const int32_t *cclp_solution_set(const cclp_solution *solution, int64_t index, int32_t *size,
                                 double *weight) {
    if (index < 0 || index >= cclp_solution_sets(solution))
        return NULL;
    const Set *set = &solution->z.sets.data[index];
    *size = set->count;
    *weight = set->weight;
    return set_members(&solution->z, set);
}

static Status add_set(Context *context, cclp_solution *solution, const int32_t *members,
                      int64_t count, double weight, double *mass) {
    const size_t index = solution->z.sets.size;
    weight = forgive_noise(weight);
    if (count < 1 || count > solution->vertices || !(weight >= 0))
        return fail(context, CCLP_ERROR_INPUT,
                    "set %zu needs 1 to %d vertices and a weight that is not negative", index,
                    solution->vertices);
    TRY(check_memory(context, sets_add(&solution->z, members, (int32_t)count, weight)));
    const int32_t *sorted = set_members(&solution->z, &solution->z.sets.data[index]);
    for (int64_t i = 0; i < count; i++) {
        if (sorted[i] < 0 || sorted[i] >= solution->vertices || (i && sorted[i] == sorted[i - 1]))
            return fail(context, CCLP_ERROR_INPUT,
                        "in set %zu, vertex %d is repeated or not in the graph", index, sorted[i]);
        if ((mass[sorted[i]] += weight) > 1 + MASS_TOLERANCE)
            return fail(context, CCLP_ERROR_INPUT, "vertex %d has mass %g, above 1", sorted[i],
                        mass[sorted[i]]);
    }
    return CCLP_OK;
}

cclp_status cclp_solution_from_sets(cclp_context *context, const cclp_graph *graph, int64_t sets,
                                    const int64_t *starts, const int32_t *members,
                                    const double *weights, cclp_solution **solution) {
    cclp_solution *made = calloc(1, sizeof *made);
    double *mass = calloc((size_t)graph->graph.n + 1, sizeof *mass);
    Status status = check_memory(context, made && mass);
    if (made)
        made->vertices = graph->graph.n;
    for (int64_t i = 0; status == CCLP_OK && i < sets; i++)
        status = add_set(context, made, members + starts[i], starts[i + 1] - starts[i], weights[i],
                         mass);
    if (status == CCLP_OK)
        make_feasible(&made->z, made->vertices, mass);
    else
        cclp_solution_free(made);
    free(mass);
    *solution = status == CCLP_OK ? made : NULL;
    return status;
}

cclp_status cclp_solution_read(cclp_context *context, const cclp_graph *graph, const char *path,
                               cclp_solution **solution) {
    TRY(read_solution_file(context, graph, path, solution));
    (*solution)->source = file_id(path);
    return CCLP_OK;
}

cclp_status cclp_solution_write(cclp_context *context, const cclp_graph *graph,
                                const cclp_solution *solution, const char *path) {
    TRY(CHECK_OUTPUTS(context, SOURCES(graph->source), AS_TEXT(path)));
    return write_solution_file(context, graph, solution, path);
}

void cclp_solution_free(cclp_solution *solution) {
    solution_free(solution);
}
