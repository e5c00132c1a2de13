// Living in someone else's process.
#include "gen/base/text.h"
#include "tests/support/child.h"
#include "tests/support/command.h"
#include "tests/support/dft_oracle.h"
#include "tests/support/exercise.h"
#include "tests/support/footprint.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <dlfcn.h>
#include <errno.h>
#include <fenv.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

static Job job;
static Reference reference;

static int set_up(void **state) {
    reference = dft_reference(&job, (DftCase){.length = 7 * 8 * 101, .norm = "ortho"});
    return command_setup(state);
}

static int tear_down(void **state) {
    job_release(&job);
    return command_teardown(state);
}

static void a_decimal_comma_changes_nothing(void **state) {
    fftsmith_context *context = route_context(state);
    if (command_run("[ -d comma ] || localedef -i de_DE -f ISO-8859-1 ./comma").status != 0)
        skip();
    setenv("LOCPATH", ".", 1);
    assert_non_null(setlocale(LC_ALL, "comma"));
    exercise(context, &reference);
    assert_string_equal(localeconv()->decimal_point, ",");
    assert_non_null(setlocale(LC_ALL, "C"));
    unsetenv("LOCPATH");
}

static void the_floating_point_state_is_neither_used_nor_changed(void **state) {
    fftsmith_context *context = route_context(state);
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(FE_UPWARD);
    feenableexcept(FE_INEXACT | FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    int traps = fegetexcept();
    fftsmith_plan *plan = fftsmith_plan_new(context, reference.spec, NULL);
    bool is_unchanged = fegetround() == FE_UPWARD && fegetexcept() == traps && !fetestexcept(FE_ALL_EXCEPT);
    fesetenv(FE_DFL_ENV);
    assert_true(is_unchanged);
    exercise_plan(plan, &reference);
    fftsmith_plan_free(plan);
}

static void *plan_demanding_specs(void *context) {
    static const char *const SPECS[] = {"dft(2879)", "dft(2^20)", "dft(720720, f32)",
                                        "dft(1024, goal=flops)"};
    for (int i = 0; i < COUNT_OF(SPECS); i++) {
        fftsmith_plan *plan = fftsmith_plan_new(context, SPECS[i], NULL);
        if (!plan)
            return (void *)SPECS[i];
        fftsmith_plan_free(plan);
    }
    return NULL;
}

static void planning_fits_a_small_stack(void **state) {
    fftsmith_context *context = route_context(state);
    if (IS_SANITIZED)
        skip();
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstacksize(&attributes, 256 << 10), 0);
    pthread_t thread;
    void *refused;
    assert_int_equal(pthread_create(&thread, &attributes, plan_demanding_specs, context), 0);
    assert_int_equal(pthread_join(thread, &refused), 0);
    assert_null(refused);
    pthread_attr_destroy(&attributes);
}

// From now on, this process cannot map or protect memory with all of those permissions.
static void deny_protection(unsigned denied) {
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 1, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mmap, 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, denied),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, denied, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {.len = COUNT_OF(code), .filter = code};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) != 0)
        child_skip();
}

static void plan_under_restrictions(const void *argument) {
    fftsmith_context *context = (fftsmith_context *)argument;
    deny_protection(PROT_WRITE | PROT_EXEC);
    fftsmith_plan *plan = fftsmith_plan_new(context, reference.spec, NULL);
    CHILD_CHECK(reference_agrees(&reference, plan));
    CHILD_CHECK(footprint_mappings(" rwx") == 0);

    deny_protection(PROT_EXEC);
    fftsmith_error error;
    CHILD_CHECK(!fftsmith_plan_new(context, "dft(8)", &error) && error.code == FFTSMITH_ERROR_SYSTEM);
    CHILD_CHECK(strstr(error.message, "denied executable memory"));
    CHILD_CHECK(reference_agrees(&reference, plan));
}

static void no_page_is_ever_writable_and_executable_and_a_denial_is_an_error(void **state) {
    child_run(plan_under_restrictions, route_context(state));
}

static void use_and_unload(void) {
    void *library = dlopen(BUILD_DIR "/libfftsmith.so", RTLD_NOW);
    assert_non_null(library);
    fftsmith_plan *(*plan_new)(fftsmith_context *, const char *, fftsmith_error *) =
        dlsym(library, "fftsmith_plan_new");
    void (*plan_free)(fftsmith_plan *) = dlsym(library, "fftsmith_plan_free");
    fftsmith_plan *plan = plan_new(NULL, reference.spec, NULL);
    assert_true(reference_agrees(&reference, plan));
    plan_free(plan);

    static double data[2 << 17];
    int (*run)(const fftsmith_plan *, const void *, void *, void *) = dlsym(library, "fftsmith_run");
    int threads = footprint_threads();
    plan = plan_new(NULL, "dft(2^17, threads=2)", NULL);
    assert_int_equal(run(plan, data, data, NULL), FFTSMITH_OK);
    plan_free(plan);
    assert_true(footprint_threads() > threads);
    assert_int_equal(dlclose(library), 0);
    assert_true(footprint_comes_down_to_threads(threads));
}

static void do_nothing(const void *argument) {
    (void)argument;
}

static void dlclose_leaves_nothing_behind(void **state) {
    (void)state;
    int executable_mappings = footprint_mappings(" r-xp");
    for (int round = 0; round < 3; round++)
        use_and_unload();
    assert_int_equal(footprint_mappings("libfftsmith"), 0);
    assert_int_equal(footprint_mappings(" r-xp"), executable_mappings);
    child_run(do_nothing, NULL); // would crash in a fork handler that had stayed
}

static void both_libraries_export_only_public_names(void **state) {
    (void)state;
    static const char *const LISTS[] = {"-D '" BUILD_DIR "/libfftsmith.so'",
                                        "-g '" BUILD_DIR "/libfftsmith.a'"};
    const char *declared =
        text_format(&job, "%s",
                    command_output("grep -v '^\\(//\\|typedef\\)' '" SOURCE_DIR "/runtime/fftsmith.h' | "
                                   "grep -o 'fftsmith_[a-z_]*(' | tr -d '(' | sort"));
    assert_contains(declared, "fftsmith_run\n");
    for (int i = 0; i < COUNT_OF(LISTS); i++)
        assert_string_equal(
            command_output("nm --defined-only %s | awk 'NF == 3 {print $3}' | sort", LISTS[i]), declared);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_TCC_ROUTES(a_decimal_comma_changes_nothing),
        ON_ROUTE(a_decimal_comma_changes_nothing, "cc", "scalar"),
        ON_TCC_ROUTES(the_floating_point_state_is_neither_used_nor_changed),
        ON_TCC_ROUTES(planning_fits_a_small_stack),
        ON_TCC_ROUTES(no_page_is_ever_writable_and_executable_and_a_denial_is_an_error),
        cmocka_unit_test(dlclose_leaves_nothing_behind),
        cmocka_unit_test(both_libraries_export_only_public_names),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
