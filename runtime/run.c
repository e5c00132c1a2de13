// Runs a plan. The smallest kernels take a few nanoseconds, so the usual path here is a few tests.
#include "runtime/error.h"
#include "runtime/host/memory.h"
#include "runtime/plan.h"

#include <stdalign.h>
#include <stdlib.h>

// Where a kernel is this small, borrowing from the plan would be a good part of its time.
enum { STACK_WORK_BYTES = 8192 + PROGRAM_ALIGNMENT };

struct fftsmith_filter {
    fftsmith_plan *plan;
    void *prepared;
};

// Whichever of the two halves has its input is run.
typedef struct {
    const void *filter;
    void *prepared; // NULL to keep it in the work
    const void *in;
    void *out;
} Call;

static inline void run(const Kernel *kernel, Call call, char *work) {
    if (call.filter && !call.prepared) {
        call.prepared = work + (-(uintptr_t)work & (PROGRAM_ALIGNMENT - 1));
        work = (char *)call.prepared + kernel->prepared_bytes;
    }
    if (call.filter)
        kernel_prepare(kernel, call.filter, call.prepared, work);
    if (call.in)
        kernel_apply(kernel, call.in, call.prepared, call.out, work);
}

__attribute__((noinline)) static int run_finding_work(const fftsmith_plan *plan, const void *filter,
                                                      void *prepared, const void *in, void *out) {
    Call call = {filter, prepared, in, out};
    size_t bytes = plan->kernel.work_bytes;
    if (bytes <= STACK_WORK_BYTES) {
        alignas(PROGRAM_ALIGNMENT) char work[STACK_WORK_BYTES];
        run(&plan->kernel, call, work);
        return FFTSMITH_OK;
    }
    Scratch *scratch = (Scratch *)&plan->scratch;
    void *work = scratch_borrow(scratch, bytes);
    if (!work)
        return FFTSMITH_ERROR_MEMORY;
    run(&plan->kernel, call, work);
    scratch_return(scratch, work, bytes);
    return FFTSMITH_OK;
}

static bool takes(const fftsmith_plan *plan, const void *in, const void *out) {
    return plan && in && out && (in != out || plan->in_count == plan->out_count);
}

int fftsmith_run(const fftsmith_plan *plan, const void *in, void *out, void *work) {
    if (!takes(plan, in, out) || plan->filter_count)
        return FFTSMITH_ERROR_ARGUMENT;
    if (!work && plan->kernel.work_bytes)
        return run_finding_work(plan, NULL, NULL, in, out);
    kernel_run(&plan->kernel, in, out, work);
    return FFTSMITH_OK;
}

// ---- Convolutions, whose work is never empty ----

int fftsmith_convolve(const fftsmith_plan *plan, const void *x, const void *h, void *out, void *work) {
    if (!takes(plan, x, out) || !plan->filter_count || !h)
        return FFTSMITH_ERROR_ARGUMENT;
    if (!work)
        return run_finding_work(plan, h, NULL, x, out);
    run(&plan->kernel, (Call){h, NULL, x, out}, work);
    return FFTSMITH_OK;
}

fftsmith_filter *fftsmith_filter_new(const fftsmith_plan *plan, const void *h, fftsmith_error *error) {
    if (!plan || !h || !plan->filter_count) {
        error_set(error, FFTSMITH_ERROR_ARGUMENT, "%s",
                  plan && h ? "only a conv plan takes a filter" : "the plan or the filter is NULL");
        return NULL;
    }
    size_t bytes = plan->kernel.prepared_bytes;
    fftsmith_filter *filter = malloc(sizeof *filter);
    if (filter)
        *filter = (fftsmith_filter){plan_share((fftsmith_plan *)plan), memory_new(bytes)};
    if (!filter || !filter->prepared || run_finding_work(plan, h, filter->prepared, NULL, NULL) != 0) {
        error_set(error, FFTSMITH_ERROR_MEMORY, "out of memory: preparing the filter takes %zu bytes",
                  bytes + plan->kernel.work_bytes);
        fftsmith_filter_free(filter);
        return NULL;
    }
    error_clear(error);
    return filter;
}

void fftsmith_filter_free(fftsmith_filter *filter) {
    if (!filter)
        return;
    memory_free(filter->prepared, filter->plan->kernel.prepared_bytes);
    fftsmith_plan_free(filter->plan);
    free(filter);
}

int fftsmith_filter_apply(const fftsmith_filter *filter, const void *x, void *out, void *work) {
    if (!filter || !takes(filter->plan, x, out))
        return FFTSMITH_ERROR_ARGUMENT;
    if (!work)
        return run_finding_work(filter->plan, NULL, filter->prepared, x, out);
    kernel_apply(&filter->plan->kernel, x, filter->prepared, out, work);
    return FFTSMITH_OK;
}
