#include "cli/base/cleanup.h"

#include "gen/program/isa.h"
#include "runtime/host/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct Cleanup {
    struct Cleanup *next;
    void (*release)(void *);
    void *resource;
} Cleanup;

static _Thread_local Cleanup *newest;

void cleanup_add(Job *job, void (*release)(void *), void *resource) {
    Cleanup *cleanup = NEW(job, Cleanup, 1);
    *cleanup = (Cleanup){newest, release, resource};
    newest = cleanup;
}

void cleanup_run(void) {
    for (; newest; newest = newest->next)
        newest->release(newest->resource);
}

void *cleanup_buffer(Job *job, size_t bytes) {
    void *buffer = NULL;
    if (!memory_has_room(bytes) || posix_memalign(&buffer, PAGE_BYTES, bytes ? bytes : 1) != 0)
        job_fail(job, FAILURE_MEMORY, "out of memory: the data needs %zu MiB more", (bytes >> 20) + 1);
    cleanup_add(job, free, buffer);
    return memset(buffer, 0, bytes);
}
