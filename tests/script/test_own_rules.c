// A user's templates: the good ones work, and the wrong, endless and greedy ones are named.
#include "gen/base/text.h"
#include "tests/support/command.h"
#include "tests/support/testing.h"

#define EXAMPLE SOURCE_DIR "/examples/rules"
#define MINE "own/rules/dft/mine.lua"

// The body is line 4 of the file.
static void write_rule(const char *body) {
    Job job = {0};
    const char *text = text_format(&job,
                                   "local F, dft = require('formula'), require('problems.dft')\n"
                                   "return { applies = function(p) return (p.length or 0) > 4 end,\n"
                                   "formula = function(p) local n = p.length;\n%s\nend }\n",
                                   body);
    command_output("rm -rf own; mkdir -p own/rules/dft");
    command_write_file(MINE, text, strlen(text));
    job_release(&job);
}

typedef struct {
    const char *body, *message;
} Fault;

static void assert_refused(const Fault *faults, int count, const char *spec) {
    for (int i = 0; i < count; i++) {
        write_rule(faults[i].body);
        Outcome outcome = command_run("fftsmith plan '%s' --templates own", spec);
        assert_contains(outcome.err, faults[i].message);
        assert_contains(outcome.err, MINE);
        assert_int_equal(outcome.status, 2);
    }
}

static void the_manuals_example_works(void **state) {
    (void)state;
    static const char *const SPECS[] = {"dft(12, via=dif)", "dft(1000, f32, inverse, batch=3, via=dif)",
                                        "ntt(64, modulus=257, via=dif)"};
    for (int i = 0; i < COUNT_OF(SPECS); i++) {
        const char *report = command_output("fftsmith check '%s' --templates " EXAMPLE, SPECS[i]);
        assert_contains(report, "dif:");
        assert_contains(report, "\nok\n");
    }
    command_output("awk '/^```$/ && on {exit} on; /^```lua/ {on = 1}' " SOURCE_DIR "/docs/rules.md | "
                   "cmp - " EXAMPLE "/rules/dft/dif.lua");
}

static void the_built_in_templates_pass_as_a_users(void **state) {
    (void)state;
    static const char *const SPECS[] = {"dft(1009)",   "dft(63, goal=mults)", "irfft(6x10, inner=5)",
                                        "dft(hex(4))", "conv(100, taps=9)",   "ntt(256, modulus=7681)"};
    for (int i = 0; i < COUNT_OF(SPECS); i++)
        command_output("fftsmith plan '%s' >built_in && fftsmith plan '%s' --templates " SOURCE_DIR
                       "/templates | cmp - built_in",
                       SPECS[i], SPECS[i]);
}

static void replacing_a_rule_leaves_the_others_whole(void **state) {
    (void)state;
    command_output(
        "mkdir -p less/rules/dft less/rules/rdft less/rules/conv && cd less/rules && "
        "for rule in dft/ct dft/matrixct rdft/packed conv/overlap; do "
        "echo 'return { applies = function() return false, \"it is mine\" end }' >$rule.lua; done");
    static const char *const SPECS[] = {"rdft(60)", "rdft(60, via=ct)", "dft(4x4, via=vectorradix)",
                                        "conv(20, taps=5, via=dft)"};
    for (int i = 0; i < COUNT_OF(SPECS); i++)
        command_output("fftsmith check '%s' --templates less", SPECS[i]);
    command_assert_fails(2, "it is mine", "fftsmith plan 'dft(60, via=ct)' --templates less");
}

static void a_wrong_rule_is_refused_by_every_command(void **state) {
    (void)state;
    write_rule("return F.identity(n)");
    static const char *const COMMANDS[] = {"plan", "check", "bench", "explore", "emit -o out"};
    for (int i = 0; i < COUNT_OF(COMMANDS); i++)
        command_assert_fails(2, MINE ": the plan", "fftsmith %s 'dft(8)' --templates own", COMMANDS[i]);
    command_assert_fails(2, "does not match", "fftsmith plan 'dft(5000, via=ct)' --templates own");
    command_assert_fails(2, "does not match", "fftsmith plan 'ntt(8, modulus=17)' --templates own");
    command_assert_fails(2, "limit", "fftsmith plan 'dft(2^23)' --templates own");
}

static void a_slight_or_a_distant_fault_is_found(void **state) {
    (void)state;
    command_output("cp -r " EXAMPLE " slight && cp -r " EXAMPLE " distant && "
                   "sed -i 's/return F.root.*/& * (1 + 2^-30)/' slight/rules/dft/dif.lua && "
                   "sed -i 's/return F.root.*/& * F.if_less(i, 4095, 1, -1)/' distant/rules/dft/dif.lua");
    command_assert_fails(2, "right to only", "fftsmith plan 'dft(6, via=dif)' --templates slight");
    command_output("fftsmith plan 'dft(2048, via=dif)' --templates distant");
    command_assert_fails(2, "distant/rules/dft/dif.lua",
                         "fftsmith plan 'dft(4096, via=dif)' --templates distant");

    command_output("mkdir -p scale/lib && sed 's/and gain or 1/and gain or 2/' " SOURCE_DIR
                   "/templates/lib/kernel.lua >scale/lib/kernel.lua");
    command_assert_fails(2, "scale/lib/kernel.lua", "fftsmith plan 'dft(8)' --templates scale");
}

static void an_index_map_stays_in_its_vector(void **state) {
    (void)state;
    static const Fault FAULTS[] = {
        {"return F.gather(n, n, function(i) return i + 1 end)", ":4: an index map gives 1000 for 999"},
        {"return F.scatter(n, n, function(i) return i - 10000000000 end)", ":4: an index map gives -1"},
        {"return F.adjoint(F.gather(n, n, function(i) return i * i end))", ":4: an index map gives 1024"},
        {"local j; F.repeated(9, function(k) j = k return F.identity(1) end) "
         "return F.diagonal(n, function() return j end)",
         ":4: this function uses an index that belongs to another"},
    };
    assert_refused(FAULTS, COUNT_OF(FAULTS), "dft(1000, via=mine)");
}

