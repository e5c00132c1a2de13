// What a kernel may cost in memory and arithmetic, on every instruction set.
#include "gen/base/text.h"
#include "gen/compile.h"
#include "gen/math/integer.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    int64_t length;
    bool f32;
    Isa isa;
    const char *kind;
} Case;

static const Program *compile(Job *job, const Case *c, const char **plan) {
    const Spec *spec =
        spec_parse(job, text_format(job, "%s(%" PRId64 "%s)", c->kind, c->length, c->f32 ? ", f32" : ""));
    Compiler *compiler = compiler_new(job, spec, NULL);
    const Plan *best = compiler_plan(compiler, c->isa);
    *plan = plan_text(job, best);
    return compiler_lower(compiler, best, c->isa);
}

static void check_memory(Job *job, void *argument) {
    const Case *c = argument;
    const char *plan;
    const Program *program = compile(job, c, &plan);
    double ratio = (double)(program->table_bytes + program->main.work_bytes) /
                   (double)(program->in_count * program->scalar_bytes);
    if (ratio > (strstr(plan, "rader") || strstr(plan, "bluestein") ? 10 : 3))
        fail_msg("%s of %" PRId64 " points in f%d on %s takes %.2f times the data: %s", c->kind, c->length,
                 c->f32 ? 32 : 64, isa_traits(c->isa)->name, ratio, plan);
}

static void check_arithmetic(Job *job, void *argument) {
    const Case *c = argument;
    const char *plan;
    OpCount count = program_count(job, compile(job, c, &plan));
    double ratio =
        (double)(count.adds + count.mults + count.shifts) / ((double)c->length * log2((double)c->length));
    if (ratio > 35)
        fail_msg("%" PRId64 " points take %.1f N log N operations: %s", c->length, ratio, plan);
}

static void run(void (*body)(Job *, void *), Case c) {
    Job job = {0};
    if (!job_try(&job, body, &c))
        fail_msg("%" PRId64 " points: %s", c.length, job.message);
    job_release(&job);
}

// Every other one has only small factors.
static int64_t random_length(Random *random, int trial, int least_bits, int most_bits) {
    int64_t floor = INT64_C(1) << (least_bits + random_below(random, most_bits - least_bits));
    if (trial % 2)
        return floor + random_below(random, floor);
    static const int primes[] = {2, 2, 2, 3, 3, 5, 7, 11, 13};
    int64_t length = 1;
    while (length < floor)
        length *= primes[random_below(random, COUNT_OF(primes))];
    return length;
}

static void tables_and_work_are_a_small_multiple_of_the_data(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < (IS_SANITIZED ? 30 : 300); trial++)
        run(check_memory, (Case){random_length(&random, trial, 12, trial % 3 ? 14 : 24), trial % 4 < 2,
                                 (Isa)(trial % ISA_COUNT), "dft"});
    run(check_memory, (Case){4460, false, ISA_AVX512, "dft"}); // few columns, each with Bluestein's padding
}

static void so_are_those_of_the_real_kinds_at_round_lengths(void **state) {
    (void)state;
    static const char *const KINDS[] = {"rdft", "irfft", "dht", "dct2", "dct3", "dct4"};
    Random random = {3};
    for (int trial = 0; trial < (IS_SANITIZED ? 30 : 180); trial++) {
        int64_t length = (4 + random_below(&random, 3)) << (10 + random_below(&random, 9));
        run(check_memory, (Case){length, random_below(&random, 2), (Isa)(trial % ISA_COUNT),
                                 KINDS[trial % COUNT_OF(KINDS)]});
    }
}

static bool looks_ahead(Steps steps) {
    for (const Step *step = steps.items; step < steps.items + steps.count; step++) {
        for (int i = 0; step->stage && i < step->stage->stream_count; i++)
            if (step->stage->streams[i].lookahead)
                return true;
        if (looks_ahead(step->body))
            return true;
    }
    return false;
}

static void check_prefetching(Job *job, void *argument) {
    const Case *c = argument;
    const char *plan;
    bool is_wanted = c->length > 1 << 17 && c->isa != ISA_SCALAR; // ISO C has no way to
    assert_int_equal(looks_ahead(compile(job, c, &plan)->main.steps), is_wanted);
}

static void only_vector_code_beyond_the_cache_prefetches(void **state) {
    (void)state;
    for (int isa = 0; isa < ISA_COUNT; isa++)
        for (int bits = 14; bits <= 20; bits += 6)
            run(check_prefetching, (Case){INT64_C(1) << bits, false, (Isa)isa, "dft"});
}

static void every_length_takes_n_log_n(void **state) {
    (void)state;
    Random random = {2};
    for (int trial = 0; trial < (IS_SANITIZED ? 10 : 60); trial++)
        run(check_arithmetic, (Case){random_length(&random, trial, 4, 15), false, ISA_SCALAR, "dft"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_and_work_are_a_small_multiple_of_the_data),
        cmocka_unit_test(so_are_those_of_the_real_kinds_at_round_lengths),
        cmocka_unit_test(only_vector_code_beyond_the_cache_prefetches),
        cmocka_unit_test(every_length_takes_n_log_n),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
