// The library's locks. They are kept together so that a fork can hold them all.
#ifndef RUNTIME_HOST_LOCKS_H
#define RUNTIME_HOST_LOCKS_H

#include <stdbool.h>
#include <stdint.h>

// No thread holds two.
typedef enum {
    LOCK_CONTEXTS, // settings, caches and counters; never held while planning
    LOCK_TCC,      // libtcc, which is not reentrant
    LOCK_COUNT
} Lock;

void lock_take(Lock lock);
void lock_drop(Lock lock);

// Sleeps, without LOCK_CONTEXTS, until lock_wake_all or a deadline by job_clock (0 for none).
// May wake early. Returns false if the deadline has passed.
bool lock_wait(int64_t deadline);
void lock_wake_all(void);

// Keeps other threads from forking between the two calls, and from nothing else.
void lock_defer_forks(void);
void lock_allow_forks(void);

// Changes in the child of each fork, where the work of other threads is gone. Read it under a lock.
unsigned lock_fork_count(void);

#endif
