#include "cli/measure/timing.h"

#include "cli/base/clock.h"

#include <math.h>

static const double SAMPLE_SECONDS = 20e-6; // hundreds of readings of the clock
static const double TURN_SECONDS = 0.3e-3;

// A turn's first sample refills the caches that the last runner emptied.
enum { LEAST_ROUNDS = 3, LEAST_SAMPLES_A_TURN = 2 };

static double sample(const Runner *runner) {
    Runner copy = *runner; // stays in registers across the calls
    double start = clock_seconds();
    for (int64_t i = 0; i < copy.calls; i++)
        copy.transform.run(copy.transform.state, copy.in, copy.out);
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

void timing_race(Runner *runners, int count, double seconds) {
    for (int i = 0; i < count; i++) {
        runners[i].calls = 1;
        runners[i].seconds = INFINITY;
    }
    double end = clock_seconds() + seconds;
    for (int round = 0; round < LEAST_ROUNDS || clock_seconds() < end; round++)
        for (int i = 0; i < count; i++)
            take_turn(&runners[i]);
}
