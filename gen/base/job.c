#include "gen/base/job.h"

#include <limits.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

struct Chunk {
    struct Chunk *next;
    size_t mapped_bytes; // 0 if it is from malloc
    max_align_t bytes[];
};

// Under AddressSanitizer each allocation gets its own chunk from malloc, so that an overrun is seen.
#ifdef __SANITIZE_ADDRESS__
enum { IS_WATCHED = true };
#else
enum { IS_WATCHED = false };
#endif

// What is freed to malloc stays with that thread's arena, which spares the next job its page faults. But then
// every arena would grow to the largest job that it had seen, so a job maps whatever it needs beyond this.
enum { MOST_FROM_MALLOC = 16 << 20, SMALL_CHUNK_BYTES = 64 << 10, LARGE_CHUNK_BYTES = 512 << 10 };

bool job_try(Job *job, void (*body)(Job *, void *), void *argument) {
    jmp_buf escape;
    jmp_buf *outer = job->escape;
    job->escape = &escape;
    job->failure = FAILURE_NONE;
    job->column = 0;
    if (setjmp(escape) != 0) {
        job->escape = outer;
        return false;
    }
    body(job, argument);
    job->escape = outer;
    job->failure = FAILURE_NONE;
    return true;
}

void job_fail(Job *job, Failure failure, const char *format, ...) {
    char message[JOB_MESSAGE_BYTES]; // an argument may be the job's previous message
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(job->message, message, sizeof message);
    job->failure = failure;
    longjmp(*job->escape, 1);
}

bool job_try_apart(Job *job, int64_t deadline, void (*body)(Job *, void *), void *argument) {
    Job apart = {.memory_limit = job->memory_limit, .deadline = deadline};
    if (job->deadline && (!deadline || job->deadline < deadline))
        apart.deadline = job->deadline;
    bool is_done = job_try(&apart, body, argument);
    job_release(&apart);
    job->failure = apart.failure;
    if (!is_done)
        memcpy(job->message, apart.message, sizeof job->message);
    return is_done;
}

int64_t job_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

void job_check_deadline(Job *job) {
    if (job->deadline && job_clock() > job->deadline)
        job_fail(job, FAILURE_DEADLINE, "planning did not finish before its deadline");
}

static struct Chunk *obtain_chunk(size_t bytes, bool is_mapped) {
    size_t size = sizeof(struct Chunk) + bytes;
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE;
    struct Chunk *chunk = is_mapped ? mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0) : malloc(size);
    if (!chunk || chunk == MAP_FAILED)
        return NULL;
    chunk->mapped_bytes = is_mapped ? size : 0;
    return chunk;
}

static void *new_chunk(Job *job, size_t bytes) {
    job_check_deadline(job);
    if (job->memory_limit && job->memory_used + bytes > job->memory_limit)
        job_fail(job, FAILURE_MEMORY, "planning needs more memory than the limit of %zu bytes",
                 job->memory_limit);
    struct Chunk *chunk = obtain_chunk(bytes, !IS_WATCHED && job->memory_used + bytes > MOST_FROM_MALLOC);
    if (!chunk)
        job_fail(job, FAILURE_MEMORY, "out of memory: planning could not get %zu more bytes", bytes);
    chunk->next = job->chunks;
    job->chunks = chunk;
    job->memory_used += bytes;
    return chunk->bytes;
}

static void *take(Job *job, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 4 / size)
        job_fail(job, FAILURE_MEMORY, "out of memory: planning needs more than the address space");
    size_t bytes = count * size;
    size_t shared_bytes = job->memory_used < MOST_FROM_MALLOC ? SMALL_CHUNK_BYTES : LARGE_CHUNK_BYTES;
    if (IS_WATCHED || bytes > shared_bytes / 4)
        return new_chunk(job, bytes);
    bytes = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (!job->spare || bytes > job->spare_bytes) {
        job->spare = new_chunk(job, shared_bytes);
        job->spare_bytes = shared_bytes;
    }
    void *memory = job->spare;
    job->spare += bytes;
    job->spare_bytes -= bytes;
    return memory;
}

void *job_alloc(Job *job, size_t count, size_t size) {
    void *memory = take(job, count, size);
    return memset(memory, 0, count * size);
}

void *job_copy(Job *job, const void *items, size_t count, size_t size) {
    void *memory = take(job, count, size);
    return count ? memcpy(memory, items, count * size) : memory;
}

void *job_grow(Job *job, void *items, int count, int *capacity, size_t size) {
    if (count < *capacity)
        return items;
    if (count > INT_MAX / 2)
        job_fail(job, FAILURE_MEMORY, "out of memory: a list has grown past %d items", count);
    int larger = count ? 2 * count : 8;
    void *moved = take(job, (size_t)larger, size);
    *capacity = larger;
    return count ? memcpy(moved, items, (size_t)count * size) : moved;
}

void job_release(Job *job) {
    while (job->chunks) {
        struct Chunk *chunk = job->chunks;
        job->chunks = chunk->next;
        if (chunk->mapped_bytes)
            munmap(chunk, chunk->mapped_bytes);
        else
            free(chunk);
    }
    job->spare = NULL;
    job->spare_bytes = 0;
    job->memory_used = 0;
}
