// Fails each allocation in turn. The linker sends the library's calls here, with Lua's and libtcc's
// (make/check.mk).
#include "tests/support/dft_oracle.h"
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
static bool plan_with_allowance(fftsmith_context *context, const Reference *reference, long allowance) {
    long live_before = live;
    fftsmith_error error;
    fftsmith_context_set(context, "cache_size", "64M", NULL);
    refused = 0;
    allowed = allowance;
    fftsmith_plan *plan = fftsmith_plan_new(context, reference->spec, &error);
    allowed = -1;

    if (plan) { // the cache can do without
        assert_true(reference_agrees(reference, plan));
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

// Under AddressSanitizer a job has a block for each of its many thousand objects, so that is sampled.
static void fail_each_allocation(void **state, DftCase request) {
    fftsmith_context *context = route_context(state);
    Job job = {0};
    Reference reference = dft_reference(&job, request);
    int executable_mappings = footprint_mappings(" r-xp");
    long step = IS_SANITIZED ? 1 + count_allocations(context, reference.spec) / 40 : 1;
    long allowance = 0;
    while (plan_with_allowance(context, &reference, allowance))
        allowance += step;
    assert_true(allowance > 10);
    assert_int_equal(footprint_mappings(" r-xp"), executable_mappings);
    job_release(&job);
}

static void planning_a_block(void **state) {
    fail_each_allocation(state, (DftCase){.length = 6, .f32 = true});
}

static void planning_with_transformed_tables(void **state) {
    fail_each_allocation(state, (DftCase){.length = 257, .options = "via=rader"});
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
        cmocka_unit_test(making_a_context_and_running),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
