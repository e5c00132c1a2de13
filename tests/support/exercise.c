#include "tests/support/exercise.h"

#include "tests/support/guarded.h"
#include "tests/support/testing.h"

#include <stdalign.h>

typedef struct {
    const char *name;
    Guarded (*place)(size_t size, size_t gap);
    int in_gap, out_gap; // in scalars
    int work_gap;        // in malloc's alignments; -1 for no work buffer
    bool in_place;
} Calling;

static const Calling CALLINGS[] = {
    {"after a guard", guarded_at_start, .work_gap = 0},
    {"before a guard", guarded_at_end, .work_gap = 0},
    {"unaligned", guarded_at_start, .in_gap = 1, .out_gap = 3, .work_gap = 1},
    {"in place", guarded_at_start, .work_gap = 3, .in_place = true},
    {"in place, unaligned, without work", guarded_at_end, .out_gap = 1, .work_gap = -1, .in_place = true},
    {"without work", guarded_at_start, .work_gap = -1},
};

static Guarded place_work(const fftsmith_plan *plan, const Calling *calling) {
    size_t size = fftsmith_work_bytes(plan), unit = alignof(max_align_t);
    if (calling->place == guarded_at_end)
        return guarded_at_end(size, -size % unit);
    return guarded_at_start(size, calling->work_gap > 0 ? (size_t)calling->work_gap * unit : 0);
}

static void convolve(const fftsmith_plan *plan, const Reference *reference, const Calling *calling,
                     const void *in, void *out, void *work) {
    size_t scalar = (size_t)reference->scalar_bytes;
    Guarded filter = calling->place(reference->filter_count * scalar, (size_t)calling->in_gap * scalar);
    reference_write_filter(reference, filter.bytes);
    guarded_make_read_only(&filter);
    assert_int_equal(fftsmith_convolve(plan, in, filter.bytes, out, work), 0);
    assert_true(guarded_free(&filter));
}

static void call(const fftsmith_plan *plan, const Reference *reference, const Calling *calling) {
    size_t scalar = (size_t)reference->scalar_bytes;
    Guarded in = calling->place(reference->in_count * scalar, (size_t)calling->in_gap * scalar);
    Guarded out = calling->place(reference->out_count * scalar, (size_t)calling->out_gap * scalar);
    Guarded work = place_work(plan, calling);
    void *source = calling->in_place ? out.bytes : in.bytes;
    reference_write_input(reference, source);
    guarded_make_read_only(&in);

    void *scratch = calling->work_gap < 0 ? NULL : work.bytes;
    if (reference->filter_count)
        convolve(plan, reference, calling, source, out.bytes, scratch);
    else
        assert_int_equal(fftsmith_run(plan, source, out.bytes, scratch), 0);

    double error = reference_error(reference, out.bytes);
    if (!(error <= reference->tolerance))
        fail_msg("%s, %s: the error is %g, over %g, by %s", reference->spec, calling->name, error,
                 reference->tolerance, fftsmith_plan_describe(plan));
    if (!guarded_free(&in) || !guarded_free(&out) || !guarded_free(&work))
        fail_msg("%s, %s: wrote outside its buffers", reference->spec, calling->name);
}

void exercise_plan(const fftsmith_plan *plan, const Reference *reference) {
    assert_int_equal(fftsmith_in_count(plan), reference->in_count);
    assert_int_equal(fftsmith_out_count(plan), reference->out_count);
    assert_int_equal(fftsmith_filter_count(plan), reference->filter_count);
    for (int i = 0; i < COUNT_OF(CALLINGS); i++) {
        if (!CALLINGS[i].in_place || reference->in_count == reference->out_count)
            call(plan, reference, &CALLINGS[i]);
    }
}

void exercise(fftsmith_context *context, const Reference *reference) {
    fftsmith_error error;
    fftsmith_plan *plan = fftsmith_plan_new(context, reference->spec, &error);
    if (!plan)
        fail_msg("%s was refused: %s", reference->spec, error.message);
    exercise_plan(plan, reference);
    fftsmith_plan_free(plan);
}
