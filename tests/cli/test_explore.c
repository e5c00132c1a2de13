// explore and plan --dot, as a user runs them.
#include "cli/explore/survey.h"
#include "gen/alternatives.h"
#include "tests/support/command.h"
#include "tests/support/testing.h"

#include <math.h>

// So long that a busy machine cuts nothing short.
#define EXPLORE "fftsmith explore --time 1000 "

#define PLAN_AND_COUNTS \
    "sed -n 's/filter.*//; s/.*\"plan\": \"\\([^\"]*\\).*\\(\"adds.*\"shifts\": [0-9]*\\).*/\\1 \\2/p'"

static void every_row_is_what_its_plan_gives(void **state) {
    (void)state;
    static const char *const SPECS[] = {"dft(30", "rdft(4x6, goal=flops", "conv(12"};
    for (int i = 0; i < COUNT_OF(SPECS); i++) {
        command_output(EXPLORE "'%s)' -n 4 --json | " PLAN_AND_COUNTS " >rows", SPECS[i]);
        assert_string_equal(command_output("sort -u rows | wc -l"), "4\n");
        command_output("while read -r plan _; do fftsmith plan \"%s, plan=\\\"$plan\\\")\" --json; done "
                       "<rows | " PLAN_AND_COUNTS " | cmp - rows",
                       SPECS[i]);
    }
}

static int count_with(const Alternatives *found, const char *start, const char *part) {
    int count = 0;
    for (int i = 0; i < found->list.count; i++) {
        const char *text = found->list.items[i].text;
        count += strncmp(text, start, strlen(start)) == 0 && strstr(text, part) != NULL;
    }
    return count;
}

static void candidates_differ_in_rules_choices_and_depth(void **state) {
    (void)state;
    Job job = {0};
    Alternatives all = {.job = &job}, weighed = {.job = &job}, pinned = {.job = &job};
    const Spec *spec = spec_parse(&job, "dft(120, plan=\"ct:15({ct:2(small,small)},{pfa:3(small,small)})\")");
    assert_true(alternatives_gather(&all, (Gathering){spec, NULL, ISA_AVX2, REACH_ALL, 0}));
    assert_string_equal(all.list.items[0].text, spec->plan);
    assert_true(count_with(&all, "pfa:", "") > 1);
    assert_true(count_with(&all, "ct:12(", "") > 0);
    assert_true(count_with(&all, "ct:15({ct:2(small,small)},", "wfta") > 0);
    assert_true(count_with(&all, "ct:15({ct:2(small,small)},{pfa:3(", "rader") > 0);

    alternatives_gather(&weighed, (Gathering){spec, NULL, ISA_AVX2, REACH_WEIGHED, 0});
    assert_true(weighed.list.count > 5);
    assert_int_equal(count_with(&weighed, "", "wfta") + count_with(&weighed, "", "winograd"), 0);

    alternatives_gather(&pinned,
                        (Gathering){spec_parse(&job, "dft(360, via=pfa)"), NULL, ISA_AVX2, REACH_ALL, 0});
    assert_int_equal(count_with(&pinned, "pfa:", ""), pinned.list.count);
    job_release(&job);
}

static void the_front_is_what_nothing_beats(void **state) {
    (void)state;
    Finding rows[] = {{.count = {10, 5, 0}, .seconds = 2},   {.count = {10, 5, 0}, .seconds = 3},
                      {.count = {20, 9, 0}, .seconds = 1},   {.count = {30, 4, 0}, .seconds = NAN},
                      {.count = {30, 5, 0}, .seconds = NAN}, {.count = {1, 1, 0}, .is_inaccurate = true}};
    const bool expected[] = {true, false, true, true, false, false};
    survey_mark_front(&(Survey){.findings = {rows, COUNT_OF(rows), 0}});
    for (int i = 0; i < COUNT_OF(rows); i++)
        assert_int_equal(rows[i].is_on_front, expected[i]);
}

static void it_sorts_and_writes_each_format(void **state) {
    (void)state;
    command_output(EXPLORE "'dft(15)' -n 5 --sort mults --csv --html page.html >rows.csv");
    assert_contains(command_output("head -1 rows.csv"), "plan,adds,mults,shifts,size,error,seconds,");
    command_output("sed 1d rows.csv | cut -d'\"' -f3 | cut -d, -f3 | sort -nc");
    assert_string_equal(command_output("grep -c '<circle' page.html; grep -c '<tr id' page.html"), "10\n5\n");
    command_output("! grep -E 'src=|href=\"[^#]|nan|inf' page.html");
    assert_contains(command_output(EXPLORE "'dft(2)' --front"), "\n>");
}

static void residues_are_checked_exactly(void **state) {
    (void)state;
    assert_string_equal(
        command_output(EXPLORE "'conv(8, modulus=1000)' -n 3 --json | grep -c '\"error\": 0,'"), "3\n");
}

static void a_size_beyond_the_machine_is_counted_but_not_timed(void **state) {
    (void)state;
    assert_contains(command_output(EXPLORE "'dft(256, batch=2^32)' -n 2 --json"),
                    "\"error\": null, \"seconds\": null");
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    command_assert_fails(2, "mults", "fftsmith explore 'dft(8)' --sort mult");
    command_assert_fails(2, "--csv", "fftsmith explore 'dft(8)' --json --csv");
    command_assert_fails(2, "candidates", "fftsmith explore 'dft(8)' -n 0");
    command_assert_fails(2, "does not apply", "fftsmith explore 'dft(8, via=pfa)'");
    command_assert_fails(1, "nowhere/page.html", "fftsmith explore 'dft(8)' --html nowhere/page.html");
    command_assert_fails(2, "--dot", "fftsmith plan 'dft(8)' --json --dot");
}

static void the_flow_graph_has_a_node_for_each_addition(void **state) {
    (void)state;
    command_output("fftsmith plan 'dft(8)' --dot >small.dot; fftsmith plan 'dft(1000)' --dot >large.dot");
    assert_string_equal(command_output("grep -c 'label=\"+\"' small.dot"), "52\n");
    assert_string_equal(command_output("grep -c 'times; 0.7071' small.dot"), "4\n");
    command_output("grep -q 'step0 -> ' large.dot && ! grep -q cluster_flow large.dot");
    command_need("dot");
    assert_string_equal(command_output("dot -Tsvg -O small.dot large.dot 2>&1"), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_is_what_its_plan_gives),
        cmocka_unit_test(candidates_differ_in_rules_choices_and_depth),
        cmocka_unit_test(the_front_is_what_nothing_beats),
        cmocka_unit_test(it_sorts_and_writes_each_format),
        cmocka_unit_test(residues_are_checked_exactly),
        cmocka_unit_test(a_size_beyond_the_machine_is_counted_but_not_timed),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(the_flow_graph_has_a_node_for_each_addition),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
