// Any text is either refused with a proper message, or has canonical text that parses back to itself.
#include <stdlib.h>
#include <string.h>

#include "gen/spec/spec.h"

typedef struct {
    const char *text;
    const Spec *spec;
} Attempt;

static void parse(Job *job, void *argument) {
    Attempt *attempt = argument;
    attempt->spec = spec_parse(job, attempt->text);
}

static void require(bool condition) {
    if (!condition)
        abort();
}

static void check_refusal(const Job *job) {
    require(job->failure == FAILURE_SPEC || job->failure == FAILURE_LIMIT);
    require(job->column == 0 || job->message[strlen(job->message) - 1] == '^');
    for (const char *next = job->message; *next; next++)
        require(*next == '\n' || (unsigned char)*next >= ' ');
}

static void check_round_trip(Job *job, const Spec *spec) {
    Attempt again = {spec->canonical, NULL};
    require(job_try(job, parse, &again));
    require(strcmp(again.spec->canonical, spec->canonical) == 0);
    require(matrix_equal(&again.spec->shape, &spec->shape) && again.spec->points == spec->points);
    require(again.spec->precision == spec->precision && again.spec->inverse == spec->inverse);
    require(again.spec->batch == spec->batch && again.spec->inner == spec->inner);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    char *text = strndup((const char *)bytes, length);
    Job job = {0};
    Attempt attempt = {text, NULL};
    if (job_try(&job, parse, &attempt))
        check_round_trip(&job, attempt.spec);
    else
        check_refusal(&job);
    job_release(&job);
    free(text);
    return 0;
}
