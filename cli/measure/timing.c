#include "cli/measure/timing.h"

#include "cli/base/clock.h"

#include <math.h>

static const double SAMPLE_SECONDS = 20e-6; // hundreds of readings of the clock
static const double TURN_SECONDS = 0.3e-3;
static const double QUIET_SLOWDOWN = 1.15;
static const double PATIENCE = 8; // how many times longer a race may wait for a quiet core

// A turn's first sample refills the caches that the last runner emptied.
enum { LEAST_ROUNDS = 3, LEAST_SAMPLES_A_TURN = 2 };

static double sample(const Runner *runner) {
    Runner copy = *runner; // stays in registers across the calls
    double start = clock_seconds();
    for (int64_t i = 0; i < copy.calls && !copy.spread; i++)
        copy.transform.run(copy.transform.state, copy.in, copy.out);
    for (int64_t i = 0; i < copy.calls && copy.spread; i++) {
        size_t offset = (size_t)i % TIMING_COPIES * copy.spread;
        copy.transform.run(copy.transform.state, (const char *)copy.in + offset, (char *)copy.out + offset);
    }
    return clock_seconds() - start;
}

// A sample that is too short to trust is not counted, and doubles the calls of the next.
static void take_turn(Runner *runner) {
    double spent = 0;
    for (int samples = 0; samples < LEAST_SAMPLES_A_TURN || spent < TURN_SECONDS;) {
        double seconds = sample(runner);
        spent += seconds;
        if (seconds < SAMPLE_SECONDS) {
            runner->calls *= 2;
            continue;
        }
        runner->seconds = fmin(runner->seconds, seconds / (double)runner->calls);
        samples++;
    }
}

// Independent sums that fill the core's ports, and so slow down when another thread shares the core.
static void fill_ports(const void *state, const void *in, void *out) {
    (void)state, (void)in, (void)out;
    uint64_t a = 0, b = 0, c = 0, d = 0, e = 0, f = 0;
    for (uint64_t i = 0; i < 1000; i++) {
        a += i, b ^= i, c -= i, d += i, e ^= i, f -= i;
        __asm__ volatile("" : "+r"(a), "+r"(b), "+r"(c), "+r"(d), "+r"(e), "+r"(f));
    }
}

// Compares the core with the best that this process has seen of it.
static bool core_is_quiet(void) {
    static double best = INFINITY;
    double seconds = sample(&(Runner){.transform = {fill_ports, NULL}, .calls = 30});
    best = fmin(best, seconds);
    return seconds <= QUIET_SLOWDOWN * best;
}

void timing_race(Runner *runners, int count, double seconds) {
    for (int i = 0; i < count; i++) {
        runners[i].calls = 1;
        runners[i].seconds = INFINITY;
    }
    double start = clock_seconds();
    int quiet_rounds = 0;
    for (int round = 0;; round++) {
        double allowed = quiet_rounds < LEAST_ROUNDS ? PATIENCE * seconds : seconds;
        if (round >= LEAST_ROUNDS && clock_seconds() - start >= allowed)
            return;
        bool is_quiet = core_is_quiet();
        for (int i = 0; i < count; i++) {
            take_turn(&runners[i]);
            is_quiet = core_is_quiet() && is_quiet;
        }
        quiet_rounds += is_quiet;
    }
}
