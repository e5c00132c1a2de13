// A store can make a plan faster, but nothing in it or about it can make planning fail.
#include "runtime/tune/tune.h"

#include "gen/base/text.h"
#include "runtime/host/processor.h"

typedef struct {
    const Spec *spec;
    const Settings *settings;
    Warnings *warnings;
    StoreEntry entry;
    fftsmith_plan *plan;
} Errand;

StoreEntry tune_entry(Job *job, const Spec *spec, const Settings *settings) {
    return (StoreEntry){store_key(job, spec), processor_name(job),
                        kernel_isa(settings->route, settings->ceiling), NULL};
}

static void compile_entry(Job *job, void *argument) {
    Errand *errand = argument;
    errand->plan = plan_compile(job, spec_with_plan(job, errand->spec, errand->entry.plan), errand->settings);
}

static void look_up(Job *job, void *argument) {
    Errand *errand = argument;
    Store store = store_read(job, errand->settings->store, errand->warnings);
    const StoreLine *line = store_find(&store, errand->entry);
    if (!line)
        return;
    errand->entry.plan = line->entry.plan;
    if (!job_try_apart(job, 0, compile_entry, errand))
        store_reject(job, &store, line, errand->warnings);
}

static void save(Job *job, void *argument) {
    const Errand *errand = argument;
    store_save(job, errand->settings->store, errand->entry);
}

static void warn(Job *job, void *argument) {
    const Errand *errand = argument;
    const char *warning = text_format(job, "%s", job->message);
    PUSH(job, *errand->warnings, warning);
}

static void attempt(Job *job, void (*body)(Job *, void *), Errand *errand) {
    if (!job_try(job, body, errand))
        job_try(job, warn, errand);
    job->failure = FAILURE_NONE;
}

fftsmith_plan *tune_compile(Job *job, const Spec *spec, const Settings *settings, Warnings *warnings) {
    bool has_store = settings->store[0] && !spec->plan && spec->goal == GOAL_SPEED;
    Errand errand = {.spec = spec, .settings = settings, .warnings = warnings};
    if (has_store) {
        errand.entry = tune_entry(job, spec, settings);
        attempt(job, look_up, &errand);
    }
    if (errand.plan)
        return errand.plan;
    if (!spec->measures)
        return plan_compile(job, spec, settings);
    Tuning tuning = tune_measure(job, spec, settings);
    errand.entry.plan = tuning.plan->description;
    // With no time to meet any rival, nothing has been learnt.
    if (has_store && tuning.rivals > 0)
        attempt(job, save, &errand);
    return tuning.plan;
}
