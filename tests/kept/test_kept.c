// What docs/compatibility.md promises. The other files here stand for what users have written: add to them,
// and change nothing that a release has had.
#include "gen/base/text.h"
#include "runtime/host/processor.h"
#include "tests/support/command.h"
#include "tests/support/testing.h"

#define KEPT SOURCE_DIR "/tests/kept"
#define DOCS SOURCE_DIR "/docs"

static void a_program_and_its_manifest_still_compile(void **state) {
    (void)state;
    command_output("fftsmith emit -f " KEPT "/kernels.spec --isa scalar && "
                   "cc -std=c11 -Wall -Werror -I. -I" SOURCE_DIR "/runtime -c -x c " KEPT "/program.in");
}

static void the_library_exports_its_documented_functions_alone(void **state) {
    (void)state;
    command_output("sed -n 's/^HAS(\\(fftsmith_[a-z_]*\\),.*/\\1/p' " KEPT "/program.in | sort >kept");
    command_output("nm -Dj --defined-only " BUILD_DIR
                   "/libfftsmith.so | grep -v '^_' | sort | diff - kept >&2");
    command_output("for name in $(cat kept); do grep -qw $name " DOCS
                   "/*.md || ! echo $name >&2 || exit; done");
}

static void the_command_has_its_documented_words_alone(void **state) {
    (void)state;
    command_output("LC_ALL=C sh " KEPT "/words.sh | diff - " KEPT "/words.txt >&2");
    command_output("for word in $(grep -v csv " KEPT "/words.txt | sed 's/(.*//; s/.*[ =]//'); do "
                   "grep -q -- \"[\\` \\\"]$word\\b\" " DOCS "/*.md || ! echo $word >&2 || exit; done");
}

static void a_store_still_gives_its_plans(void **state) {
    (void)state;
    Job job = {0};
    static const char *const SAVED[] = {"cat", "(printf '\\357\\273\\277'; sed '1d; 2d; s/$/\\r/')"};
    for (int i = 0; i < COUNT_OF(SAVED); i++) {
        command_output("awk -F'\\t' -v OFS='\\t' 'NF > 1 {$3 = \"%s\"} 1' " KEPT "/plans.txt | %s >plans",
                       processor_name(&job), SAVED[i]);
        command_output(
            "awk -F'\\t' '$4 == \"scalar\" {print $2; print $5}' " KEPT "/plans.txt | "
            "while read -r spec && read -r plan; do "
            "FFTSMITH_ISA=scalar FFTSMITH_STORE=plans fftsmith check \"$spec\" | grep -F \"$plan\" && "
            "fftsmith emit \"$spec\" --name k --isa scalar --store plans 2>notes && "
            "grep -F \"$plan\" k.h && test ! -s notes || exit; done");
    }
    job_release(&job);
}

static void a_users_rules_still_work(void **state) {
    (void)state;
    static const char *const SPECS[] = {"dft(hex(2), via=sum)",
                                        "ntt([[4,1],[0,2]], modulus=17, via=sum)",
                                        "ifft(13, via=cyclic)",
                                        "dft(60, via=coprime)",
                                        "dft(60, plan=\"{coprime:5(rowcol(small,small))}\")",
                                        "rdft(100, via=cut)",
                                        "irfft(100, via=cut)",
                                        "irfft(15, f32, via=cut)",
                                        "dht(12, via=parts)",
                                        "dct2(50, via=padded)",
                                        "dct3(50, norm=ortho, via=padded)",
                                        "wht(64, via=halves)",
                                        "rapid(64, via=halves)",
                                        "conv(24, via=split)",
                                        "conv(2, via=split)",
                                        "conv(6, taps=3, complex, via=terms)"};
    for (int i = 0; i < COUNT_OF(SPECS); i++)
        assert_contains(command_output("fftsmith check '%s' --templates " KEPT "/rules", SPECS[i]), "\nok\n");
}

// A rule that fails with their names lists what the modules hold.
static void each_lua_function_is_kept_or_called_internal(void **state) {
    (void)state;
    static const char LISTER[] =
        "local names = ''\n"
        "for _, module in ipairs({ 'formula', 'integers', 'matrices' }) do\n"
        "    for name in pairs(require(module)) do\n"
        "        if not KNOWN:find(' ' .. name .. ' ') then names = names .. name end\n"
        "    end\n"
        "end\n"
        "error('unknown: [' .. names .. ']')\n";
    command_write_file("lister", LISTER, strlen(LISTER));
    command_output("mkdir -p list/rules/dft && words() { grep -o \"$1\" | tr -d '`.' | sort -u; } && "
                   "sed '/^## Internals/q' " DOCS "/rules.md | words '`[a-z_]*' >described && "
                   "cat " KEPT "/rules/rules/*/*.lua | words '\\.[a-z_]*' >used && "
                   "sed '1,/^## Internals/d' " DOCS "/rules.md | words '`[a-z_]*`' >internal && "
                   "echo \"local KNOWN = ' $(comm -12 described used | cat - internal | xargs) '\" | "
                   "cat - lister >list/rules/dft/list.lua");
    command_assert_fails(2, "unknown: []", "fftsmith plan 'dft(2)' --templates list");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_and_its_manifest_still_compile),
        cmocka_unit_test(the_library_exports_its_documented_functions_alone),
        cmocka_unit_test(the_command_has_its_documented_words_alone),
        cmocka_unit_test(a_store_still_gives_its_plans),
        cmocka_unit_test(a_users_rules_still_work),
        cmocka_unit_test(each_lua_function_is_kept_or_called_internal),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
