
#include "io/stored/bound_file.h"

#include "io/stored/proof_text.h"
#include "model/formats.h"
#include "model/reading.h"

enum { VERSION = 5 };

static void write_exact(OutputFile *file, const char *key, mpq_srcptr value) {
    output_print(file, "\"%s\": \"", key);
    print_exact(file->stream, value);
    output_print(file, "\",\n");
}

static void write_part(OutputFile *file, const PartProof *part);

static void write_cases(OutputFile *file, const Case *own, int32_t size) {
    output_print(file, "{\"size\": \"%d\", \"decide\": \"%d %d\"", size, own->u, own->v);
    for (int together = 0; together < 2; together++) {
        const Case *side = own->side[together];
        output_print(file, together ? ",\n\"together\": " : ",\n\"apart\": ");
        write_part(file, &(PartProof){size, side->proof, &side->reference,
                                      .cases = side->side[0] ? side : NULL});
    }
    output_print(file, "}");
}

static void write_part(OutputFile *file, const PartProof *part) {
    if (part->cases) {
        write_cases(file, part->cases, part->size);
        return;
    }
    output_print(file, "{\"size\": \"%d\", ", part->size);
    if (part->proof && part->reference) {
        write_indices(file, "anchor", part->reference->labels, part->size);
        write_exact(file, "scale", part->reference->scale);
        output_print(file, "\"cap\": \"%" PRId64 "\", ", part->reference->cap);
    }
    output_print(file, "\"proof\": ");
    if (part->proof)
        write_proof(file, part->proof, part->size);
    else
        output_print(file, part->is_enumerated ? "\"enumeration\"" : "\"none\"");
    output_print(file, "}");
}

/* How the graph's values were read. */
static void write_reading(OutputFile *file, const Reading *reading) {
    char text[REAL_TEXT_SIZE];
    output_print(file, "\"values\": \"%s\",\n",
                 reading->weighted == SAID_YES ? "weights" : "signs");
    output_print(file, "\"missing\": \"%s\",\n", format_real(reading->missing + 0.0, text));
    if (!isnan(reading->threshold))
        output_print(file, "\"threshold\": \"%s\",\n\"distances\": %s,\n",
                     format_real(reading->threshold, text),
                     reading->distances == SAID_YES ? "true" : "false");
    if (reading->repeats)
        output_print(file, "\"repeats\": \"%s\",\n", REPEATS_NAMES[reading->repeats]);
}

static void write_problem(OutputFile *file, const BoundClaim *claim) {
    const Graph *solved = &claim->solved->graph;
    if (claim->resolution) {
        output_print(file, "\"objective\": \"modularity\",\n\"repulsion\": \"%" PRId64 "\",\n",
                     solved->repulsion);
        write_exact(file, "resolution", claim->resolution);
        write_exact(file, "scale", claim->modularity_scale);
        write_indices(file, "sizes", solved->size, solved->n);
    }
    if (claim->cpm_resolution) {
        output_print(file, "\"objective\": \"cpm\",\n");
        write_exact(file, "resolution", claim->cpm_resolution);
    }
    if (has_quotas(solved))
        write_indices(
            file, "quotas",
            (int32_t[]){claim->instance->quotas.max_size, claim->instance->quotas.sources}, 2);
    output_print(file, "\"own_scales\": %s,\n\"merges\": [",
                 claim->solved->weights.are_rounded ? "true" : "false");
    const int32_t *target = claim->merge_targets->data;
    for (size_t round = 0; round < claim->merge_counts->size; round++) {
        output_print(file, round ? ",\n{\"targets\": \"" : "\n{\"targets\": \"");
        for (int32_t left = claim->merge_counts->data[round]; left--;)
            output_integer(file, *target++, left);
        output_print(file, "\"}");
    }
    output_print(file, "],\n");
}

Status write_bound_file(Context *context, const BoundClaim *claim, const char *path) {
    const int32_t n = claim->solved->graph.n;
    char hash[HASH_TEXT_SIZE];
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_print(&file, "{\n\"format\": \"%s\",\n\"version\": %d,\n\"graph_hash\": \"%s\",\n",
                 BOUND_FORMAT, VERSION, instance_hash(claim->instance, hash));
    if (!claim->resolution && !claim->cpm_resolution)
        output_print(&file, "\"objective\": \"disagreements\",\n");
    write_reading(&file, &claim->instance->input->used);
    write_exact(&file, "cost", claim->cost);
    write_exact(&file, "lower_bound", claim->bound);
    write_indices(&file, "labels", claim->labels, claim->instance->graph.n);
    write_problem(&file, claim);
    write_indices(&file, "atoms", claim->atoms, n);
    write_indices(&file, "nodes", claim->nodes, n);
    write_indices(&file, "spare", claim->spare, claim->spare_count);
    output_print(&file, "\"parts\": [");
    for (int32_t p = 0; p < claim->part_count; p++) {
        output_print(&file, p ? ",\n" : "\n");
        write_part(&file, &claim->parts[p]);
    }
    output_print(&file, "]\n}\n");
    return output_close(&file);
}
