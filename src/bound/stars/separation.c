#include "bound/stars/separation.h"

#include "base/random.h"
#include "bound/stars/listing.h"

#include <string.h>

/* y in short integers. A pair that is held has at least 1. Noise in the low bits breaks ties,
 * without which the stars crowd onto the same few pairs. */
enum { ONE = 1 << 14, NOISE = 31, SEPARATION_STREAM = 1 << 29 };

enum { CANDIDATES_PER_SEED = 50, MAX_PASSES = 64, LEAST_VIOLATION = NOISE / 2 };
/* A leaf must have a least gain. For each pair that it adds, it must also gain `thrift` times the
 * star's violation for each pair. Both demands fall as the LP ages. A leaf that adds no pair but
 * its own needs less from the start, which lets the stars of a hub grow. */
static const float FIRST_LEAST_GAIN = 0.25F, FIRST_THRIFT = 2, LAST_THRIFT = 0.6F,
                   FREE_LEAF_THRIFT = 0.6F;

/* The candidates, in blocks. Place i of the window is column offset[i / BLOCK] + i % BLOCK of a
 * row. */
typedef struct Window {
    int32_t blocks, count;
    int32_t *offset;
    Link *link;       /* from the centre, at each place */
    int16_t *spoke;   /* y of that link; 0 where there is no candidate */
    int16_t *gain;    /* of adding it to the star that is growing */
    int16_t *held;    /* the pairs that it would add */
    int32_t *seeds;   /* the places of the candidates */
    bool *is_covered; /* by a star found in this iteration */
    int16_t *rows;    /* sparse form: each place's y to the others, once it is loaded */
    bool *is_loaded;
    Link *matches; /* scratch for loading a row */
    int32_t leaves[MAX_LEAVES], leaf_count;
} Window;

static inline int16_t short_y(float target) {
    return (int16_t)(1 + clip(target) * ONE);
}

void fill_dense_row(const StarLp *lp, int32_t u) {
    const size_t stride = dense_stride(lp->graph.n);
    int16_t *y = memset(lp->dense + u * stride, 0, stride * sizeof *y);
    const PairRow row = lp->pairs.rows[u];
    for (int32_t i = 0; i < row.count; i++)
        y[row.links[i].to] = short_y(lp->pairs.target[row.links[i].pair]);
}

void separator_allocate(Separator *separator, Arena *arena, const StarLp *lp, uint64_t seed) {
    const int32_t n = lp->graph.n;
    const float age = 1 + (float)lp->iteration / lp->tuning->ageing_iterations;
    const size_t places = dense_stride(lp->dense ? n : MIN(n, WINDOW));
    *separator = (Separator){.lp = lp,
                             .seed = seed,
                             .thrift = MAX(FIRST_THRIFT / age, LAST_THRIFT),
                             .least_gain = (int16_t)(ONE * FIRST_LEAST_GAIN / (age * age)),
                             .window = ARENA_NEW(arena, Window, 1),
                             .slot = ARENA_NEW(arena, int16_t, n),
                             .mark = ARENA_NEW(arena, bool, n),
                             .support = ARENA_NEW(arena, Link, n + 1)};
    if (arena->failed)
        return;
    for (int32_t u = 0; u < n; u++)
        separator->slot[u] = WINDOW;
    *separator->window =
        (Window){.offset = ARENA_NEW(arena, int32_t, places / BLOCK),
                 .link = ARENA_NEW(arena, Link, places),
                 .spoke = ARENA_NEW(arena, int16_t, places),
                 .gain = ARENA_NEW(arena, int16_t, places),
                 .held = ARENA_NEW(arena, int16_t, places),
                 .seeds = ARENA_NEW(arena, int32_t, places),
                 .is_covered = ARENA_NEW(arena, bool, places),
                 .rows = ARENA_NEW(arena, int16_t, lp->dense ? 0 : places * places),
                 .is_loaded = ARENA_NEW(arena, bool, places),
                 .matches = ARENA_NEW(arena, Link, WINDOW + 1)};
}

/* Both list the row's links into the window, by place, and return how many there are. They have no
 * branch to mispredict, so that their cache misses overlap. */
ALWAYS_INLINE int32_t match_links(const Separator *separator, const PairRow *row) {
    Link *restrict matches = separator->window->matches;
    const int16_t *slot = separator->slot;
    int32_t count = 0;
    for (const Link *link = row->links; link < row->links + row->count; link++) {
        matches[count] = (Link){slot[link->to], link->pair};
        count += slot[link->to] < WINDOW;
    }
    return count;
}

