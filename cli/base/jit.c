#include "cli/base/jit.h"

#include "cli/base/cleanup.h"
#include "cli/base/clock.h"
#include "cli/base/progress.h"
#include "cli/base/units.h"
#include "gen/base/text.h"
#include "runtime/host/memory.h"
#include "runtime/plan.h"

static _Noreturn void fail_as(Job *job, const fftsmith_error *error) {
    Failure failure = error->code == FFTSMITH_ERROR_ARGUMENT ? FAILURE_SPEC : (Failure)error->code;
    job_fail(job, failure, "%s", error->message);
}

static void free_plan(void *plan) {
    fftsmith_plan_free(plan);
}

// The caller's input and output count too, so that a refusal comes before gigabytes have been filled.
static void require_room(Job *job, const Jit *jit, size_t work_bytes) {
    size_t bytes = jit->in.bytes + jit->out.bytes + jit->filter.bytes + work_bytes;
    if (!memory_has_room(bytes))
        job_fail(job, FAILURE_MEMORY, "out of memory: %s needs %s for its data", jit->spec->canonical,
                 units_bytes(job, bytes));
}

Settings jit_settings(Job *job, const Arguments *arguments) {
    Settings settings = DEFAULT_SETTINGS;
    fftsmith_error error;
    const char *store = option_text(arguments, "store", NULL);
    if (settings_read_environment(&settings, &error) != 0 ||
        settings_set(&settings, "templates", option_text(arguments, "templates", ""), &error) != 0 ||
        (store && settings_set(&settings, "store", store, &error) != 0))
        fail_as(job, &error);
    return settings;
}

static void note_warning(void *user, int level, const char *message) {
    (void)user;
    if (level == FFTSMITH_LOG_WARNING)
        progress_note("%s", message);
}

// The job's deadline, if it has one, as a setting.
static const char *milliseconds_left(Job *job) {
    int64_t left = (job->deadline - job_clock()) / 1000000;
    return text_format(job, "%d", !job->deadline ? 0 : left < 1 ? 1 : (int)left);
}

const Jit *jit_load(Job *job, const Arguments *arguments, const Spec *spec) {
    Jit *jit = NEW(job, Jit, 1);
    *jit = (Jit){
        .spec = spec, .in = side_of_input(spec), .out = side_of_output(spec), .filter = side_of_filter(spec)};
    require_room(job, jit, 0);
    fftsmith_error error;
    if (fftsmith_context_set(NULL, "cache_size", "0", &error) != 0 ||
        fftsmith_context_set(NULL, "deadline_ms", milliseconds_left(job), &error) != 0 ||
        fftsmith_context_set(NULL, "templates", option_text(arguments, "templates", ""), &error) != 0)
        fail_as(job, &error);

    fftsmith_context_set_log(NULL, note_warning, NULL);

    double start = clock_seconds();
    fftsmith_plan *plan = fftsmith_plan_new(NULL, spec->text, &error);
    jit->planning_seconds = clock_seconds() - start;
    if (!plan)
        fail_as(job, &error);
    cleanup_add(job, free_plan, plan);

    if (fftsmith_in_count(plan) != (size_t)jit->in.scalars ||
        fftsmith_out_count(plan) != (size_t)jit->out.scalars ||
        fftsmith_filter_count(plan) != (size_t)jit->filter.scalars)
        job_fail(job, FAILURE_INTERNAL, "the command does not know how %s stores its data", spec->canonical);
    jit->plan = plan;
    jit->held_bytes = plan->bytes;
    require_room(job, jit, fftsmith_work_bytes(plan));
    jit->work = cleanup_buffer(job, fftsmith_work_bytes(plan));
    if (jit->filter.values) {
        jit->taps = cleanup_buffer(job, jit->filter.bytes);
        side_fill_filter(&jit->filter, jit->taps);
    }
    return jit;
}

void jit_run(const void *jit, const void *in, void *out) {
    const Jit *self = jit;
    // These fail only for want of a buffer.
    if (self->taps)
        (void)fftsmith_convolve(self->plan, in, self->taps, out, self->work);
    else
        (void)fftsmith_run(self->plan, in, out, self->work);
}
