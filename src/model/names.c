#include "model/names.h"

#include <string.h>

Span names_get(const Names *names, int32_t number) {
    const size_t begin = number ? names->end.data[number - 1] : 0;
    return (Span){names->text.data + begin, names->end.data[number] - begin};
}

static uint32_t hash_name(Span name) {
    uint64_t hash = name.length, word = 0;
    for (size_t i = 0; name.length < sizeof word && i < name.length; i++)
        word = word << 8 | (unsigned char)name.text[i];
    for (size_t at = 0; at < name.length; at += sizeof word) {
        if (name.length >= sizeof word)
            memcpy(&word, name.text + MIN(at, name.length - sizeof word), sizeof word);
        hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
        hash = (hash ^ hash >> 32) * 0xBF58476D1CE4E5B9U;
    }
    return (uint32_t)(hash >> 32);
}

/* From slot `*at` on, the first that is empty or has this hash. */
static NameSlot *next_slot(const Names *names, uint32_t hash, size_t *at) {
    for (;;) {
        NameSlot *slot = &names->slots[(*at)++ & (names->slot_count - 1)];
        if (!slot->number || slot->hash == hash)
            return slot;
    }
}

static NameSlot *find_slot(const Names *names, Span name, uint32_t hash) {
    for (size_t at = hash;;) {
        NameSlot *slot = next_slot(names, hash, &at);
        if (!slot->number || spans_equal(names_get(names, slot->number - 1), name))
            return slot;
    }
}

int32_t names_find(const Names *names, Span name) {
    return names->slot_count ? find_slot(names, name, hash_name(name))->number - 1 : -1;
}

void names_prefetch(const Names *names, Span name) {
    if (names->slot_count)
        __builtin_prefetch(&names->slots[hash_name(name) & (names->slot_count - 1)]);
}

void names_find_all(const Names *names, const Span *wanted, int count, int32_t *numbers) {
    uint32_t hash[NAME_BATCH];
    for (int i = 0; i < count; i++) {
        numbers[i] = -1;
        hash[i] = hash_name(wanted[i]);
        if (names->slot_count)
            __builtin_prefetch(&names->slots[hash[i] & (names->slot_count - 1)]);
    }
    for (int i = 0; names->slot_count && i < count; i++)
        if ((numbers[i] = next_slot(names, hash[i], &(size_t){hash[i]})->number - 1) > 0)
            __builtin_prefetch(&names->end.data[numbers[i] - 1]);
    for (int i = 0; i < count; i++)
        if (numbers[i] >= 0)
            __builtin_prefetch(names_get(names, numbers[i]).text);
    for (int i = 0; i < count; i++)
        if (numbers[i] >= 0 && !spans_equal(names_get(names, numbers[i]), wanted[i]))
            numbers[i] = names_find(names, wanted[i]);
}

static bool grow_slots(Names *names) {
    const size_t count = MAX(2 * names->slot_count, 64);
    Arena arena = {0};
    NameSlot *slots = ARENA_NEW(&arena, NameSlot, count);
    if (!slots)
        return false;
    for (size_t i = 0; i < names->slot_count; i++) {
        size_t at = names->slots[i].hash;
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
    const uint32_t hash = hash_name(name);
    NameSlot *slot = find_slot(names, name, hash);
    if (!slot->number) {
        const size_t end = names->text.size + name.length;
        if (!VECTOR_RESERVE(names->text, end + 1) || !VECTOR_PUSH(names->end, end))
            return -1;
        memcpy(names->text.data + names->text.size, name.text, name.length);
        names->text.size = end;
        *slot = (NameSlot){hash, (int32_t)names->end.size};
    }
    return slot->number - 1;
}

void names_free(Names *names) {
    VECTOR_FREE(names->text);
    VECTOR_FREE(names->end);
    arena_free(&names->arena);
    *names = (Names){0};
}
