#include "base/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { ALIGNMENT = 64, HUGE_PAGE = 2 << 20, POOL_CHUNK = 32 << 10 };

/* Lies just before the memory that it describes. */
typedef struct mrcm_block {
    struct mrcm_block *older, *newer;
    void *start;
} mrcm_block;

static char *align_up(char *pointer, size_t alignment)
{
    return pointer + (alignment - (uintptr_t)pointer % alignment) % alignment;
}

/* Large arrays are swept whole, so huge pages save most of their page faults and TLB misses. */
static void prefer_huge_pages(char *start, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes < 2 * (size_t)HUGE_PAGE)
        return;
    char *first = align_up(start, HUGE_PAGE);
    madvise(first, (size_t)(start + bytes - first) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
}

void *mrcm_allocate(mrcm_arena *arena, size_t count, size_t size, mrcm_error *error)
{
    const double bytes = (double)count * (double)size;
    char *start = bytes < (double)(SIZE_MAX / 2) ? calloc(1, count * size + sizeof(mrcm_block) + ALIGNMENT) : NULL;
    if (!start) {
        mrcm_set_error(error, MRCM_NO_MEMORY, "out of memory: could not allocate %.3g MB", bytes / 1e6);
        return NULL;
    }
    char *memory = align_up(start + sizeof(mrcm_block), ALIGNMENT);
    prefer_huge_pages(memory, count * size);
    mrcm_block *block = (mrcm_block *)memory - 1;
    *block = (mrcm_block){.older = arena->newest, .start = start};
    if (block->older)
        block->older->newer = block;
    arena->newest = block;
    return memory;
}

/* The room is the next power of two, so it need not be stored. */
void *mrcm_grow(mrcm_arena *arena, void *items, size_t count, size_t size, mrcm_error *error)
{
    if (count & (count - 1))
        return items;
    if (mrcm_check_memory(2.0 * (double)count * (double)size, "a growing list", error) != MRCM_OK)
        return NULL;
    void *larger = mrcm_allocate(arena, count ? 2 * count : 1, size, error);
    if (larger && items) {
        memcpy(larger, items, count * size);
        mrcm_release(arena, items);
    }
    return larger;
}

void *mrcm_pool_take(mrcm_pool *pool, size_t count, size_t size, mrcm_error *error)
{
    if (count > POOL_CHUNK / size)
        return mrcm_allocate(pool->arena, count, size, error);
    const size_t bytes = (count * size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    if (!pool->next || bytes > pool->left) {
        pool->next = mrcm_allocate(pool->arena, POOL_CHUNK, 1, error);
        pool->left = POOL_CHUNK;
        if (!pool->next)
            return NULL;
    }
    pool->next += bytes;
    pool->left -= bytes;
    return pool->next - bytes;
}

char *mrcm_copy_text(mrcm_arena *arena, const char *text, size_t length, mrcm_error *error)
{
    char *copy = mrcm_allocate(arena, length + 1, 1, error);
    return copy ? memcpy(copy, text, length) : NULL;
}

void mrcm_release(mrcm_arena *arena, const void *pointer)
{
    if (!pointer)
        return;
    const mrcm_block *block = (const mrcm_block *)pointer - 1;
    if (block->older)
        block->older->newer = block->newer;
    if (block->newer)
        block->newer->older = block->older;
    else
        arena->newest = block->older;
    free(block->start);
}

void mrcm_arena_release(mrcm_arena *arena)
{
    mrcm_block *block = arena->newest;
    arena->newest = NULL; /* first, since the arena may lie in one of its own blocks */
    while (block) {
        mrcm_block *older = block->older;
        free(block->start);
        block = older;
    }
}

/* The number after `label` at the start of a line, or infinity if there is none. */
static double number_in_file(const char *path, const char *label)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return INFINITY;
    double number = INFINITY;
    char line[256];
    while (isinf(number) && fgets(line, sizeof line, file)) {
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        char *digits = line + strlen(label), *end;
        const unsigned long long value = strtoull(digits, &end, 10);
        if (end != digits)
            number = (double)value;
    }
    fclose(file);
    return number;
}

static double bytes_in_use(const char *label)
{
    const double kilobytes = number_in_file("/proc/self/status", label);
    return isinf(kilobytes) ? 0.0 : 1024 * kilobytes;
}

static double left_under(int resource, const char *label)
{
    struct rlimit limit;
    const bool is_limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_limited ? (double)limit.rlim_cur - bytes_in_use(label) : INFINITY;
}

/* A limit on the process counts what it has already, which in ParaView is a gigabyte of libraries. */
static double available_bytes(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    bytes = fmin(bytes, 1024 * number_in_file("/proc/meminfo", "MemAvailable:"));
    const double group_limit = fmin(number_in_file("/sys/fs/cgroup/memory.max", ""),
                                    number_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""));
    bytes = fmin(bytes, group_limit - bytes_in_use("RssAnon:"));
    bytes = fmin(bytes, fmin(left_under(RLIMIT_AS, "VmSize:"), left_under(RLIMIT_DATA, "VmData:")));
    return fmax(bytes, 0.0);
}

mrcm_status mrcm_check_memory(double bytes, const char *what, mrcm_error *error)
{
    if (bytes < 16e6) /* not worth reading those files */
        return MRCM_OK;
    const double available = available_bytes();
    if (bytes > available)
        return mrcm_fail(error, MRCM_NO_MEMORY, "%s needs about %.3g GB of memory, but only %.3g GB is available", what,
                         bytes / 1e9, available / 1e9);
    return MRCM_OK;
}
