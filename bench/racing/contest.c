#include "bench/racing/contest.h"

#include "bench/racing/emitted.h"
#include "bench/racing/peer.h"
#include "cli/base/cleanup.h"
#include "cli/measure/definition.h"
#include "cli/measure/timing.h"
#include "cli/measure/verify.h"
#include "gen/base/text.h"
#include "gen/math/integer.h"
#include "runtime/plan.h"

#include <math.h>
#include <string.h>

enum { MALLOC_ALIGNMENT = 16, VERIFY_EFFORT = 1 << 20, PLANNING_TRIES = 3 };
static const double DEFAULT_SECONDS = 0.06, BRIEF_SHARE = 0.25, PLANNING_PATIENCE = 0.02;

typedef struct {
    const Arguments *arguments;
    Result *result;
    const Spec *spec, *peer_spec;
    const Jit *kernel;
    void *in, *out;      // shared by everyone, so that nobody has luckier addresses
    size_t spoilt_bytes; // of the input, which the peer overwrites
    const long double *reference;
    Runner runners[6];
    int runner_count;
} Contest;

// Side by side, as two calls of an aligned allocator would give them.
static char *new_pair(Job *job, size_t first_bytes, size_t second_bytes, void **second) {
    size_t gap = (size_t)int_round_up((int64_t)first_bytes, LINE_BYTES) + LINE_BYTES;
    char *first = cleanup_buffer(job, gap + second_bytes + LINE_BYTES);
    *second = first + gap;
    return first;
}

static void load_kernel(Job *job, Contest *contest) {
    double best = INFINITY;
    for (int i = 0; i < PLANNING_TRIES && (i == 0 || best < PLANNING_PATIENCE); i++) {
        contest->kernel = jit_load(job, contest->arguments, contest->spec);
        best = fmin(best, contest->kernel->planning_seconds);
    }
    const Jit *kernel = contest->kernel;
    Result *result = contest->result;
    result->plan = fftsmith_plan_describe(kernel->plan);
    result->figures[FIGURE_PLANNING] = 1e3 * best;
    result->figures[FIGURE_MEMORY] =
        (double)(kernel->plan->kernel.table_bytes + fftsmith_work_bytes(kernel->plan)) /
        (double)int_max((int64_t)kernel->in.bytes, (int64_t)kernel->out.bytes);
}

static void compute_reference(Job *job, Contest *contest) {
    Side in = side_of_input(contest->peer_spec);
    Side out = side_of_output(contest->peer_spec);
    long double *wide_in = cleanup_buffer(job, (size_t)in.scalars * sizeof *wide_in);
    long double *wide_out = cleanup_buffer(job, (size_t)out.scalars * sizeof *wide_out);
    Transform transform = peer_plan(job, contest->peer_spec, WIDTH_LONG, wide_in, wide_out).transform;
    for (int64_t i = 0; i < in.scalars; i++)
        wide_in[i] = side_get(&in, contest->in, i);
    transform.run(transform.state, wide_in, wide_out);
    contest->reference = wide_out;
}

static double error_of(const Contest *contest, const Runner *runner, long double scale) {
    Side out = side_of_output(contest->peer_spec);
    runner->transform.run(runner->transform.state, runner->in, runner->out);
    long double error = 0;
    long double energy = 0;
    for (int64_t i = 0; i < out.scalars; i++) {
        long double want = scale * contest->reference[i];
        long double difference = side_get(&out, runner->out, i) - want;
        error += difference * difference;
        energy += want * want;
    }
    return (double)sqrtl(error / energy);
}

// The peer's reference is of no use on a lattice, which is held to the defining sum instead.
static double checked_error(Job *job, const Contest *contest, const Runner *runner, const char *route) {
    double error;
    if (contest->peer_spec == contest->spec) {
        memset(runner->out, 0xFF, contest->kernel->out.bytes);
        memmove((void *)runner->in, contest->in, contest->kernel->in.bytes);
        error = error_of(contest, runner, definition_of(job, contest->spec)->scale);
    } else {
        Verdict verdict = verify_transform(job, contest->spec, runner->transform, VERIFY_EFFORT);
        bool is_wrong_on_impulses = !(verdict.impulse_error <= verdict.impulse_ceiling);
        error = is_wrong_on_impulses ? verdict.impulse_error : verdict.random_error;
    }
    if (!(error <= definition_ceiling(contest->spec)))
        job_fail(job, FAILURE_INTERNAL, "the %s kernel is wrong: its error is %.2e", route, error);
    return error;
}

static Runner *enter(Contest *contest, Transform transform, const void *in, void *out) {
    Runner *runner = &contest->runners[contest->runner_count++];
    *runner = (Runner){.transform = transform, .in = in, .out = out};
    return runner;
}

static const Runner *enter_peer(Job *job, Contest *contest) {
    Side in = side_of_input(contest->peer_spec);
    Side out = side_of_output(contest->peer_spec);
    const Jit *kernel = contest->kernel;
    contest->in = new_pair(job, (size_t)int_max((int64_t)in.bytes, (int64_t)kernel->in.bytes),
                           (size_t)int_max((int64_t)out.bytes, (int64_t)kernel->out.bytes), &contest->out);
    Width width = in.precision == PRECISION_F32 ? WIDTH_F32 : WIDTH_F64;
    Peer peer = peer_plan(job, contest->peer_spec, width, contest->in, contest->out);
    if (!isnan(peer.planning_seconds))
        peer_remember();
    side_fill_random(&in, contest->in, 1);
    compute_reference(job, contest);

    const Runner *runner = enter(contest, peer.transform, contest->in, contest->out);
    contest->result->figures[FIGURE_PEER_PLANNING] = 1e3 * peer.planning_seconds;
    contest->result->figures[FIGURE_PEER_ERROR] = error_of(contest, runner, 1);
    side_fill_random(&in, contest->in, 1);
    contest->spoilt_bytes = peer.spoils_input ? in.bytes : 0;
    return runner;
}

