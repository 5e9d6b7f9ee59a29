#include "api/known_clusters.h"

#include "io/table/tags_file.h"
#include "model/quotas.h"

#include <inttypes.h>
#include <string.h>

enum { NEW_ID_SIZE = 24 };

Status read_truth(Context *context, const Instance *graph, KnownClusters *known) {
    const char *path = context->options.truth;
    return path ? read_tags_file(context, graph, path, TAG_TRUTH, &known->truth) : CCLP_OK;
}

Status read_previous(Context *context, const Instance *graph, KnownClusters *known) {
    if (!context->options.previous)
        return CCLP_OK;
    TRY(read_tags_file(context, graph, context->options.previous, TAG_CLUSTER, &known->previous));
    int32_t *start = known->start = ARENA_NEW(&known->arena, int32_t, graph->graph.n);
    return check_memory(context, start && labels_of_tags(&known->previous, start) &&
                                     enforce_quotas(&graph->graph, start));
}

void known_free(KnownClusters *known) {
    tags_free(&known->truth);
    tags_free(&known->previous);
    arena_free(&known->arena);
}

json_t *add_scores(const KnownClusters *known, const int32_t *labels, json_t *figures) {
    Scores scores;
    if (!known->truth.of_record.size)
        return figures;
    return merge_figures(figures, score_against(&known->truth, labels, &scores)
                                      ? json_pack("{sf sf sf sf sf}", "precision", scores.precision,
                                                  "recall", scores.recall, "f1", scores.f1, "ari",
                                                  scores.ari, "nmi", scores.nmi)
                                      : NULL);
}

/* A number above every earlier id that is one, retired ones too. */
static int64_t first_new_id(const Names *earlier) {
    int64_t next = 0, number = 0;
    for (size_t tag = 0; tag < earlier->end.size; tag++)
        if (parse_integer(names_get(earlier, (int32_t)tag), &number) && number < INT64_MAX / 2)
            next = MAX(next, number + 1);
    return next;
}

static bool give_ids(KnownClusters *known, const int32_t *heir_of, int32_t clusters) {
    const Names *earlier = &known->previous.names;
    const char **ids = ARENA_NEW(&known->arena, const char *, clusters);
    char *text =
        ARENA_NEW(&known->arena, char, earlier->text.size + (size_t)clusters * NEW_ID_SIZE);
    if (known->arena.failed)
        return false;
    int64_t next = first_new_id(earlier), number = 0;
    known->retired_id = next - 1;
    for (int32_t cluster = 0; cluster < clusters; cluster++) {
        if (heir_of[cluster] >= 0) {
            const Span id = names_get(earlier, heir_of[cluster]);
            memcpy(text, id.text, id.length);
        } else {
            do
                (void)snprintf(text, NEW_ID_SIZE, "%" PRId64, next++);
            while (names_find(earlier, span_of(text)) >= 0);
        }
        if (parse_integer(span_of(text), &number) && number >= known->retired_id)
            known->retired_id = -1; /* an id in use keeps the lower ones from coming back */
        ids[cluster] = text;
        text += strlen(text) + 1;
    }
    known->ids = ids;
    return true;
}

json_t *name_clusters(KnownClusters *known, const int32_t *labels, int32_t clusters,
                      json_t *figures) {
    const Tags *previous = &known->previous;
    if (!known->start)
        return figures;
    int32_t *heir_of = ARENA_NEW(&known->arena, int32_t, previous->vertices);
    Changes changes;
    if (!heir_of || !inherit_tags(previous, labels, heir_of, &changes) ||
        !give_ids(known, heir_of, clusters))
        return merge_figures(figures, NULL);
    return merge_figures(
        figures,
        json_pack("{si si si si si so*}", "merged", changes.merged, "split", changes.split, "moved",
                  changes.moved, "new_vertices", previous->vertices - previous->tagged_vertices,
                  "gone_vertices", (int32_t)previous->of_record.size - previous->vertices,
                  "retired_id", known->retired_id < 0 ? NULL : json_integer(known->retired_id)));
}
