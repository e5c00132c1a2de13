// The race checks what it times, and writes its tables and chart. No time is judged here.
#include "tests/support/command.h"
#include "tests/support/testing.h"

#define RACE "'" BUILD_DIR "/bench/race' --time 0.001 "

static void races_both_routes(void **state) {
    (void)state;
    const char *tables =
        command_output(RACE "'dft(6, inverse, batch=2)' 'irfft(4x6)' 'dft(hex(2))' --in-place "
                            "--misaligned --tuned --markdown r.md --svg r.svg");
    assert_contains(tables, "| dft(6, inverse, batch=2) ");
    assert_contains(tables, "emitted speed over JIT");
    assert_contains(tables, "default time over tuned");
    const char *digest = command_output("cat r.md");
    assert_contains(digest, "fftw-3");
    assert_contains(digest, "| given            |     3 |");
    assert_contains(command_output("cat r.svg"), "<circle");
}

static void a_failed_case_fails_the_race_but_not_the_others(void **state) {
    (void)state;
    Outcome outcome = command_run(RACE "--no-emit 'dft(7, via=pfa)' 'dft(6)'");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.out, "FAILED");
    assert_contains(outcome.out, "| dft(6) ");
    assert_contains(outcome.err, "1 of 2 cases failed");
    command_assert_fails(1, "did you mean 'primes'", RACE "prime");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(races_both_routes),
        cmocka_unit_test(a_failed_case_fails_the_race_but_not_the_others),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
