#include "report/review.h"

#include "io/output.h"
#include "io/table/vertex_names.h"
#include "model/doubt.h"
#include "report/page.h"

#include <math.h>

enum { SHOWN_CLUSTERS = 12, REASON_SIZE = 80 };

static Span cluster_id(const NamedClusters *clusters, int32_t cluster,
                       char buffer[NUMBER_NAME_SIZE]) {
    (void)snprintf(buffer, NUMBER_NAME_SIZE, "%d", cluster);
    return span_of(cluster < 0 ? "" : clusters->ids ? clusters->ids[cluster] : buffer);
}

static const char *reason_of(const Doubt *doubt, char text[REASON_SIZE]) {
    (void)snprintf(text, REASON_SIZE, "linked to %d of the %d others in its cluster", doubt->linked,
                   doubt->mates);
    return doubt->mates ? text : "alone";
}

Status write_review(Context *context, const NamedClusters *clusters, const char *path) {
    SCOPED(arena_free) Arena arena = {0};
    const Doubt *doubts = rank_doubts(clusters->instance, clusters->labels, &arena);
    OutputFile file;
    Status status = doubts ? output_open(context, path, &file) : out_of_memory(context);
    if (status == CCLP_OK) {
        file.is_csv = true;
        output_print(&file, "vertex,cluster,doubt,reason,next_best_cluster,move_cost\n");
        for (const Doubt *doubt = doubts; doubt < doubts + clusters->instance->graph.n; doubt++) {
            char id[NUMBER_NAME_SIZE], reason[REASON_SIZE];
            output_vertex(&file, clusters->instance, doubt->vertex, ',');
            output_csv_text(&file, cluster_id(clusters, clusters->labels[doubt->vertex], id));
            output_print(&file, ",%.4g,%s,", doubt->doubt, reason_of(doubt, reason));
            output_csv_text(&file, cluster_id(clusters, doubt->next_best, id));
            output_cell(&file, isfinite(doubt->move_cost) ? doubt->move_cost : NAN);
            output_print(&file, "\n");
        }
        status = output_close(&file);
    }
    return status;
}

/* A cluster is as doubtful as its most doubtful vertex. */
void show_doubtful_clusters(OutputFile *page, const NamedClusters *clusters) {
    const int32_t n = clusters->instance->graph.n;
    SCOPED(arena_free) Arena arena = {0};
    bool *is_shown = ARENA_NEW(&arena, bool, n);
    const Doubt *doubts = rank_doubts(clusters->instance, clusters->labels, &arena);
    json_t *rows = doubts ? json_array() : NULL;
    for (int32_t i = 0;
         rows && i < n && doubts[i].doubt > 0 && json_array_size(rows) < SHOWN_CLUSTERS; i++) {
        const int32_t cluster = clusters->labels[doubts[i].vertex];
        char id[NUMBER_NAME_SIZE], name[NUMBER_NAME_SIZE], reason[REASON_SIZE];
        if (!is_shown[cluster])
            rows = append_or_drop(
                rows,
                json_pack("{so si so ss}", "cluster", json_text(cluster_id(clusters, cluster, id)),
                          "size", doubts[i].mates + 1, "weakest vertex",
                          json_text(vertex_name(clusters->instance, doubts[i].vertex, name)),
                          "reason", reason_of(&doubts[i], reason)));
        is_shown[cluster] = true;
    }
    page_section(
        page, "The most doubtful clusters",
        json_array_size(rows)
            ? "Each has a vertex with +edges to few of the others. --review lists every vertex."
            : "None: every vertex has a +edge to all others in its cluster.");
    page_table(page, rows);
}
