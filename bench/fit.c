// Fits the planner's speed model to this machine, and prints a column for gen/plan/weights.c.
// FFTSMITH_ISA=avx2 asks for the first.
//
// It changes one weight at a time, then several, and keeps a change if the plans that it leads to run faster
// in the geometric mean. Each plan is timed once, in a race against its spec's present one.
#include "cli/base/noise.h"
#include "cli/measure/timing.h"
#include "gen/base/text.h"
#include "gen/compile.h"
#include "gen/plan/weights.h"
#include "runtime/plan.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Each runs in f64 and in f32.
static const char SHAPES[] =
    "dft(7 dft(10 dft(11 dft(13 dft(18 dft(23 dft(24 dft(26 dft(28 dft(30 dft(39 dft(48 dft(60 dft(61 dft(64 "
    "dft(90 dft(110 dft(128 dft(151 dft(180 dft(238 dft(256 dft(420 dft(512 dft(563 dft(675 dft(729 dft(811 "
    "dft(1000 dft(1009 dft(1024 dft(1430 dft(1536 dft(1739 dft(2000 dft(2017 dft(2048 dft(4096 dft(4999 "
    "dft(5040 dft(8192 dft(12288 dft(16384 dft(30000 dft(32768 dft(65536 dft(75600 dft(131072 "
    "dft(32x32 dft(64x64 dft(60x90 dft(256x128 dft(320x240 dft(16x16x16 dft(32x32x32 "
    "dft(16,batch=99 dft(40,batch=50 dft(256,batch=20 dft(32,inner=40 dft(48,inner=6 "
    "rdft(32 rdft(64 rdft(120 rdft(256 rdft(500 rdft(1000 rdft(2048 rdft(4096 rdft(22050 rdft(48x96 "
    "rdft(128,inverse rdft(960,inverse dct2(128 dct2(800 dct4(512";

enum { BUFFER_BYTES = 8 << 20, ROUNDS = 3, RANDOM_STEPS = 250 };
static const double RACE_SECONDS = 0.008;
static const double WORTHWHILE = 0.999; // a smaller gain is probably noise

typedef struct {
    const char *text;
    double relative_time;
} TimedPlan;

typedef struct {
    const char *text;
    fftsmith_plan *present;
    LIST(TimedPlan) timed;
} Subject;

typedef struct {
    Job *job;
    Isa isa;
    LIST(Subject) subjects;
    void *in, *out, *work;
    double weights[WEIGHT_COUNT]; // the best so far
    double time;                  // of their plans
} Fit;

typedef struct {
    Fit *fit;
    Subject *subject;
    const double *weights;
    double relative_time;
} Question;

static double race(const Fit *fit, const fftsmith_plan *plan, const fftsmith_plan *present) {
    const Jit jits[] = {{.plan = plan, .work = fit->work}, {.plan = present, .work = fit->work}};
    Runner runners[] = {{{jit_run, &jits[0]}, fit->in, fit->out, .calls = 1},
                        {{jit_run, &jits[1]}, fit->in, fit->out, .calls = 1}};
    timing_race(runners, 2, RACE_SECONDS);
    return runners[0].seconds / runners[1].seconds;
}

static void answer(Job *job, void *argument) {
    Question *question = argument;
    Subject *subject = question->subject;
    Fit *fit = question->fit;
    Compiler *compiler = compiler_new(job, spec_parse(job, subject->text), NULL);
    compiler_set_weights(compiler, question->weights);
    const Plan *plan = compiler_plan(compiler, fit->isa);
    const char *text = plan_text(job, plan);
    for (int i = 0; i < subject->timed.count; i++) {
        question->relative_time = subject->timed.items[i].relative_time;
        if (strcmp(subject->timed.items[i].text, text) == 0)
            return;
    }
    fftsmith_plan *loaded = plan_load(job, compiler_lower(compiler, plan, fit->isa), text, ROUTE_TCC);
    question->relative_time = subject->present ? race(fit, loaded, subject->present) : 1;
    if (subject->present)
        fftsmith_plan_free(loaded);
    else
        subject->present = loaded;
    TimedPlan timed = {text_format(fit->job, "%s", text), question->relative_time};
    PUSH(fit->job, subject->timed, timed);
}

