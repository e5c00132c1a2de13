// Work space for callers that bring none: a few blocks of one size, kept between runs.
#ifndef RUNTIME_SCRATCH_H
#define RUNTIME_SCRATCH_H

#include <stddef.h>

enum { SCRATCH_SLOTS = 16 };

// Starts as {0}. Every function may be called by any thread at any time, and takes no lock.
typedef struct {
    void *_Atomic idle[SCRATCH_SLOTS];
} Scratch;

// NULL if memory has run out.
void *scratch_borrow(Scratch *scratch, size_t bytes);
void scratch_return(Scratch *scratch, void *block, size_t bytes);

// Frees the blocks that are not in use.
void scratch_trim(Scratch *scratch, size_t bytes);

#endif
