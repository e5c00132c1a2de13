// Buffers between inaccessible pages, so that generated code cannot stray unseen.
#ifndef TESTS_SUPPORT_GUARDED_H
#define TESTS_SUPPORT_GUARDED_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    void *bytes;
    size_t size;
    unsigned char *room; // the accessible pages
    size_t room_size;
} Guarded;

// The buffer starts `gap` bytes after the guard before it, or ends `gap` bytes before the one after it.
// It, and the rest of its pages, are filled with bytes that are NaN in either precision.
Guarded guarded_at_start(size_t size, size_t gap);
Guarded guarded_at_end(size_t size, size_t gap);

void guarded_make_read_only(const Guarded *buffer);

// Returns false if a byte outside the buffer has changed.
bool guarded_free(const Guarded *buffer);

#endif