ALWAYS_INLINE int32_t look_up_links(const Window *window, const PairRow *row) {
    Link *restrict matches = window->matches;
    int32_t count = 0;
    for (int32_t i = 0; i < window->count; i++) {
        matches[count] = (Link){i, find_link(row, window->link[i].to)};
        count += matches[count].pair >= 0;
    }
    for (int32_t i = 0; i < count; i++)
        matches[i].pair = row->links[matches[i].pair].pair;
    return count;
}

ALWAYS_INLINE const int16_t *row_of(Separator *separator, int32_t place) {
    Window *window = separator->window;
    const StarLp *lp = separator->lp;
    if (lp->dense)
        return lp->dense + window->link[place].to * dense_stride(lp->graph.n);
    int16_t *y = window->rows + (size_t)place * window->blocks * BLOCK;
    if (window->is_loaded[place])
        return y;
    window->is_loaded[place] = true;
    memset(y, 0, (size_t)window->blocks * BLOCK * sizeof *y);
    const PairRow row = lp->pairs.rows[window->link[place].to];
    const bool is_short = row.count < (row.words ? 2 : 12) * window->count;
    const int32_t count = is_short ? match_links(separator, &row) : look_up_links(window, &row);
    for (const Link *match = window->matches; match < window->matches + count; match++)
        y[match->to] = short_y(separator->target[match->pair]);
    separator->work += 30 + (is_short ? row.count : 2 * window->count) + 2 * count;
    return y;
}

/* Returns the place of the best next leaf, or -1 if none gains over `least`. */
ALWAYS_INLINE int32_t add_leaf(Separator *separator, int32_t place, int16_t least) {
    Window *window = separator->window;
    const int16_t *row = row_of(separator, place);
    const int32_t blocks = window->blocks;
    int16_t most[BLOCK] = {0}, where[BLOCK] = {0}, best = 0;
    window->leaves[window->leaf_count++] = place;
    window->gain[place] = 0;
    for (int32_t block = 0; block < blocks; block++) {
        const int16_t *restrict y = row + window->offset[block];
        int16_t *restrict gain = window->gain + (size_t)block * BLOCK, *restrict held =
                                                                           window->held +
                                                                           (size_t)block * BLOCK;
#pragma omp simd
        for (int i = 0; i < BLOCK; i++) {
            const int16_t left = (int16_t)(gain[i] - y[i]), kept = MAX(left, 0);
            gain[i] = kept;
            held[i] = (int16_t)(held[i] + (y[i] > 0));
            where[i] = kept > most[i] ? (int16_t)block : where[i];
            most[i] = MAX(most[i], kept);
        }
    }
    int32_t key = 0;
#pragma omp simd reduction(max : key)
    for (int i = 0; i < BLOCK; i++)
        key = MAX(key, most[i] << 16 | (where[i] * BLOCK + i));
    best = (int16_t)(key >> 16);
    separator->work += 16 + 2 * blocks;
    return best > least ? key & 0xFFFF : -1;
}

/* A step on a star gains about its violation squared over its pairs, so the star stops growing when
 * a leaf would add too many pairs for its gain. Returns the violation. */
SIMD_CLONES static int32_t grow_star(Separator *separator, int32_t place) {
    Window *window = separator->window;
    const size_t bytes = (size_t)window->blocks * BLOCK * sizeof(int16_t);
    memcpy(window->gain, window->spoke, bytes);
    memset(window->held, 0, bytes);
    window->leaf_count = 0;
    int32_t violation = -ONE, pairs = 0;
    const int16_t least = separator->least_gain;
    while (place >= 0 && window->leaf_count < MAX_LEAVES) {
        const int32_t added = 1 + window->held[place];
        if ((float)window->gain[place] * (float)pairs <
            (added > 1 ? separator->thrift : FREE_LEAF_THRIFT) * (float)violation * (float)added)
            break;
        pairs += added;
        violation += window->gain[place] - NOISE / 2; /* which is the mean noise */
        place = add_leaf(separator, place, least);
    }
    return violation;
}

static int16_t noisy_y(float target, uint32_t noise) {
    return (int16_t)(target > 0 ? short_y(target) + (int)(noise & NOISE) : 0);
}

