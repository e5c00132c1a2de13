// Runs a plan. The smallest kernels take a few nanoseconds, so the usual path here is a few tests.
#include "runtime/plan.h"

#include <stdalign.h>

// Where a kernel is this small, borrowing from the plan would be a good part of its time.
enum { STACK_WORK_BYTES = 8192 + PROGRAM_ALIGNMENT };

__attribute__((noinline)) static int run_finding_work(const fftsmith_plan *plan, const void *in, void *out) {
    size_t bytes = plan->kernel.work_bytes;
    if (bytes <= STACK_WORK_BYTES) {
        alignas(PROGRAM_ALIGNMENT) char work[STACK_WORK_BYTES];
        kernel_run(&plan->kernel, in, out, work);
        return FFTSMITH_OK;
    }
    Scratch *scratch = (Scratch *)&plan->scratch;
    void *work = scratch_borrow(scratch, bytes);
    if (!work)
        return FFTSMITH_ERROR_MEMORY;
    kernel_run(&plan->kernel, in, out, work);
    scratch_return(scratch, work, bytes);
    return FFTSMITH_OK;
}

int fftsmith_run(const fftsmith_plan *plan, const void *in, void *out, void *work) {
    if (!plan || !in || !out || plan->filter_count || (in == out && plan->in_count != plan->out_count))
        return FFTSMITH_ERROR_ARGUMENT;
    if (!work && plan->kernel.work_bytes)
        return run_finding_work(plan, in, out);
    kernel_run(&plan->kernel, in, out, work);
    return FFTSMITH_OK;
}

// No program takes a filter, so no plan is a convolution.
int fftsmith_convolve(const fftsmith_plan *plan, const void *x, const void *h, void *out, void *work) {
    (void)plan, (void)x, (void)h, (void)out, (void)work;
    return FFTSMITH_ERROR_ARGUMENT;
}
