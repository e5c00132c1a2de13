// fftsmith layout, against tables worked out from the definition.
#include "tests/support/command.h"

#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void assert_has(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("no '%s' in:\n%s", part, text);
}

static void test_text(void **state) {
    (void)state;
    const char *out = command_output("fftsmith layout 'ifft([[8,-3],[0,6]], inner=3)' | tr -s ' '");
    assert_has(out, "Hermite form of N [ 1 0 ]\n [ 30 48 ]\n");
    assert_has(out, "Smith form 1 x 48\nbox of samples 1 x 48\nbox of frequencies 8 x 6\n");
    assert_has(out, "The input holds the frequencies");
    assert_has(out, "[inner 3]");
    // N⁻ᵀ = [[1/8, 0], [1/16, 1/6]]
    assert_has(out, "\n 7 (0, 7) (1, 1) (1/8, 11/48)\n");
    assert_has(out, "\n 47 (0, 47) (7, 5) (7/8, 13/48)\n");
}

static void test_json(void **state) {
    (void)state;
    assert_string_equal(
        command_output("fftsmith layout 'dft(hex(2))' --json --first 10 | tr -d ' \\n\"'"),
        "{spec:dft(hex(2)),rank:2,points:12,batch:1,inner:1,periods:[[4,2],[2,4]],smith:[2,6],"
        "samples:{box:[2,6],hermite:[[2,0],[4,6]]},frequencies:{box:[2,6],hermite:[[2,0],[4,6]]},"
        "denominator:6,positions:["
        "{position:10,sample:[1,4],frequency:[1,4],reduced_numerators:[4,1]},"
        "{position:11,sample:[1,5],frequency:[1,5],reduced_numerators:[3,3]}]}");
    assert_string_equal(command_output("fftsmith layout 'dft(50x50)' --json | grep -c '\"position\"'"),
                        "2500\n");
}

static void test_half_spectra(void **state) {
    (void)state;
    const char *out = command_output("fftsmith layout 'rdft(2x4)' | tr -s ' '");
    assert_has(out, "box of samples 2 x 4\nbox of frequencies 2 x 3\n");
    assert_has(out, "\n 3 (0, 3) (1, 0) (1/2, 0)\n");
    assert_has(out, "\n 5 (1, 1) (1, 2) (1/2, 1/2)\n 6 (1, 2)\n 7 (1, 3)\n");
    out = command_output("fftsmith layout 'irfft(hex(4))' --json | tr -d ' \\n\"'");
    assert_has(out, "frequencies:{box:[3,12]");
    assert_has(out, "{position:36,sample:[3,0]}");
    assert_string_equal(
        command_output("fftsmith layout 'rdft(4x4)' --svg | grep -c 'class=\"stored.*<text class'"), "28\n");
}

static void test_other_kinds(void **state) {
    (void)state;
    assert_has(command_output("fftsmith layout 'ntt(8, modulus=17, order=bitrev)' | tr -s ' '"),
               "\n 3 (3) (6) (3/4)\n");
    assert_has(command_output("fftsmith layout 'dct(2)' | tr -s ' '"),
               "coefficient k\n 0 (0) (0)\n 1 (1) (1)\n");
    assert_has(command_output("fftsmith layout 'conv(2, taps=2)' | tr -s ' '"), "\n 1 (1) (1)\n 2 (2)\n");
    assert_has(command_output("fftsmith layout 'conv([[8,-3],[0,6]])' | tr -s ' '"),
               "box of results 1 x 48\n");
}

static void test_picture(void **state) {
    (void)state;
    assert_string_equal(
        command_output("fftsmith layout 'dft(hex(3))' --svg | grep -c 'class=\"stored.*<text class'"),
        "54\n");
    command_assert_fails(2, "rank 3", "fftsmith layout 'dft(bcc(2))' --svg");
    command_assert_fails(2, "--json", "fftsmith layout 'dft(4x4)' --svg --json");
}

static void test_manual_has_the_current_picture(void **state) {
    (void)state;
    command_output("fftsmith layout 'dft(hex(3))' --svg | cmp - '%s/docs/lattice.svg'", SOURCE_DIR);
}

static void test_huge_lattices(void **state) {
    (void)state;
    assert_has(command_output("fftsmith layout 'dft(2^20x2^20)' --count 3"), "and 1099511627773 more");
    assert_has(command_output("fftsmith layout 'dft(2^20x2^20)' --first 1099511627775"),
               "(1048575, 1048575)");
    assert_has(command_output("fftsmith layout 'dft(hex(100000))' --svg"), "too many to draw");
    command_assert_fails(2, "--count", "fftsmith layout 'dft(2^20x2^20)' --json");
    command_assert_fails(2, "--first", "fftsmith layout 'dft(8)' --first 8");
}

static void test_a_bad_spec_is_refused_here_too(void **state) {
    (void)state;
    command_assert_fails(2, "unknown window", "fftsmith layout 'dft(8, window=han)'");
    command_assert_fails(2, "prime", "fftsmith layout 'dft(8, via=rader)'");
    command_assert_fails(2, "no rule", "fftsmith layout 'dft(8, plan=\"big\")'");
    command_assert_fails(2, "no folder", "fftsmith layout 'dft(8)' --templates missing");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_text),          cmocka_unit_test(test_json),
        cmocka_unit_test(test_picture),       cmocka_unit_test(test_manual_has_the_current_picture),
        cmocka_unit_test(test_huge_lattices), cmocka_unit_test(test_half_spectra),
        cmocka_unit_test(test_other_kinds),   cmocka_unit_test(test_a_bad_spec_is_refused_here_too),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
