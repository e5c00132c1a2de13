// Fails each allocation in turn. The linker sends the library's calls here, with Lua's and libtcc's
// (make/check.mk).
#include "cli/base/cleanup.h"
#include "gen/spec/kinds.h"
#include "tests/support/any_spec.h"
#include "tests/support/footprint.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <errno.h>
#include <sys/mman.h>

void *__real_malloc(size_t bytes);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t bytes);
int __real_posix_memalign(void **memory, size_t alignment, size_t bytes);
void __real_free(void *memory);
void *__real_mmap(void *address, size_t bytes, int protection, int flags, int file, off_t offset);

enum { EVERY = 0 };

static long allowed = -1; // allocations before memory runs out for good; -1 for no end
static long refused, live;

static bool may_allocate(void) {
    if (allowed > 0)
        return allowed--;
    refused += allowed == 0;
    return allowed != 0;
}

static void *counted(void *memory) {
    live += memory != NULL;
    return memory;
}

void *__wrap_malloc(size_t bytes) {
    return may_allocate() ? counted(__real_malloc(bytes)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return may_allocate() ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *memory, size_t bytes) {
    if (!memory)
        return __wrap_malloc(bytes);
    return may_allocate() ? __real_realloc(memory, bytes) : NULL;
}

int __wrap_posix_memalign(void **memory, size_t alignment, size_t bytes) {
    int failure = may_allocate() ? __real_posix_memalign(memory, alignment, bytes) : ENOMEM;
    live += !failure;
    return failure;
}

void __wrap_free(void *memory) {
    live -= memory != NULL;
    __real_free(memory);
}

void *__wrap_mmap(void *address, size_t bytes, int protection, int flags, int file, off_t offset) {
    return may_allocate() ? __real_mmap(address, bytes, protection, flags, file, offset) : MAP_FAILED;
}

// Returns false once the allowance is enough for the whole of planning.
static bool plan_with_allowance(fftsmith_context *context, const char *spec, long allowance) {
    long live_before = live;
    fftsmith_error error;
    fftsmith_context_set(context, "cache_size", "64M", NULL);
    refused = 0;
    allowed = allowance;
    fftsmith_plan *plan = fftsmith_plan_new(context, spec, &error);
    allowed = -1;

    if (plan) { // the cache can do without
        Job job = {0};
        assert_true(any_spec_is_met(&job, spec_parse(&job, spec), plan));
        cleanup_run();
        job_release(&job);
    } else {
        assert_contains(error.message, "memory");
        assert_int_equal(error.code, FFTSMITH_ERROR_MEMORY);
        assert_true(refused > 0);
    }
    fftsmith_plan_free(plan);
    fftsmith_context_set(context, "cache_size", "0", NULL);
    assert_int_equal(live, live_before);
    return refused > 0;
}

static long count_allocations(fftsmith_context *context, const char *spec) {
    enum { PLENTY = 1 << 30 };
    allowed = PLENTY;
    fftsmith_plan_free(must_plan(context, spec));
    long count = PLENTY - allowed;
    allowed = -1;
    return count;
}

// Fails every one, or so many and then the last ones, which load the kernel. Under AddressSanitizer a job has
// a block for each of its many thousand objects, so there they are always sampled.
static void fail_allocations(fftsmith_context *context, const char *spec, long samples, long last_ones) {
    int executable_mappings = footprint_mappings(" r-xp");
    samples = IS_SANITIZED ? (samples == EVERY ? 40 : 3) : samples;
    long count = count_allocations(context, spec), step = samples == EVERY ? 1 : 1 + count / samples;
    long allowance = 0;
    while (plan_with_allowance(context, spec, allowance))
        allowance += step;
    for (long last = 1; step > 1 && last <= last_ones; last++)
        plan_with_allowance(context, spec, count - last);
    assert_true(allowance > 10);
    assert_int_equal(footprint_mappings(" r-xp"), executable_mappings);
}

static void planning_a_block(void **state) {
    fail_allocations(route_context(state), "dft(6, f32)", EVERY, 0);
}

static void planning_with_transformed_tables(void **state) {
    fail_allocations(route_context(state), "dft(257, via=rader)", EVERY, 0);
}

static void planning_for_threads(void **state) {
    fail_allocations(route_context(state), "conv(2^17, threads=2)", 10, 8);
}

static void planning_every_kind(void **state) {
    Random random = {5};
    for (int kind = 0; kind_name(kind); kind++) {
        Job job = {0};
        const Spec *spec = any_spec(&job, &random, kind_name(kind), 9);
        while (spec->via)
            spec = any_spec(&job, &random, kind_name(kind), 9);
        fail_allocations(route_context(state), spec->text, 16, 0);
        job_release(&job);
    }
}

static void making_a_context_and_running(void **state) {
    (void)state;
    static double data[2 * 10007];
    fftsmith_plan *plan = must_plan(NULL, "dft(10007)");
    fftsmith_error error;
    allowed = 0;
    fftsmith_context *context = fftsmith_context_new(&error);
    int code = fftsmith_run(plan, data, data, NULL);
    allowed = -1;
    assert_null(context);
    assert_int_equal(error.code, FFTSMITH_ERROR_MEMORY);
    assert_int_equal(code, FFTSMITH_ERROR_MEMORY);
    assert_int_equal(fftsmith_run(plan, data, data, NULL), FFTSMITH_OK);
    fftsmith_plan_free(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_TCC_ROUTES(planning_a_block),
        ON_TCC_ROUTES(planning_with_transformed_tables),
        ON_ROUTE(planning_for_threads, "tcc", "avx2"),
        ON_ROUTE(planning_every_kind, "tcc", "avx2"),
        cmocka_unit_test(making_a_context_and_running),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
