// Pins the operation counts, holds them to the published ones, and replays each plan from its text.
#include "gen/base/text.h"
#include "gen/compile.h"
#include "tests/support/counted.h"
#include "tests/support/testing.h"

#include <inttypes.h>

typedef struct {
    const char *shape, *options;
    int64_t mults, adds, shifts;
    int64_t published; // multiplications, or for goal=flops all operations; 0 if there is no such figure
} Row;

typedef struct {
    const char *plan;
    OpCount count;
    int steps;
} Compiled;

static Compiled compile(Job *job, const char *shape, const char *options) {
    Compiler *compiler =
        compiler_new(job, spec_parse(job, text_format(job, "dft(%s, %s)", shape, options)), NULL);
    const Plan *plan = compiler_plan(compiler, ISA_SCALAR);
    const Program *program = compiler_lower(compiler, plan, ISA_SCALAR);
    return (Compiled){plan_text(job, plan), program_count(job, program), program->main.steps.count};
}

static void assert_count(const Row *row, Compiled compiled) {
    OpCount count = compiled.count;
    if (count.mults != row->mults || count.adds != row->adds || count.shifts != row->shifts)
        fail_msg("dft(%s, %s) by %s takes %" PRId64 " mults, %" PRId64 " adds and %" PRId64 " shifts",
                 row->shape, row->options, compiled.plan, count.mults, count.adds, count.shifts);
}

// The text alone, without the goal that found it, must give the same kernel.
static void check_rows(const Row *rows, int count) {
    for (const Row *row = rows; row < rows + count; row++) {
        Job job = {0};
        Compiled found = compile(&job, row->shape, row->options);
        assert_count(row, found);
        int64_t figure = row->mults + (strstr(row->options, "flops") ? row->adds + row->shifts : 0);
        assert_true(row->published == 0 || figure <= row->published);

        Compiled replayed = compile(&job, row->shape, text_format(&job, "plan=\"%s\"", found.plan));
        assert_string_equal(replayed.plan, found.plan);
        assert_count(row, replayed);
        job_release(&job);
    }
}

static void test_small_transforms(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"3", "goal=mults", 2, 12, 2, 4},     {"5", "goal=mults", 8, 34, 2, 10},
        {"7", "goal=mults", 16, 72, 0, 16},   {"8", "goal=mults", 4, 52, 0, 4},
        {"9", "goal=mults", 16, 84, 4, 20},   {"11", "goal=mults", 40, 168, 0, 0},
        {"13", "goal=mults", 36, 220, 24, 0}, {"16", "goal=mults", 20, 148, 0, 20},
        {"32", "goal=mults", 64, 440, 48, 0}, {"11", "plan=\"{winograd:toom}\"", 32, 208, 48, 0},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_nested_transforms(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"30", "via=wfta", 56, 384, 32, 68},      {"48", "via=wfta", 76, 636, 32, 108},
        {"60", "via=wfta", 112, 888, 64, 144},    {"120", "via=wfta", 240, 2076, 176, 288},
        {"168", "via=wfta", 408, 3492, 136, 432}, {"240", "via=wfta", 584, 4848, 320, 648},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_polynomial_transforms(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"504", "goal=mults", 1356, 13548, 260, 1380},
        {"840", "goal=mults", 2352, 24996, 2096, 2580},
        {"1008", "goal=mults", 2892, 31820, 1648, 3116},
        {"2520", "goal=mults", 7512, 92684, 6808, 8340},
        {"24x24", "goal=mults", 752, 13104, 912, 1072},
        {"30x30", "goal=mults", 1952, 28440, 1512, 2224},
        {"40x40", "goal=mults", 3408, 48560, 1328, 3888},
        {"48x48", "goal=mults", 4592, 63792, 2928, 5296},
        {"56x56", "goal=mults", 8240, 124720, 80, 8240},
        {"63x63", "goal=mults", 11312, 196916, 1602, 13648},
        {"120x120", "goal=mults", 32912, 581040, 22512, 35632},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_fewest_operations(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"2", "goal=flops", 0, 4, 0, 4},
        {"3", "goal=flops", 2, 12, 2, 16},
        {"4", "goal=flops", 0, 16, 0, 16},
        {"5", "goal=flops", 8, 34, 2, 44},
        {"6", "goal=flops", 4, 36, 4, 44},
        {"7", "goal=flops", 16, 72, 0, 96},
        {"8", "goal=flops", 4, 52, 0, 56},
        {"9", "goal=flops", 16, 84, 4, 120},
        {"10", "goal=flops", 16, 88, 4, 108},
        {"11", "goal=flops", 40, 168, 0, 240},
        {"12", "goal=flops", 8, 96, 8, 112},
        {"13", "goal=flops", 40, 188, 0, 244},
        {"14", "goal=flops", 32, 172, 0, 220},
        {"15", "goal=flops", 28, 162, 16, 212},
        {"16", "goal=flops", 20, 148, 0, 168},
        {"20", "goal=flops", 32, 216, 8, 256},
        {"25", "goal=flops", 144, 372, 20, 536},
        {"32", "goal=flops", 80, 376, 0, 456},
        {"64", "goal=flops", 240, 912, 0, 1152},
        {"128", "goal=flops", 628, 2164, 0, 2792},
        {"256", "goal=flops", 1544, 5008, 0, 6552},
        {"1024", "goal=flops", 8480, 25488, 0, 33968},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_split_radix_loses_nothing_to_its_loops(void **state) {
    (void)state;
    static const char *const PLANS[] = {"johnsonfrigo", "threemult:split({winograd},{winograd})"};
    for (int i = 0; i < COUNT_OF(PLANS); i++) {
        Job job = {0};
        Compiled looped = compile(&job, "512", text_format(&job, "plan=\"%s\"", PLANS[i]));
        Compiled unrolled = compile(&job, "512", text_format(&job, "plan=\"{%s}\"", PLANS[i]));
        assert_true(looped.steps > 1);
        assert_memory_equal(&looped.count, &unrolled.count, sizeof(OpCount));
        job_release(&job);
    }
}

static void test_unroll_moves_the_limit_of_a_block(void **state) {
    (void)state;
    Job job = {0};
    assert_int_equal(compile(&job, "240", "unroll=240").steps, 1);
    assert_int_equal(compile(&job, "240", "unroll=240, goal=mults").steps, 1);
    assert_int_not_equal(*compile(&job, "240", "unroll=239").plan, '{');
    assert_true(compile(&job, "16", "unroll=1").steps > 1);
    job_release(&job);
}

// Three points take one product by a sine for each part, and two of the three columns have only one part.
static void test_products_of_a_real_column_s_zeros_are_shifts(void **state) {
    (void)state;
    assert_int_equal(count_operations("rdft(3x4, plan=\"rowcol({dft(small)},{small})\")").mults, 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_small_transforms),
        cmocka_unit_test(test_nested_transforms),
        cmocka_unit_test(test_polynomial_transforms),
        cmocka_unit_test(test_fewest_operations),
        cmocka_unit_test(test_split_radix_loses_nothing_to_its_loops),
        cmocka_unit_test(test_products_of_a_real_column_s_zeros_are_shifts),
        cmocka_unit_test(test_unroll_moves_the_limit_of_a_block),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