static const Runner *enter_emitted(Job *job, Contest *contest) {
    if (option_given(contest->arguments, "no-emit") || contest->result->of.is_brief)
        return NULL;
    Emitted emitted = emitted_load(job, contest->arguments, contest->spec);
    contest->result->figures[FIGURE_SOURCE_SIZE] = 1e-3 * (double)emitted.source_bytes;
    contest->result->figures[FIGURE_COMPILE_TIME] = emitted.compile_seconds;
    const Runner *runner = enter(contest, emitted.transform, contest->in, contest->out);
    checked_error(job, contest, runner, "emitted");
    return runner;
}

// On one small buffer each call would wait for the results of the last, as none does out of place.
static const Runner *enter_in_place(Job *job, Contest *contest) {
    const Jit *kernel = contest->kernel;
    if (!option_given(contest->arguments, "in-place") || kernel->in.bytes != kernel->out.bytes)
        return NULL;
    size_t bytes = (size_t)int_round_up((int64_t)kernel->in.bytes, LINE_BYTES);
    size_t spread = bytes < PAGE_BYTES ? bytes + LINE_BYTES : 0;
    void *data = cleanup_buffer(job, bytes + TIMING_COPIES * spread);
    Runner *runner = enter(contest, (Transform){jit_run, kernel}, data, data);
    runner->spread = spread;
    checked_error(job, contest, runner, "in-place");
    memset(data, 0,
           bytes + TIMING_COPIES * spread); // anything else would overflow, transformed again and again
    return runner;
}

static const Runner *enter_tuned(Job *job, Contest *contest) {
    if (!option_given(contest->arguments, "tuned"))
        return NULL;
    const char *text = contest->spec->canonical;
    text = text_format(job, "%.*s, effort=measure)", (int)strlen(text) - 1, text);
    const Jit *tuned = jit_load(job, contest->arguments, spec_parse(job, text));
    const Runner *runner = enter(contest, (Transform){jit_run, tuned}, contest->in, contest->out);
    checked_error(job, contest, runner, "tuned");
    return runner;
}

// In the buffers of the others, since its own would not stay in the cache between its turns. Its check
// shifts the input, so it enters last.
static const Runner *enter_misaligned(Job *job, Contest *contest) {
    if (!option_given(contest->arguments, "misaligned"))
        return NULL;
    const Runner *runner =
        enter(contest, (Transform){jit_run, contest->kernel}, (char *)contest->in + MALLOC_ALIGNMENT,
              (char *)contest->out + MALLOC_ALIGNMENT);
    checked_error(job, contest, runner, "misaligned");
    return runner;
}

static double time_ratio(const Runner *a, const Runner *b) {
    return a && b ? a->seconds / b->seconds : NAN;
}

static void hold(Job *job, void *argument) {
    Contest *contest = argument;
    Result *result = contest->result;
    double *figures = result->figures;
    contest->spec = spec_parse(job, result->of.spec);
    contest->peer_spec = peer_spec(job, contest->spec);
    result->name = contest->spec->canonical;
    result->points = contest->spec->points;
    result->precision = contest->spec->precision;
    load_kernel(job, contest);

    const Runner *peer = enter_peer(job, contest);
    const Runner *jit = enter(contest, (Transform){jit_run, contest->kernel}, contest->in, contest->out);
    figures[FIGURE_ERROR] = checked_error(job, contest, jit, "JIT");
    const Runner *emitted = enter_emitted(job, contest);
    const Runner *in_place = enter_in_place(job, contest);
    const Runner *tuned = enter_tuned(job, contest);
    const Runner *misaligned = enter_misaligned(job, contest);
    memset(contest->in, 0, contest->spoilt_bytes); // zeros stay zeros
    double seconds = DEFAULT_SECONDS * (result->of.is_brief ? BRIEF_SHARE : 1);
    timing_race(contest->runners, contest->runner_count,
                option_positive(job, contest->arguments, "time", seconds));

    figures[FIGURE_PEER_TIME] = peer->seconds;
    figures[FIGURE_JIT_TIME] = jit->seconds;
    figures[FIGURE_JIT_SPEED] = time_ratio(peer, jit);
    figures[FIGURE_EMITTED_SPEED] = time_ratio(peer, emitted);
    figures[FIGURE_EMITTED_TO_JIT] = time_ratio(jit, emitted);
    figures[FIGURE_IN_PLACE] = time_ratio(in_place, jit);
    figures[FIGURE_MISALIGNED] = time_ratio(misaligned, jit);
    figures[FIGURE_OVER_TUNED] = time_ratio(jit, tuned);
    if (figures[FIGURE_ERROR] > 0 && figures[FIGURE_PEER_ERROR] > 0)
        figures[FIGURE_ERROR_RATIO] = figures[FIGURE_ERROR] / figures[FIGURE_PEER_ERROR];
}

Result contest_run(Job *job, const Arguments *arguments, const Case *of) {
    Result result = {.of = *of, .name = of->spec, .plan = ""};
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        result.figures[figure] = NAN;
    Job own = {0};
    Contest contest = {.arguments = arguments, .result = &result};
    if (!job_try(&own, hold, &contest))
        result.failure = text_format(job, "%s", own.message);
    result.name = text_format(job, "%s", result.name);
    result.plan = text_format(job, "%s", result.plan);
    cleanup_run();
    job_release(&own);
    return result;
}
