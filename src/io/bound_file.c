
#include "io/bound_file.h"

#include "io/output.h"
#include "model/formats.h"

static int64_t scaled(double value) {
    return (int64_t)(value * (1 << DUAL_BITS));
}

/* NULL stands for 0, 1, 2 and so on. */
static void write_indices(OutputFile *file, const char *key, const int32_t *indices,
                          int32_t count) {
    output_print(file, "\"%s\": \"", key);
    for (int32_t i = 0; i < count; i++)
        output_integer(file, indices ? indices[i] : i, i + 1 < count);
    output_print(file, "\",\n");
}

static void write_proof(OutputFile *file, const Proof *proof, int32_t n) {
    if (!proof->dual) {
        output_print(file, "{\"pair\": \"%d %d\", \"penalty\": \"%d\",\n\"together\": ", proof->u,
                     proof->v, proof->penalty);
        write_proof(file, proof->together, n - 1);
        output_print(file, ",\n\"apart\": ");
        write_proof(file, proof->apart, n);
        output_print(file, "}");
        return;
    }
    output_print(file, "{\"core\": \"%d\", \"duals\": \"", proof->core);
    for (int32_t u = 0; u < n; u++)
        output_integer(file, scaled(proof->dual[u]), u + 1 < n);
    output_print(file, "\", \"stars\": \"");
    FOR_SETS (star, &proof->stars) {
        const int32_t *members = set_members(&proof->stars, star);
        output_integer(file, scaled(star->weight), true);
        output_integer(file, star->count - 1, true);
        for (int centres = 1; centres >= 0; centres--)
            for (int32_t i = 0; i < star->count; i++)
                if (is_centre(members[i]) == centres)
                    output_integer(file, proof->core + (members[i] >> 1), true);
    }
    output_print(file, "\"}");
}

Status write_bound_file(Context *context, const BoundClaim *claim, const char *path) {
    const int32_t n = claim->instance->graph.n;
    const bool weighted = claim->instance->graph.is_weighted;
    char hash[HASH_TEXT_SIZE], number[2][REAL_TEXT_SIZE];
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_print(&file, "{\n\"format\": \"%s\",\n\"version\": %d,\n\"graph_hash\": \"%s\",\n",
                 BOUND_FORMAT, 1 + weighted, instance_hash(claim->instance, hash));
    if (weighted)
        output_print(&file, "\"cost\": \"%s\",\n\"lower_bound\": \"%s\",\n",
                     format_real(claim->cost, number[0]), format_real(claim->bound, number[1]));
    else
        output_print(&file, "\"cost\": \"%.0f\",\n\"lower_bound\": \"%.0f\",\n", claim->cost,
                     claim->bound);
    if (claim->anchor) {
        write_indices(&file, "anchor", claim->anchor, n);
        write_indices(&file, "reach", &claim->reach, 1);
    }
    write_indices(&file, "labels", claim->labels, n);
    write_indices(&file, "atoms", claim->atoms, n);
    write_indices(&file, "nodes", claim->nodes, n);
    write_indices(&file, "spare", claim->spare, claim->spare_count);
    output_print(&file, "\"parts\": [");
    for (int32_t p = 0; p < claim->part_count; p++) {
        output_print(&file, "%s\n{\"size\": \"%d\", \"proof\": ", p ? "," : "",
                     claim->parts[p].size);
        write_proof(&file, claim->parts[p].proof, claim->parts[p].size);
        output_print(&file, "}");
    }
    output_print(&file, "]\n}\n");
    return output_close(&file);
}
