// A job owns the memory and the failure of one compilation.
//
// Everything in gen/ allocates from a job and gives up through job_fail, so no function there frees
// anything or returns an error code.
#ifndef GEN_BASE_JOB_H
#define GEN_BASE_JOB_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define PRINTF_LIKE(format_at)
#endif

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

// The public error codes have the same values.
typedef enum {
    FAILURE_NONE = 0,
    FAILURE_SPEC = 1,     // malformed, or asks for something that does not exist
    FAILURE_LIMIT = 2,    // past a documented limit, or would overflow
    FAILURE_MEMORY = 3,   // the allocator or the job's own ceiling said no
    FAILURE_RULE = 4,     // a Lua template went wrong
    FAILURE_SYSTEM = 5,   // a file, a mapping or a compiler failed
    FAILURE_INTERNAL = 6, // a fault in fftsmith
    FAILURE_DEADLINE = 7, // the job's deadline has passed
} Failure;

enum { JOB_MESSAGE_BYTES = 508 };

// Starts as {0}.
typedef struct {
    size_t memory_limit; // 0 for none
    size_t memory_used;
    int64_t deadline; // by job_clock; 0 for none
    Failure failure;
    char message[JOB_MESSAGE_BYTES];
    int column; // of a spec error, counted in characters from 1; else 0

    jmp_buf *escape;
    struct Chunk *chunks;
    char *spare;
    size_t spare_bytes;
} Job;

// Runs body, and returns false if it failed. Calls nest; what body allocated stays either way.
bool job_try(Job *job, void (*body)(Job *, void *), void *argument);

// Leaves the innermost job_try.
_Noreturn void job_fail(Job *job, Failure failure, const char *format, ...) PRINTF_LIKE(3);

// Runs body in a job of its own, under this one's limits and the earlier of the two deadlines, and frees all
// that it allocated there. Its failure is copied to this job, which goes on.
bool job_try_apart(Job *job, int64_t deadline, void (*body)(Job *, void *), void *argument);

// Nanoseconds since some fixed moment.
int64_t job_clock(void);

// Fails if the deadline has passed. Allocation calls it; so should a long loop that allocates nothing.
void job_check_deadline(Job *job);

// Zeroed memory that lives until job_release.
void *job_alloc(Job *job, size_t count, size_t size);
void *job_copy(Job *job, const void *items, size_t count, size_t size);
void job_release(Job *job);

#define NEW(job, Type, count) ((Type *)job_alloc(job, (size_t)(count), sizeof(Type)))
#define COPY(job, Type, items, count) ((Type *)job_copy(job, items, (size_t)(count), sizeof(Type)))

// A growing array; starts as {0}. PUSH may move the items, and evaluates the list more than once.
#define LIST(Type)           \
    struct {                 \
        Type *items;         \
        int count, capacity; \
    }
#define PUSH(job, list, ...)                                                                           \
    ((list).items = job_grow(job, (list).items, (list).count, &(list).capacity, sizeof *(list).items), \
     (list).items[(list).count] = (__VA_ARGS__), (list).count++)

void *job_grow(Job *job, void *items, int count, int *capacity, size_t size);

#endif
