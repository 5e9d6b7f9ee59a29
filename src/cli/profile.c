#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    catch_signals(call);
    TRY(read_graph(call));
    return cclp_profile(call->context, call->graph, &call->result);
}

const Command PROFILE_COMMAND = {
    .name = "profile",
    .operands = "[GRAPH]",
    .summary = "Solve for a range of thresholds or resolutions, with bounds between them",
    .example = "examples/teams.txt --objective cpm --resolutions 0.1:0.9:0.2",
    .most_operands = 1,
    .reads_graphs = true,
    .options = "thresholds resolutions objective " QUOTA_OPTIONS " truth gap max-rounds",
    .flags = {OUTPUT_OPTION("table"), OUTPUT_OPTION("plot"), OUTPUT_OPTION("report")},
    .tables = "rows ranges",
    .run = run,
};
