#include "runtime/load/tcc_host.h"

#include "runtime/host/locks.h"

#include <stdlib.h>
#include <string.h>

// From make/tcc.ld.
extern char tcc_data_start[], tcc_data_end[], tcc_bss_start[], tcc_bss_end[];

typedef struct Block {
    struct Block *previous, *next;
    max_align_t bytes[];
} Block;

// Both belong to the holder of LOCK_TCC.
static Job *current_job;
static Block *newest_block;

static Block *block_of(void *memory) {
    return (Block *)((char *)memory - offsetof(Block, bytes));
}

static void attach(Block *block) {
    block->previous = newest_block;
    block->next = NULL;
    if (newest_block)
        newest_block->next = block;
    newest_block = block;
}

static void detach(const Block *block) {
    if (block->previous)
        block->previous->next = block->next;
    if (block->next)
        block->next->previous = block->previous;
    else
        newest_block = block->previous;
}

// ---- What libtcc takes for the C library ----

void *tcc_host_realloc(void *memory, size_t bytes) {
    Block *old = memory ? block_of(memory) : NULL;
    if (old)
        detach(old);
    Block *block = bytes < SIZE_MAX / 2 ? realloc(old, sizeof *block + bytes) : NULL;
    if (!block) {
        free(old);
        job_fail(current_job, FAILURE_MEMORY, "out of memory: libtcc could not get %zu more bytes", bytes);
    }
    attach(block);
    return block->bytes;
}

void *tcc_host_malloc(size_t bytes) {
    return tcc_host_realloc(NULL, bytes);
}

void *tcc_host_calloc(size_t count, size_t size) {
    size_t bytes = size && count > SIZE_MAX / size ? SIZE_MAX : count * size;
    return memset(tcc_host_malloc(bytes), 0, bytes);
}

void tcc_host_free(void *memory) {
    if (memory) {
        detach(block_of(memory));
        free(block_of(memory));
    }
}

_Noreturn void tcc_host_exit(int status) {
    job_fail(current_job, FAILURE_INTERNAL, "libtcc gave up with status %d", status);
}

// The loader seals the pages itself, once they are complete.
int tcc_host_mprotect(void *pages, size_t bytes, int protection) {
    (void)pages, (void)bytes, (void)protection;
    return 0;
}

// ---- One use ----

void tcc_host_run(Job *job, void (*body)(Job *, void *), void *argument) {
    size_t data_bytes = (uintptr_t)tcc_data_end - (uintptr_t)tcc_data_start;
    char *initial_data = NEW(job, char, data_bytes);

    lock_take(LOCK_TCC);
    memcpy(initial_data, tcc_data_start, data_bytes);
    current_job = job;
    bool succeeded = job_try(job, body, argument);
    while (newest_block)
        tcc_host_free(newest_block->bytes);
    memcpy(tcc_data_start, initial_data, data_bytes);
    memset(tcc_bss_start, 0, (uintptr_t)tcc_bss_end - (uintptr_t)tcc_bss_start);
    lock_drop(LOCK_TCC);

    if (!succeeded)
        job_fail(job, job->failure, "%s", job->message);
}
