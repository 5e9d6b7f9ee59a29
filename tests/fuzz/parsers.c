/* libFuzzer targets for every parser. The variable CCLP_FUZZ_TARGET chooses one. */
#include "api/grid_file.h"
#include "model/instance.h"

#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    int descriptor;
    char path[32];
} MemoryFile;

static void require(bool condition) {
    if (!condition)
        abort();
}

static MemoryFile memory_file(const uint8_t *data, size_t size) {
    MemoryFile file = {memfd_create("input", 0)};
    require(write(file.descriptor, data, size) == (ssize_t)size);
    (void)snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.descriptor);
    return file;
}

/* The seeds belong to these graphs. */
static cclp_graph *released_graph(Context *context, bool named) {
    cclp_graph *graph = NULL;
    require(cclp_graph_read(context, named ? STORED "/names.csv" : STORED "/k5.gr", &graph) ==
            CCLP_OK);
    return graph;
}

static void fuzz_graph(Context *context, const char *path) {
    static const char *const OPTIONS[][2] = {
        {"seed", "1"},        {"weighted", "1"},   {"missing", "0"},
        {"threshold", "0.5"}, {"repeats", "mean"}, {"distances", "1"},
        {"values", "weight"}, {"columns", "2,1"},  {"two-tables", "1"}};
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++) {
        cclp_graph *graph = NULL;
        require(cclp_set_option(context, OPTIONS[i][0], OPTIONS[i][1]) == CCLP_OK);
        if (cclp_graph_read(context, path, &graph) != CCLP_OK)
            continue;
        for (int32_t u = 0; u < graph->graph.n; u++)
            FOR_ARCS (arc, &graph->graph, u) {
                require(arc->to != u && find_arc(&graph->graph, arc->to, u)->lift == arc->lift);
            }
        cclp_graph_free(graph);
    }
}

static void fuzz_table(Context *context, const char *path) {
    char text[4097] = "";
    FILE *file = fopen(path, "rbe");
    require(file && fread(text, 1, sizeof text - 1, file) < sizeof text && fclose(file) == 0);
    /* Each of its first bytes gives the length of a cell, in three columns of the same text. */
    enum { ROWS = 12, WIDTH = 3 };
    int64_t starts[ROWS + WIDTH] = {0};
    for (int i = 1; i < ROWS + WIDTH; i++)
        starts[i] = starts[i - 1] + (text[i] & 7);
    cclp_column columns[WIDTH];
    for (int i = 0; i < WIDTH; i++)
        columns[i] = (cclp_column){text[0] & 1 ? text + 200 + i : NULL, .text = text + 16,
                                   .starts = starts + i};
    const cclp_table table = {(cclp_layout)((text[0] & 0x7F) / 2 % CCLP_TABLE_PAIRS), WIDTH, ROWS,
                              columns};
    cclp_graph *graph = NULL;
    require(cclp_set_table(context, "table", &table) == CCLP_OK);
    if (cclp_graph_read(context, "table", &graph) == CCLP_OK)
        require(cclp_graph_plus_edges(graph) <= ROWS);
    cclp_graph_free(graph);
    require(cclp_set_table(context, "table", NULL) == CCLP_OK);
}

static void fuzz_labels(Context *context, const char *path) {
    for (int named = 0; named < 2; named++) {
        cclp_graph *graph = released_graph(context, named);
        int32_t labels[16];
        if (cclp_labels_read(context, graph, path, labels) == CCLP_OK)
            require(check_labels(context, &graph->graph, labels) == CCLP_OK);
        cclp_graph_free(graph);
    }
}

static void fuzz_tags(Context *context, const char *path) {
    cclp_graph *graph = released_graph(context, true), *larger = NULL;
    cclp_result *result = NULL;
    static const char *const OPTIONS[] = {"truth", "previous", "sources", "vertices"};
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        require(cclp_set_option(context, OPTIONS[i], path) == CCLP_OK);
    if (cclp_solve(context, graph, NULL, &result) == CCLP_OK)
        require(cclp_result_number(result, "f1") <= 1 && cclp_result_cluster_id(result, 0));
    if (cclp_graph_read(context, STORED "/names.csv", &larger) == CCLP_OK)
        require(larger->graph.n >= graph->graph.n);
    cclp_result_free(result);
    cclp_graph_free(larger);
    cclp_graph_free(graph);
}

