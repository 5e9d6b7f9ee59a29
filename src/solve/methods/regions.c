/* Solves the loosely joined regions of a part apart, so that their trees add up and do not
 * multiply. They start as the pieces that a solved LP's sets connect. */
#include "bound/regions.h"
#include "search/search.h"
#include "solve/methods.h"
#include "solve/side_by_side.h"

#include <string.h>

enum { FIRST_SWEEPS = 1000, START_SWEEPS = 30, REVIEW_SWEEPS = 10 };
/* The columns have solved the whole part, so they will solve a region. */
static const MethodSet NOT_FOR_A_REGION =
    METHOD_BIT(REGIONS) | METHOD_BIT(HUBS) | METHOD_BIT(STARS) | METHOD_BIT(MATRIX);

typedef struct {
    IntVector vertices; /* of the part */
    int32_t members;    /* among them; the others are guests */
    Subpart subpart;
} Region;

struct Split {
    Regions regions;
    Region **at;   /* each number of a region; NULL if that owns no positive pair */
    int32_t count; /* of numbers */
    const Schedule *schedule;
};

static void region_free(Region *region) {
    if (!region)
        return;
    VECTOR_FREE(region->vertices);
    subpart_free(&region->subpart);
    free(region);
}

void split_free(Split *split) {
    if (!split)
        return;
    for (int32_t r = 0; split->at && r < split->count; r++)
        region_free(split->at[r]);
    free(split->at);
    regions_free(&split->regions);
    free(split);
}

bool are_regions_at_work(const Part *part) {
    return (part->allowed & METHOD_BIT(REGIONS)) && is_lp_solved(part) && !part->are_regions_spent;
}

static int64_t least_work(const Part *part) {
    return are_regions_at_work(part) ? work_of_sweeps(part, FIRST_SWEEPS) : 0;
}

/* Joins the members of each cluster, and of each set of the LP's solution. */
static Status start_split(Context *context, Part *part, int32_t *labels) {
    const int32_t n = part->graph->n;
    Split *split = part->split = calloc(1, sizeof *split);
    TRY(check_memory(context, split && (split->at = calloc((size_t)n, sizeof(Region *)))));
    split->count = n;
    SetList z = {0};
    Status status = lp_solution(context, part->columns, &z);
    if (status == CCLP_OK)
        status = check_memory(context, sets_add_clustering(&z, part->labels, n));
    fill_identity(labels, n);
    FOR_SETS (set, &z) {
        for (int32_t i = 1; i < set->count; i++)
            unite(labels, set_members(&z, set)[0], set_members(&z, set)[i]);
    }
    sets_free(&z);
    TRY(status);
    (void)label_forest(labels, n);
    return check_memory(context, regions_start(&split->regions, part->graph, labels));
}

/* The part's clustering on a region's members, with each guest alone. `first` is scratch for each
 * of the part's labels, all -1 before and after. */
static void restrict_labels(const Part *part, int32_t r, int32_t *first, int32_t *labels) {
    const IntVector *vertices = &part->split->at[r]->vertices;
    for (int32_t i = 0; i < (int32_t)vertices->size; i++) {
        const int32_t u = vertices->data[i];
        const bool is_member = part->split->regions.region_of[u] == r;
        if (is_member && first[part->labels[u]] < 0)
            first[part->labels[u]] = i;
        labels[i] = is_member ? first[part->labels[u]] : i;
    }
    for (size_t i = 0; i < vertices->size; i++)
        first[part->labels[vertices->data[i]]] = -1;
}

/* Keeps the region's progress if its graph is still the same. */
static Status renew_region(Context *context, Part *part, int32_t r, IntVector *vertices,
                           int32_t *labels) {
    Split *split = part->split;
    Region *region = split->at[r];
    TRY(check_memory(context, list_region(&split->regions, part->graph, r, vertices)));
    if (region && region->members == group_size(&split->regions.members, r) &&
        region->vertices.size == vertices->size &&
        memcmp(region->vertices.data, vertices->data, vertices->size * sizeof(int32_t)) == 0)
        return CCLP_OK;
    region_free(region);
    region = split->at[r] = vertices->size ? calloc(1, sizeof *region) : NULL;
    if (!vertices->size)
        return CCLP_OK;
    TRY(check_memory(context, region && copy_numbers(&region->vertices, vertices) &&
                                  region_graph(&split->regions, part->graph, r, vertices,
                                               &region->subpart.graph)));
    region->members = group_size(&split->regions.members, r);
    split->regions.work += START_SWEEPS * sweep_work(&region->subpart.graph);
    restrict_labels(part, r, split->regions.local, labels);
    return subpart_start(context, &region->subpart, split->schedule, part, labels,
                         ~NOT_FOR_A_REGION);
}

