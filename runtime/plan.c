#include "runtime/plan.h"

#include "gen/compile.h"
#include "gen/math/integer.h"
#include "runtime/host/memory.h"
#include "runtime/threads/workers.h"

#include <stdlib.h>
#include <string.h>

// ---- Making ----

// The search takes longest for the largest sizes, so those that can never run are spared it.
static void refuse_the_hopeless(Job *job, size_t work_bytes) {
    if (job->memory_limit && work_bytes > job->memory_limit)
        job_fail(job, FAILURE_MEMORY,
                 "the plan needs at least %zu bytes of memory for work, over the limit of %zu bytes",
                 work_bytes, job->memory_limit);
    size_t with_data = 2 * work_bytes;
    if (!memory_has_room(with_data))
        job_fail(job, FAILURE_MEMORY, "out of memory: a run needs at least %zu bytes for its data and work",
                 with_data);
}

fftsmith_plan *plan_compile(Job *job, const Spec *spec, const Settings *settings) {
    Isa isa = kernel_isa(settings->route, settings->ceiling);
    Compiler *compiler = compiler_new(job, spec, settings->templates[0] ? settings->templates : NULL);
    refuse_the_hopeless(job, compiler_least_work_bytes(compiler));
    const Plan *factorization = compiler_plan(compiler, isa);
    const Program *program = compiler_lower(compiler, factorization, isa);
    if (spec->threads > 1)
        program = schedule_program(job, program, (int)int_min(spec->threads, workers_most_threads()),
                                   WORKERS_PHASE_TIME);
    fftsmith_plan *plan = plan_load(job, program, plan_text(job, factorization), settings->route);
    kernel_use_host(&plan->kernel, settings->parallel_for);
    plan->samples = arrangement_of_samples(spec);
    plan->frequencies = arrangement_of_results(spec);
    return plan;
}

fftsmith_plan *plan_load(Job *job, const Program *program, const char *description, Route route) {
    Kernel kernel;
    kernel_load(job, &kernel, program, route);
    size_t own_bytes = sizeof(fftsmith_plan) + strlen(description) + 1;
    fftsmith_plan *plan = malloc(own_bytes);
    if (!plan) {
        kernel_free(&kernel);
        job_fail(job, FAILURE_MEMORY, "out of memory: could not get %zu bytes for the plan", own_bytes);
    }
    *plan = (fftsmith_plan){
        .kernel = kernel,
        .isa = program->isa,
        .in_count = (size_t)program->in_count,
        .out_count = (size_t)program->out_count,
        .filter_count = (size_t)program->filter_count,
        .bytes = own_bytes + kernel.code.bytes + kernel.table_bytes,
        .users = 1,
        .references = 1,
    };
    memcpy(plan->description, description, strlen(description) + 1);
    return plan;
}

// ---- Sharing ----

void plan_retain(fftsmith_plan *plan) {
    plan->references++;
}

void plan_release(fftsmith_plan *plan) {
    if (--plan->references == 0) {
        kernel_free(&plan->kernel);
        free(plan);
    }
}

fftsmith_plan *plan_share(fftsmith_plan *plan) {
    plan->users++;
    plan_retain(plan);
    return plan;
}

void fftsmith_plan_free(fftsmith_plan *plan) {
    if (!plan)
        return;
    if (--plan->users == 0)
        scratch_trim(&plan->scratch, plan->kernel.work_bytes);
    plan_release(plan);
}

// ---- Asking ----

const char *fftsmith_plan_describe(const fftsmith_plan *plan) {
    return plan ? plan->description : "";
}

size_t fftsmith_in_count(const fftsmith_plan *plan) {
    return plan ? plan->in_count : 0;
}

size_t fftsmith_out_count(const fftsmith_plan *plan) {
    return plan ? plan->out_count : 0;
}

size_t fftsmith_filter_count(const fftsmith_plan *plan) {
    return plan ? plan->filter_count : 0;
}

size_t fftsmith_work_bytes(const fftsmith_plan *plan) {
    return plan ? plan->kernel.work_bytes : 0;
}
