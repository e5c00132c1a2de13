// fftsmith_plan_new: a plan comes from the cache, from a thread that is compiling it, or from the compiler.
#include "runtime/context.h"

#include "runtime/error.h"
#include "runtime/host/locks.h"
#include "runtime/host/thread_state.h"
#include "runtime/load/perf_map.h"
#include "runtime/tune/tune.h"

#include <inttypes.h>
#include <string.h>

typedef struct Request {
    fftsmith_context *context;
    Settings settings; // as they were when the request came
    unsigned generation;
    Log log;
    const char *text;
    const Spec *spec;
    fftsmith_plan *plan;
    bool compiles; // else it waits for a request that does
    int64_t planning_ns;
    Warnings warnings;
    struct Request *next;
} Request;

// ---- The requests in progress, guarded by LOCK_CONTEXTS ----

// They live on the stacks of threads, so the child of a fork must forget them.
static Request **active_requests(void) {
    static Request *first;
    static unsigned fork_count;
    if (fork_count != lock_fork_count()) {
        fork_count = lock_fork_count();
        first = NULL;
    }
    return &first;
}

static void enlist(Request *request) {
    request->next = *active_requests();
    *active_requests() = request;
}

static void delist(const Request *request) {
    Request **link = active_requests();
    while (*link != request)
        link = &(*link)->next;
    *link = request->next;
}

static bool want_the_same(const Request *a, const Request *b) {
    return a->context == b->context && a->generation == b->generation &&
           strcmp(a->spec->canonical, b->spec->canonical) == 0;
}

static bool is_being_compiled(const Request *request) {
    for (const Request *other = *active_requests(); other; other = other->next) {
        if (other->compiles && want_the_same(other, request))
            return true;
    }
    return false;
}

// ---- Serving one ----

static fftsmith_plan *find_cached(fftsmith_context *context, const char *text) {
    fftsmith_plan *plan = cache_find(&context->cache, text);
    return plan ? plan_share(plan) : NULL;
}

// Ends with a plan, with the turn to compile, or with neither at the deadline. If the compiling thread
// fails, the next one tries for itself: its deadline is later, and an error must quote its own spelling.
static void await_plan_or_turn(Request *request, int64_t deadline) {
    fftsmith_context *context = request->context;
    lock_take(LOCK_CONTEXTS);
    enlist(request);
    if (request->generation == context->generation)
        request->plan = find_cached(context, request->spec->canonical);
    bool in_time = true;
    while (!request->plan && in_time && is_being_compiled(request))
        in_time = lock_wait(deadline);
    request->compiles = !request->plan && in_time;
    if (!request->compiles)
        delist(request);
    context->hits += request->plan != NULL;
    context->misses += request->compiles;
    lock_drop(LOCK_CONTEXTS);
}

// Hands the plan, if there is one, to the cache and to the threads that wait for it.
static void end_turn(Request *request) {
    fftsmith_context *context = request->context;
    Evicted evicted = {0};
    lock_take(LOCK_CONTEXTS);
    delist(request);
    context->planning_ns += (uint64_t)request->planning_ns;
    for (Request *other = *active_requests(); other && request->plan; other = other->next) {
        if (!other->compiles && !other->plan && want_the_same(other, request))
            other->plan = plan_share(request->plan);
    }
    if (request->plan && request->generation == context->generation)
        context->evictions +=
            cache_add(&context->cache, request->plan, request->spec, context->settings.cache_size, &evicted);
    lock_wake_all();
    lock_drop(LOCK_CONTEXTS);
    cache_release(&evicted);
}

static void serve(Job *job, void *argument) {
    Request *request = argument;
    request->spec = spec_parse(job, request->text);
    await_plan_or_turn(request, job->deadline);
    if (request->compiles)
        request->plan = tune_compile(job, request->spec, &request->settings, &request->warnings);
    else if (!request->plan)
        job_fail(job, FAILURE_DEADLINE, "another thread did not finish this plan before the deadline");
}

static void announce(const Request *request) {
    const fftsmith_plan *plan = request->plan;
    const char *spec = request->spec->canonical;
    context_log(request->log, FFTSMITH_LOG_INFO, "planned %.300s for %s in %" PRId64 " us, %zu bytes: %s",
                spec, isa_traits(plan->isa)->name, request->planning_ns / 1000, plan->bytes,
                plan->description);
    if (request->settings.perf_map && !perf_map_add(&plan->kernel.code, spec))
        context_log(request->log, FFTSMITH_LOG_WARNING, "could not write the perf map in /tmp");
}

static void serve_slowly(Request *request, fftsmith_error *error) {
    int64_t start = job_clock(), allowed_ms = request->settings.deadline_ms;
    Job job = {.memory_limit = request->settings.memory_limit,
               .deadline = allowed_ms ? start + allowed_ms * 1000000 : 0};
    ThreadState thread_state;
    thread_state_enter(&thread_state);
    if (!job_try(&job, serve, request))
        error_from_job(error, &job);
    request->planning_ns = job_clock() - start;
    if (request->compiles)
        end_turn(request);
    thread_state_leave(&thread_state);
    for (int i = 0; i < request->warnings.count; i++)
        context_log(request->log, FFTSMITH_LOG_WARNING, "%s", request->warnings.items[i]);
    if (request->compiles && request->plan)
        announce(request);
    job_release(&job);
}

// Finds a spelling that the cache knows; or else copies what the slow path needs from the context.
static int serve_quickly(Request *request, fftsmith_error *error) {
    fftsmith_context *context = request->context;
    lock_take(LOCK_CONTEXTS);
    int code = request->text ? context_prepare(context, error)
                             : error_set(error, FFTSMITH_ERROR_ARGUMENT, "the spec is NULL");
    request->plan = code ? NULL : find_cached(context, request->text);
    context->hits += request->plan != NULL;
    if (!request->plan) {
        request->settings = context->settings;
        request->generation = context->generation;
        request->log = context->log;
    }
    lock_drop(LOCK_CONTEXTS);
    return code;
}

static void report_failure(const Request *request, const fftsmith_error *error) {
    lock_take(LOCK_CONTEXTS);
    request->context->failures++;
    lock_drop(LOCK_CONTEXTS);
    context_log(request->log, FFTSMITH_LOG_ERROR, "%s", error->message);
}

fftsmith_plan *fftsmith_plan_new(fftsmith_context *context, const char *spec, fftsmith_error *error) {
    fftsmith_error unwanted;
    error = error ? error : &unwanted;
    Request request = {.context = context_or_default(context), .text = spec};
    if (serve_quickly(&request, error) == FFTSMITH_OK && !request.plan)
        serve_slowly(&request, error);
    if (request.plan)
        error_clear(error);
    else
        report_failure(&request, error);
    return request.plan;
}
