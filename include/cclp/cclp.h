/* cclp: correlation clustering by the cluster LP (arXiv 2404.17509).
 *
 * The library never prints or exits; only GMP, in the exact checks, aborts if memory runs out. A
 * call that can fail returns a status, and cclp_error() then gives the message. A context serves
 * one call at a time; separate contexts are independent. Vertices are numbered from 0. The path "-"
 * is standard input or output. docs/c.md teaches it on an example. */
#ifndef CCLP_CCLP_H
#define CCLP_CCLP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CCLP_API __attribute__((visibility("default")))

typedef enum {
    CCLP_OK = 0,
    CCLP_ERROR_INPUT = 1,    /* a bad file, option or argument */
    CCLP_ERROR_RESOURCE = 2, /* out of memory or disk, or a missing helper program */
    CCLP_ERROR_DEVICE = 3,   /* the GPU is absent or has failed */
    CCLP_ERROR_SOLVER = 4    /* a numerical solver has failed */
} cclp_status;

typedef struct cclp_context cclp_context;   /* options, callbacks and the last error */
typedef struct cclp_graph cclp_graph;       /* an instance with its vertex names */
typedef struct cclp_solution cclp_solution; /* a fractional solution z of the cluster LP */
typedef struct cclp_rule cclp_rule;         /* a rounding rule */
typedef struct cclp_result cclp_result;     /* named figures, and any labels or solution */

CCLP_API const char *cclp_version(void);

/* ---- Contexts ---- */

/* Returns NULL when out of memory. Every *_free function accepts NULL. */
CCLP_API cclp_context *cclp_context_new(void);
CCLP_API void cclp_context_free(cclp_context *context);
CCLP_API const char *cclp_error(const cclp_context *context);

/* Options have the names of the command line's flags, without the dashes. */
CCLP_API cclp_status cclp_set_option(cclp_context *context, const char *name, const char *value);

/* Makes the time limit of all later calls count from now, and not from the start of each. */
CCLP_API void cclp_start_clock(cclp_context *context);

/* `status` is one line on the state of the job, such as its cost, bound and gap. */
typedef void cclp_progress_callback(void *user, double seconds, const char *status);
/* A remark for the user, such as how a file was read. */
typedef void cclp_note_callback(void *user, const char *note);
/* Returns non-zero to end the job with its best answer. Any worker thread may call it. */
typedef int cclp_cancel_callback(void *user);

CCLP_API void cclp_on_progress(cclp_context *context, cclp_progress_callback *call, void *user);
CCLP_API void cclp_on_note(cclp_context *context, cclp_note_callback *call, void *user);
/* Warnings are also in the next result's "warnings". Without this callback they come as notes. */
CCLP_API void cclp_on_warning(cclp_context *context, cclp_note_callback *call, void *user);
CCLP_API void cclp_on_cancel(cclp_context *context, cclp_cancel_callback *call, void *user);

/* ---- Tables in memory ---- */

/* It has `integers`, `reals` or `starts`. NaN and the empty text are missing values. */
typedef struct {
    const char *title; /* NULL in a table without titles */
    const int64_t *integers;
    const double *reals;
    const char *text; /* UTF-8. Cell i runs from starts[i] up to starts[i + 1], as in Arrow. */
    const int64_t *starts;
} cclp_column;

typedef enum {
    CCLP_TABLE_ROWS,   /* read as a file's rows are */
    CCLP_TABLE_SORTED, /* the same, but ids that are numbers ascend, and left ones come first */
    CCLP_TABLE_SHEET,  /* a spreadsheet's cells, which may hold a title, a header and comments */
    CCLP_TABLE_PAIRS,  /* two columns of vertex numbers, and then any attributes of the edges */
    CCLP_TABLE_MATRIX  /* a column of reals, and a row, for each vertex */
} cclp_layout;

typedef struct {
    cclp_layout layout;
    int32_t width;
    int64_t rows;
    const cclp_column *columns;
    int32_t vertices;         /* of PAIRS or a MATRIX */
    const cclp_column *names; /* of those vertices, or NULL to number them from 0 */
    const char *comment;      /* such as "# cclp-graph missing=0", or NULL */
} cclp_table;

