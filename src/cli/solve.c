#include "cli/console.h"
#include "cli/files.h"

#include <string.h>
#include <unistd.h>

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output"), *initial = flag_value(call, "initial");
    /* The PACE protocol: asking for a format, with no file and no JSON, means standard output. */
    if (!output && flag_value(call, "output-format") && !call->json && !call->stdout_taken) {
        output = "-";
        call->stdout_taken = true;
    }
    if (flag_value(call, "exact") && strcmp(flag_value(call, "exact"), "0") != 0 &&
        !call->has_time_limit)
        TRY(cclp_set_option(call->context, "time-limit", TEXT_OF(NO_TIME_LIMIT)));
    if (output && strcmp(output, "-") == 0 && isatty(STDOUT_FILENO))
        cclp_on_progress(call->context, NULL, NULL); /* it would run into the clustering */
    catch_signals(call);
    TRY(read_graph(call));
    if (output)
        TRY(cclp_set_option(call->context, "output", output));
    if (initial)
        TRY(read_labels(call, initial));
    return cclp_solve(call->context, call->graph, call->labels, &call->result);
}

const Command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "[GRAPH]",
    .summary = "Find the best clustering, with a proved lower bound",
    .example = "examples/teams.txt -o teams.tsv",
    .most_operands = 1,
    .reads_graphs = true,
    .options = "objective resolution " QUOTA_OPTIONS
               " previous truth trials rule set bounds without gap max-rounds",
    .flags = {{"output", "FILE", "write the clustering; - is standard output", true},
              {"output-format"},
              {"initial", "LABELS", "start from this clustering, and report its gap"},
              {"exact", "", "run until the answer is proved optimal"},
              OUTPUT_OPTION("certificate"),
              OUTPUT_OPTION("checkpoint"),
              OUTPUT_OPTION("trace"),
              OUTPUT_OPTION("review"),
              OUTPUT_OPTION("report")},
    .run = run,
};
