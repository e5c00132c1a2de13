#include "runtime/host/thread_state.h"

#include <pthread.h>

void thread_state_enter(ThreadState *saved) {
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &saved->cancellation);
    fegetenv(&saved->floating_point);
    fesetenv(FE_DFL_ENV);
    saved->plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    saved->locale = uselocale(saved->plain_locale);
}

void thread_state_leave(const ThreadState *saved) {
    uselocale(saved->locale);
    if (saved->plain_locale)
        freelocale(saved->plain_locale);
    fesetenv(&saved->floating_point);
    pthread_setcancelstate(saved->cancellation, NULL);
}
