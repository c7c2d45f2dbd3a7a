/* Arenas: an object allocates its arrays from one, and releases them together. */
#ifndef MRCM_BASE_MEMORY_H
#define MRCM_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>

/* Empty when zeroed. Not for two threads at once. */
typedef struct mrcm_arena {
    struct mrcm_block *newest;
} mrcm_arena;

/* Zeroed and aligned for any vector. NULL, with `error` filled, if there is no memory. */
void *mrcm_allocate(mrcm_arena *arena, size_t count, size_t size, mrcm_error *error);

/* Points `pointer` at `count` zeroed items, or returns from the calling function. */
#define MRCM_NEW(arena, pointer, count, error)                                                                         \
    do {                                                                                                               \
        (pointer) = mrcm_allocate(arena, count, sizeof *(pointer), error);                                             \
        if (!(pointer))                                                                                                \
            return MRCM_NO_MEMORY;                                                                                     \
    } while (0)

/* Makes `object`, a struct whose member `arena` owns the struct itself, or returns from the calling function.
 * mrcm_arena_release(&object->arena) destroys it. */
#define MRCM_NEW_OBJECT(object, error)                                                                                 \
    do {                                                                                                               \
        mrcm_arena own = {0};                                                                                          \
        MRCM_NEW(&own, object, 1, error);                                                                              \
        (object)->arena = own;                                                                                         \
    } while (0)

/* `items`, or a larger copy that replaces them, with room for one more than `count`. They must have grown from NULL by
 * this function alone. NULL, with `error` filled, if there is no memory. */
void *mrcm_grow(mrcm_arena *arena, void *items, size_t count, size_t size, mrcm_error *error);

/* Adds `item` to the end of such a list, or returns from the calling function. */
#define MRCM_APPEND(arena, items, count, item, error)                                                                  \
    do {                                                                                                               \
        void *grown = mrcm_grow(arena, items, count, sizeof *(items), error);                                          \
        if (!grown)                                                                                                    \
            return MRCM_NO_MEMORY;                                                                                     \
        (items) = grown;                                                                                               \
        (items)[(count)++] = item;                                                                                     \
    } while (0)

/* Hands out many small pieces of few allocations, side by side. Ready once `arena` is set. */
typedef struct mrcm_pool {
    mrcm_arena *arena;
    char *next;
    size_t left;
} mrcm_pool;

/* As mrcm_allocate, but aligned only for pointers and doubles. */
void *mrcm_pool_take(mrcm_pool *pool, size_t count, size_t size, mrcm_error *error);

#define MRCM_TAKE(pool, pointer, count, error)                                                                         \
    do {                                                                                                               \
        (pointer) = mrcm_pool_take(pool, count, sizeof *(pointer), error);                                             \
        if (!(pointer))                                                                                                \
            return MRCM_NO_MEMORY;                                                                                     \
    } while (0)

/* A copy of the first `length` bytes of `text`, terminated. NULL, with `error` filled, if there is no memory. */
char *mrcm_copy_text(mrcm_arena *arena, const char *text, size_t length, mrcm_error *error);

/* Releases one allocation early. NULL is allowed. */
void mrcm_release(mrcm_arena *arena, const void *pointer);

void mrcm_arena_release(mrcm_arena *arena);

/* Refuses work that needs more than the process can have. Linux grants any request and kills the process when it
 * uses the pages, so large sizes must be checked first. `what` starts the message. */
mrcm_status mrcm_check_memory(double bytes, const char *what, mrcm_error *error);

#endif
