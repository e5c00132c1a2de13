// The programs that the compiler really makes.
#include "gen/base/text.h"
#include "gen/compile.h"
#include "gen/program/interpret.h"
#include "tests/gen/x86/harness.h"
#include "tests/support/testing.h"

typedef struct {
    const char *kind, *arguments;
    Variant variant;
} Case;

static void check_case(Job *job, void *argument) {
    const Case *c = argument;
    const char *text = text_format(job, "%s(%s, f%d)", c->kind, c->arguments, 8 * c->variant.scalar_bytes);
    Compiler *compiler = compiler_new(job, spec_parse(job, text), NULL);
    const Program *program =
        compiler_lower(compiler, compiler_plan(compiler, c->variant.isa), c->variant.isa);
    x86_check(job, program, interpret_tables(job, program), text);
}

static void check(const char *kind, const char *arguments) {
    for (int v = 0; v < VARIANT_COUNT; v++) {
        Job job = {0};
        if (!job_try(&job, check_case, &(Case){kind, arguments, x86_variants[v]}))
            fail_msg("%s(%s): %s", kind, arguments, job.message);
        job_release(&job);
    }
}

static void check_dfts(const char *const *arguments) {
    for (; *arguments; arguments++)
        check("dft", *arguments);
}

static void powers_of_two(void **state) {
    (void)state;
    check_dfts(
        (const char *[]){"1", "2", "4", "8", "16", "32", "64", "128", "256", "1024, inverse", "8192", NULL});
}

static void other_composites(void **state) {
    (void)state;
    check_dfts((const char *[]){"6", "12", "15", "60", "81", "105, via=pfa", "360", "1000", "1155", NULL});
}

static void primes(void **state) {
    (void)state;
    check_dfts((const char *[]){"3", "7", "17", "97", "167, via=bluestein", "1009", NULL});
}

static void batches(void **state) {
    (void)state;
    check_dfts((const char *[]){"8, batch=37", "5, inner=19", "64, batch=3, inner=5", "100, batch=7", NULL});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(powers_of_two),
        cmocka_unit_test(other_composites),
        cmocka_unit_test(primes),
        cmocka_unit_test(batches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
