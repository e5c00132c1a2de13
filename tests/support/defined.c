#include "tests/support/defined.h"

#include "cli/base/cleanup.h"
#include "cli/measure/definition.h"
#include "cli/measure/verify.h"
#include "tests/support/exercise.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <stdarg.h>
#include <stdio.h>

enum { MOST_TERMS = 1 << 16 };

// Of the real part; the imaginary one follows.
static int64_t scalar_of(const Side *side, int64_t transform, int64_t point) {
    int64_t position =
        (transform / side->inner * side->points + point) * side->inner + transform % side->inner;
    return side->is_complex ? 2 * position : position;
}

static void index_of(const Side *side, int64_t point, int64_t *index) {
    for (int axis = side->rank - 1; axis >= 0; point /= side->lengths[axis--])
        index[axis] = point % side->lengths[axis];
}

static void sum_outputs(const Definition *definition, int64_t transform, const long double *x,
                        long double *y) {
    const Side *in = &definition->in, *out = &definition->out;
    for (int64_t k = 0; k < out->points; k++) {
        int64_t to[MAX_RANK], from[MAX_RANK];
        index_of(out, k, to);
        long double *sum = y + scalar_of(out, transform, k);
        for (int64_t n = 0; n < in->points; n++) {
            index_of(in, n, from);
            const long double *value = x + scalar_of(in, transform, n);
            Exact term = exact_multiply(definition->entry(definition, to, from),
                                        (Exact){value[0], in->is_complex ? value[1] : 0});
            sum[0] += term.re * definition->scale;
            if (out->is_complex)
                sum[1] += term.im * definition->scale;
        }
    }
}

static void transform_whole(Job *job, const Definition *definition, int64_t transform, const long double *x,
                            long double *y) {
    const Side *side = &definition->in;
    long double *line = NEW(job, long double, side->points);
    for (int64_t n = 0; n < side->points; n++)
        line[n] = x[scalar_of(side, transform, n)];
    definition->orthogonal.transform(line, side->points);
    for (int64_t k = 0; k < side->points; k++)
        y[scalar_of(side, transform, k)] = line[k];
}

static Reference reference_of(Job *job, const Definition *definition) {
    const Spec *spec = definition->spec;
    Reference reference = {spec->text, spec_scalar_bytes(spec), (size_t)definition->in.scalars,
                           (size_t)definition->out.scalars, .tolerance = definition_ceiling(spec)};
    long double *out = NEW(job, long double, definition->out.scalars);
    reference.in = reference_random_input(job, reference.in_count, reference.scalar_bytes);
    reference.out = out;
    for (int64_t transform = 0; transform < spec->batch * spec->inner; transform++) {
        if (definition->entry)
            sum_outputs(definition, transform, reference.in, out);
        else
            transform_whole(job, definition, transform, reference.in, out);
    }
    return reference;
}

static void run_plan(const void *plan, const void *in, void *out) {
    assert_int_equal(fftsmith_run(plan, in, out, NULL), 0);
}

void check_defined(void **state, int cc_takes_one_in, const char *format, ...) {
    if (!route_takes_case(state, cc_takes_one_in))
        return;
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    fftsmith_plan *plan = must_plan(route_context(state), text);
    Job job = {0};
    const Spec *spec = spec_parse(&job, text);
    if (spec->points * spec->points * spec->batch * spec->inner <= MOST_TERMS) {
        Reference reference = reference_of(&job, definition_of(&job, spec));
        exercise_plan(plan, &reference);
    } else if (!verify_transform(&job, spec, (Transform){run_plan, plan}, MOST_TERMS).passed) {
        fail_msg("%s does not match its definition, by %s", text, fftsmith_plan_describe(plan));
    }
    fftsmith_plan_free(plan);
    cleanup_run();
    job_release(&job);
}
