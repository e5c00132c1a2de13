// The kernels in generated/ are what today's generator writes.
#include "tests/support/command.h"
#include "tests/support/testing.h"

static void test_the_committed_kernels_are_current(void **state) {
    (void)state;
    command_output("cp '%s/generated/kernels.spec' . && fftsmith emit -f kernels.spec --isa avx2",
                   SOURCE_DIR);
    Outcome outcome = command_run("diff -rq . '%s/generated'", SOURCE_DIR);
    if (outcome.status != 0)
        fail_msg("generated/ is stale; run 'make generated'\n%s", outcome.out);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_the_committed_kernels_are_current)};
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