static bool keep_star(Separator *separator, int32_t centre) {
    Window *window = separator->window;
    int32_t leaves[MAX_LEAVES];
    for (int32_t i = 0; i < window->leaf_count; i++) {
        const int32_t leaf = window->link[window->leaves[i]].to;
        int32_t at = i;
        for (; at > 0 && leaves[at - 1] > leaf; at--)
            leaves[at] = leaves[at - 1];
        leaves[at] = leaf;
    }
    StarBlock *block = &separator->lp->stars[centre];
    Star *star = append_star(block, separator->lp, centre, leaves, window->leaf_count,
                             separator->mark, &separator->work);
    if (!star)
        return false;
    separator->work += step_on_star(star, separator->target, separator->lp->cap);
    block->size -= star->weight > 0 ? 0 : star_length(star);
    for (int32_t i = 0; i < window->leaf_count; i++) {
        const int32_t place = window->leaves[i];
        window->is_covered[place] = true;
        window->spoke[place] = noisy_y(separator->target[window->link[place].pair], 0);
    }
    return true;
}

static void open_window(Separator *separator, Random *random, const Link *links, int32_t count) {
    Window *window = separator->window;
    const bool is_dense = separator->lp->dense;
    uint32_t noise = random_word(random);
    window->count = count;
    window->blocks = 0;
    for (int32_t i = 0; i < count; i++) {
        const int32_t column = is_dense ? links[i].to : i, offset = column / BLOCK * BLOCK;
        if (window->blocks == 0 || window->offset[window->blocks - 1] != offset) {
            memset(window->spoke + (size_t)window->blocks * BLOCK, 0, BLOCK * sizeof(int16_t));
            window->offset[window->blocks++] = offset;
        }
        const int32_t place = window->seeds[i] = (window->blocks - 1) * BLOCK + column % BLOCK;
        noise = noise * 1664525 + 1013904223;
        window->link[place] = links[i];
        window->spoke[place] = noisy_y(separator->target[links[i].pair], noise >> 24);
        window->is_covered[place] = window->is_loaded[place] = false;
        separator->slot[links[i].to] = (int16_t)place;
        __builtin_prefetch(&separator->lp->pairs.rows[links[i].to]);
    }
    for (int32_t i = 0; !is_dense && i < count; i++) {
        const Link *row = separator->lp->pairs.rows[links[i].to].links;
        __builtin_prefetch(row, 0, 2);
        __builtin_prefetch(row + 8, 0, 2);
    }
    separator->work += 4 * (int64_t)count;
}

static bool search_window(Separator *separator, Random *random, int32_t centre, const Link *links,
                          int32_t count) {
    Window *window = separator->window;
    open_window(separator, random, links, count);
    bool allocated = true;
    const int32_t tries = separator->lp->tuning->seeds + count / CANDIDATES_PER_SEED;
    for (int32_t i = 0, tried = 0; allocated && i < count && tried < tries; i++) {
        const int32_t pick = i + random_below(random, count - i), place = window->seeds[pick];
        window->seeds[pick] = window->seeds[i];
        if (window->is_covered[place])
            continue;
        tried++;
        if (grow_star(separator, place) > LEAST_VIOLATION)
            allocated = keep_star(separator, centre);
    }
    for (int32_t i = 0; i < count; i++)
        separator->slot[links[i].to] = WINDOW;
    return allocated;
}

bool separate_at(Separator *separator, int32_t centre) {
    const PairRow row = separator->lp->pairs.rows[centre];
    Link *support = separator->support;
    int32_t count = 0;
    const float least = (float)separator->least_gain / ONE;
    float mass = 0, unclipped = 0;
    for (int32_t i = 0; i < row.count; i++) {
        const float y = clip(separator->target[row.links[i].pair]);
        support[count] = row.links[i];
        count += y > least;
        mass += y;
        unclipped += MAX(separator->target[row.links[i].pair], 0);
    }
    separator->work += 10 + row.count;
    if (mass <= 1 || count < 2)
        return true;
    const int64_t windows = separator->lp->dense ? 1 : (count + WINDOW - 1) / WINDOW;
    Random random = random_stream(separator->seed, SEPARATION_STREAM + separator->lp->iteration,
                                  (uint32_t)centre);
    for (int32_t i = 1; windows > 1 && i < count; i++) {
        const int32_t other = random_below(&random, i + 1);
        const Link moved = support[i];
        support[i] = support[other];
        support[other] = moved;
    }
    /* Heavy edges, as of a node that stands for many vertices, have room for many more stars. */
    const int64_t passes = (int64_t)MAX(MIN(2 * unclipped / mass, MAX_PASSES), 1);
    for (int64_t turn = 0; turn < windows * passes; turn++) {
        const int64_t w = turn % windows;
        const int32_t from = (int32_t)(count * w / windows),
                      to = (int32_t)(count * (w + 1) / windows);
        if (!search_window(separator, &random, centre, support + from, to - from))
            return false;
    }
    return true;
}
