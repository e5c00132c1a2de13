// Planning must not depend on the calling thread's settings, nor disturb them.
#ifndef RUNTIME_HOST_THREAD_STATE_H
#define RUNTIME_HOST_THREAD_STATE_H

#include <fenv.h>
#include <locale.h>

typedef struct {
    fenv_t floating_point;
    locale_t locale, plain_locale;
    int cancellation;
} ThreadState;

// Gives this thread the C locale, default rounding, no floating-point traps and no cancellation.
void thread_state_enter(ThreadState *saved);
void thread_state_leave(const ThreadState *saved);

#endif
