// Settings, from calls and from the environment. Only children use the default context here, since it
// reads the environment once.
#include "gen/base/text.h"
#include "runtime/plan.h"
#include "tests/support/child.h"
#include "tests/support/command.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void sizes_take_units(void **state) {
    (void)state;
    static const struct {
        const char *text;
        size_t bytes;
    } SIZES[] = {{"0", 0}, {"1000", 1000}, {"3K", 3072}, {"64M", 64 << 20}, {"1G", 1 << 30}};
    for (int i = 0; i < COUNT_OF(SIZES); i++) {
        Settings settings = DEFAULT_SETTINGS;
        assert_int_equal(settings_set(&settings, "cache_size", SIZES[i].text, NULL), FFTSMITH_OK);
        assert_int_equal(settings.cache_size, SIZES[i].bytes);
    }
}

static void bad_settings_are_refused(void **state) {
    (void)state;
    static const struct {
        const char *name, *value, *words;
    } BAD[] = {
        {"jit", "gcc", "tcc or cc"},
        {"isa", "mmx", "avx2"},
        {"cache_size", "", "bytes"},
        {"cache_size", "-1", "'-1'"},
        {"cache_size", "1.5M", "'1.5M'"},
        {"cache_size", "1MB", "'1MB'"},
        {"memory_limit", "18446744073709551616", "bytes"},
        {"memory_limit", "17179869184G", "bytes"},
        {"deadline_ms", "2147483648", "milliseconds"},
        {"deadline_ms", "5s", "milliseconds"},
        {"perf_map", "yes", "0 or 1"},
        {"cache", "1", "cache_size"},
        {NULL, "1", "name is NULL"},
        {"jit", NULL, "value is NULL"},
    };
    fftsmith_context *context = context_with(NULL);
    for (int i = 0; i < COUNT_OF(BAD); i++) {
        fftsmith_error error;
        assert_int_equal(fftsmith_context_set(context, BAD[i].name, BAD[i].value, &error),
                         FFTSMITH_ERROR_ARGUMENT);
        assert_contains(error.message, BAD[i].words);
    }
    fftsmith_plan_free(must_plan(context, "dft(8)"));
    fftsmith_context_free(context);
}

static void good_variables(const void *argument) {
    (void)argument;
    setenv("FFTSMITH_JIT", "cc", 1);
    setenv("FFTSMITH_ISA", "scalar", 1);
    fftsmith_plan *plan = fftsmith_plan_new(NULL, "dft(8)", NULL);
    CHILD_CHECK(plan && plan->isa == ISA_SCALAR && plan->kernel.code.library);
    plan = fftsmith_plan_new(fftsmith_context_new(NULL), "dft(8)", NULL);
    CHILD_CHECK(plan && !plan->kernel.code.library);
}

static void bad_variable(const void *name) {
    setenv(name, "nonsense", 1);
    fftsmith_error error;
    for (int attempt = 0; attempt < 2; attempt++) {
        CHILD_CHECK(!fftsmith_plan_new(NULL, "dft(8)", &error) && error.code == FFTSMITH_ERROR_ARGUMENT);
        CHILD_CHECK(strstr(error.message, name) && strstr(error.message, "nonsense"));
    }
    setenv(name, "", 1);
    CHILD_CHECK(fftsmith_plan_new(NULL, "dft(8)", &error));
}

static void the_default_context_reads_the_environment(void **state) {
    (void)state;
    child_run(good_variables, NULL);
    child_run(bad_variable, "FFTSMITH_JIT");
    child_run(bad_variable, "FFTSMITH_ISA");
}

static void the_memory_limit_covers_planning_tables_and_work(void **state) {
    (void)state;
    fftsmith_context *context = context_with("memory_limit", "16M", NULL);
    fftsmith_plan_free(must_plan(context, "dft(1024)"));
    must_refuse(context, "dft(2^24)", FFTSMITH_ERROR_MEMORY, "limit");
    must_refuse(context, "dft(735134400)", FFTSMITH_ERROR_MEMORY, "at least"); // the search would pass 16M
    must_refuse(context, "dft(1000003)", FFTSMITH_ERROR_MEMORY, "limit");
    assert_int_equal(fftsmith_context_set(context, "memory_limit", "1K", NULL), FFTSMITH_OK);
    must_refuse(context, "dft(1024)", FFTSMITH_ERROR_MEMORY, "limit");
    fftsmith_context_free(context);
}

