// fftsmith tune
#include "runtime/tune/tune.h"
#include "cli/base/jit.h"
#include "cli/base/progress.h"
#include "cli/base/units.h"
#include "cli/command.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>

static const Option OPTIONS[] = {
    {"store", 0, "FILE", "keep the winners there (default: $FFTSMITH_STORE)"},
    {"time", 0, "SECONDS", "to spend on each spec (default 2)"},
    {0},
};

static const Spec *read_spec(Job *job, const char *text) {
    const Spec *spec = spec_parse(job, text);
    if (spec->plan || spec->goal != GOAL_SPEED)
        job_fail(job, FAILURE_SPEC, "%.200s cannot be tuned: its %s decides the plan", spec->canonical,
                 spec->plan ? "plan=" : "goal=");
    return spec;
}

typedef struct {
    const Spec *spec;
    const Settings *settings;
    fftsmith_plan *plan;
} Task;

static void tune_one(Job *job, void *argument) {
    Task *task = argument;
    Tuning tuning = tune_measure(job, task->spec, task->settings);
    task->plan = tuning.plan;
    StoreEntry entry = tune_entry(job, task->spec, task->settings);
    entry.plan = tuning.plan->description;
    if (tuning.rivals == 0)
        progress_note("%s met no other plan in that time, so nothing is stored", entry.spec);
    else if (task->settings->store[0])
        store_save(job, task->settings->store, entry);
    progress_clear();
    printf("spec  %s\nplan  %s\ntime  %s with %s, the fastest of %d; ", entry.spec, entry.plan,
           units_time(job, tuning.seconds), isa_traits(entry.isa)->name, tuning.rivals + 1);
    if (tuning.gain > 1)
        printf("%.2f times as fast as the planner's choice\n", tuning.gain);
    else
        printf("it is the planner's choice\n");
}

static void tune(Job *job, const Arguments *arguments) {
    Settings settings = jit_settings(job, arguments);
    settings.tune_ms = (int64_t)fmin(ceil(1000 * option_positive(job, arguments, "time", 2)), INT32_MAX);
    int count = arguments->operands.count;
    const Spec **specs = NEW(job, const Spec *, count);
    for (int i = 0; i < count; i++)
        specs[i] = read_spec(job, arguments->operands.items[i]);
    Warnings warnings = {0};
    if (settings.store[0])
        store_read(job, settings.store, &warnings);
    else
        progress_note("without --store or FFTSMITH_STORE, the winners are only printed");
    for (int i = 0; i < warnings.count; i++)
        progress_note("%s", warnings.items[i]);
    for (int i = 0; i < count; i++) {
        printf("%s", i ? "\n" : "");
        progress_show("tuning", i, count);
        Task task = {specs[i], &settings, NULL};
        bool is_done = job_try_apart(job, 0, tune_one, &task);
        fftsmith_plan_free(task.plan);
        if (!is_done)
            job_fail(job, job->failure, "%s", job->message);
    }
}

const Command TUNE_COMMAND = {
    .name = "tune",
    .summary = "time the best candidates and keep the winner",
    .operands = "SPEC...",
    .least_operands = 1,
    .most_operands = INT_MAX,
    .options = OPTIONS,
    .details =
        "The library takes its plans from the store that FFTSMITH_STORE names, and emit from --store.\n"
        "Candidates are timed as FFTSMITH_JIT and FFTSMITH_ISA allow, and keep the plain error ceiling.\n",
    .examples = "  fftsmith tune 'dft(1000)' 'rdft(4096, f32)' --store plans.txt\n"
                "  FFTSMITH_JIT=cc fftsmith tune 'dft(2^16)' --time 30 --store plans.txt\n",
    .run = tune,
};
