// The fastest plan so far meets one rival at a time, so only two kernels are ever loaded. The rivals are its
// variations, cheapest by the model first; when they run out, those of the new champion follow.
#include "runtime/tune/tune.h"

#include "gen/alternatives.h"
#include "runtime/host/memory.h"

#include <math.h>
#include <string.h>

static const double MARGIN = 0.98;           // a rival must be this much faster, or it is noise
static const double LARGEST_EXCESS = 3;      // the model is never as wrong as that
static const double SHARE_OF_CEILING = 0.85; // leaves room for the spread between draws of data
static const int64_t SAMPLE_NS = 20000, SHORT_BOUT_NS = 1500000, LONG_BOUT_NS = 10000000;

enum { REMATCH_SHARE = 8 }; // one part in so many of the budget

typedef struct {
    const Spec *spec;
    const Settings *settings;
    int64_t deadline, end; // for the rivals, and for the rematch
    void *buffers[3];      // in, filter, out
    size_t sizes[3];
    Tuning best;
    const char *first_text, *rival_text;
    fftsmith_plan *rival;
} Contest;

void tune_run(Job *job, const fftsmith_plan *plan, const void *in, const void *filter, void *out) {
    if (plan->filter_count ? fftsmith_convolve(plan, in, filter, out, NULL)
                           : fftsmith_run(plan, in, out, NULL))
        job_fail(job, FAILURE_MEMORY, "out of memory: timing a plan needs %zu bytes of work",
                 fftsmith_work_bytes(plan));
}

// ---- Timing ----

typedef struct {
    const fftsmith_plan *plan;
    int64_t calls;
    double seconds; // for one call, in the fastest sample
} Stopwatch;

// A sample that is too short to trust only doubles the calls of the next.
static void take_sample(Job *job, const Contest *contest, Stopwatch *watch) {
    for (;; watch->calls *= 2) {
        int64_t start = job_clock();
        for (int64_t i = 0; i < watch->calls; i++)
            tune_run(job, watch->plan, contest->buffers[0], contest->buffers[1], contest->buffers[2]);
        int64_t spent = job_clock() - start;
        if (spent >= SAMPLE_NS) {
            watch->seconds = fmin(watch->seconds, 1e-9 * (double)spent / (double)watch->calls);
            return;
        }
    }
}

// The rival's time over the champion's. They take turns, so that a busy machine slows both alike; and two
// samples each, since the first refills the caches.
static double bout(Job *job, Contest *contest, int64_t nanoseconds) {
    Stopwatch watches[] = {{contest->best.plan, 1, INFINITY}, {contest->rival, 1, INFINITY}};
    int64_t end = job_clock() + nanoseconds;
    do {
        for (int turn = 0; turn < 4; turn++) {
            job_check_deadline(job);
            take_sample(job, contest, &watches[turn / 2]);
        }
    } while (job_clock() < end);
    contest->best.seconds = fmin(contest->best.seconds, watches[0].seconds);
    return watches[1].seconds / watches[0].seconds;
}

// ---- One rival ----

// Where the spec has asked for an inaccurate rule, it is enough to be no worse than the planner's choice.
static bool is_accurate(Job *job, const Contest *contest) {
    double error = gauge_error(job, contest->spec, contest->settings, contest->rival_text);
    return error <= SHARE_OF_CEILING ||
           error <= gauge_error(job, contest->spec, contest->settings, contest->first_text);
}

static void load_rival(Job *job, Contest *contest) {
    contest->rival =
        plan_compile(job, spec_with_plan(job, contest->spec, contest->rival_text), contest->settings);
}

static void crown_rival(Contest *contest, double ratio) {
    fftsmith_plan *beaten = contest->best.plan;
    contest->best = (Tuning){contest->rival, contest->best.seconds * ratio, contest->best.gain / ratio,
                             contest->best.rivals};
    contest->rival = beaten;
}

static void challenge(Job *job, void *argument) {
    Contest *contest = argument;
    load_rival(job, contest);
    double ratio = bout(job, contest, SHORT_BOUT_NS);
    contest->best.rivals++;
    if (ratio < MARGIN)
        ratio = bout(job, contest, LONG_BOUT_NS);
    if (ratio < MARGIN && is_accurate(job, contest))
        crown_rival(contest, ratio);
}