static void the_deadline_stops_long_planning(void **state) {
    (void)state;
    fftsmith_context *context = context_with("deadline_ms", "1", NULL);
    must_refuse(context, "dft(4000037)", FFTSMITH_ERROR_DEADLINE, "deadline");
    assert_int_equal(fftsmith_context_set(context, "deadline_ms", "60000", NULL), FFTSMITH_OK);
    fftsmith_plan_free(must_plan(context, "dft(1000)"));
    fftsmith_context_free(context);
}

static void a_templates_folder_is_read(void **state) {
    (void)state;
    command_output("mkdir -p broken/rules/dft endless/rules/dft");
    command_output("echo 'error(\"my own rule\")' >broken/rules/dft/mine.lua");
    command_output("echo 'while true do end' >endless/rules/dft/mine.lua");
    fftsmith_context *context = context_with("templates", "broken", NULL);
    must_refuse(context, "dft(8)", FFTSMITH_ERROR_RULE, "my own rule");
    fftsmith_context_free(context);

    context = context_with("templates", "endless", "deadline_ms", "20", NULL);
    must_refuse(context, "dft(8)", FFTSMITH_ERROR_DEADLINE, "deadline");
    fftsmith_context_free(context);
}

static void the_perf_map_names_kernels_when_asked(void **state) {
    (void)state;
    Job job = {0};
    const char *path = text_format(&job, "/tmp/perf-%ld.map", (long)getpid());
    (void)remove(path);
    fftsmith_context *context = context_with(NULL);
    fftsmith_plan_free(must_plan(context, "dft(12)"));
    assert_int_not_equal(access(path, F_OK), 0);

    assert_int_equal(fftsmith_context_set(context, "perf_map", "1", NULL), FFTSMITH_OK);
    fftsmith_plan *plan = must_plan(context, "FFT( 12 )");
    const Code *code = &plan->kernel.code;
    assert_string_equal(
        command_output("cat %s && rm %s", path, path),
        text_format(&job, "%" PRIxPTR " %zx fftsmith:dft(12)\n", (uintptr_t)code->pages, code->bytes));
    fftsmith_plan_free(plan);
    fftsmith_context_free(context);
    job_release(&job);
}

typedef struct {
    fftsmith_context *context;
    int count, level;
    char message[1024];
} Transcript;

// It also shows that a callback may use the library.
static void transcribe(void *user, int level, const char *message) {
    Transcript *transcript = user;
    transcript->count++;
    transcript->level = level;
    (void)snprintf(transcript->message, sizeof transcript->message, "%s", message);
    assert_true(fftsmith_context_counter(transcript->context, FFTSMITH_COUNTER_MISSES) > 0);
}

static void the_log_hears_of_compilations_and_failures(void **state) {
    (void)state;
    Transcript transcript = {.context = context_with(NULL)};
    fftsmith_context_set_log(transcript.context, transcribe, &transcript);
    fftsmith_plan_free(must_plan(transcript.context, "dft(24)"));
    fftsmith_plan_free(must_plan(transcript.context, "dft(24)"));
    assert_int_equal(transcript.count, 1);
    assert_int_equal(transcript.level, FFTSMITH_LOG_INFO);
    assert_contains(transcript.message, "planned dft(24)");

    assert_null(fftsmith_plan_new(transcript.context, "dft(2^31)", NULL));
    assert_int_equal(transcript.level, FFTSMITH_LOG_ERROR);
    assert_contains(transcript.message, "limit");

    fftsmith_context_set_log(transcript.context, NULL, NULL);
    fftsmith_plan_free(must_plan(transcript.context, "dft(25)"));
    assert_int_equal(transcript.count, 2);
    fftsmith_context_free(transcript.context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_take_units),
        cmocka_unit_test(bad_settings_are_refused),
        cmocka_unit_test(the_default_context_reads_the_environment),
        cmocka_unit_test(the_memory_limit_covers_planning_tables_and_work),
        cmocka_unit_test(the_deadline_stops_long_planning),
        cmocka_unit_test(a_templates_folder_is_read),
        cmocka_unit_test(the_perf_map_names_kernels_when_asked),
        cmocka_unit_test(the_log_hears_of_compilations_and_failures),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
