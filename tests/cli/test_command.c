// The command's frame, and plan, check and bench, as a user runs them.
#include "tests/support/command.h"
#include "tests/support/testing.h"

#include <stdlib.h>

static void every_command_has_help_with_examples(void **state) {
    (void)state;
    assert_contains(command_output("fftsmith --version"), "fftsmith 0.");
    const char *listed = command_output(
        "for name in $(fftsmith --help | sed -n '/^Commands:/,/^$/s/^  \\([a-z]*\\) .*/\\1/p'); do "
        "fftsmith $name --help | sed '1,/^Examples:/d' | grep -q \"fftsmith $name \" || exit 1; "
        "echo $name; done");
    assert_contains(listed, "check\n");
    assert_contains(command_output("fftsmith help run"), "--templates DIR");
}

static void bad_command_lines_end_with_status_2(void **state) {
    (void)state;
    command_assert_fails(2, "Usage", "fftsmith");
    command_assert_fails(2, "did you mean 'plan'", "fftsmith plam 'dft(8)'");
    command_assert_fails(2, "did you mean '--json'", "fftsmith plan 'dft(8)' --jsn");
    command_assert_fails(2, "needs SPEC", "fftsmith check");
    command_assert_fails(2, "one argument too many", "fftsmith check 'dft(8,' 'f32)'");
    command_assert_fails(2, "--isa needs a value", "fftsmith plan 'dft(8)' --isa");
    command_assert_fails(2, "given twice", "fftsmith plan 'dft(8)' --json --json");
    command_assert_fails(2, "takes no value", "fftsmith plan 'dft(8)' --json=1");
    command_assert_fails(2, "avx512", "fftsmith plan 'dft(8)' --isa=pentium");
    command_assert_fails(2, "above 0", "fftsmith bench 'dft(8)' --time -1");
    command_assert_fails(2, "^", "fftsmith plan 'dft(8, invers)'");
    command_assert_fails(2, "limit", "fftsmith check 'dft(2^31)'");
    command_assert_fails(2, "FFTSMITH_ISA", "FFTSMITH_ISA=pentium fftsmith check 'dft(8)'");
}

static void a_failed_write_ends_with_status_1(void **state) {
    (void)state;
    command_assert_fails(1, "standard output", "fftsmith --version >/dev/full");
    command_assert_fails(1, "standard output", "seq 5000 | fftsmith run dft >/dev/full");
    command_assert_fails(1, "nowhere/out.txt", "echo 1 | fftsmith run dft -o nowhere/out.txt");
}

static void data_beyond_the_machine_is_refused(void **state) {
    (void)state;
    command_assert_fails(1, "out of memory", "fftsmith check 'dft(2^20, batch=2^20)'");
}

static void a_failure_leaves_the_old_file_whole(void **state) {
    (void)state;
    command_output(
        "mkdir kept && echo old >kept/out.txt && chmod 640 kept/out.txt && ln -s kept/out.txt link.txt");
    command_assert_fails(1, "out.txt", "ulimit -f 1; seq 5000 | fftsmith run dft -o link.txt");
    assert_string_equal(command_output("ls -A kept; cat link.txt"), "out.txt\nold\n");
    assert_string_equal(
        command_output("echo 7 | fftsmith run dft -o link.txt; stat -c %%a kept/*; cat kept/*"),
        "640\n7 0\n");
}

static void plan_counts_operations(void **state) {
    (void)state;
    assert_contains(command_output("fftsmith plan 'FFT( 4 )' --json"), "{\"spec\": \"dft(4)\", \"plan\": \"");
    assert_contains(command_output("fftsmith plan 'dft(4)' --json"),
                    "\"adds\": 16, \"mults\": 0, \"shifts\": 0");
    assert_contains(command_output("fftsmith plan 'dft(4, batch=10)'"), "160 adds");
    assert_contains(command_output("fftsmith plan 'dft(1009, via=rader)'"), "\ndft(1009) by rader");
    assert_contains(command_output("fftsmith plan 'dft(1000)' --isa neon"), "`- dft(");
}

static void check_passes_kernels(void **state) {
    (void)state;
    static const char *const SPECS[] = {"dft(1)",
                                        "dft(97, f32, norm=ortho)",
                                        "dft(6x10, inverse, batch=3, inner=2)",
                                        "dft([[8,-3],[0,6]])",
                                        "dft([[8,-3],[0,6]], inverse)",
                                        "dft(bcc(3), inner=2)",
                                        "rdft(30)",
                                        "irfft(30)",
                                        "irfft(4x9, f32)",
                                        "irfft([[8,-3],[0,6]])"};
    for (int i = 0; i < COUNT_OF(SPECS); i++)
        assert_contains(command_output("fftsmith check '%s'", SPECS[i]), "\nok\n");
}

static void bench_reports_a_time(void **state) {
    (void)state;
    const char *seconds =
        strstr(command_output("fftsmith bench 'dft(16)' --time 0.001 --json"), "\"seconds\":");
    assert_non_null(seconds);
    assert_true(strtod(seconds + strlen("\"seconds\":"), NULL) > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_command_has_help_with_examples),
        cmocka_unit_test(bad_command_lines_end_with_status_2),
        cmocka_unit_test(a_failed_write_ends_with_status_1),
        cmocka_unit_test(data_beyond_the_machine_is_refused),
        cmocka_unit_test(a_failure_leaves_the_old_file_whole),
        cmocka_unit_test(plan_counts_operations),
        cmocka_unit_test(check_passes_kernels),
        cmocka_unit_test(bench_reports_a_time),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