/* Makes `name` stand for the table wherever a graph, labels, or the file of the option "sources",
 * "truth", "previous" or "vertices" is read. The table is not copied. NULL ends its use. */
CCLP_API cclp_status cclp_set_table(cclp_context *context, const char *name,
                                    const cclp_table *table);

/* ---- Several processes. The library knows nothing of MPI: the caller moves the bytes. ---- */

/* Blocks until one message has gone to or come from `rank`; returns 0 on success. Messages between
 * two ranks keep their order, and both know each one's size. */
typedef int cclp_send_callback(void *user, int rank, const void *data, int64_t bytes);
typedef int cclp_receive_callback(void *user, int rank, void *data, int64_t bytes);

/* Makes the context one of `count` ranks, which must have the same options and see the same files.
 * `local_rank` numbers the ranks of one machine, and chooses the GPU. Rank 0 runs the jobs, and
 * spreads their trials, sweep rows and compared graphs. The others call cclp_serve(). */
CCLP_API cclp_status cclp_set_ranks(cclp_context *context, int rank, int count, int local_rank,
                                    cclp_send_callback *send, cclp_receive_callback *receive,
                                    void *user);
/* Works for rank 0 until that calls cclp_dismiss(). If either fails, end all the ranks. */
CCLP_API cclp_status cclp_serve(cclp_context *context);
CCLP_API cclp_status cclp_dismiss(cclp_context *context);

/* ---- Graphs, labels, solutions and rules ---- */

CCLP_API cclp_status cclp_graph_read(cclp_context *context, const char *path, cclp_graph **graph);
/* `endpoints` holds two vertices for each edge, and `values` its value, or is NULL for all 1. They
 * are read as those of a file are. Files and reports name these vertices from 0. */
CCLP_API cclp_status cclp_graph_from_edges(cclp_context *context, int32_t vertices, int64_t edges,
                                           const int32_t *endpoints, const double *values,
                                           cclp_graph **graph);
/* Writes the format that the option "to" names, or else the path's extension. */
CCLP_API cclp_status cclp_graph_write(cclp_context *context, const cclp_graph *graph,
                                      const char *path);
CCLP_API int32_t cclp_graph_vertices(const cclp_graph *graph);
CCLP_API int64_t cclp_graph_plus_edges(const cclp_graph *graph);
/* Copies as much of a vertex's name as fits, as snprintf() does, and returns its whole length. The
 * name is UTF-8. Returns -1 if there is no such vertex. */
CCLP_API int64_t cclp_graph_vertex_name(const cclp_graph *graph, int32_t vertex, char *name,
                                        int64_t size);
/* Returns -1 if there is no vertex of that name. */
CCLP_API int32_t cclp_graph_find_vertex(const cclp_graph *graph, const char *name);
/* Names the vertices, for every file and report. The names must differ, and be UTF-8 on one line.
 */
CCLP_API cclp_status cclp_graph_set_names(cclp_context *context, cclp_graph *graph,
                                          const char *const *names);
CCLP_API void cclp_graph_free(cclp_graph *graph);

/* Labels are one number a vertex, each at least 0 and below the number of vertices. */
CCLP_API cclp_status cclp_labels_read(cclp_context *context, const cclp_graph *graph,
                                      const char *path, int32_t *labels);
/* Writes labels or edits, as the option "output-format" says. `ids` is NULL, or has a name for each
 * label. If a result has a "retired_id", set the option "retired-id" to it, so that the file keeps
 * that id from coming back. */
CCLP_API cclp_status cclp_labels_write(cclp_context *context, const cclp_graph *graph,
                                       const int32_t *labels, const char *const *ids,
                                       const char *path);

CCLP_API cclp_status cclp_solution_read(cclp_context *context, const cclp_graph *graph,
                                        const char *path, cclp_solution **solution);
CCLP_API cclp_status cclp_solution_write(cclp_context *context, const cclp_graph *graph,
                                         const cclp_solution *solution, const char *path);
