// Lua's memory. It comes from the job, so a state is never closed: it goes when the job does.
#ifndef GEN_SCRIPT_HEAP_H
#define GEN_SCRIPT_HEAP_H

#include "gen/base/job.h"

enum { HEAP_CLASSES = 48, HEAP_LIMIT_MIB = 128 };

// Starts as {.job = job}.
typedef struct {
    Job *job;
    size_t bytes;
    Failure failure; // why the last allocation failed, if it did
    struct Spare *spare[HEAP_CLASSES];
} Heap;

// A lua_Alloc.
void *heap_resize(void *heap, void *memory, size_t old_size, size_t new_size);

#endif
