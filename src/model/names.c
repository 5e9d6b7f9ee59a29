#include "model/names.h"

#include "base/random.h"

#include <string.h>

enum { LONGEST_IN_KEY = 11 };

Span names_get(const Names *names, int32_t number) {
    const size_t begin = number ? names->end.data[number - 1] : 0;
    return (Span){names->text.data + begin, names->end.data[number] - begin};
}

static uint64_t half_at(const char *text) {
    uint32_t half = 0;
    memcpy(&half, text, sizeof half);
    return half;
}

/* The pieces of a short name overlap, and with its length they determine it. */
static inline NameSlot key_of(Span name) {
    const uint8_t *byte = (const uint8_t *)name.text;
    const size_t length = name.length;
    if (length == 0)
        return (NameSlot){0};
    if (length <= LONGEST_IN_KEY) {
        NameSlot key = {.tail = (uint32_t)length << 24};
        if (length >= 4)
            key.head = half_at(name.text) | half_at(name.text + MIN(length - 4, 4)) << 32;
        key.tail |= length < 4 ? byte[0] | byte[length / 2] << 8 | byte[length - 1] << 16
                               : byte[length - 3] | byte[length - 2] << 8 | byte[length - 1] << 16;
        return key;
    }
    uint64_t hash = length, word = 0;
    for (size_t at = 0; at < length; at += sizeof word) {
        memcpy(&word, name.text + MIN(at, length - sizeof word), sizeof word);
        hash = scramble(hash ^ word);
    }
    return (NameSlot){hash, UINT32_MAX};
}

static size_t home_of(NameSlot key, size_t slot_count) {
    return scramble(key.head + key.tail * 0xD6E8FEB86659FD93U) & (slot_count - 1);
}

/* From slot `at` on, the first that is empty or has this key. */
static size_t next_slot(const Names *names, NameSlot key, size_t at) {
    for (;; at++) {
        const NameSlot *slot = &names->slots[at &= names->slot_count - 1];
        if (!slot->number || (slot->head == key.head && slot->tail == key.tail))
            return at;
    }
}

/* Whether a slot with the name's key, or an empty one, belongs to another name. */
static bool is_collision(const Names *names, Span name, int32_t number) {
    return name.length > LONGEST_IN_KEY && number >= 0 &&
           !spans_equal(names_get(names, number), name);
}

static NameSlot *find_slot(const Names *names, Span name, NameSlot key) {
    size_t at = next_slot(names, key, home_of(key, names->slot_count));
    while (is_collision(names, name, names->slots[at].number - 1))
        at = next_slot(names, key, at + 1);
    return &names->slots[at];
}

int32_t names_find(const Names *names, Span name) {
    return names->slot_count ? find_slot(names, name, key_of(name))->number - 1 : -1;
}

void names_prefetch(const Names *names, Span name) {
    if (names->slot_count)
        __builtin_prefetch(&names->slots[home_of(key_of(name), names->slot_count)]);
}

void names_find_all(const Names *names, const Span *wanted, int count, int32_t *numbers) {
    if (!names->slot_count) {
        memset(numbers, -1, (size_t)count * sizeof *numbers);
        return;
    }
    NameSlot key[NAME_BATCH];
    size_t home[NAME_BATCH];
    for (int i = 0; i < count; i++) {
        key[i] = key_of(wanted[i]);
        home[i] = home_of(key[i], names->slot_count);
        __builtin_prefetch(&names->slots[home[i]]);
    }
    int unsure[NAME_BATCH], unsure_count = 0;
    for (int i = 0; i < count; i++) {
        numbers[i] = names->slots[next_slot(names, key[i], home[i])].number - 1;
        if (wanted[i].length > LONGEST_IN_KEY && numbers[i] >= 0) {
            __builtin_prefetch(&names->end.data[numbers[i]]);
            unsure[unsure_count++] = i;
        }
    }
    for (const int *i = unsure; i < unsure + unsure_count; i++) {
        const size_t end = names->end.data[numbers[*i]];
        __builtin_prefetch(names->text.data + end - MIN(wanted[*i].length, end));
        __builtin_prefetch(names->text.data + end - 1);
    }
    for (const int *i = unsure; i < unsure + unsure_count; i++)
        if (is_collision(names, wanted[*i], numbers[*i]))
            numbers[*i] = names_find(names, wanted[*i]);
}

static bool grow_slots(Names *names) {
    const size_t count = MAX(2 * names->slot_count, 64);
    Arena arena = {0};
    NameSlot *slots = ARENA_NEW(&arena, NameSlot, count);
    if (!slots)
        return false;
    for (size_t i = 0; i < names->slot_count; i++) {
        size_t at = home_of(names->slots[i], count);
        while (names->slots[i].number && slots[at & (count - 1)].number)
            at++;
        if (names->slots[i].number)
            slots[at & (count - 1)] = names->slots[i];
    }
    arena_free(&names->arena);
    names->arena = arena;
    names->slots = slots;
    names->slot_count = count;
    return true;
}

int32_t names_add(Names *names, Span name) {
    if (2 * names->end.size >= names->slot_count && !grow_slots(names))
        return -1;
    const NameSlot key = key_of(name);
    NameSlot *slot = find_slot(names, name, key);
    if (!slot->number) {
        const size_t end = names->text.size + name.length;
        if (!VECTOR_RESERVE(names->text, end + 1) || !VECTOR_PUSH(names->end, end))
            return -1;
        memcpy(names->text.data + names->text.size, name.text, name.length);
        names->text.size = end;
        *slot = (NameSlot){key.head, key.tail, (int32_t)names->end.size};
    }
    return slot->number - 1;
}

void names_free(Names *names) {
    VECTOR_FREE(names->text);
    VECTOR_FREE(names->end);
    arena_free(&names->arena);
    *names = (Names){0};
}