CCLP_API int64_t cclp_solution_sets(const cclp_solution *solution);
/* The members of one set, ascending, which live as long as the solution; NULL past the last set. */
CCLP_API const int32_t *cclp_solution_set(const cclp_solution *solution, int64_t index,
                                          int32_t *size, double *weight);
/* Set i has the vertices members[starts[i]] up to members[starts[i + 1]], and the weight
 * weights[i]. That is an incidence matrix in compressed rows. A weight a hair below 0 counts as 0.
 */
CCLP_API cclp_status cclp_solution_from_sets(cclp_context *context, const cclp_graph *graph,
                                             int64_t sets, const int64_t *starts,
                                             const int32_t *members, const double *weights,
                                             cclp_solution **solution);
CCLP_API void cclp_solution_free(cclp_solution *solution);

/* `name` is "cluster", the name of a built-in pivot rule, or the path of a rule file. */
CCLP_API cclp_status cclp_rule_load(cclp_context *context, const char *name, cclp_rule **rule);
CCLP_API void cclp_rule_free(cclp_rule *rule);

/* `family` is "line-graph", "planted", "gnp", "power-law", "star", "hypergraph-yes" or
 * "hypergraph-no". `solution` may be NULL; otherwise it receives the family's known solution, and
 * a family without one is an error. */
CCLP_API cclp_status cclp_generate(cclp_context *context, const char *family, cclp_graph **graph,
                                   cclp_solution **solution);

/* ---- Jobs ----
 *
 * Each has the default time limit of its command. That limit or a cancellation is no error: see the
 * result's "stop_reason". A job that fails late, as when a file cannot be written, still gives its
 * result, so always free it. */

/* The best clustering found, with a proved lower bound. `initial` is labels or NULL. */
CCLP_API cclp_status cclp_solve(cclp_context *context, const cclp_graph *graph,
                                const int32_t *initial, cclp_result **result);
/* Solves for each value of the option "thresholds" or "resolutions". */
CCLP_API cclp_status cclp_profile(cclp_context *context, const cclp_graph *graph,
                                  cclp_result **result);
/* Why u and v are together or apart in `labels`. The result's labels are those of the best
 * clustering found that decides otherwise, if the constraints allow one. */
CCLP_API cclp_status cclp_explain(cclp_context *context, const cclp_graph *graph,
                                  const int32_t *labels, int32_t u, int32_t v,
                                  cclp_result **result);
/* The cluster LP alone. `initial` is labels or NULL. */
CCLP_API cclp_status cclp_lp(cclp_context *context, const cclp_graph *graph, const int32_t *initial,
                             cclp_result **result);
/* Rounding trials of `count` rules, which share the time limit. The result's "rules" has the
 * figures of each. Its labels and its other figures are those of the rule with the best trial. */
CCLP_API cclp_status cclp_round(cclp_context *context, const cclp_graph *graph,
                                const cclp_solution *solution, const cclp_rule *const *rules,
                                int count, cclp_result **result);
/* A method that the paper measures itself against: the roundings "pivot", "acn" and "cmsy", or the
 * relaxations "triangle-lp" and "standard-sdp". The last runs the program csdp. */
CCLP_API cclp_status cclp_baseline(cclp_context *context, const cclp_graph *graph, const char *name,
                                   cclp_result **result);
/* Clusters the graph, which was read from `path`, into `labels`. It may set `*seconds`, if its own
 * time is less than the call's. Returns NULL, or a message that says why it has failed. */
typedef const char *cclp_rival_callback(void *user, const char *path, const cclp_graph *graph,
                                        int64_t seed, int32_t *labels, double *seconds);
/* Another tool. It has just one of `labels`, `command` and `call`. */
typedef struct {
    const char *name;
    const char *labels;  /* a path, where {} is a graph's name without folder and extension */
    const char *command; /* as for --run */
    cclp_rival_callback *call;
    void *user;
} cclp_rival;
/* Runs methods and rivals side by side on graph files. The time limit is for each run, and one that
 * fails is marked in the result's "cells". */
