/* Scratch memory for one call on one thread. Unlike a scope, it takes no lock and zeroes nothing,
 * which matters when a compressed solver asks for a million small blocks. */
#ifndef MOM_CORE_ARENA_H
#define MOM_CORE_ARENA_H

#include <momkit/scope.h>

typedef struct arena {
    void *chunks;
    char *next;
    size_t left;
} arena;

/* Aligned to 64 bytes; NULL when memory runs out. */
void *arena_take(arena *scratch, size_t count, size_t size);

#define ARENA_NEW(scratch, pointer, count)                         \
    do {                                                           \
        (pointer) = arena_take(scratch, count, sizeof *(pointer)); \
        if (!(pointer))                                            \
            return MOM_NO_MEMORY;                                  \
    } while (0)

/* Releases the arena, explains a lack of memory, and returns `status`. */
mom_status arena_finish(arena *scratch, mom_scope *scope, mom_status status);

#endif
