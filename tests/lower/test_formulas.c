// Lowering keeps the meaning of any formula, on every instruction set, whatever this machine has.
#include "gen/lower/lower.h"
#include "gen/plan/expand.h"
#include "gen/program/interpret.h"
#include "tests/lower/specimen.h"
#include "tests/support/testing.h"

#include <math.h>

typedef struct {
    Job *job;
    Specimen specimen;
    int batch, inner;
    const Program *program;
    const double *in;
    uint64_t seed;
} Trial;

static double read_scalar(const Program *program, const void *data, int64_t at) {
    return program->scalar_bytes == 4 ? ((const float *)data)[at] : ((const double *)data)[at];
}

// Scalar s of the transform numbered `repeat`.
static int64_t position(const Trial *trial, int repeat, int s) {
    int64_t element = (int64_t)(repeat / trial->inner) * (trial->specimen.size / 2) + s / 2;
    return 2 * (element * trial->inner + repeat % trial->inner) + s % 2;
}

static void compare(const Trial *trial, const void *out, const char *how) {
    int size = trial->specimen.size;
    double error = 0;
    double norm = 1;
    for (int repeat = 0; repeat < trial->batch * trial->inner; repeat++) {
        for (int row = 0; row < size; row++) {
            double wanted = 0;
            for (int s = 0; s < size; s++)
                wanted += trial->specimen.matrix[row * size + s] * trial->in[position(trial, repeat, s)];
            error += pow(read_scalar(trial->program, out, position(trial, repeat, row)) - wanted, 2);
            norm += wanted * wanted;
        }
    }
    if (!(sqrt(error / norm) < (trial->program->scalar_bytes == 4 ? 1e-5 : 1e-13)))
        fail_msg("seed %d on %s, %s: error %g", (int)trial->seed, isa_traits(trial->program->isa)->name, how,
                 sqrt(error / norm));
}

static void *junk(Job *job, size_t bytes, bool is_aligned) {
    char *memory = memset(job_alloc(job, bytes + 2 * (size_t)PROGRAM_ALIGNMENT, 1), 0xff,
                          bytes + 2 * (size_t)PROGRAM_ALIGNMENT);
    return memory + (-(uintptr_t)memory % PROGRAM_ALIGNMENT) + (is_aligned ? 0 : sizeof(double));
}

static void run_each_way(const Trial *trial) {
    static const char *const ways[] = {"aligned", "unaligned", "in place"};
    const Program *program = trial->program;
    const void *tables = interpret_tables(trial->job, program);
    size_t bytes = (size_t)program->in_count * (size_t)program->scalar_bytes;
    for (int way = 0; way < COUNT_OF(ways); way++) {
        void *in = junk(trial->job, bytes, true);
        void *out = way == 2 ? in : junk(trial->job, bytes, way == 0);
        for (int64_t i = 0; i < program->in_count; i++) {
            if (program->scalar_bytes == 4)
                ((float *)in)[i] = (float)trial->in[i];
            else
                ((double *)in)[i] = trial->in[i];
        }
        interpret_routine(trial->job, program, &program->main, in, out,
                          junk(trial->job, program->main.work_bytes, false), tables);
        compare(trial, out, ways[way]);
    }
}

static void try_seed(Job *job, void *seed) {
    static const int sizes[] = {6, 8, 12, 15, 16, 24, 32, 36, 48, 64};
    static const int repeats[] = {1, 1, 1, 1, 1, 2, 3, 4, 8, 13, 48};
    ExprPool pool = {.job = job};
    Trial trial = {.job = job, .seed = *(const uint64_t *)seed};
    Random random = {trial.seed};
    trial.specimen = specimen_new(&pool, &random, sizes[random_below(&random, COUNT_OF(sizes))]);
    trial.batch = repeats[random_below(&random, COUNT_OF(repeats))];
    trial.inner = repeats[random_below(&random, trial.batch > 4 ? 7 : COUNT_OF(repeats))];
    const Formula *formula = formula_tensor(job, trial.batch, trial.specimen.formula, trial.inner);
    double *in = NEW(job, double, 2 * formula->inputs);
    for (int64_t i = 0; i < 2 * formula->inputs; i++)
        in[i] = random_scalar(&random, 4);
    trial.in = in;
    formula = plan_expand(&pool, formula, NULL, formula->inputs <= 64 && trial.seed % 7 == 0);
    Target target = {.isa = (Isa)(trial.seed % ISA_COUNT), .scalar_bytes = trial.seed % 2 ? 4 : 8};
    trial.program = lower(&pool, formula, DOMAIN_COMPLEX, target);
    run_each_way(&trial);
}

static void random_formulas_match_their_matrices(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < (IS_SANITIZED ? 300 : 1500); seed++) {
        Job job = {0};
        if (!job_try(&job, try_seed, &seed))
            fail_msg("seed %d: %s", (int)seed, job.message);
        job_release(&job);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_formulas_match_their_matrices)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
