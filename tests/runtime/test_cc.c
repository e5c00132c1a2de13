// The route through the system's compiler, with real compilers and with scripts that misbehave.
#include "tests/support/command.h"
#include "tests/support/dft_oracle.h"
#include "tests/support/exercise.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <signal.h>
#include <stdlib.h>

// A shell would trip over this name.
#define TEMPORARY "-a b;$(c)'"

static fftsmith_context *context;

static int set_up(void **state) {
    command_setup(state);
    setenv("TMPDIR", TEMPORARY, 1);
    command_output("mkdir -- \"$TMPDIR\"");
    unsetenv("CC");
    context = context_with("jit", "cc", "cache_size", "0", NULL);
    return 0;
}

// Whatever happened, nothing is left in the temporary folder.
static int tear_down(void **state) {
    setenv("TMPDIR", TEMPORARY, 1);
    assert_string_equal(command_output("ls -A -- \"$TMPDIR\""), "");
    unsetenv("TMPDIR");
    fftsmith_context_free(context);
    return command_teardown(state);
}

static void use_script(const char *script) {
    command_write_file("compiler.sh", script, strlen(script));
    setenv("CC", " sh  compiler.sh ", 1);
}

static void check_a_transform(void) {
    Job job = {0};
    Reference reference = dft_reference(&job, (DftCase){.length = 6});
    exercise(context, &reference);
    job_release(&job);
}

static void works_in_a_private_folder(void **state) {
    (void)state;
    use_script("stat -c %a -- \"$TMPDIR\" >mode; mkdir \"$TMPDIR/litter\"; exec cc \"$@\"");
    check_a_transform();
    assert_string_equal(command_output("cat mode"), "700\n");
}

static void works_when_the_host_ignores_its_children(void **state) {
    (void)state;
    (void)signal(SIGCHLD, SIG_IGN);
    check_a_transform();
    (void)signal(SIGCHLD, SIG_DFL);
}

static void a_missing_compiler_is_named(void **state) {
    (void)state;
    setenv("CC", "./no-such-compiler", 1);
    must_refuse(context, "dft(4)", FFTSMITH_ERROR_SYSTEM, "'./no-such-compiler': No such file");
}

static void a_failing_compiler_is_quoted(void **state) {
    (void)state;
    use_script("echo 'the disk is full' >&2; exit 3");
    must_refuse(context, "dft(4)", FFTSMITH_ERROR_SYSTEM, "status 3: the disk is full");
    use_script("kill -9 $$");
    must_refuse(context, "dft(4)", FFTSMITH_ERROR_SYSTEM, "signal 9");
    use_script("exit 0");
    must_refuse(context, "dft(4)", FFTSMITH_ERROR_SYSTEM, "cannot load");
    use_script("exec cc -Dkernel=other \"$@\"");
    must_refuse(context, "dft(4)", FFTSMITH_ERROR_SYSTEM, "no function 'kernel'");
}

static void a_stuck_compiler_ends_at_the_deadline(void **state) {
    (void)state;
    use_script("sleep 600");
    assert_int_equal(fftsmith_context_set(context, "deadline_ms", "200", NULL), FFTSMITH_OK);
    must_refuse(context, "dft(4)", FFTSMITH_ERROR_DEADLINE, "deadline");
}

static void a_missing_temporary_folder_is_named(void **state) {
    (void)state;
    setenv("TMPDIR", "nowhere", 1);
    must_refuse(context, "dft(4)", FFTSMITH_ERROR_SYSTEM, "nowhere");
}

static void the_tcc_route_needs_neither(void **state) {
    (void)state;
    setenv("CC", "./no-such-compiler", 1);
    setenv("TMPDIR", "nowhere", 1);
    assert_int_equal(fftsmith_context_set(context, "jit", "tcc", NULL), FFTSMITH_OK);
    check_a_transform();
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(works_in_a_private_folder),
        TEST(works_when_the_host_ignores_its_children),
        TEST(a_missing_compiler_is_named),
        TEST(a_failing_compiler_is_quoted),
        TEST(a_stuck_compiler_ends_at_the_deadline),
        TEST(a_missing_temporary_folder_is_named),
        TEST(the_tcc_route_needs_neither),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
