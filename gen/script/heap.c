#include "gen/script/heap.h"

#include <string.h>

enum { GRAIN = 16, FINE_CLASSES = 16, REFILL_BYTES = 2048 };

struct Spare {
    struct Spare *next;
};

// Multiples of the grain, then powers of two.
static size_t class_size(int class) {
    return class < FINE_CLASSES ? (size_t)(class + 1) * GRAIN
                                : (size_t)FINE_CLASSES * GRAIN << (class - FINE_CLASSES + 1);
}

static int class_of(size_t size) {
    if (size <= (size_t)FINE_CLASSES * GRAIN)
        return (int)((size - 1) / GRAIN);
    int class = FINE_CLASSES;
    while (class_size(class) < size)
        class += 1;
    return class;
}

static void release(Heap *heap, void *memory, int class) {
    struct Spare *spare = memory;
    spare->next = heap->spare[class];
    heap->spare[class] = spare;
}

typedef struct {
    Heap *heap;
    size_t size;
} Refill;

static void refill(Job *job, void *argument) {
    const Refill *request = argument;
    Heap *heap = request->heap;
    if (heap->bytes + request->size > (size_t)HEAP_LIMIT_MIB << 20)
        job_fail(job, FAILURE_RULE, "the templates use more memory than the limit of %d MiB", HEAP_LIMIT_MIB);
    int class = class_of(request->size);
    size_t size = class_size(class);
    size_t count = size < REFILL_BYTES ? REFILL_BYTES / size : 1;
    char *memory = job_alloc(job, count, size);
    heap->bytes += count * size;
    while (count-- > 0)
        release(heap, memory + count * size, class);
}

static void *take(Heap *heap, size_t size) {
    bool is_spare = size <= (size_t)HEAP_LIMIT_MIB << 20 && heap->spare[class_of(size)];
    if (!is_spare && !job_try(heap->job, refill, &(Refill){heap, size})) {
        heap->failure = heap->job->failure;
        return NULL;
    }
    struct Spare **list = &heap->spare[class_of(size)];
    struct Spare *spare = *list;
    *list = spare->next;
    return spare;
}

void *heap_resize(void *heap, void *memory, size_t old_size, size_t new_size) {
    void *moved = new_size ? take(heap, new_size) : NULL;
    if (memory && moved)
        memcpy(moved, memory, old_size < new_size ? old_size : new_size);
    if (memory && (moved || !new_size))
        release(heap, memory, class_of(old_size));
    return moved;
}
