/* One table drives the options' defaults, ranges, parsing and help. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* A switch whose absence leaves the choice to the input. */
typedef enum { UNSAID, SAID_YES, SAID_NO } Toggle;
typedef enum { BACKEND_AUTO, BACKEND_CPU, BACKEND_CUDA } BackendChoice;
typedef enum { SIMD_AUTO, SIMD_PORTABLE, SIMD_AVX2, SIMD_AVX512 } SimdLevel;
typedef enum {
    FORMAT_AUTO,
    FORMAT_PACE,
    FORMAT_EDGES,
    FORMAT_DIMACS,
    FORMAT_METIS,
    FORMAT_MTX,
    FORMAT_MULTICUT,
    FORMAT_CPLIB,
    FORMAT_MATRIX,
    FORMAT_CSV,
    FORMAT_PAJEK, /* from here on they are only read */
    FORMAT_GML,
    FORMAT_GRAPHML,
    FORMAT_JSON,
    FORMAT_DL,
    FORMAT_ADJLIST,
    FORMAT_SIF,
    FORMAT_LGL,
    FORMAT_CYTOSCAPE,
    FORMATS
} GraphFormat;
typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO, HEADER_COUNTS } HeaderChoice;
typedef enum { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;
typedef enum { REPEATS_AUTO, REPEATS_SUM, REPEATS_MEAN, REPEATS_MAX, REPEATS_MIN } Repeats;
typedef enum { METHOD_COLUMNS, METHOD_SUBCLUSTER } LpMethod;
typedef enum {
    BOUNDS_AUTO,
    BOUNDS_PRICING,
    BOUNDS_ELLIPSOID,
    BOUNDS_STARS,
    BOUNDS_SDP,
    BOUNDS_NONE
} Bounds;
typedef enum { OBJECTIVE_DISAGREEMENTS, OBJECTIVE_MODULARITY, OBJECTIVE_CPM } Objective;
typedef enum { ANALYSIS_TRIANGLES, ANALYSIS_SDP, ANALYSIS_PROVE } Analysis;
typedef enum { BASIS_POLYNOMIAL, BASIS_PIECEWISE } Basis;
typedef enum { OUTPUT_LABELS, OUTPUT_EDITS, OUTPUT_CSV } OutputFormat;

/* The default time limits, in seconds. Analyses and checks have none. */
#define USUAL_TIME_LIMIT 60
#define TIME_LIMIT_OF_A_COMPARED_RUN 3
#define NO_TIME_LIMIT 1e9

#define FORMAT_CHOICES "auto|pace|edges|dimacs|metis|mtx|multicut|cplib|matrix|csv"

/* KIND, field, name, placeholder (for a choice: its values, in order), default, low, high, help */
#define OPTION_TABLE(X)                                                                            \
    X(INTEGER, seed, "seed", "N", "1", 0, 0x1p63, "seed of every random choice")                   \
    X(INTEGER, threads, "threads", "N", "0", 0, 1024, "CPU threads; 0 uses every core")            \
    X(CHOICE, backend, "backend", "auto|cpu|cuda", "auto", 0, 0, "where the kernels run")          \
    X(INTEGER, device, "device", "N", "-1", -1, 1024,                                              \
      "the GPU; -1 is the current one, or one for each rank")                                      \
    X(CHOICE, simd, "simd", "auto|portable|avx2|avx512", "auto", 0, 0,                             \
      "instruction set of the CPU kernels")                                                        \
    X(NUMBER, time_limit, "time-limit", "SECONDS", "", 0, NO_TIME_LIMIT,                           \
      "end with the best answer after this long")                                                  \
    X(CHOICE, format, "format",                                                                    \
      FORMAT_CHOICES "|pajek|gml|graphml|json|dl|adjlist|sif|lgl|cytoscape", "auto", 0, 0,         \
      "format of the graph")                                                                       \
    X(TOGGLE, weighted, "weighted", NULL, "", 0, 1,                                                \
      "the values are weights, even if they look like scores")                                     \
    X(NUMBER, missing, "missing", "W", "", -1e15, 1e15,                                            \
      "weight of unlisted pairs: -1, or 0 if negative pairs are listed")                           \
    X(NUMBER, threshold, "threshold", "T", "", -1e15, 1e15, "values are scores, positive above T") \
    X(TOGGLE, distances, "distances", NULL, "", 0, 1,                                              \
      "values are distances, positive below the threshold")                                        \
    X(TOGGLE, two_tables, "two-tables", NULL, "", 0, 1,                                            \
      "each column has ids of its own, named left:ID and right:ID")                                \
    X(SWITCH, exact_names, "exact-names", NULL, "0", 0, 1,                                         \
      "every spelling is a vertex, such as NA, or 7.0 beside 7")                                   \
    X(SWITCH, drop_loops, "drop-loops", NULL, "0", 0, 1, "leave loops out of the modularity")      \
    X(TEXT, vertices, "vertices", "FILE", "", 0, 0, "more vertices, which need be in no pair")     \
    X(TEXT, values, "values", "NAME", "", 0, 0,                                                    \
      "the column or edge attribute of the values, or none")                                       \
    X(TEXT, relation, "relation", "NAME", "", 0, 0, "the one relation or network to read, or all") \
    X(CHOICE, repeats, "repeats", "auto|sum|mean|max|min", "auto", 0, 0,                           \
      "joins the values of a repeated pair")                                                       \
    X(TEXT, columns, "columns", "U,V[,W]", "", 0, 0, "an edge list's columns, by number or title") \
    X(TEXT, separator, "separator", "auto|tab|semicolon|comma|bar|blank|C", "auto", 0, 0,          \
      "between the columns of the graph; C is any one character")                                  \
    X(CHOICE, header, "header", "auto|yes|no|counts", "auto", 0, 0,                                \
      "what an edge list's first row is")                                                          \
    X(INTEGER, skip_lines, "skip-lines", "N", "0", 0, 1e9,                                         \
      "lines to ignore at the top of the graph")                                                   \
    X(TEXT, comments, "comments", "MARKS|none", "", 0, 0,                                          \
      "what starts a comment in an edge list, if not # and %")                                     \
    X(CHOICE, decimal, "decimal", "auto|point|comma", "auto", 0, 0,                                \
      "the decimal mark of the values")                                                            \
    X(TEXT, encoding, "encoding", "NAME", "", 0, 0,                                                \
      "of text that is not UTF-8, as iconv names it")                                              \
    X(CHOICE, to, "to", FORMAT_CHOICES, "auto", 0, 0,                                              \
      "format to write; auto goes by the extension")                                               \
    X(TEXT, names, "names", "FILE", "", 0, 0, "write each vertex's new number and its name")       \
    X(CHOICE, output_format, "output-format", "labels|edits|csv", "labels", 0, 0,                  \
      "how the clustering is written")                                                             \
    X(INTEGER, trials, "trials", "N", "4096", 1, 0x1p32 - 64, "rounding trials for each rule")     \
    X(INTEGER, trial, "trial", "K", "-1", -1, 0x1p32 - 66,                                         \
      "run only the trial of this number, from 0")                                                 \
    X(SWITCH, mix, "mix", NULL, "0", 0, 1,                                                         \
      "use cluster rounding in alpha / 2 of a pivot rule's trials")                                \
    X(TEXT, pairs, "pairs", "FILE.csv", "", 0, 0,                                                  \
      "write each fractional pair's y, and how often it was joined")                               \
    X(SWITCH, count_pairs, "count-pairs", NULL, "0", 0, 1,                                         \
      "count those pairs with no file, for the result's arrays")                                   \
    X(TEXT, rule, "rule", "FILE", "", 0, 0, "try this rule too, beside the built-in ones")         \
    X(TEXT, set, "set", "NAME=VALUE,...", "", 0, 0, "change parameters of the rule")               \
    X(CHOICE, method, "method", "columns|subcluster", "columns", 0, 0, "how the LP is solved")     \
    X(INTEGER, level, "level", "R", "3", 2, 1e6, "subcluster: the largest sets with a variable")   \
    X(INTEGER, samples, "samples", "N", "4096", 1, 1e7,                                            \
      "subcluster: sampled clusters kept for each vertex")                                         \
    X(SWITCH, polish, "polish", NULL, "0", 0, 1, "anneal each trial briefly, and cross the best")  \
    X(SWITCH, derandomize, "derandomize", NULL, "0", 0, 1,                                         \
      "round by conditional expectations, with no trials")                                         \
    X(TEXT, methods, "methods", "A,B,...", "", 0, 0,                                               \
      "baselines, rules, derandomized, subcluster or solve")                                       \
    X(REAL, lp_time_limit, "lp-time-limit", "SECONDS", "", 0, 1e9,                                 \
      "for each LP or SDP, if not the time limit of a run")                                        \
    X(TEXT, solutions, "solutions", "FILE", "", 0, 0,                                              \
      "each graph's z, which is solved and saved if absent; {} is its bare name")                  \
    X(INTEGER, seeds, "seeds", "N", "3", 1, 1e6, "runs of each method, with consecutive seeds")    \
    X(SWITCH, check, "check", NULL, "0", 0, 1, "compare each back end with the scalar reference")  \
    X(SWITCH, bench, "bench", NULL, "0", 0, 1, "time every operation on each back end")            \
    X(CHOICE, bounds, "bounds", "auto|pricing|ellipsoid|stars|sdp|none", "auto", 0, 0,             \
      "what proves a dual feasible")                                                               \
    X(CHOICE, objective, "objective", "disagreements|modularity|cpm", "disagreements", 0, 0,       \
      "what a clustering is judged by")                                                            \
    X(NUMBER, resolution, "resolution", "G", "", 0, 1000,                                          \
      "modularity and cpm: 1, or higher for smaller clusters")                                     \
    X(TEXT, sources, "sources", "FILE", "", 0, 0,                                                  \
      "a cluster has one vertex of each source at most")                                           \
    X(SWITCH, one_per_source, "one-per-source", NULL, "0", 0, 1,                                   \
      "the same, by a table's source columns or by names SOURCE:ID")                               \
    X(INTEGER, max_size, "max-size", "K", "0", 0, 1e8,                                             \
      "the most vertices in a cluster; 0 is no limit")                                             \
    X(TEXT, truth, "truth", "FILE", "", 0, 0, "score against these true clusters")                 \
    X(TEXT, previous, "previous", "LABELS", "", 0, 0,                                              \
      "start from an earlier clustering, and keep its ids")                                        \
    X(INTEGER, retired_id, "retired-id", "N", "-1", -1, 0x1p62,                                    \
      "written labels record that this id is used up")                                             \
    X(TEXT, review, "review", "FILE.csv", "", 0, 0, "list the vertices, the most doubtful first")  \
    X(TEXT, thresholds, "thresholds", "A:B:STEP", "", 0, 0, "the thresholds to solve for")         \
    X(TEXT, resolutions, "resolutions", "A:B:STEP", "", 0, 0, "the resolutions to solve for")      \
    X(INTEGER, max_rounds, "max-rounds", "N", "0", 0, 1e6,                                         \
      "end after this many rounds, on any machine; 0 is no limit")                                 \
    X(REAL, gap, "gap", "G", "0", 0, 1,                                                            \
      "end once the proved gap is at most this share of the cost")                                 \
    X(TEXT, without, "without", "NAME,...", "", 0, 0, "switch these methods off")                  \
    X(TEXT, trace, "trace", "FILE.csv", "", 0, 0, "write a row for each turn of a method")         \
    X(REAL, tolerance, "tolerance", "T", "0", 0, 1,                                                \
      "end once the LP's value is known to this share of itself")                                  \
    X(TEXT, output, "output", "FILE", "", 0, 0,                                                    \
      "solve, lp, compare and generate: write the main result first")                              \
    X(TEXT, checkpoint, "checkpoint", "FILE", "", 0, 0, "save the work here, and resume from it")  \
    X(REAL, epsilon, "epsilon", "E", "0.1", 1e-6, 0.499, "slack of the preclustering")             \
    X(TEXT, admissible, "admissible", "FILE", "", 0, 0, "write the admissible edges")              \
    X(REAL, alpha, "alpha", "A", "", 1, 1.999,                                                     \
      "the ratio to test, or that of --mix; without it, the best known")                           \
    X(REAL, step, "step", "H", "0.01", 0.002, 0.5, "spacing of the sampled values of x")           \
    X(TEXT, grid, "grid", "paper|FILE", "paper", 0, 0, "breakpoints of the intervals of x")        \
    X(TEXT, table, "table", "FILE.csv", "", 0, 0, "write the table")                               \
    X(TEXT, plot, "plot", "FILE.svg", "", 0, 0, "draw the result")                                 \
    X(TEXT, matrices, "matrices", "PREFIX", "", 0, 0,                                              \
      "write Q_u, F_u and their sums as .npy files")                                               \
    X(TEXT, against, "against", "CERTIFICATE", "", 0, 0, "check the instance against this proof")  \
    X(TEXT, sdpa, "sdpa", "FILE", "", 0, 0, "write the whole SDP in SDPA format")                  \
    X(TEXT, certificate, "certificate", "FILE", "", 0, 0, "write a proof that 'verify' checks")    \
    X(TEXT, report, "report", "FILE.html", "", 0, 0, "write one page with figures and plots")      \
    X(CHOICE, analysis, "analysis", "triangles|sdp|prove", "triangles", 0, 0,                      \
      "what each row computes")                                                                    \
    X(CHOICE, basis, "basis", "polynomial|piecewise", "polynomial", 0, 0,                          \
      "of the kernels; pieces end where the rule's do")                                            \
    X(INTEGER, kernel_degree, "kernel-degree", "D", "0", 0, 12,                                    \
      "of the basis; 0 chooses by the number of pieces")                                           \
    X(SWITCH, optimize, "optimize", NULL, "0", 0, 1, "tune the rule too")                          \
    X(INTEGER, pieces, "pieces", "N", "10", 2, 50, "optimize: linear pieces of each curve")        \
    X(INTEGER, rounds, "rounds", "N", "100", 1, 1e6, "optimize: most steps of the search")         \
    X(TEXT, tuned_rule, "tuned-rule", "FILE", "", 0, 0, "optimize: write the rule")                \
    X(INTEGER, n, "n", "N", "8", 0, 1e8,                                                           \
      "vertices; of the base graph or hypergraph; a star's leaves")                                \
    X(TEXT, base, "base", "GRAPH", "", 0, 0,                                                       \
      "line-graph: of this graph, and not of a complete one")                                      \
    X(TEXT, clustering, "clustering", "FILE", "", 0, 0, "write the planted clustering as labels")  \
    X(INTEGER, clusters, "clusters", "K", "4", 1, 1e8, "planted: number of clusters")              \
    X(REAL, p, "p", "P", "0.5", 0, 1, "chance of a +edge (planted: inside a cluster)")             \
    X(REAL, q, "q", "Q", "0.05", 0, 1, "planted: chance of a +edge between clusters")              \
    X(REAL, degree, "degree", "D", "10", 0, 1e6, "power-law and hypergraphs: mean degree")         \
    X(REAL, exponent, "exponent", "G", "2.5", 2.01, 10, "power-law: exponent of the degrees")

/* The name that says no to a toggle, the toggle, and help. */
#define OPPOSITE_TABLE(X)                                                                          \
    X("signs", "weighted", "use only the values' signs")                                           \
    X("similarities", "distances", "large values attract, even if they look like distances")       \
    X("one-table", "two-tables", "an id is the same vertex in both columns")

#define OPTION_TYPE_INTEGER int64_t
#define OPTION_TYPE_CHOICE int64_t
#define OPTION_TYPE_SWITCH int64_t
#define OPTION_TYPE_TOGGLE int64_t
#define OPTION_TYPE_REAL double   /* 0 if it has no default and is not set */
#define OPTION_TYPE_NUMBER double /* NaN if it is not set */
typedef char *OPTION_TYPE_TEXT;   /* NULL at its default */

typedef struct {
#define X(kind, field, ...) OPTION_TYPE_##kind field;
    OPTION_TABLE(X)
#undef X
} Options;

static inline double resolution_of(const Options *options) {
    return isnan(options->resolution) ? 1 : options->resolution;
}
