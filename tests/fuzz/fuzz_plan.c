// Plan text, through the whole library: it is refused with a reason, or it gives a correct kernel.
// An input is a length, and then the text.
#include "gen/base/text.h"
#include "tests/support/dft_oracle.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_TRANSFORM = 256, LONGEST_INPUT = 4096 };

static void give_up(const char *spec, const char *why) {
    (void)fprintf(stderr, "%s: %s\n", spec, why);
    abort();
}

static void try_plan(Job *job, long length, const char *text) {
    const char *option = text_format(job, "plan=\"%s\"", text);
    const char *spec = text_format(job, "dft(%ld, %s)", length, option);
    fftsmith_error error;
    fftsmith_plan *plan = fftsmith_plan_new(NULL, spec, &error);
    if (plan) {
        Reference reference = dft_reference(job, (DftCase){.length = length, .options = option});
        reference.tolerance = 1e-9; // a user may nest rules that the planner avoids for their error
        if (!reference_agrees(&reference, plan))
            give_up(spec, "the result is wrong");
    } else if (error.code != FFTSMITH_ERROR_SPEC && error.code != FFTSMITH_ERROR_LIMIT) {
        give_up(spec, error.message);
    }
    fftsmith_plan_free(plan);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > LONGEST_INPUT)
        return 0;
    Job job = {0};
    Text input = {.job = &job};
    text_append(&input, (const char *)data, size);
    char *text;
    long length = strtol(text_string(&input), &text, 10);
    if (length >= 1 && length <= LONGEST_TRANSFORM && !strchr(text, '"'))
        try_plan(&job, length, text);
    job_release(&job);
    return 0;
}
