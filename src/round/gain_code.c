#include "round/gain_code.h"

void gain_code_start(GainCode *writer, const TrialPlan *plan) {
    *writer = (GainCode){.plan = plan};
    writer->place = ARENA_NEW(&writer->arena, int32_t, plan->n);
    writer->lift = ARENA_NEW(&writer->arena, int32_t, MAX_TERMS * MAX_TERMS);
    writer->failed = writer->arena.failed;
}

static void add_instruction(GainCode *writer, Instruction kind, int32_t argument,
                            const int32_t *rows, int32_t terms) {
    assert(terms <= MAX_TERMS);
    const int32_t groups = (terms + TERM_GROUP - 1) / TERM_GROUP;
    const size_t length = INSTRUCTION_HEAD + (size_t)2 * TERM_GROUP * groups;
    writer->failed |= !VECTOR_RESERVE(writer->code, writer->code.size + length);
    if (writer->failed)
        return;
    int32_t *code = writer->code.data + writer->code.size;
    *code++ = kind;
    *code++ = argument;
    *code++ = groups;
    for (int32_t i = 0; i < 2 * TERM_GROUP * groups; i++)
        code[i] = i < 2 * terms ? rows[i] : ZERO_ROW;
    writer->code.size += length;
}

/* One term for each binary digit of the weight. Higher digits vanish modulo 2^GAIN_BITS. */
static void add_term(GainCode *writer, int64_t weight, int32_t a, int32_t b) {
    for (uint32_t digits = (uint32_t)llabs(weight); digits; digits &= digits - 1) {
        IntVector *terms = &writer->terms[lowest_bit(digits)][weight < 0];
        writer->failed |= !VECTOR_PUSH(*terms, a) || !VECTOR_PUSH(*terms, b);
    }
}

static int32_t bits_of(int32_t count) {
    return 32 - __builtin_clz((uint32_t)count);
}

/* C(size, 2) is the sum of C(2^i, 2) over the size's bits i, and of 2^(i + j) over each two. */
static void add_all_pairs(GainCode *writer, const Member *members, int32_t count, int64_t weight) {
    int32_t rows[MAX_TERMS][2];
    for (int32_t i = 0; i < count; i++)
        rows[i][0] = rows[i][1] = members[i].row;
    const int32_t size = writer->next_row;
    add_instruction(writer, STORE_COUNT, size, (const int32_t *)rows, count);
    writer->next_row += COUNT_BITS;
    for (int32_t i = 1; i < bits_of(count); i++) {
        add_term(writer, weight * (1 << (2 * i - 1)), size + i, size + i);
        add_term(writer, -weight * (1 << (i - 1)), size + i, size + i);
        for (int32_t j = 0; j < i; j++)
            add_term(writer, weight * (1 << (i + j)), size + i, size + j);
    }
}

/* Fills the table of lifts above its diagonal, and returns the number of edges. */
static int32_t find_lifts(GainCode *writer, const Member *members, int32_t count) {
    const TrialPlan *plan = writer->plan;
    int32_t edges = 0;
    memset(writer->lift, 0, (size_t)count * count * sizeof *writer->lift);
    for (int32_t i = 0; i < count; i++)
        writer->place[members[i].vertex] = i + 1;
    for (int32_t i = 0; i < count; i++) {
        const int64_t *range = plan->edge_start + members[i].vertex;
        for (int64_t edge = range[0]; edge < range[1]; edge++) {
            const int32_t j = writer->place[plan->edge_to[edge]] - 1;
            if (j < 0)
                continue;
            writer->lift[MIN(i, j) * count + MAX(i, j)] = plan->edge_lift[edge];
            edges++;
        }
    }
    for (int32_t i = 0; i < count; i++)
        writer->place[members[i].vertex] = 0;
    return edges;
}

/* The weight that leaves the fewest terms: 0, that of an unlisted pair, or that of an edge. */
static int64_t choose_common_weight(const TrialPlan *plan, int32_t count, int32_t edges) {
    const int32_t pairs = count * (count - 1) / 2;
    const int32_t for_size = count + TERM_GROUP + bits_of(count) * (bits_of(count) + 3) / 2;
    const int32_t unlisted = plan->common_lift ? pairs - edges : pairs;
    if (plan->repulsion == 0 || for_size + MIN(edges, unlisted) >= pairs)
        return 0;
    return edges <= unlisted ? -plan->repulsion : plan->common_lift - plan->repulsion;
}

void add_cluster_gain(GainCode *writer, const Member *members, int32_t count) {
    if (count < 2 || writer->failed)
        return;
    const int64_t common =
        choose_common_weight(writer->plan, count, find_lifts(writer, members, count));
    if (common)
        add_all_pairs(writer, members, count, common);
    for (int32_t i = 0; i < count; i++)
        for (int32_t j = i + 1; j < count; j++)
            add_term(writer, writer->lift[i * count + j] - writer->plan->repulsion - common,
                     members[i].row, members[j].row);
}

void finish_tile_gain(GainCode *writer) {
    for (int32_t power = 0; power < GAIN_BITS; power++)
        for (int is_negative = 0; is_negative < 2; is_negative++) {
            IntVector *terms = &writer->terms[power][is_negative];
            for (size_t done = 0; done < terms->size / 2; done += MAX_TERMS)
                add_instruction(writer, is_negative ? SUBTRACT_COUNT : ADD_COUNT, power,
                                terms->data + 2 * done,
                                (int32_t)MIN(terms->size / 2 - done, MAX_TERMS));
            terms->size = 0;
        }
}

void gain_code_free(GainCode *writer) {
    for (int32_t power = 0; power < GAIN_BITS; power++)
        for (int is_negative = 0; is_negative < 2; is_negative++)
            VECTOR_FREE(writer->terms[power][is_negative]);
    VECTOR_FREE(writer->code);
    arena_free(&writer->arena);
}
