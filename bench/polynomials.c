// Races products of polynomials modulo a prime against NTL's, and checks that they agree.
#include "bench/ntl/peer.h"
#include "cli/base/cleanup.h"
#include "cli/base/units.h"
#include "cli/measure/timing.h"
#include "gen/base/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SHORTEST = 1024, LONGEST = 65536 };
static const double RACE_SECONDS = 0.1;

typedef struct {
    const char *label;
    uint64_t prime;
    double target; // 0 for none
} Case;

static const Case CASES[] = {
    {"998244353", 998244353, 5},
    {"50 bits", UINT64_C(1125899865948161), 2},
    {"60 bits", UINT64_C(1152921504577486849), 1},
    {"10^9+7, no roots", 1000000007, 0},
    {"2^50-27, no roots", (UINT64_C(1) << 50) - 27, 0},
    {"2^60-93, no roots", (UINT64_C(1) << 60) - 93, 0},
};

static void run_ntl(const void *state, const void *in, void *out) {
    (void)state, (void)in, (void)out;
    ntl_multiply();
}

static const uint64_t *widened(Job *job, const Side *side, const void *data) {
    uint64_t *words = NEW(job, uint64_t, side->scalars);
    for (int64_t i = 0; i < side->scalars; i++)
        words[i] = side_get_residue(side, data, i);
    return words;
}

// Both sides transform both factors in every call.
static void race(Job *job, const Case *c, int64_t count) {
    const char *text =
        text_format(job, "conv(%" PRId64 ", taps=%" PRId64 ", modulus=%" PRIu64 ")", count, count, c->prime);
    const Jit *kernel = jit_load(job, &(Arguments){0}, spec_parse(job, text));
    void *in = cleanup_buffer(job, kernel->in.bytes);
    void *out = cleanup_buffer(job, kernel->out.bytes);
    side_fill_random(&kernel->in, in, 1);
    ntl_prepare(c->prime, (c->prime - 1) % (2 * (uint64_t)LONGEST) == 0, widened(job, &kernel->in, in),
                widened(job, &kernel->filter, kernel->taps), count);
    Runner runners[] = {{.transform = {jit_run, kernel}, .in = in, .out = out},
                        {.transform = {run_ntl, NULL}}};
    timing_race(runners, COUNT_OF(runners), RACE_SECONDS);
    for (int64_t i = 0; i < kernel->out.scalars; i++)
        if (side_get_residue(&kernel->out, out, i) != ntl_coefficient(i))
            job_fail(job, FAILURE_INTERNAL, "%s differs from NTL at coefficient %" PRId64, text, i);
    double ratio = runners[1].seconds / runners[0].seconds;
    printf("%-18s %6" PRId64 " %10s %10s %6.2fx %10s  %s\n", c->label, count,
           units_time(job, runners[0].seconds), units_time(job, runners[1].seconds), ratio,
           units_time(job, kernel->planning_seconds),
           c->target > 0 ? text_format(job, "%s %dx", ratio >= c->target ? "meets" : "MISSES", (int)c->target)
                         : "");
    cleanup_run();
}

static void run(Job *job, void *unused) {
    (void)unused;
    printf("%-18s %6s %10s %10s %7s %10s\n", "modulus", "terms", "fftsmith", "NTL", "speed", "planning");
    for (int i = 0; i < COUNT_OF(CASES); i++)
        for (int64_t count = SHORTEST; count <= LONGEST; count *= 4)
            race(job, &CASES[i], count);
}

int main(void) {
    Job job = {0};
    bool is_done = job_try(&job, run, NULL);
    if (!is_done)
        (void)fprintf(stderr, "polynomials: %s\n", job.message);
    cleanup_run();
    job_release(&job);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