// Every win holds some luck, so the product of several overstates the gain, and may hide a loss.
static void rematch(Job *job, void *argument) {
    Contest *contest = argument;
    load_rival(job, contest);
    contest->best.gain = bout(job, contest, LONG_BOUT_NS);
    if (contest->best.gain <= 1)
        crown_rival(contest, contest->best.gain);
}

// A rival that cannot be made in the time or the memory there is has simply lost.
static void meet(Job *job, Contest *contest, const char *text, void (*match)(Job *, void *),
                 int64_t deadline) {
    contest->rival_text = text;
    job_try_apart(job, deadline, match, contest);
    fftsmith_plan_free(contest->rival);
    contest->rival = NULL;
    if (job->failure == FAILURE_RULE || job->failure == FAILURE_INTERNAL || job->failure == FAILURE_SYSTEM)
        job_fail(job, job->failure, "%s", job->message);
    job->failure = FAILURE_NONE;
}

// ---- All of them ----

// Residues stay zero: their values do not change the time.
static void make_buffers(Job *job, Contest *contest) {
    const fftsmith_plan *plan = contest->best.plan;
    size_t counts[] = {plan->in_count, plan->filter_count, plan->out_count};
    size_t scalar_bytes = (size_t)spec_scalar_bytes(contest->spec);
    size_t total = (counts[0] + counts[1] + counts[2]) * scalar_bytes;
    bool has_room = memory_has_room(total + plan->kernel.work_bytes) &&
                    (!job->memory_limit || total <= job->memory_limit);
    for (int i = 0; i < COUNT_OF(counts); i++) {
        contest->sizes[i] = counts[i] * scalar_bytes;
        contest->buffers[i] = has_room ? memory_new(contest->sizes[i]) : NULL;
        if (!contest->buffers[i])
            job_fail(job, FAILURE_MEMORY, "out of memory: measuring needs %zu bytes of data", total);
        if (contest->spec->modulus)
            memset(contest->buffers[i], 0, contest->sizes[i]);
        else
            gauge_fill(contest->buffers[i], counts[i], contest->spec->precision, (uint64_t)i);
    }
}

static void add_variations(Job *job, const Contest *contest, Alternatives *rivals) {
    const Settings *settings = contest->settings;
    int known = rivals->list.count;
    int64_t now = job_clock();
    alternatives_gather(rivals,
                        (Gathering){spec_with_plan(job, contest->spec, contest->best.plan->description),
                                    settings->templates[0] ? settings->templates : NULL,
                                    kernel_isa(settings->route, settings->ceiling), REACH_WEIGHED,
                                    now + (contest->deadline - now) / 3});
    alternatives_sort_by_excess(rivals, known);
}

static void hold_contest(Job *job, void *argument) {
    Contest *contest = argument;
    contest->best.plan = plan_compile(job, contest->spec, contest->settings);
    const char *first = contest->best.plan->description;
    contest->first_text = COPY(job, char, first, strlen(first) + 1);
    make_buffers(job, contest);
    Stopwatch watch = {contest->best.plan, 1, INFINITY};
    take_sample(job, contest, &watch);
    contest->best.seconds = watch.seconds;

    Alternatives rivals = {.job = job};
    PUSH(job, rivals.list, (Alternative){contest->first_text, 0, 0});
    for (int next = 1; job_clock() < contest->deadline; next++) {
        if (next == rivals.list.count)
            add_variations(job, contest, &rivals);
        if (next == rivals.list.count)
            break;
        if (rivals.list.items[next].excess <= LARGEST_EXCESS)
            meet(job, contest, rivals.list.items[next].text, challenge, contest->deadline);
    }
    if (contest->best.gain > 1)
        meet(job, contest, contest->first_text, rematch, contest->end);
}

Tuning tune_measure(Job *job, const Spec *spec, const Settings *settings) {
    int64_t now = job_clock(), budget = settings->tune_ms * 1000000;
    if (job->deadline && (job->deadline - now) / 2 < budget)
        budget = (job->deadline - now) / 2;
    Contest contest = {.spec = spec, .settings = settings, .best.gain = 1};
    contest.end = now + budget;
    contest.deadline = contest.end - budget / REMATCH_SHARE;
    bool is_done = job_try(job, hold_contest, &contest);
    for (int i = 0; i < COUNT_OF(contest.buffers); i++)
        memory_free(contest.buffers[i], contest.sizes[i]);
    if (is_done)
        return contest.best;
    fftsmith_plan_free(contest.best.plan);
    job_fail(job, job->failure, "%s", job->message);
}