static Status renew_regions(Context *context, Part *part, int32_t *labels) {
    IntVector vertices = {0};
    Status status = CCLP_OK;
    for (int32_t r = 0; status == CCLP_OK && r < part->split->count; r++)
        status = renew_region(context, part, r, &vertices, labels);
    VECTOR_FREE(vertices);
    return status;
}

/* Crosses the part's clustering with the regions' own, less their guests. */
static Status gather_labels(Context *context, Part *part, int32_t *labels) {
    const Split *split = part->split;
    int32_t *first = split->regions.local;
    fill_identity(labels, part->graph->n);
    for (int32_t r = 0; r < split->count; r++) {
        const Region *region = split->at[r];
        for (size_t i = 0; region && i < region->vertices.size; i++) {
            const int32_t u = region->vertices.data[i], own = region->subpart.part.labels[i];
            if (split->regions.region_of[u] == r)
                labels[u] = first[own] = first[own] < 0 ? u : first[own];
        }
        for (size_t i = 0; region && i < region->vertices.size; i++)
            first[i] = -1;
    }
    TRY(recombine(context, part->graph, part->labels, labels));
    return part_update_gain(context, part, "regions");
}

/* Unites the region with those of the guests in its clusters. */
static bool unite_with_guests(Split *split, int32_t r) {
    const Region *region = split->at[r];
    const int32_t *labels = region->subpart.part.labels, *region_of = split->regions.region_of;
    int32_t *has_member = split->regions.local;
    bool has_united = false;
    for (size_t i = 0; i < region->vertices.size; i++)
        if (region_of[region->vertices.data[i]] == r)
            has_member[labels[i]] = 1;
    for (size_t i = 0; i < region->vertices.size; i++)
        if (region_of[region->vertices.data[i]] != r && has_member[labels[i]] > 0) {
            unite(split->regions.leader, r, region_of[region->vertices.data[i]]);
            has_united = true;
        }
    for (size_t i = 0; i < region->vertices.size; i++)
        has_member[i] = -1;
    return has_united;
}

/* Merges the regions that gain more with their guests than the part's clustering does without. */
static Status merge_regions(Context *context, Part *part, int32_t *labels, bool *has_merged) {
    Split *split = part->split;
    *has_merged = false;
    for (int32_t r = 0; r < split->count; r++) {
        if (!split->at[r])
            continue;
        const Part *own = &split->at[r]->subpart.part;
        int64_t gain = 0;
        restrict_labels(part, r, split->regions.local, labels);
        TRY(measure_gain(context, own->graph, labels, &gain));
        *has_merged |= own->gain > gain && unite_with_guests(split, r);
    }
    split->regions.work += work_of_sweeps(part, REVIEW_SWEEPS);
    return *has_merged ? check_memory(context, regions_merge(&split->regions, part->graph))
                       : CCLP_OK;
}

static bool is_most_of(const Part *part, const Part *own) {
    return 2 * sweep_work(own->graph) > sweep_work(part->graph);
}

typedef struct {
    Region **at;
    IntVector due;
    double sweeps; /* for each */
} Turns;

/* A region that is most of the part would only repeat the part's own tree, unless another holds
 * some of the gap. So it waits until one has needed more than its LP. */
static bool list_due_regions(const Part *part, int64_t budget, Turns *turns) {
    const Split *split = part->split;
    bool is_gap_spread = false;
    for (int32_t r = 0; r < split->count; r++) {
        const Part *own = split->at[r] ? &split->at[r]->subpart.part : NULL;
        is_gap_spread |= own && !is_most_of(part, own) &&
                         (own->records[CUTS].turns || own->records[BRANCHING].turns);
    }
    int64_t work = 1;
    for (int32_t r = 0; r < split->count; r++) {
        const Part *own = split->at[r] ? &split->at[r]->subpart.part : NULL;
        if (!own || own->is_exhausted || (is_most_of(part, own) && !is_gap_spread))
            continue;
        if (!VECTOR_PUSH(turns->due, r))
            return false;
        work += sweep_work(own->graph);
    }
    turns->sweeps = (double)budget / (double)work;
    return true;
}

