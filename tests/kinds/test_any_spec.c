// Random specs of every kind and option. SEED=N in the environment draws other ones.
#include "cli/base/cleanup.h"
#include "cli/measure/definition.h"
#include "gen/compile.h"
#include "gen/spec/kinds.h"
#include "runtime/plan.h"
#include "tests/support/any_spec.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <math.h>
#include <stdlib.h>

enum { SPECS_PER_KIND = IS_SANITIZED ? 3 : 12, BITS = 14, SHIFT_BYTES = 8 };

typedef struct {
    Random random;
    const char *kind;
    const Spec *spec;
    fftsmith_context *vector, *scalar;
} Trial;

static void free_plan(void *plan) {
    fftsmith_plan_free(plan);
}

// The output for the same random input each time. Buffers that are shifted are not aligned to a vector.
static const void *output_of(Job *job, const Spec *spec, const fftsmith_plan *plan, bool in_place,
                             size_t shift) {
    const Jit *kernel = any_spec_kernel(job, spec, plan);
    char *in = (char *)cleanup_buffer(job, kernel->in.bytes + shift) + shift, *out = in;
    if (!in_place || kernel->in.bytes != kernel->out.bytes)
        out = (char *)cleanup_buffer(job, kernel->out.bytes + shift) + shift;
    side_fill_random(&kernel->in, in, 1);
    jit_run(kernel, in, out);
    return out;
}

static void require_same_bits(Job *job, const Spec *spec, const fftsmith_plan *plan, const void *expected,
                              const char *what) {
    for (int way = 0; way < 4; way++)
        if (memcmp(output_of(job, spec, plan, way & 1, way & 2 ? SHIFT_BYTES : 0), expected,
                   side_of_output(spec).bytes) != 0)
            job_fail(job, FAILURE_INTERNAL, "%s gives other bits%s%s", what, way & 1 ? " in place" : "",
                     way & 2 ? ", unaligned" : "");
}

// A few values may be off by more than the ceiling, which holds on average.
static bool agree(const Spec *spec, const void *a, const void *b) {
    Side side = side_of_output(spec);
    if (spec->modulus)
        return memcmp(a, b, side.bytes) == 0;
    double difference = 0, size = 0;
    for (int64_t i = 0; i < side.scalars; i++) {
        difference += pow(side_get(&side, a, i) - side_get(&side, b, i), 2);
        size += pow(side_get(&side, a, i), 2);
    }
    return side.scalars < 16 || sqrt(difference) <= 2 * definition_ceiling(spec) * sqrt(size);
}

static void run_backwards(void *user, int count, fftsmith_task_function *task, void *argument) {
    (void)user;
    while (count-- > 0)
        task(argument, count);
}

// If threads cost nothing to start, even a small program is cut wherever it can be.
static void check_cuts(Job *job, Trial *trial, Isa isa, const void *expected) {
    Compiler *compiler = compiler_new(job, trial->spec, NULL);
    const Program *program = compiler_lower(compiler, compiler_plan(compiler, isa), isa);
    if (program_work_bytes(program) < compiler_least_work_bytes(compiler))
        job_fail(job, FAILURE_INTERNAL, "it needs less work than the least");
    int threads = 2 + (int)random_below(&trial->random, 6);
    fftsmith_plan *plan = plan_load(job, schedule_program(job, program, threads, 1), "", ROUTE_TCC);
    cleanup_add(job, free_plan, plan);
    require_same_bits(job, trial->spec, plan, expected, "a schedule");
    kernel_use_host(&plan->kernel, (ParallelFor){run_backwards, NULL});
    require_same_bits(job, trial->spec, plan, expected, "a schedule that is run backwards");
}

// Returns its output, or NULL if the rule that the spec names does not apply.
static const void *check_route(Job *job, Trial *trial, fftsmith_context *context) {
    const Spec *spec = trial->spec;
    fftsmith_error error;
    fftsmith_plan *plan = fftsmith_plan_new(context, spec->text, &error);
    if (!plan && spec->via && error.code == FFTSMITH_ERROR_SPEC)
        return NULL;
    if (!plan)
        job_fail(job, FAILURE_INTERNAL, "refused: %s", error.message);
    cleanup_add(job, free_plan, plan);
    if (!any_spec_is_met(job, spec, plan))
        job_fail(job, FAILURE_INTERNAL, "for %s, it is not the definition", isa_traits(plan->isa)->name);
    const void *output = output_of(job, spec, plan, false, 0);
    require_same_bits(job, spec, plan, output, "the kernel");
    check_cuts(job, trial, plan->isa, output);
    return output;
}

static void check_given(Job *job, void *argument) {
    Trial *trial = argument;
    assert_non_null(check_route(job, trial, trial->vector));
}

static void check_one(Job *job, void *argument) {
    Trial *trial = argument;
    trial->spec = any_spec(job, &trial->random, trial->kind, 4 + (int)random_below(&trial->random, BITS - 3));
    const void *vector = check_route(job, trial, trial->vector);
    const void *scalar = check_route(job, trial, trial->scalar);
    if (!vector != !scalar || (vector && !agree(trial->spec, scalar, vector)))
        job_fail(job, FAILURE_INTERNAL, "the vector and scalar kernels differ");
}

static void vectors_scalars_and_threads_meet_the_definition(void **state) {
    (void)state;
    const char *seed = getenv("SEED");
    Trial trial = {.vector = context_with("cache_size", "0", NULL),
                   .scalar = context_with("cache_size", "0", "isa", "scalar", NULL)};
    int failures = 0;
    for (int kind = 0; (trial.kind = kind_name(kind)); kind++) {
        for (uint64_t i = 0; i < SPECS_PER_KIND; i++) {
            Job job = {0};
            trial.random = (Random){(seed ? strtoull(seed, NULL, 10) << 32 : 0) + ((uint64_t)kind << 16) + i};
            trial.spec = NULL;
            if (!job_try(&job, check_one, &trial)) {
                print_error("%s: %s\n", trial.spec ? trial.spec->text : trial.kind, job.message);
                failures++;
            }
            cleanup_run();
            job_release(&job);
        }
    }
    fftsmith_context_free(trial.vector);
    fftsmith_context_free(trial.scalar);
    assert_int_equal(failures, 0);
}

// Their mirrored stores meet: through a table of places, and by strides within a long butterfly.
static void folds_keep_their_bits_on_threads(void **state) {
    static const char *const SPECS[] = {"dct4(243, via=smith)", "rdft(1009)",
                                        "dst3(4096, batch=2, inverse, via=ct)", "rdft(2^14, via=ct)",
                                        "rdft(6000, f32, via=ct)"};
    fftsmith_context *context = route_context(state);
    for (int i = 0; i < COUNT_OF(SPECS) * 4; i++) {
        Job job = {0};
        Trial trial = {.random = {(uint64_t)i}, .spec = spec_parse(&job, SPECS[i / 4]), .vector = context};
        if (!job_try(&job, check_given, &trial))
            fail_msg("%s: %s", trial.spec->text, job.message);
        cleanup_run();
        job_release(&job);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(vectors_scalars_and_threads_meet_the_definition),
                                       ON_TCC_ROUTES(folds_keep_their_bits_on_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