static void fuzz_solution(Context *context, const char *path) {
    for (int named = 0; named < 2; named++) {
        cclp_graph *graph = released_graph(context, named);
        cclp_solution *solution = NULL;
        (void)cclp_solution_read(context, graph, path, &solution);
        cclp_solution_free(solution);
        cclp_graph_free(graph);
    }
}

static void fuzz_rule(Context *context, const char *path) {
    cclp_rule *rule = NULL;
    (void)cclp_rule_load(context, path, &rule);
    cclp_rule_free(rule);
}

static void fuzz_grid(Context *context, const char *path) {
    Grid grid;
    (void)grid_load(context, path, &grid);
    grid_free(&grid);
}

/* No certificate may prove more than the truth: 15 for k5.gr, and 4/3 for a ratio. */
static void fuzz_certificate(Context *context, const char *path) {
    for (int kind = 0; kind < 4; kind++) {
        cclp_graph *graph = kind == 1 || kind == 2 ? released_graph(context, kind == 2) : NULL;
        cclp_result *result = NULL;
        if (kind == 3)
            require(cclp_graph_read(context, STORED "/../fuzz/weighted.txt", &graph) == CCLP_OK);
        if (cclp_verify(context, path, graph, &result) == CCLP_OK &&
            cclp_result_number(result, "valid") == 1)
            require(kind == 0 ? cclp_result_number(result, "alpha") >= 4.0 / 3
                              : kind != 1 || cclp_result_number(result, "lower_bound") <= 15);
        cclp_result_free(result);
        cclp_graph_free(graph);
    }
}

/* The solver saves over its checkpoint, so it gets a copy on disk. */
static void fuzz_checkpoint(Context *context, const char *path) {
    char copy[] = "checkpoint-XXXXXX";
    const int descriptor = mkstemp(copy);
    FILE *source = fopen(path, "rbe");
    char bytes[4096];
    require(descriptor >= 0 && source);
    for (size_t count = 0; (count = fread(bytes, 1, sizeof bytes, source));)
        require(write(descriptor, bytes, count) == (ssize_t)count);
    require(fclose(source) == 0 && close(descriptor) == 0 &&
            cclp_set_option(context, "checkpoint", copy) == CCLP_OK);
    cclp_graph *graph = released_graph(context, true);
    cclp_result *result = NULL;
    (void)cclp_solve(context, graph, NULL, &result);
    cclp_result_free(result);
    cclp_graph_free(graph);
    (void)unlink(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const struct {
        const char *name;
        void (*run)(Context *context, const char *path);
        GraphFormat format;
    } TARGETS[] = {{"graph", fuzz_graph},
                   {"pajek", fuzz_graph, FORMAT_PAJEK},
                   {"gml", fuzz_graph, FORMAT_GML},
                   {"graphml", fuzz_graph, FORMAT_GRAPHML},
                   {"json", fuzz_graph, FORMAT_JSON},
                   {"dl", fuzz_graph, FORMAT_DL},
                   {"lgl", fuzz_graph, FORMAT_LGL},
                   {"sif", fuzz_graph, FORMAT_SIF},
                   {"table", fuzz_table},
                   {"labels", fuzz_labels},
                   {"tags", fuzz_tags},
                   {"solution", fuzz_solution},
                   {"rule", fuzz_rule},
                   {"grid", fuzz_grid},
                   {"certificate", fuzz_certificate},
                   {"checkpoint", fuzz_checkpoint}};
    const char *wanted = getenv("CCLP_FUZZ_TARGET");
    size_t target = 0;
    while (wanted && target < COUNT_OF(TARGETS) && strcmp(TARGETS[target].name, wanted) != 0)
        target++;
    Context *context = cclp_context_new();
    require(context && target < COUNT_OF(TARGETS));
    context->options.format = TARGETS[target].format;
    context->options.threads = 1;
    context->options.time_limit = 2;
    context->options.backend = BACKEND_CPU;
    const MemoryFile file = memory_file(data, size);
    TARGETS[target].run(context, file.path);
    close(file.descriptor);
    cclp_context_free(context);
    return 0;
}
