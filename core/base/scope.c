/* Scopes and the memory that they own. */
#include "base/context.h"
#include "base/print.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    ALIGNMENT = 64,
    /* Larger blocks are mapped, so that untouched pages cost nothing and go back when freed. */
    MAPPED_BYTES = 1 << 21
};

/* Stands in front of each block. Child scopes and deferred calls are blocks with a `release`. */
typedef struct header {
    _Alignas(ALIGNMENT) struct header *next;
    struct header **link; /* the pointer that points here */
    context *shared;
    size_t bytes;
    void (*release)(void *);
    void *resource;
} header;

struct mom_scope {
    context *shared;
    header *blocks; /* latest first */
};

context *context_of(const mom_scope *scope) {
    return scope->shared;
}

static header *header_of(void *block) {
    return (header *)block - 1; // NOLINT(*.Malloc): mom_free unlinks a block before it frees it
}

static header *obtain(size_t bytes) {
    void *memory = NULL;
    if (bytes < MAPPED_BYTES)
        return posix_memalign(&memory, ALIGNMENT, bytes) ? NULL : memset(memory, 0, bytes);
    memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
#ifdef MADV_HUGEPAGE
    /* With small pages, first touching a matrix takes longer than filling it. */
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memory;
}

void *mom_alloc(mom_scope *scope, size_t count, size_t size) {
    context *shared = scope->shared;
    const mom_settings *settings = &shared->settings;
    const bool sane = size == 0 || count <= (SIZE_MAX / 2) / size;
    const size_t bytes = sizeof(header) + count * size;
    const bool allowed =
        sane && (!settings->may_allocate || settings->may_allocate(settings->user, bytes));
    header *head = allowed ? obtain(bytes) : NULL;
    if (!head) {
        mom_set_error(scope, mom_nowhere(), "out of memory: a further %.3g GB was not to be had",
                      (double)count * (double)size / 1e9);
        return NULL;
    }
    head->shared = shared;
    head->bytes = bytes;
    pthread_mutex_lock(&shared->memory_lock);
    head->next = scope->blocks;
    head->link = &scope->blocks;
    if (head->next)
        head->next->link = &head->next;
    scope->blocks = head;
    pthread_mutex_unlock(&shared->memory_lock);
    return head + 1;
}

void mom_free(void *block) {
    if (!block)
        return;
    header *head = header_of(block);
    if (head->release)
        head->release(head->resource);
    pthread_mutex_lock(&head->shared->memory_lock);
    *head->link = head->next;
    if (head->next)
        head->next->link = head->link;
    pthread_mutex_unlock(&head->shared->memory_lock);
    if (head->bytes < MAPPED_BYTES)
        free(head);
    else
        munmap(head, head->bytes);
}

mom_status mom_reserve(mom_scope *scope, void *array, size_t count, size_t size) {
    void *old;
    memcpy(&old, array, sizeof old);
    const size_t room = old ? header_of(old)->bytes - sizeof(header) : 0;
    if (old && count <= room / size)
        return MOM_OK;
    void *grown = mom_alloc(scope, mom_max(count, 2 * (room / size) + 4), size);
    if (!grown)
        return MOM_NO_MEMORY;
    if (old)
        memcpy(grown, old, room);
    mom_free(old);
    memcpy(array, &grown, sizeof grown);
    return MOM_OK;
}

mom_status mom_scope_defer(mom_scope *scope, void (*release)(void *), void *resource) {
    void *block = mom_alloc(scope, 0, 0);
    if (!block) {
        release(resource);
        return MOM_NO_MEMORY;
    }
    header_of(block)->release = release;
    header_of(block)->resource = resource;
    return MOM_OK;
}

static void empty_scope(void *resource) {
    const mom_scope *scope = resource;
    while (scope->blocks)
        mom_free(scope->blocks + 1); // NOLINT(clang-analyzer-unix.Malloc): it unlinks the block
}

mom_status mom_scope_open(mom_scope *parent, mom_scope **child) {
    MOM_NEW(parent, *child, 1);
    (*child)->shared = parent->shared;
    header_of(*child)->release = empty_scope;
    header_of(*child)->resource = *child;
    return MOM_OK;
}

typedef struct root_scope {
    mom_scope scope;
    context shared;
} root_scope;

mom_scope *scope_open_root(const mom_settings *settings) {
    root_scope *root = calloc(1, sizeof *root);
    if (!root)
        return NULL;
    root->scope.shared = &root->shared;
    root->shared.root = &root->scope;
    root->shared.team = (mom_team){.size = sizeof(mom_team), .count = 1, .neighbours = 1};
    if (settings)
        memcpy(&root->shared.settings, settings, mom_min(settings->size, sizeof *settings));
    pthread_mutex_init(&root->shared.memory_lock, NULL);
    pthread_mutex_init(&root->shared.warning_lock, NULL);
    pthread_mutex_init(&root->shared.report_lock, NULL);
    return &root->scope;
}

void mom_scope_close(mom_scope *scope) {
    if (!scope || scope != scope->shared->root) {
        mom_free(scope);
        return;
    }
    empty_scope(scope);
    pthread_mutex_destroy(&scope->shared->memory_lock);
    pthread_mutex_destroy(&scope->shared->warning_lock);
    pthread_mutex_destroy(&scope->shared->report_lock);
    free(scope);
}

char *mom_format(mom_scope *scope, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const size_t size = vprint_to(NULL, 0, format, arguments) + 1;
    char *text = mom_alloc(scope, size, 1);
    if (text)
        vprint_to(text, size, format, again);
    va_end(again);
    va_end(arguments);
    return text;
}
