// The command on residues.
#include "tests/support/command.h"
#include "tests/support/testing.h"

static void run_reduces_any_integer(void **state) {
    (void)state;
    assert_string_equal(command_output("echo 2 -2 18.0 0 | fftsmith run 'ntt(modulus=17, root=4)'"),
                        "1\n10\n5\n9\n");
    assert_string_equal(
        command_output("echo 18446744073709551556 -1e20 | fftsmith run 'ntt(2, modulus=2^64-59)'"),
        "10680464442257309341\n7766279631452242214\n");
    assert_string_equal(
        command_output("echo 1 2 0 0 >h; echo 2 -2 1 0 | fftsmith run 'conv(4, modulus=17)' --filter h"),
        "2\n2\n14\n2\n");
}

static void files_hold_residues_exactly(void **state) {
    (void)state;
    static const char *const FORMATS[] = {"npy", "csv", "u64", "raw"};
    for (int i = 0; i < COUNT_OF(FORMATS); i++) {
        assert_string_equal(command_output("echo -1 1 | fftsmith run 'ntt(2, modulus=2^64-59)' -o x.%s && "
                                           "fftsmith run 'ntt(2, modulus=2^64-59, inverse)' x.%s",
                                           FORMATS[i], FORMATS[i]),
                            "18446744073709551556\n1\n");
        assert_string_equal(
            command_output(
                "echo 1+2i 3+4i | fftsmith run 'ntt(2, modulus=2^61-1, complex, root=[-1,0])' -o z.%s && "
                "fftsmith run 'ntt(2, modulus=2^61-1, complex, root=[-1,0], inverse)' z.%s",
                FORMATS[i], FORMATS[i]),
            "1 2\n3 4\n");
    }
}

static void run_refuses_what_is_no_residue(void **state) {
    (void)state;
    const char *run = "fftsmith run 'ntt(2, modulus=257)'";
    command_assert_fails(2, "not an integer", "echo 1 2.5 | %s", run);
    command_assert_fails(2, "not an integer", "echo 1 1.00000000000000000000001 | %s", run);
    command_assert_fails(2, "not an integer", "echo 0 0.5 | fftsmith run 'dft(2)' --to c128 | %s --from c128",
                         run);
    command_assert_fails(2, "no magnitude", "echo 1 2 | %s --db", run);
    command_assert_fails(2, "holds every residue", "echo 1 2 | %s --to u8", run);
    command_assert_fails(2, "cannot hold residues", "echo 1 2 | %s -o x.wav", run);
}

static void check_is_exact(void **state) {
    (void)state;
    assert_contains(command_output("fftsmith check 'ntt(hex(4), modulus=769)'"), "0 wrong");
}

static void a_power_of_two_as_root_needs_no_product(void **state) {
    (void)state;
    static const char *const SPECS[] = {"32, modulus=2^16+1, root=2", "64, modulus=2^32+1, root=2, inverse",
                                        "31, modulus=2^31-1, root=2", "25, modulus=1082401, root=2",
                                        "104, modulus=2^13-1, complex, root=[1,1]"};
    for (int i = 0; i < COUNT_OF(SPECS); i++) {
        assert_contains(command_output("fftsmith plan 'ntt(%s)' --json", SPECS[i]), "\"mults\": 0,");
        assert_string_equal(command_output("fftsmith emit 'ntt(%s)' --name k --isa scalar >written && "
                                           "! grep -E 't[0-9]+ \\* |K_HIGH\\([tc][0-9]' k.c",
                                           SPECS[i]),
                            "");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(run_reduces_any_integer),
        cmocka_unit_test(files_hold_residues_exactly),
        cmocka_unit_test(run_refuses_what_is_no_residue),
        cmocka_unit_test(check_is_exact),
        cmocka_unit_test(a_power_of_two_as_root_needs_no_product),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
