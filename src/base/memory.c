#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, PAGE = 4096, HUGE_PAGE = 1 << 21 };

/* Graph algorithms jump about in large arrays, where small pages cost more than the cache does. */
static void prefer_huge_pages(char *memory, size_t bytes) {
    const size_t skip = -(uintptr_t)memory & (PAGE - 1);
    if (bytes >= HUGE_PAGE + PAGE)
        (void)madvise(memory + skip, (bytes - skip) / PAGE * PAGE, MADV_HUGEPAGE);
}

struct ArenaBlock {
    struct ArenaBlock *next;
};

void *arena_allocate(Arena *arena, size_t count, size_t item_size) {
    const size_t overhead = sizeof(struct ArenaBlock) + CACHE_LINE;
    size_t bytes = 0;
    struct ArenaBlock *block = NULL;
    if (!__builtin_mul_overflow(count, item_size, &bytes) && bytes < PTRDIFF_MAX - overhead)
        block = calloc(1, bytes + overhead);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    prefer_huge_pages((char *)block, bytes);
    block->next = arena->blocks;
    arena->blocks = block;
    char *payload = (char *)(block + 1);
    return payload + (-(uintptr_t)payload & (CACHE_LINE - 1));
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t item_size) {
    void *copy = arena_allocate(arena, count, item_size);
    if (copy && count)
        memcpy(copy, items, count * item_size);
    return copy;
}

void arena_free(Arena *arena) {
    /* The arena itself may live in one of its blocks. */
    struct ArenaBlock *block = arena->blocks;
    *arena = (Arena){0};
    while (block) {
        struct ArenaBlock *next = block->next;
        free(block);
        block = next;
    }
}

bool vector_grow(void *data, size_t *capacity, size_t needed, size_t item_size) {
    const size_t grown = MAX(needed, *capacity + *capacity / 2 + 8);
    size_t bytes = 0;
    if (__builtin_mul_overflow(grown, item_size, &bytes) || bytes > PTRDIFF_MAX)
        return false;
    void *items = NULL;
    memcpy(&items, data, sizeof items);
    items = realloc(items, bytes);
    if (!items)
        return false;
    memcpy(data, &items, sizeof items);
    prefer_huge_pages(items, bytes);
    *capacity = grown;
    return true;
}
