// Convolutions from the command line.
#include "tests/support/command.h"
#include "tests/support/testing.h"

static int make_files(void **state) {
    if (command_setup(state) != 0)
        return -1;
    return command_run("echo 1 2 3 >x.txt; echo 1 -1 >short.txt; echo 0 1 0 >delay.txt; "
                       "printf '1 2\\n3 4\\n' >square.txt; echo 1 nan >bad.txt")
        .status;
}

static void run_takes_a_filter(void **state) {
    (void)state;
    assert_string_equal(command_output("fftsmith run 'conv(3, via=direct)' x.txt --filter delay.txt"),
                        "3\n1\n2\n");
    assert_string_equal(
        command_output("fftsmith run 'conv(3, negacyclic, via=direct)' --filter delay.txt <x.txt"),
        "-3\n1\n2\n");
    assert_string_equal(command_output("fftsmith run 'conv(3, taps=2)' x.txt --filter - <short.txt"),
                        "1\n1\n1\n-3\n");
    assert_string_equal(command_output("fftsmith run 'conv(2, complex)' square.txt --filter square.txt"),
                        "-10 28\n-10 20\n");
}

static void a_spec_with_no_shape_takes_its_taps_from_the_file(void **state) {
    (void)state;
    Outcome outcome = command_run("fftsmith run conv x.txt --filter short.txt");
    assert_string_equal(outcome.out, "1\n1\n1\n-3\n");
    assert_non_null(strstr(outcome.err, "conv(3, taps=2)"));
}

static void a_wrong_filter_is_refused(void **state) {
    (void)state;
    command_assert_fails(2, "--filter FILE", "fftsmith run 'conv(3)' x.txt");
    command_assert_fails(2, "takes no filter", "fftsmith run 'dft(3)' x.txt --filter x.txt");
    command_assert_fails(2, "short.txt: it has 2 values", "fftsmith run 'conv(3)' x.txt --filter short.txt");
    command_assert_fails(2, "bad.txt", "fftsmith run 'conv(3, taps=2)' x.txt --filter bad.txt");
    command_assert_fails(2, "both", "fftsmith run 'conv(3)' --filter - <x.txt");
}

static void check_knows_every_convolution(void **state) {
    (void)state;
    command_output(
        "for spec in '100, taps=7, batch=2' '30, negacyclic, complex' '[[8,-3],[0,6]], f32' '9x8, taps=2x3'; "
        "do fftsmith check \"conv($spec)\" || exit; done");
}

static void plan_shows_the_filters_share(void **state) {
    (void)state;
    const char *json = command_output("fftsmith plan 'conv(2, via=winograd)' --json");
    assert_non_null(strstr(json, "\"adds\": 6, \"mults\": 2,"));
    assert_non_null(strstr(json, "\"filter\": {\"adds\": 2, \"mults\": 0,"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(run_takes_a_filter),
        cmocka_unit_test(a_spec_with_no_shape_takes_its_taps_from_the_file),
        cmocka_unit_test(a_wrong_filter_is_refused),
        cmocka_unit_test(check_knows_every_convolution),
        cmocka_unit_test(plan_shows_the_filters_share),
    };
    return cmocka_run_group_tests(tests, make_files, command_teardown);
}
