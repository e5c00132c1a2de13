#include "tests/support/reading.h"

#include "cli/base/cleanup.h"
#include "cli/data/format.h"
#include "cli/run/fit.h"

#include <string.h>

typedef struct {
    const void *bytes;
    size_t length;
    ReadingPlan plan;
    Reading *reading;
} Task;

static void read_all(Job *job, void *argument) {
    Task *task = argument;
    Reading *reading = task->reading;
    const char *spec = task->plan.spec ? task->plan.spec : "dft";
    Request request = task->plan.request;
    request.skipped_lines = request.skipped_lines ? request.skipped_lines : -1;
    request.side = side_of_input(fit_draft(job, spec));
    request.has_shape = fit_has_shape(spec);
    Input *input = input_of_bytes(job, task->plan.name ? task->plan.name : "data", task->bytes, task->length);
    Fit fit = fit_whole(job, spec, format_open(input, &request));

    (void)snprintf(reading->spec, sizeof reading->spec, "%s", fit.spec->canonical);
    reading->expected = side_of_input(fit.spec).values;
    reading->rate = fit.source->rate;
    for (Value value; fit.source->read(fit.source, &value, 1) == 1; reading->count++)
        if (reading->count < READING_MOST_VALUES)
            reading->values[reading->count] = value;
}

const Reading *reading_of(const void *bytes, size_t length, ReadingPlan plan) {
    static Reading reading;
    reading = (Reading){0};
    Job job = {0};
    job_try(&job, read_all, &(Task){bytes, length, plan, &reading});
    reading.failure = job.failure;
    if (job.failure)
        memcpy(reading.message, job.message, sizeof reading.message);
    cleanup_run();
    job_release(&job);
    return &reading;
}
