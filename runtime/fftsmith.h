// fftsmith: fast transforms, compiled at run time from one line of text.
//
//     fftsmith_error error;
//     fftsmith_plan *plan = fftsmith_plan_new(NULL, "dft(1000)", &error);
//     if (!plan)
//         return report(error.message);
//     fftsmith_run(plan, in, out, NULL);
//     fftsmith_plan_free(plan);
//
// Every call is thread-safe. The library never prints, exits or aborts.
#ifndef FFTSMITH_H
#define FFTSMITH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FFTSMITH_VERSION "0.1.0"

// The version of the library that is running, which may be newer than this header.
const char *fftsmith_version(void);

// ---- Errors ----

enum {
    FFTSMITH_OK = 0,
    FFTSMITH_ERROR_SPEC = 1,     // the spec is malformed, or asks for something that does not exist
    FFTSMITH_ERROR_LIMIT = 2,    // past a documented limit
    FFTSMITH_ERROR_MEMORY = 3,   // memory ran out, or the context's limit for one plan did
    FFTSMITH_ERROR_RULE = 4,     // a Lua template went wrong
    FFTSMITH_ERROR_SYSTEM = 5,   // a file, an executable mapping or the C compiler failed
    FFTSMITH_ERROR_INTERNAL = 6, // a fault in fftsmith
    FFTSMITH_ERROR_DEADLINE = 7, // planning took longer than the context allows
    FFTSMITH_ERROR_ARGUMENT = 8  // a null pointer, a bad setting, or the wrong call for this plan
};

// Wherever a function takes one, the pointer may be NULL. Success sets the code to 0.
typedef struct {
    int code;
    char message[508];
} fftsmith_error;

// ---- Plans ----

// Settings and the plan cache. NULL stands for the default context, everywhere.
typedef struct fftsmith_context fftsmith_context;
typedef struct fftsmith_plan fftsmith_plan;

// NULL on failure. Each plan that is returned must be freed once, and may outlive its context.
fftsmith_plan *fftsmith_plan_new(fftsmith_context *context, const char *spec, fftsmith_error *error);
void fftsmith_plan_free(fftsmith_plan *plan);

// The factorization, as plan="..." takes it. The text lives as long as the plan.
const char *fftsmith_plan_describe(const fftsmith_plan *plan);

// Counts of scalars: a complex value counts two. Only a convolution has a filter.
size_t fftsmith_in_count(const fftsmith_plan *plan);
size_t fftsmith_out_count(const fftsmith_plan *plan);
size_t fftsmith_filter_count(const fftsmith_plan *plan);
size_t fftsmith_work_bytes(const fftsmith_plan *plan);

// These return 0 or an error code. `in` may be `out` where the two counts are equal.
// `work` is fftsmith_work_bytes of scratch space, or NULL to let the library find some.
int fftsmith_run(const fftsmith_plan *plan, const void *in, void *out, void *work);
int fftsmith_convolve(const fftsmith_plan *plan, const void *x, const void *h, void *out, void *work);

// ---- Prepared filters ----

// A filter with its share of a convolution done, for any number of signals and threads.
typedef struct fftsmith_filter fftsmith_filter;

// NULL on failure. The filter needs neither `h` afterwards, nor that the caller keep the plan.
fftsmith_filter *fftsmith_filter_new(const fftsmith_plan *plan, const void *h, fftsmith_error *error);
void fftsmith_filter_free(fftsmith_filter *filter);

// As fftsmith_convolve with the filter's plan and `h`, to the last bit.
int fftsmith_filter_apply(const fftsmith_filter *filter, const void *x, void *out, void *work);

// ---- Where things are stored ----

// How many entries a sample's vector n, or a frequency's vector k, has: from 1 to 8.
int fftsmith_rank(const fftsmith_plan *plan);

// The vector stored at a position, which counts the points of one transform. 0 or an error code.
int fftsmith_sample_at(const fftsmith_plan *plan, int64_t position, int64_t *n);
int fftsmith_frequency_at(const fftsmith_plan *plan, int64_t position, int64_t *k);

// The position of any integer vector, once reduced by the periods; -1 for a null pointer.
// It is also -1 for a frequency that an rdft leaves out, whose value is the conjugate of that at -k.
int64_t fftsmith_sample_position(const fftsmith_plan *plan, const int64_t *n);
int64_t fftsmith_frequency_position(const fftsmith_plan *plan, const int64_t *k);

// ---- Contexts ----

// A context with the default settings; unlike the default context, it reads no environment variable.
fftsmith_context *fftsmith_context_new(fftsmith_error *error);

// No other call may be using the context. Given NULL, it empties the default context's cache.
void fftsmith_context_free(fftsmith_context *context);

// Changes a setting for the plans made from now on, and returns 0 or an error code.
//
//     jit           tcc (default) or cc
//     isa           scalar, sse2, neon, avx2, avx512 or native (default): a ceiling
//     cache_size    bytes, such as 0 or 64M (default)
//     memory_limit  bytes that one plan may need; 0 (default) for no limit
//     deadline_ms   milliseconds that one fftsmith_plan_new may take; 0 (default) for no limit
//     templates     a folder of Lua rules that add to the built-in ones; empty (default) for none
//     store         a file of tuned plans, to read and to add to; empty (default) for none
//     tune_ms       milliseconds that effort=measure spends on a spec; 1000 (default)
//     perf_map      1 to name kernels for the perf profiler; 0 (default)
int fftsmith_context_set(fftsmith_context *context, const char *name, const char *value,
                         fftsmith_error *error);

enum { FFTSMITH_LOG_ERROR = 1, FFTSMITH_LOG_WARNING = 2, FFTSMITH_LOG_INFO = 3 };

// Called on the thread that asked for a plan, with no lock held. NULL turns logging off.
typedef void fftsmith_log_function(void *user, int level, const char *message);
void fftsmith_context_set_log(fftsmith_context *context, fftsmith_log_function *function, void *user);

// Must call task(argument, i) once for each i from 0 to count - 1, in any order and on any threads, and
// return when all have. The plans made from now on use it for threads=T. NULL goes back to the library's own
// threads.
typedef void fftsmith_task_function(void *argument, int index);
typedef void fftsmith_parallel_for_function(void *user, int count, fftsmith_task_function *task,
                                            void *argument);
void fftsmith_context_set_parallel_for(fftsmith_context *context, fftsmith_parallel_for_function *function,
                                       void *user);

enum {
    FFTSMITH_COUNTER_HITS = 0,       // requests served by the cache, or by another thread's compilation
    FFTSMITH_COUNTER_MISSES = 1,     // compilations started
    FFTSMITH_COUNTER_FAILURES = 2,   // requests that ended in an error
    FFTSMITH_COUNTER_EVICTIONS = 3,  // plans dropped to keep the cache within its size
    FFTSMITH_COUNTER_PLANS = 4,      // in the cache now
    FFTSMITH_COUNTER_BYTES = 5,      // in the cache now
    FFTSMITH_COUNTER_PLANNING_NS = 6 // time spent compiling
};

// 0 for a counter that this version lacks.
uint64_t fftsmith_context_counter(fftsmith_context *context, int counter);

#ifdef __cplusplus
}
#endif

#endif
