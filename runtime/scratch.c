#include "runtime/scratch.h"

#include "runtime/host/memory.h"

#include <stdatomic.h>

static void *take_slot(Scratch *scratch, int slot) {
    if (!atomic_load_explicit(&scratch->idle[slot], memory_order_relaxed))
        return NULL;
    return atomic_exchange(&scratch->idle[slot], NULL);
}

void *scratch_borrow(Scratch *scratch, size_t bytes) {
    for (int slot = 0; slot < SCRATCH_SLOTS; slot++) {
        void *block = take_slot(scratch, slot);
        if (block)
            return block;
    }
    return memory_new(bytes);
}

void scratch_return(Scratch *scratch, void *block, size_t bytes) {
    for (int slot = 0; slot < SCRATCH_SLOTS; slot++) {
        void *vacant = NULL;
        if (atomic_compare_exchange_strong(&scratch->idle[slot], &vacant, block))
            return;
    }
    memory_free(block, bytes);
}

void scratch_trim(Scratch *scratch, size_t bytes) {
    for (int slot = 0; slot < SCRATCH_SLOTS; slot++)
        memory_free(take_slot(scratch, slot), bytes);
}
