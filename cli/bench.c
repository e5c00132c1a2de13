// fftsmith bench
#include "cli/base/cleanup.h"
#include "cli/base/json.h"
#include "cli/base/units.h"
#include "cli/command.h"
#include "cli/measure/timing.h"

#include <math.h>
#include <stdio.h>

static const Option OPTIONS[] = {
    {"time", 0, "SECONDS", "how long to measure (default 0.5)"},
    {"json", 0, NULL, "print one JSON object"},
    {0},
};

static void print_json(Job *job, const Jit *kernel, double seconds) {
    printf("{\"spec\": %s, \"plan\": %s, ", json_string(job, kernel->spec->canonical),
           json_string(job, fftsmith_plan_describe(kernel->plan)));
    printf("\"seconds\": %.4g, \"planning_seconds\": %.4g, \"kernel_bytes\": %zu, \"work_bytes\": %zu}\n",
           seconds, kernel->planning_seconds, kernel->held_bytes, fftsmith_work_bytes(kernel->plan));
}

static void print_summary(Job *job, const Jit *kernel, double seconds) {
    const Spec *spec = kernel->spec;
    double points = (double)(spec->points * spec->batch * spec->inner);
    double per_point = kernel->in.is_complex && kernel->out.is_complex ? 5 : 2.5;
    printf("spec      %s\nplan      %s\n", spec->canonical, fftsmith_plan_describe(kernel->plan));
    printf("time      %s a call, %.3g ns a point\n", units_time(job, seconds), 1e9 * seconds / points);
    if (!spec->modulus)
        printf("speed     %.1f GFLOPS, counting the customary %g P log2 P operations\n",
               1e-9 * per_point * points * log2((double)spec->points) / seconds, per_point);
    printf("planning  %s\n", units_time(job, kernel->planning_seconds));
    printf("memory    %s of code and tables, %s of work\n", units_bytes(job, kernel->held_bytes),
           units_bytes(job, fftsmith_work_bytes(kernel->plan)));
}

static void bench(Job *job, const Arguments *arguments) {
    double duration = option_positive(job, arguments, "time", 0.5);
    const Jit *kernel = jit_load(job, arguments, spec_parse(job, arguments->operands.items[0]));
    void *in = cleanup_buffer(job, kernel->in.bytes);
    side_fill_random(&kernel->in, in, 1);
    Runner runner = {.transform = {jit_run, kernel}, .in = in, .out = cleanup_buffer(job, kernel->out.bytes)};
    timing_race(&runner, 1, duration);
    if (option_given(arguments, "json"))
        print_json(job, kernel, runner.seconds);
    else
        print_summary(job, kernel, runner.seconds);
}

const Command BENCH_COMMAND = {
    .name = "bench",
    .summary = "time a kernel",
    .operands = "SPEC",
    .least_operands = 1,
    .most_operands = 1,
    .options = OPTIONS,
    .details = "The time is the best of many samples, out of place, on aligned buffers of random data.\n",
    .examples = "  fftsmith bench 'dft(2^16, f32)'\n"
                "  FFTSMITH_JIT=cc fftsmith bench 'dft(1000, via=pfa)' --time 2 --json\n",
    .run = bench,
};
