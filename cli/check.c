// fftsmith check
#include "cli/command.h"
#include "cli/measure/residues.h"
#include "cli/measure/verify.h"

#include <inttypes.h>
#include <stdio.h>

// Every output up to 4096 points, in about half a second.
enum { EFFORT = 1 << 24 };

static bool check_residues(Job *job, const Jit *kernel) {
    ResidueVerdict verdict = residues_verify(job, kernel->spec, (Transform){jit_run, kernel}, EFFORT);
    printf("error     %" PRId64 " wrong: on random data and on q - 1, over %" PRId64 " of %" PRId64
           " outputs each; on impulses, over all\n",
           verdict.wrong, verdict.compared, verdict.outputs);
    return verdict.wrong == 0;
}

static bool check_numbers(Job *job, const Jit *kernel) {
    Verdict verdict = verify_transform(job, kernel->spec, (Transform){jit_run, kernel}, EFFORT);
    printf("error     %.2e on random data, over %" PRId64 " of %" PRId64 " outputs; the ceiling is %.2e\n",
           verdict.random_error, verdict.compared, verdict.outputs, verdict.ceiling);
    printf("          %.2e on impulses, over every output; the ceiling is %.2e\n", verdict.impulse_error,
           verdict.impulse_ceiling);
    return verdict.passed;
}

static void check(Job *job, const Arguments *arguments) {
    const Spec *spec = spec_parse(job, arguments->operands.items[0]);
    const Jit *kernel = jit_load(job, arguments, spec);
    printf("spec      %s\nplan      %s\n", spec->canonical, fftsmith_plan_describe(kernel->plan));
    if (!(spec->modulus ? check_residues : check_numbers)(job, kernel))
        job_fail(job, FAILURE_INTERNAL, "the kernel does not match the definition of %s", spec->canonical);
    printf("ok\n");
}

const Command CHECK_COMMAND = {
    .name = "check",
    .summary = "verify a kernel against the definition and print its error",
    .operands = "SPEC",
    .least_operands = 1,
    .most_operands = 1,
    .details = "The error is the relative L2 distance from the defining sum, taken in long double.\n"
               "The exit status is 1 if it is over the ceiling. Residues must be exact.\n",
    .examples = "  fftsmith check 'dft(1009, f32)'\n"
                "  FFTSMITH_ISA=scalar fftsmith check 'dft(hex(32), inverse, batch=3)'\n",
    .run = check,
};
