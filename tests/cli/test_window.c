// fftsmith window, and the windows that emitted kernels build for themselves.
#include "tests/support/command.h"
#include "tests/support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define WRONG NAN

// Table 6.2 of Elliott and Rao's "Fast Transforms", which is Harris's, less the cells that are wrong or
// unreadable. Its sidelobes for chebwin are those of the symmetric window.
static const struct {
    const char *name;
    double figures[4];
} TABLE[] = {
    {"boxcar", {-13, 1.00, 1.00, 3.92}},
    {"bartlett", {-27, 0.50, 1.33, 1.82}},
    {"cospower(1)", {-23, 0.64, 1.23, 2.10}},
    {"hann", {-32, 0.50, 1.50, 1.42}},
    {"cospower(3)", {-39, 0.42, 1.73, 1.08}},
    {"cospower(4)", {-47, 0.38, 1.94, 0.86}},
    {"hamming", {-43, 0.54, 1.36, 1.78}},
    {"parabolic", {-21, 0.67, 1.20, 2.22}},
    {"riemann", {-26, 0.59, 1.30, 1.89}},
    {"parzen", {-53, 0.38, 1.92, 0.90}},
    {"tukey(0.25)", {-14, 0.88, 1.10, 2.96}},
    {"tukey(0.5)", {-15, 0.75, 1.22, 2.24}},
    {"tukey(0.75)", {-19, 0.63, 1.36, 1.73}},
    {"bohman", {-46, 0.41, 1.79, 1.02}},
    {"poisson(2)", {-19, 0.44, 1.30, WRONG}},
    {"poisson(3)", {-24, WRONG, 1.65, 1.46}},
    {"hannpoisson(0.5)", {-35, 0.43, 1.61, WRONG}},
    {"hannpoisson(1)", {WRONG, 0.38, 1.73, 1.11}},
    {"hannpoisson(2)", {WRONG, 0.29, 2.02, 0.87}},
    {"cauchy(3)", {-31, 0.42, 1.48, WRONG}},
    {"cauchy(4)", {WRONG, 0.33, 1.76, 1.36}},
    {"cauchy(5)", {WRONG, 0.28, 2.06, 1.13}},
    {"chebwin(50)", {WRONG, 0.53, 1.39, 1.70}},
    {"chebwin(70)", {WRONG, 0.45, 1.62, 1.25}},
    {"chebwin(80)", {WRONG, 0.42, 1.73, 1.10}},
    {"kaiser(6.2832)", {-46, 0.49, 1.50, WRONG}},
    {"kaiser(7.854)", {-57, 0.44, 1.65, 1.20}},
    {"kaiser(9.4248)", {-69, 0.40, 1.80, 1.02}},
    {"kaiser(10.9956)", {-82, 0.37, 1.93, 0.89}},
    {"barcilontemes(3)", {WRONG, 0.47, 1.56, 1.34}},
    {"barcilontemes(3.5)", {WRONG, 0.43, 1.67, 1.18}},
    {"barcilontemes(4)", {WRONG, 0.41, 1.77, 1.05}},
    {"exactblackman", {-68, WRONG, WRONG, WRONG}},
    {"blackman", {-58, 0.42, 1.73, 1.10}},
    {"blackmanharris71", {-71, 0.42, 1.71, 1.13}},
    {"blackmanharris", {-92, 0.36, 2.00, 0.83}},
    {"blackmanharris62", {-62, 0.45, 1.61, 1.27}},
    {"blackmanharris74", {-74, 0.40, 1.79, 1.03}},
    {"kaiserbessel69", {WRONG, 0.40, 1.80, 1.02}},
};

static void test_figures_match_the_table(void **state) {
    (void)state;
    // The table is rounded, and was computed from only 50 samples.
    static const struct {
        const char *key;
        double tolerance;
    } COLUMNS[] = {{"highest_sidelobe_db", 1},
                   {"coherent_gain", 0.01},
                   {"noise_bandwidth_bins", 0.02},
                   {"scalloping_loss_db", 0.03}};
    for (int row = 0; row < COUNT_OF(TABLE); row++) {
        const char *json = command_output("fftsmith window '%s' --json", TABLE[row].name);
        for (int column = 0; column < COUNT_OF(COLUMNS); column++) {
            const char *key = strstr(json, COLUMNS[column].key);
            assert_non_null(key);
            if (fabs(strtod(strchr(key, ':') + 1, NULL) - TABLE[row].figures[column]) >
                COLUMNS[column].tolerance)
                fail_msg("%s should be %g in %s", COLUMNS[column].key, TABLE[row].figures[column], json);
        }
    }
}

static void test_forms_of_output(void **state) {
    (void)state;
    assert_non_null(strstr(command_output("fftsmith window Hann"), "noise bandwidth   1.50 bins\n"));
    assert_non_null(strstr(command_output("fftsmith window hann"), "6 dB bandwidth    2.00 bins\n"));
    assert_non_null(strstr(command_output("fftsmith window 'hannpoisson(2)'"), "highest sidelobe  none\n"));
    assert_non_null(
        strstr(command_output("fftsmith window hann -n 1 --json"), "\"bandwidth_3db_bins\": null"));
    assert_string_equal(command_output("fftsmith window hann -n 4 --samples"), "0\n0.5\n1\n0.5\n");
    assert_non_null(strstr(command_output("fftsmith window"), "\nhamming\nhann\n"));
    command_assert_fails(2, "did you mean 'hann'", "fftsmith window han");
    command_assert_fails(2, "nothing after the window", "fftsmith window 'hann, f32'");
    command_assert_fails(2, "lets nothing through", "fftsmith window 'gaussian(0.001)' -n 3");
    command_assert_fails(2, "needs the name", "fftsmith window --json");
}

// An impulse's DC is the window's sample there.
static const char DRIVER[] =
    "#include \"k.c\"\n#include <stdio.h>\n"
    "static double in[K_IN_COUNT], out[K_OUT_COUNT], work[K_WORK_BYTES / 8 + 1], want;\n"
    "int main(void) {\n"
    "    int i = 0;\n"
    "    for (; scanf(\"%lf\", &want) == 1; i++) {\n"
    "        if (i % 64) continue;\n"
    "        in[i] = 1, k(in, out, work), in[i] = 0;\n"
    "        if (!(fabs(out[0] - want) < 1e-13)) return 1;\n"
    "    }\n"
    "    return i != K_IN_COUNT;\n"
    "}\n";

static void test_emitted_kernels_build_the_same_samples(void **state) {
    (void)state;
    static const char *const WINDOWS[] = {"chebwin(100)", "cospower(1.5)", "riemann", "tukey(0.4)"};
    command_write_file("driver.c", DRIVER, strlen(DRIVER));
    for (int i = 0; i < COUNT_OF(WINDOWS); i++)
        command_output("fftsmith emit 'rdft(8192, window=%s)' --name k --isa scalar && "
                       "cc -std=c11 -Wall -Wextra -Werror driver.c -lm -o driver && "
                       "fftsmith window '%s' -n 8192 --samples | ./driver",
                       WINDOWS[i], WINDOWS[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_figures_match_the_table),
        cmocka_unit_test(test_forms_of_output),
        cmocka_unit_test(test_emitted_kernels_build_the_same_samples),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
