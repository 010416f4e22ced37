#include "assembly/arena.h"

#include <stdlib.h>

enum {
    ALIGNMENT = 64,
    CHUNK_BYTES = 120 << 10
};

void *arena_take(arena *scratch, size_t count, size_t size) {
    const size_t bytes = (count * size / ALIGNMENT + 1) * ALIGNMENT;
    if (bytes > scratch->left) {
        const size_t room = mom_max(bytes, CHUNK_BYTES);
        void **chunk = malloc(room + (size_t)2 * ALIGNMENT);
        if (!chunk)
            return NULL;
        *chunk = scratch->chunks;
        *scratch = (arena){
            chunk, (char *)chunk + ((size_t)2 * ALIGNMENT - (uintptr_t)chunk % ALIGNMENT), room};
    }
    scratch->left -= bytes;
    scratch->next += bytes;
    return scratch->next - bytes;
}

mom_status arena_finish(arena *scratch, mom_scope *scope, mom_status status) {
    while (scratch->chunks) {
        void **chunk = scratch->chunks;
        scratch->chunks = *chunk;
        free((void *)chunk);
    }
    return status == MOM_NO_MEMORY ? MOM_FAIL(scope, status, "out of memory while integrating")
                                   : status;
}
