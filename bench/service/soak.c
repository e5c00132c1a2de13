// Usage: soak [PLANS]
// Eight threads plan, run and check sizes that keep the cache turning over. Memory and mappings must
// level off.
#include "runtime/fftsmith.h"

#include "gen/base/job.h"
#include "tests/support/footprint.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"

#include <complex.h>
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { THREADS = 8, ROUNDS = 10, DEFAULT_PLANS = 100000, CHECKED_BINS = 8, LONGEST_BITS = 14 };

static long plans_per_round;
static atomic_long plans_drawn, mistakes;

typedef struct {
    int64_t length, batch;
    bool f32, inverse;
} Request;

static double complex value_at(const Request *request, const void *data, int64_t at) {
    return request->f32 ? ((const float complex *)data)[at] : ((const double complex *)data)[at];
}

// The transform of an impulse is known at every bin, with no second transform.
static bool transforms_an_impulse(const fftsmith_plan *plan, const Request *request, Random *random) {
    int scalar_bytes = request->f32 ? sizeof(float) : sizeof(double);
    void *data = calloc(fftsmith_in_count(plan), (size_t)scalar_bytes);
    if (!data)
        return false;
    int64_t length = request->length, row = random_below(random, request->batch) * length;
    int64_t n = random_below(random, length);
    if (request->f32)
        ((float complex *)data)[row + n] = 1;
    else
        ((double complex *)data)[row + n] = 1;

    bool is_right = fftsmith_run(plan, data, data, NULL) == FFTSMITH_OK;
    for (int i = 0; i < CHECKED_BINS; i++) {
        int64_t k = random_below(random, length);
        double complex root =
            cexp((request->inverse ? 2 : -2) * M_PI * I * (double)(k * n % length) / (double)length);
        is_right &=
            cabs(value_at(request, data, row + k) - root) < 10 * reference_ceiling(scalar_bytes, length);
    }
    free(data);
    return is_right;
}

static void serve_one(Random *random) {
    Request request = {.length = 1 + random_below(random, 2 << random_below(random, LONGEST_BITS))};
    request.batch = 1 + random_below(random, 4) / 3;
    request.f32 = random_below(random, 2);
    request.inverse = random_below(random, 2);
    char spec[100];
    (void)snprintf(spec, sizeof spec, "%s(%" PRId64 ", %s, batch=%" PRId64 ", norm=none)",
                   request.inverse ? "ifft" : "fft", request.length, request.f32 ? "f32" : "f64",
                   request.batch);
    fftsmith_error error;
    fftsmith_plan *plan = fftsmith_plan_new(NULL, spec, &error);
    if (!plan || !transforms_an_impulse(plan, &request, random)) {
        (void)fprintf(stderr, "%s: %s\n", spec, plan ? "wrong result" : error.message);
        mistakes++;
    }
    fftsmith_plan_free(plan);
}

static void *serve(void *random) {
    while (plans_drawn++ < plans_per_round)
        serve_one(random);
    return NULL;
}

static void run_round(Random *randoms) {
    pthread_t threads[THREADS];
    plans_drawn = 0;
    for (int i = 0; i < THREADS; i++) {
        if (pthread_create(&threads[i], NULL, serve, &randoms[i]) != 0)
            exit(EXIT_FAILURE);
    }
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

int main(int argc, char **argv) {
    plans_per_round = (argc > 1 ? strtol(argv[1], NULL, 10) : DEFAULT_PLANS) / ROUNDS;
    Random randoms[THREADS];
    for (int i = 0; i < THREADS; i++)
        randoms[i] = (Random){(uint64_t)i};

    printf("%8s %9s %9s %10s %13s %9s\n", "plans", "compiled", "evicted", "cache MiB", "resident MiB",
           "mappings");
    for (int round = 1; round <= ROUNDS; round++) {
        run_round(randoms);
        printf("%8ld %9" PRIu64 " %9" PRIu64 " %10.1f %13.1f %9d\n", round * plans_per_round,
               fftsmith_context_counter(NULL, FFTSMITH_COUNTER_MISSES),
               fftsmith_context_counter(NULL, FFTSMITH_COUNTER_EVICTIONS),
               (double)fftsmith_context_counter(NULL, FFTSMITH_COUNTER_BYTES) / 0x1p20,
               (double)footprint_bytes("VmRSS") / 0x1p20, footprint_mappings(""));
        (void)fflush(stdout);
    }
    printf("%ld mistakes\n", (long)mistakes);
    return mistakes ? EXIT_FAILURE : EXIT_SUCCESS;
}