static void mistakes_are_named_with_their_line(void **state) {
    (void)state;
    static const Fault FAULTS[] = {
        {"return return", ":4: unexpected symbol"},
        {"return F.compose(dft(2), dft(3))", ":4: a factor that takes 2 points"},
        {"return F.identity(n + 1)", "needs a formula from 8 complex points"},
        {"return F.block(n, function(x, y) y[0] = x[0] end)", ":4: this block gives no value for y[1]"},
        {"return F.block(n, function(x, y) y[0] = x[0] * x[1] end)",
         ":4: expected an index or a coefficient"},
        {"error({})", "not text"},
    };
    assert_refused(FAULTS, COUNT_OF(FAULTS), "dft(8, via=mine)");
}

static void endless_rules_are_stopped(void **state) {
    (void)state;
    static const Fault FAULTS[] = {
        {"while true do end", ":4: still running"},
        {"local function f() return 1 + f() end f()", "stack overflow"},
        {"(('a'):rep(40)):find(('a*'):rep(40) .. 'b')", ":4: on 40 bytes, this pattern"},
        {"string.gsub(('a'):rep(40), ('[a]?'):rep(40) .. 'b', '')", ":4: on 40 bytes, this pattern"},
        {"string.rep('', 1 << 60)", ":4: a list or a repetition"},
        {"table.move({}, 1, 1 << 60, 2)", ":4: a list or a repetition"},
        {"return F.compose(F.gather(n, n + 1, math.abs), dft(n + 1), F.scatter(n + 1, n, math.abs))",
         "do they ever end?"},
        {"for k = 1, 1 << 40 do dft(k) end", "do they ever end?"},
        {"local f = dft(n) for _ = 1, 60 do f = F.compose(f, f) end return f", ":4: a formula is past"},
        {"local f = dft(n) while true do f = F.adjoint(f) end", ":4: a formula is past"},
        {"return F.diagonal(n, function(i) while true do i = F.sqrt(i + 1) end end)",
         ":4: an expression is nested"},
    };
    assert_refused(FAULTS, COUNT_OF(FAULTS), "dft(8, via=mine)");
}

static void greedy_rules_are_stopped(void **state) {
    (void)state;
    static const Fault FAULTS[] = {
        {"local s = 'x' while true do s = s .. s end", "more memory than the limit"},
        {"local t = {} while true do t[#t + 1] = #t end", "more memory than the limit"},
        {"local big = 1 << 36 return F.unrolled(F.compose(F.gather(n, big, function(i) return i end), "
         "F.scatter(big, n, function(i) return i end)))",
         "more memory than the limit"},
    };
    assert_refused(FAULTS, COUNT_OF(FAULTS), "dft(8, via=mine)");
}

static void templates_can_only_compute(void **state) {
    (void)state;
    static const Fault FAULTS[] = {
        {"local names = {} for name in pairs(_G) do names[#names + 1] = name end table.sort(names) "
         "error(table.concat(names, ' ') .. '.')",
         ":4: _G _VERSION assert error ipairs math next pairs rawequal rawget rawlen rawset require select "
         "string table tonumber tostring type."},
        {"io.open('written', 'w')", "global 'io'"},
        {"os.execute('touch written')", "global 'os'"},
        {"require('os')", "there is no template os.lua"},
        {"require('native')", "there is no template native.lua"},
        {"require('../outside')", "is not a module name"},
        {"(''):dump()", "method 'dump'"},
    };
    assert_refused(FAULTS, COUNT_OF(FAULTS), "dft(8, via=mine)");
    command_output("test ! -e written; printf '\\033LuaT' >" MINE);
    command_assert_fails(2, "binary chunk", "fftsmith plan 'dft(8)' --templates own");
    command_assert_fails(2, MINE, "fftsmith plan 'dft(8)' --templates own");
}

static void a_misplaced_rule_is_not_passed_over(void **state) {
    (void)state;
    static const char *const PLACES[] = {".", "dft", "rules", "rules/ntt"};
    for (int i = 0; i < COUNT_OF(PLACES); i++) {
        command_output("rm -rf lost; mkdir -p lost/%s; touch lost/%s/notes", PLACES[i], PLACES[i]);
        command_output("fftsmith plan 'dft(8)' --templates lost && cp " EXAMPLE "/rules/dft/dif.lua lost/%s",
                       PLACES[i]);
        command_assert_fails(2, "a rule is rules/KIND/NAME.lua", "fftsmith plan 'dft(8)' --templates lost");
    }
    command_assert_fails(2, "no folder", "fftsmith check 'dft(8)' --templates missing");
    command_assert_fails(2, "no folder", "fftsmith plan 'dft(8)' --templates " EXAMPLE "/rules/dft/dif.lua");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manuals_example_works),
        cmocka_unit_test(the_built_in_templates_pass_as_a_users),
        cmocka_unit_test(replacing_a_rule_leaves_the_others_whole),
        cmocka_unit_test(a_wrong_rule_is_refused_by_every_command),
        cmocka_unit_test(a_slight_or_a_distant_fault_is_found),
        cmocka_unit_test(an_index_map_stays_in_its_vector),
        cmocka_unit_test(mistakes_are_named_with_their_line),
        cmocka_unit_test(endless_rules_are_stopped),
        cmocka_unit_test(greedy_rules_are_stopped),
        cmocka_unit_test(templates_can_only_compute),
        cmocka_unit_test(a_misplaced_rule_is_not_passed_over),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