static double mean_time(Fit *fit, const double *weights) {
    double logarithm = 0;
    for (int i = 0; i < fit->subjects.count; i++) {
        Job job = {0};
        Question question = {fit, &fit->subjects.items[i], weights, 1};
        bool is_answered = job_try(&job, answer, &question);
        job_release(&job);
        if (!is_answered)
            job_fail(fit->job, job.failure, "%s: %s", fit->subjects.items[i].text, job.message);
        logarithm += log(question.relative_time);
    }
    return exp(logarithm / fit->subjects.count);
}

// Keeps the trial's weights if they lead to faster plans.
static void try_weights(Fit *fit, const double *trial) {
    double time = mean_time(fit, trial);
    if (time >= WORTHWHILE * fit->time)
        return;
    fit->time = time;
    memcpy(fit->weights, trial, sizeof fit->weights);
}

// Only ratios matter, so the first weight stays as it is.
static void change_each(Fit *fit) {
    static const double factors[] = {0.4, 0.7, 1.4, 2.5};
    double trial[WEIGHT_COUNT];
    for (int w = 1; w < WEIGHT_COUNT; w++) {
        memcpy(trial, fit->weights, sizeof trial);
        double start = trial[w] > 0 ? trial[w] : 1;
        for (int f = 0; f < COUNT_OF(factors); f++) {
            trial[w] = start * factors[f];
            try_weights(fit, trial);
        }
    }
}

// Some gains need several weights to move together.
static void change_several(Fit *fit, uint64_t *seed) {
    double trial[WEIGHT_COUNT];
    for (int step = 0; step < RANDOM_STEPS; step++) {
        memcpy(trial, fit->weights, sizeof trial);
        for (int w = 1; w < WEIGHT_COUNT; w++)
            trial[w] *= noise_signed(seed) > 0.4 ? exp2(noise_signed(seed)) : 1;
        try_weights(fit, trial);
    }
}

static void run(Job *job, void *unused) {
    (void)unused;
    Settings settings = jit_settings(job, &(Arguments){0});
    Fit *fit = NEW(job, Fit, 1);
    char *memory = NEW(job, char, 2 * BUFFER_BYTES + PROGRAM_ALIGNMENT);
    float *in = (float *)(memory + -(uintptr_t)memory % PROGRAM_ALIGNMENT);
    *fit = (Fit){job, kernel_isa(ROUTE_TCC, settings.ceiling), .in = in, .out = (char *)in + BUFFER_BYTES};
    fit->work = NEW(job, char, 2 * BUFFER_BYTES);
    uint64_t seed = 1;
    for (size_t i = 0; i < BUFFER_BYTES / sizeof *in; i++)
        in[i] = (float)(2 + noise_signed(&seed)); // an ordinary number when read as half of a double, too
    for (const char *shape = SHAPES; *shape; shape += strspn(shape, " ")) {
        int length = (int)strcspn(shape, " ");
        PUSH(job, fit->subjects, (Subject){.text = text_format(job, "%.*s)", length, shape)});
        PUSH(job, fit->subjects, (Subject){.text = text_format(job, "%.*s,f32)", length, shape)});
        shape += length;
    }
    weights_for(fit->isa, fit->weights);
    fit->time = mean_time(fit, fit->weights);
    for (int round = 0; round < ROUNDS; round++) {
        change_each(fit);
        change_several(fit, &seed);
    }
    printf("The plans take %.3f of their present time with these weights:\n", fit->time);
    for (int w = 0; w < WEIGHT_COUNT; w++)
        printf("%.2g%s", fit->weights[w], w + 1 < WEIGHT_COUNT ? ", " : "\n");
    for (int i = 0; i < fit->subjects.count; i++)
        fftsmith_plan_free(fit->subjects.items[i].present);
}

int main(void) {
    Job job = {0};
    bool is_done = job_try(&job, run, NULL);
    if (!is_done)
        (void)fprintf(stderr, "fit: %s\n", job.message);
    job_release(&job);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
