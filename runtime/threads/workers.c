#include "runtime/threads/workers.h"

#include "gen/base/job.h"
#include "gen/math/integer.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

// The next phase of a run is usually microseconds away, and a sleeper takes tens of them to wake.
enum { MAX_THREADS = 256, WATCH_NS = 100000 };

// One parallel-for. It lives on its caller's stack.
typedef struct Order {
    fftsmith_task_function *task;
    void *argument;
    int count, taken;
    atomic_uint finished;
    struct Order *next;
} Order;

typedef struct {
    int count;
    pthread_t threads[MAX_THREADS - 1];
} Crew;

// The lock guards every change. What is atomic may also be watched without it.
typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t has_news, has_finished;
    atomic_uint news; // counts orders and dismissals
    Order *orders;    // that have tasks left to take, oldest first
    Crew crew;
    uintptr_t crew_number; // a worker from an earlier crew must leave
} Pool;

#define EMPTY_POOL                                                               \
    {                                                                            \
        .lock = PTHREAD_MUTEX_INITIALIZER, .has_news = PTHREAD_COND_INITIALIZER, \
        .has_finished = PTHREAD_COND_INITIALIZER                                 \
    }

static Pool pool = EMPTY_POOL;
static atomic_size_t holders;

int workers_most_threads(void) {
    return (int)int_max(2, int_min(sysconf(_SC_NPROCESSORS_ONLN), MAX_THREADS));
}

// ---- With the lock held ----

// Waits for a counter to move on: awake at first, then asleep.
static void await_change(const atomic_uint *counter, pthread_cond_t *condition) {
    unsigned before = *counter;
    pthread_mutex_unlock(&pool.lock);
    for (int64_t end = job_clock() + WATCH_NS; *counter == before && job_clock() < end;)
        sched_yield();
    pthread_mutex_lock(&pool.lock);
    while (*counter == before)
        pthread_cond_wait(condition, &pool.lock);
}

// The link that points to an order; for NULL, the end of the list.
static Order **link_to(const Order *order) {
    Order **link = &pool.orders;
    while (*link != order)
        link = &(*link)->next;
    return link;
}

static void run_next_task(Order *order) {
    int index = order->taken++;
    if (order->taken == order->count)
        *link_to(order) = order->next;
    pthread_mutex_unlock(&pool.lock);
    order->task(order->argument, index);
    pthread_mutex_lock(&pool.lock);
    if (++order->finished == (unsigned)order->count)
        pthread_cond_broadcast(&pool.has_finished);
}

static void *work(void *crew_number) {
    pthread_setname_np(pthread_self(), "fftsmith");
    pthread_mutex_lock(&pool.lock);
    while (pool.crew_number == (uintptr_t)crew_number) {
        if (pool.orders)
            run_next_task(pool.orders);
        else
            await_change(&pool.news, &pool.has_news);
    }
    pthread_mutex_unlock(&pool.lock);
    return NULL;
}

// A thread inherits its signal mask, so it is never open to a signal that was meant for the host.
static void hire(int wanted) {
    Crew *crew = &pool.crew;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    void *crew_number = (void *)pool.crew_number; // NOLINT(performance-no-int-to-ptr): it is only compared
    while (crew->count < wanted && pthread_create(&crew->threads[crew->count], NULL, work, crew_number) == 0)
        crew->count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void post(Order *order) {
    int wanted = (int)int_min(order->count, MAX_THREADS) - 1;
    if (pool.crew.count < wanted)
        hire(wanted);
    *link_to(NULL) = order;
    pool.news++;
    for (int i = 0; i < wanted; i++)
        pthread_cond_signal(&pool.has_news);
}

// ---- Without it ----

void workers_run(int count, fftsmith_task_function *task, void *argument) {
    Order order = {.task = task, .argument = argument, .count = count};
    int cancellation;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    pthread_mutex_lock(&pool.lock);
    post(&order);
    while (order.taken < count)
        run_next_task(&order);
    while (order.finished < (unsigned)count)
        await_change(&order.finished, &pool.has_finished);
    pthread_mutex_unlock(&pool.lock);
    pthread_setcancelstate(cancellation, NULL);
}

// Safe at any time: a run that loses its workers goes on alone. At dlclose, their code is about to vanish.
__attribute__((destructor)) static void dismiss_crew(void) {
    int cancellation;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    pthread_mutex_lock(&pool.lock);
    Crew leaving = pool.crew;
    pool.crew.count = 0;
    pool.crew_number++;
    pool.news++;
    pthread_cond_broadcast(&pool.has_news);
    pthread_mutex_unlock(&pool.lock);
    for (int i = 0; i < leaving.count; i++)
        pthread_join(leaving.threads[i], NULL);
    pthread_setcancelstate(cancellation, NULL);
}

void workers_hold(void) {
    holders++;
}

void workers_let_go(void) {
    if (--holders == 0)
        dismiss_crew();
}

// The child has no worker and no other caller, so it starts afresh, in whatever state the pool was.
static void forget_after_fork(void) {
    pool = (Pool)EMPTY_POOL;
}

__attribute__((constructor)) static void watch_forks(void) {
    (void)pthread_atfork(NULL, NULL, forget_after_fork);
}
