// Holds the maps in the header of a lattice kernel to the generator's own.
#include "gen/emit/kernel.h"
#include "gen/spec/arrangement.h"
#include "tests/support/command.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

#include <inttypes.h>

static void add_checks(Text *text, const char *name, const char *side, Arrangement box, Random *random) {
    int rank = box.whole.hermite.rank;
    for (int trial = 0; trial < 20; trial++) {
        int64_t vector[MAX_RANK], stored[MAX_RANK];
        for (int i = 0; i < rank; i++) {
            vector[i] = trial % 2 ? (int64_t)random_bits(random) : random_below(random, 200) - 100;
            text_printf(text, "v[%d] = %" PRId64 ";\n", i, vector[i]);
        }
        int64_t position = arrangement_position(&box, vector);
        text_printf(text, "assert(%s_%s_position(v) == %" PRId64 ");\n", name, side, position);
        if (position < 0)
            continue;
        text_printf(text, "%s_%s_at(%" PRId64 ", v);\n", name, side, position);
        arrangement_vector(&box, position, stored);
        for (int i = 0; i < rank; i++)
            text_printf(text, "assert(v[%d] == %" PRId64 ");\n", i, stored[i]);
    }
}

static void test_maps_agree_both_ways(void **state) {
    (void)state;
    const char *specs[] = {"dft(hex(4))",
                           "dft([[8,-3],[0,6]])",
                           "dft(bcc(3))",
                           "rdft(hex(4))",
                           "rdft([[8,0],[-3,6]])",
                           "dft([[-5]])",
                           "dft([[1000,3,-7],[999,-1001,5],[17,4,1003]])",
                           "dft([[1024,0],[499999744,999999488]])"};
    Job job = {0};
    Random random = {3};
    Text maps = {.job = &job}, checks = {.job = &job};
    for (int i = 0; i < COUNT_OF(specs); i++) {
        EmittedKernel kernel = {.job = &job, .spec = spec_parse(&job, specs[i])};
        kernel.name = kernel.macro_prefix = text_format(&job, "k%d", i);
        text_add(&maps, emit_maps(&kernel));
        add_checks(&checks, kernel.name, "sample", arrangement_of_samples(kernel.spec), &random);
        add_checks(&checks, kernel.name, "frequency", arrangement_of_results(kernel.spec), &random);
    }
    const char *source = text_format(
        &job, "#include <assert.h>\n#include <stdint.h>\n%s\nint main(void) {\nint64_t v[8];\n%s}\n",
        maps.bytes, checks.bytes);
    command_write_file("maps.c", source, strlen(source));
    command_output("cc -std=c11 -pedantic -Wall -Wextra -Werror -ftrapv maps.c && ./a.out");
    job_release(&job);
}

static void test_an_array_has_no_maps(void **state) {
    (void)state;
    Job job = {0};
    assert_string_equal(emit_maps(&(EmittedKernel){.job = &job, .spec = spec_parse(&job, "dft(8x4)")}), "");
    job_release(&job);
}

static void test_a_real_transform_says_which_frequencies_it_keeps(void **state) {
    (void)state;
    Job job = {0};
    EmittedKernel kernel = {
        .job = &job, .spec = spec_parse(&job, "rdft(hex(4))"), .name = "k", .macro_prefix = "K"};
    assert_contains(emit_maps(&kernel), "return position < 36 ? position : -1;");
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_maps_agree_both_ways),
        cmocka_unit_test(test_an_array_has_no_maps),
        cmocka_unit_test(test_a_real_transform_says_which_frequencies_it_keeps),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
