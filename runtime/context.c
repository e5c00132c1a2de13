#include "runtime/context.h"

#include "runtime/error.h"
#include "runtime/host/locks.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static fftsmith_context default_context = {.settings = DEFAULT_SETTINGS, .awaits_environment = true};

fftsmith_context *context_or_default(fftsmith_context *context) {
    return context ? context : &default_context;
}

int context_prepare(fftsmith_context *context, fftsmith_error *error) {
    int code =
        context->awaits_environment ? settings_read_environment(&context->settings, error) : FFTSMITH_OK;
    context->awaits_environment = code != FFTSMITH_OK;
    return code;
}

void context_log(Log log, int level, const char *format, ...) {
    if (!log.function)
        return;
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    log.function(log.user, level, message);
}

fftsmith_context *fftsmith_context_new(fftsmith_error *error) {
    fftsmith_context *context = malloc(sizeof *context);
    if (!context) {
        error_set(error, FFTSMITH_ERROR_MEMORY, "out of memory: could not make a context");
        return NULL;
    }
    *context = (fftsmith_context){.settings = DEFAULT_SETTINGS};
    error_clear(error);
    return context;
}

void fftsmith_context_free(fftsmith_context *context) {
    Evicted evicted = {0};
    lock_take(LOCK_CONTEXTS);
    cache_trim(&context_or_default(context)->cache, 0, &evicted);
    lock_drop(LOCK_CONTEXTS);
    cache_release(&evicted);
    free(context);
}

// So that dlclose leaves nothing behind. At exit, the plans that other threads still hold stay valid.
__attribute__((destructor)) static void empty_default_cache(void) {
    fftsmith_context_free(NULL);
}

static void drop_unfit_plans(fftsmith_context *context, const Settings *before, Evicted *evicted) {
    if (!settings_share_plans(before, &context->settings)) {
        context->generation++;
        cache_trim(&context->cache, 0, evicted);
    }
}

static int change_setting(fftsmith_context *context, const char *name, const char *value, Evicted *evicted,
                          fftsmith_error *error) {
    Settings before = context->settings;
    int code = settings_set(&context->settings, name, value, error);
    if (code)
        return code;
    drop_unfit_plans(context, &before, evicted);
    context->evictions += cache_trim(&context->cache, context->settings.cache_size, evicted);
    return error_clear(error);
}

int fftsmith_context_set(fftsmith_context *context, const char *name, const char *value,
                         fftsmith_error *error) {
    context = context_or_default(context);
    Evicted evicted = {0};
    lock_take(LOCK_CONTEXTS);
    int code = context_prepare(context, error);
    if (!code)
        code = change_setting(context, name, value, &evicted, error);
    lock_drop(LOCK_CONTEXTS);
    cache_release(&evicted);
    return code;
}

void fftsmith_context_set_log(fftsmith_context *context, fftsmith_log_function *function, void *user) {
    lock_take(LOCK_CONTEXTS);
    context_or_default(context)->log = (Log){.function = function, .user = user};
    lock_drop(LOCK_CONTEXTS);
}

void fftsmith_context_set_parallel_for(fftsmith_context *context, fftsmith_parallel_for_function *function,
                                       void *user) {
    context = context_or_default(context);
    Evicted evicted = {0};
    lock_take(LOCK_CONTEXTS);
    Settings before = context->settings;
    context->settings.parallel_for = (ParallelFor){function, user};
    drop_unfit_plans(context, &before, &evicted);
    lock_drop(LOCK_CONTEXTS);
    cache_release(&evicted);
}

uint64_t fftsmith_context_counter(fftsmith_context *context, int counter) {
    context = context_or_default(context);
    lock_take(LOCK_CONTEXTS);
    const uint64_t values[] = {
        [FFTSMITH_COUNTER_HITS] = context->hits,
        [FFTSMITH_COUNTER_MISSES] = context->misses,
        [FFTSMITH_COUNTER_FAILURES] = context->failures,
        [FFTSMITH_COUNTER_EVICTIONS] = context->evictions,
        [FFTSMITH_COUNTER_PLANS] = context->cache.count,
        [FFTSMITH_COUNTER_BYTES] = context->cache.bytes,
        [FFTSMITH_COUNTER_PLANNING_NS] = context->planning_ns,
    };
    lock_drop(LOCK_CONTEXTS);
    return counter >= 0 && counter < COUNT_OF(values) ? values[counter] : 0;
}
