#include "runtime/host/locks.h"

#include <errno.h>
#include <pthread.h>
#include <time.h>

static pthread_mutex_t mutexes[LOCK_COUNT] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static pthread_cond_t wakeup = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t fork_gate = PTHREAD_RWLOCK_INITIALIZER;
static unsigned fork_count;

void lock_take(Lock lock) {
    pthread_mutex_lock(&mutexes[lock]);
}

void lock_drop(Lock lock) {
    pthread_mutex_unlock(&mutexes[lock]);
}

bool lock_wait(int64_t deadline) {
    pthread_mutex_t *mutex = &mutexes[LOCK_CONTEXTS];
    if (!deadline)
        return pthread_cond_wait(&wakeup, mutex) == 0;
    struct timespec until = {.tv_sec = deadline / 1000000000, .tv_nsec = deadline % 1000000000};
    return pthread_cond_clockwait(&wakeup, mutex, CLOCK_MONOTONIC, &until) != ETIMEDOUT;
}

void lock_wake_all(void) {
    pthread_cond_broadcast(&wakeup);
}

void lock_defer_forks(void) {
    pthread_rwlock_rdlock(&fork_gate);
}

void lock_allow_forks(void) {
    pthread_rwlock_unlock(&fork_gate);
}

unsigned lock_fork_count(void) {
    return fork_count;
}

// LOCK_CONTEXTS comes last, so that cache hits go on while a fork waits for a compilation.
static void before_fork(void) {
    pthread_rwlock_wrlock(&fork_gate);
    lock_take(LOCK_TCC);
    lock_take(LOCK_CONTEXTS);
}

static void after_fork_in_parent(void) {
    lock_drop(LOCK_CONTEXTS);
    lock_drop(LOCK_TCC);
    pthread_rwlock_unlock(&fork_gate);
}

// The condition and the gate remember threads that the child does not have.
static void after_fork_in_child(void) {
    fork_count++;
    pthread_cond_init(&wakeup, NULL);
    pthread_rwlock_init(&fork_gate, NULL);
    lock_drop(LOCK_CONTEXTS);
    lock_drop(LOCK_TCC);
}

// The C library forgets these handlers when this library is unloaded.
__attribute__((constructor)) static void watch_forks(void) {
    (void)pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}