static Status work_on_region(Context *context, void *user, int32_t index) {
    const Turns *turns = user;
    Subpart *subpart = &turns->at[turns->due.data[index]]->subpart;
    const Status status = subpart_work(
        context, subpart, 1 + (int64_t)(turns->sweeps * (double)sweep_work(&subpart->graph)));
    if (subpart->part.is_exhausted)
        subpart->schedule->stop(&subpart->part);
    return status;
}

/* Adds the regions' work and nodes to the part's, or with a sign of -1 takes them off. */
static void count_work(Part *part, const Turns *turns, int sign) {
    for (size_t i = 0; i < turns->due.size; i++) {
        const Part *own = &turns->at[turns->due.data[i]]->subpart.part;
        part->split->regions.work += sign * own->spent;
        part->nodes += sign * own->nodes;
    }
}

static Status work_on_regions(Context *context, Part *part, int64_t budget) {
    Turns turns = {part->split->at};
    Status status = check_memory(context, list_due_regions(part, budget, &turns));
    part->are_regions_spent = turns.due.size == 0;
    count_work(part, &turns, -1);
    if (status == CCLP_OK)
        status =
            share_backend(context, part->backend, work_on_region, &turns, (int32_t)turns.due.size);
    count_work(part, &turns, 1);
    VECTOR_FREE(turns.due);
    return status;
}

/* The proof borrows those of the regions, which it numbers from 0. `number` is scratch. */
static Status offer_upper_bound(Context *context, Part *part, int32_t *number,
                                double *upper_bound) {
    const Split *split = part->split;
    Proof proof = {0};
    bool allocated = VECTOR_RESERVE(proof.region_of, split->count);
    *upper_bound = 0;
    for (int32_t r = 0; allocated && r < split->count; r++) {
        const Part *own = split->at[r] ? &split->at[r]->subpart.part : NULL;
        number[r] = own ? (int32_t)proof.regions.size : -1;
        allocated = !own || VECTOR_PUSH(proof.regions, (RegionProof){own->graph->n, own->proof});
        *upper_bound += own ? (double)own->upper_bound : 0;
    }
    for (int32_t u = 0; allocated && u < split->count; u++) {
        const int32_t own = number[split->regions.region_of[u]];
        proof.region_of.data[proof.region_of.size++] = own < 0 ? (int32_t)proof.regions.size : own;
    }
    const Status status = allocated ? part_offer_upper_bound(context, part, *upper_bound, &proof)
                                    : out_of_memory(context);
    VECTOR_FREE(proof.region_of);
    VECTOR_FREE(proof.regions);
    return status;
}

/* Goes on until no region gains from a guest, as far as its clustering shows. */
static Status settle_regions(Context *context, Part *part, int32_t *labels) {
    for (bool has_merged = true; has_merged;) {
        TRY(renew_regions(context, part, labels));
        TRY(gather_labels(context, part, labels));
        has_merged = false;
        if (!should_stop(context))
            TRY(merge_regions(context, part, labels, &has_merged));
    }
    return CCLP_OK;
}

static Status take_turn(Context *context, Part *part, Turn *turn, int32_t *labels) {
    if (!part->split) {
        TRY(start_split(context, part, labels));
        part->split->schedule = turn->schedule;
        TRY(settle_regions(context, part, labels));
    }
    TRY(work_on_regions(context, part, turn->budget));
    TRY(settle_regions(context, part, labels));
    turn->work = part->split->regions.work;
    part->split->regions.work = 0;
    return offer_upper_bound(context, part, labels, &turn->upper_bound);
}

static Status work(Context *context, Part *part, Turn *turn) {
    int32_t *labels = calloc((size_t)part->graph->n, sizeof *labels);
    TRY(check_memory(context, labels));
    const Status status = take_turn(context, part, turn, labels);
    free(labels);
    if (part->are_regions_spent || status != CCLP_OK) {
        split_free(part->split);
        part->split = NULL;
    }
    return status;
}

const Method REGIONS_METHOD = {"regions", true, least_work, work, 1. / 2};