CCLP_API cclp_status cclp_compare(cclp_context *context, const char *const *paths, int path_count,
                                  const cclp_rival *rivals, int rival_count, cclp_result **result);
/* The preclustering. The result's labels are the atoms. */
CCLP_API cclp_status cclp_precluster(cclp_context *context, const cclp_graph *graph,
                                     cclp_result **result);
/* The cost of any clustering. */
CCLP_API cclp_status cclp_cost(cclp_context *context, const cclp_graph *graph,
                               const int32_t *labels, cclp_result **result);
/* Cost against budget on sampled triangles of every feasible shape. */
CCLP_API cclp_status cclp_triangles(cclp_context *context, const cclp_rule *rule,
                                    cclp_result **result);
/* Cost against budget on one instance's own triangles, and its matrices Q_u and F_u. */
CCLP_API cclp_status cclp_instance_triangles(cclp_context *context, const cclp_graph *graph,
                                             const cclp_solution *solution, const cclp_rule *rule,
                                             cclp_result **result);
/* The factor-revealing SDP. Runs the program csdp, which must be on the PATH. */
CCLP_API cclp_status cclp_sdp(cclp_context *context, const cclp_rule *rule, cclp_result **result);
/* The best ratio that a pointwise certificate proves, checked exactly. With the option "optimize",
 * that of a tuned rule. Runs the program csdp. */
CCLP_API cclp_status cclp_prove(cclp_context *context, const cclp_rule *rule, cclp_result **result);
/* One analysis for each combination of `ranges`, such as "short=0.3:0.5:0.1" or
 * "grid=paper,my.grid", appended to a CSV file. Rows that the file already has are kept and
 * skipped. */
CCLP_API cclp_status cclp_sweep(cclp_context *context, const cclp_rule *rule,
                                const char *const *ranges, int range_count, const char *path,
                                cclp_result **result);
/* Checks a certificate in exact arithmetic; a false one is no error, but has "valid" 0. `graph` is
 * NULL for the certificate of a ratio. */
CCLP_API cclp_status cclp_verify(cclp_context *context, const char *path, const cclp_graph *graph,
                                 cclp_result **result);
/* The same with the graph's file, which is read as the certificate says. */
CCLP_API cclp_status cclp_verify_file(cclp_context *context, const char *path,
                                      const char *graph_path, cclp_result **result);
/* Lists the back ends. With the option "check", compares each with the scalar reference. */
CCLP_API cclp_status cclp_devices(cclp_context *context, cclp_result **result);

/* ---- Results. What these return lives as long as the result. ---- */

/* One JSON object, with the keys of the command line's --json. */
CCLP_API const char *cclp_result_json(const cclp_result *result);
/* Gives a number, or a boolean as 0 or 1. Any other key is an error, which lists those there are.
 */
CCLP_API cclp_status cclp_result_get(cclp_context *context, const cclp_result *result,
                                     const char *key, double *number);
/* The same for a figure that may be absent, which gives NaN. */
CCLP_API double cclp_result_number(const cclp_result *result, const char *key);
/* These return NULL where the result has no such part. */
CCLP_API const char *cclp_result_text(const cclp_result *result, const char *key);
CCLP_API const int32_t *cclp_result_labels(const cclp_result *result);
/* The id that a label has under the option "previous". */
CCLP_API const char *cclp_result_cluster_id(const cclp_result *result, int32_t cluster);
CCLP_API const cclp_solution *cclp_result_solution(const cclp_result *result);
/* The cost of each trial of a rule, which is counted from 0. Without the option "table", only the
 * first 2^24 are kept. */
CCLP_API const double *cclp_result_costs(const cclp_result *result, int rule, int64_t *count);
/* Under the option "pairs" or "count-pairs": two vertices for each pair whose y is fractional, and
 * for each such pair the share of a rule's trials that joined it. */
CCLP_API const int32_t *cclp_result_pairs(const cclp_result *result, int64_t *count,
                                          const double **y);
CCLP_API const double *cclp_result_joined(const cclp_result *result, int rule);
CCLP_API void cclp_result_free(cclp_result *result);

#ifdef __cplusplus
}
#endif

#endif
