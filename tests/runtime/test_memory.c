#include "runtime/host/memory.h"

#include "gen/program/program.h"
#include "tests/support/footprint.h"
#include "tests/support/testing.h"

#include <stdlib.h>

static void blocks_are_aligned_and_given_back(void **state) {
    (void)state;
    static const size_t SIZES[] = {0, 1, 4097, (2 << 20) - 1, 2 << 20, (5 << 20) + 3};
    for (int i = 0; i < COUNT_OF(SIZES); i++) {
        char *block = memory_new(SIZES[i]);
        assert_non_null(block);
        assert_int_equal((uintptr_t)block % (SIZES[i] < 2 << 20 ? PROGRAM_ALIGNMENT : 2 << 20), 0);
        memset(block, 1, SIZES[i]);
        memory_free(block, SIZES[i]);
    }
    size_t before = footprint_bytes("VmSize");
    for (int i = 0; i < 100; i++)
        memory_free(memory_new(3 << 20), 3 << 20);
    assert_true(footprint_bytes("VmSize") < before + (3 << 20));
}

static void more_than_the_machine_has_is_refused(void **state) {
    (void)state;
    assert_true(memory_has_room(64 << 20));
    assert_false(memory_has_room(SIZE_MAX / 1024));
    assert_null(memory_new(SIZE_MAX));
}

static void fill_job(Job *job, void *survivor) {
    for (int i = 0; i < 12800; i++)
        job_alloc(job, 1, i % 100 ? 8000 : 200000);
    *(void **)survivor = malloc(100000);
}

// A plan outlives its job, and lies above the job's memory in malloc's heap.
static void a_large_job_is_given_back(void **state) {
    (void)state;
    if (IS_SANITIZED)
        skip();
    size_t before = footprint_bytes("VmRSS");
    Job job = {0};
    void *survivor = NULL;
    assert_true(job_try(&job, fill_job, &survivor));
    assert_true(footprint_bytes("VmRSS") > before + (100 << 20));
    job_release(&job);
    assert_true(footprint_bytes("VmRSS") < before + (20 << 20));
    free(survivor);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_aligned_and_given_back),
        cmocka_unit_test(more_than_the_machine_has_is_refused),
        cmocka_unit_test(a_large_job_is_given_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
