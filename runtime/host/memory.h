// Memory for tables, scratch space and machine code.
#ifndef RUNTIME_HOST_MEMORY_H
#define RUNTIME_HOST_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

// Aligned to PROGRAM_ALIGNMENT, and on huge pages if large; NULL if the system cannot provide it.
void *memory_new(size_t bytes);
void memory_free(void *memory, size_t bytes);

// Whether the machine, the control group and ulimit -v have room for so much. Linux lets an allocation
// succeed where they do not, and then kills the process that fills it.
bool memory_has_room(size_t bytes);

size_t memory_whole_pages(size_t bytes);

#endif
