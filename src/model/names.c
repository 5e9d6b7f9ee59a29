#include "model/names.h"

#include <string.h>

Span names_get(const Names *names, int32_t number) {
    const size_t begin = number ? names->end.data[number - 1] : 0;
    return (Span){names->text.data + begin, names->end.data[number] - begin};
}

static size_t hash_name(Span name) {
    uint64_t hash = name.length;
    for (size_t i = 0; i < name.length; i++)
        hash = (hash ^ (unsigned char)name.text[i]) * 0x9E3779B97F4A7C15U;
    return hash >> 32;
}

void names_prefetch(const Names *names, Span name) {
    if (names->slot_count)
        __builtin_prefetch(&names->slots[hash_name(name) & (names->slot_count - 1)]);
}

static int32_t *find_slot(const Names *names, Span name) {
    for (size_t at = hash_name(name);; at++) {
        int32_t *slot = &names->slots[at & (names->slot_count - 1)];
        if (*slot == 0)
            return slot;
        const Span held = names_get(names, *slot - 1);
        if (held.length == name.length && memcmp(held.text, name.text, name.length) == 0)
            return slot;
    }
}

int32_t names_find(const Names *names, Span name) {
    return names->slot_count ? *find_slot(names, name) - 1 : -1;
}

static bool grow_slots(Names *names) {
    const size_t count = MAX(2 * names->slot_count, 64);
    int32_t *slots = calloc(count, sizeof *slots);
    if (!slots)
        return false;
    free(names->slots);
    names->slots = slots;
    names->slot_count = count;
    for (int32_t i = 0; i < (int32_t)names->end.size; i++)
        *find_slot(names, names_get(names, i)) = i + 1;
    return true;
}

int32_t names_add(Names *names, Span name) {
    if (2 * names->end.size >= names->slot_count && !grow_slots(names))
        return -1;
    int32_t *slot = find_slot(names, name);
    if (*slot == 0) {
        const size_t end = names->text.size + name.length;
        if (!VECTOR_RESERVE(names->text, end + 1) || !VECTOR_PUSH(names->end, end))
            return -1;
        memcpy(names->text.data + names->text.size, name.text, name.length);
        names->text.size = end;
        *slot = (int32_t)names->end.size;
    }
    return *slot - 1;
}

void names_free(Names *names) {
    VECTOR_FREE(names->text);
    VECTOR_FREE(names->end);
    free(names->slots);
    *names = (Names){0};
}
