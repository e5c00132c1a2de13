// Fits the planner's speed model to this machine, and prints the numbers for gen/plan/weights.c.
//
// It changes one weight at a time, and keeps a change if the plans that it leads to run faster in the
// geometric mean. Each plan is timed once, in a race against its spec's present one.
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

static const char *const SHAPES[] = {
    "dft(10",          "dft(24",         "dft(30",    "dft(48",    "dft(60",          "dft(64",
    "dft(90",          "dft(128",        "dft(180",   "dft(256",   "dft(420",         "dft(512",
    "dft(675",         "dft(1024",       "dft(1536",  "dft(2000",  "dft(2048",        "dft(4096",
    "dft(5040",        "dft(8192",       "dft(16384", "dft(30000", "dft(65536",       "dft(131072",
    "dft(61",          "dft(151",        "dft(563",   "dft(2017",  "dft(32x32",       "dft(60x90",
    "dft(256x128",     "rdft(256",       "rdft(1000", "rdft(4096", "dft(16,batch=99", "dft(40,batch=50",
    "dft(32,inner=40", "dft(48,inner=6", "dft(11",    "dft(18",    "dft(28",          "dft(39",
    "dft(23",          "dft(110",        "dft(729",   "dft(1009",  "dft(64x64",       "dft(16x16x16",
    "dft(1000",        "dft(1430",
};

enum { SPECS = 2 * COUNT_OF(SHAPES), BUFFER_BYTES = 8 << 20, ROUNDS = 2 };
static const double RACE_SECONDS = 0.008;
static const double WORTHWHILE = 0.998; // a smaller gain is probably noise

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
    Subject subjects[SPECS];
    void *in, *out, *work;
} Fit;

typedef struct {
    Fit *fit;
    Subject *subject;
    const double *weights;
    double relative_time;
} Question;

static double race(const Fit *fit, const fftsmith_plan *plan, const fftsmith_plan *present) {
    const Jit jits[] = {{.plan = plan, .work = fit->work}, {.plan = present, .work = fit->work}};
    Runner runners[] = {{{jit_run, &jits[0]}, fit->in, fit->out, 0, 0},
                        {{jit_run, &jits[1]}, fit->in, fit->out, 0, 0}};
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
    for (int i = 0; i < SPECS; i++) {
        Job job = {0};
        Question question = {fit, &fit->subjects[i], weights, 1};
        bool is_answered = job_try(&job, answer, &question);
        job_release(&job);
        if (!is_answered)
            job_fail(fit->job, job.failure, "%s: %s", fit->subjects[i].text, job.message);
        logarithm += log(question.relative_time);
    }
    return exp(logarithm / SPECS);
}

// Only ratios matter, so the first weight stays as it is.
static void descend(Fit *fit, double *weights) {
    static const double factors[] = {0.4, 0.7, 1.4, 2.5};
    double best = mean_time(fit, weights);
    for (int step = 0; step < ROUNDS * (WEIGHT_COUNT - 1); step++) {
        double *weight = &weights[1 + step % (WEIGHT_COUNT - 1)];
        double start = *weight;
        double kept = start;
        for (int f = 0; f < COUNT_OF(factors); f++) {
            *weight = start * factors[f];
            double time = mean_time(fit, weights);
            if (time < WORTHWHILE * best) {
                best = time;
                kept = *weight;
            }
        }
        *weight = kept;
    }
    printf("The plans take %.3f of their present time with these weights:\n", best);
}

static void run(Job *job, void *unused) {
    (void)unused;
    Fit *fit = NEW(job, Fit, 1);
    char *memory = NEW(job, char, 2 * BUFFER_BYTES + PROGRAM_ALIGNMENT);
    float *in = (float *)(memory + -(uintptr_t)memory % PROGRAM_ALIGNMENT);
    *fit = (Fit){job, kernel_isa(ROUTE_TCC, ISA_AVX512), .in = in, .out = (char *)in + BUFFER_BYTES};
    fit->work = NEW(job, char, 2 * BUFFER_BYTES);
    uint64_t seed = 1;
    for (size_t i = 0; i < BUFFER_BYTES / sizeof *in; i++)
        in[i] = (float)(2 + noise_signed(&seed)); // an ordinary number when read as half of a double, too
    for (int i = 0; i < SPECS; i++)
        fit->subjects[i].text = text_format(job, "%s%s)", SHAPES[i / 2], i % 2 ? ",f32" : "");
    double weights[WEIGHT_COUNT];
    memcpy(weights, weights_for(fit->isa), sizeof weights);
    descend(fit, weights);
    for (int w = 0; w < WEIGHT_COUNT; w++)
        printf("%.2g%s", weights[w], w + 1 < WEIGHT_COUNT ? ", " : "\n");
    for (int i = 0; i < SPECS; i++)
        fftsmith_plan_free(fit->subjects[i].present);
}

int main(void) {
    Job job = {0};
    bool is_done = job_try(&job, run, NULL);
    if (!is_done)
        (void)fprintf(stderr, "fit: %s\n", job.message);
    job_release(&job);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
