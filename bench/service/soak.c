// Usage: soak [PLANS [CACHE_SIZE]]
// Eight threads plan, run and check specs of every kind, which keep the cache turning over. Memory and
// mappings must level off.
#include "runtime/fftsmith.h"

#include "cli/base/cleanup.h"
#include "gen/spec/kinds.h"
#include "tests/support/any_spec.h"
#include "tests/support/footprint.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { THREADS = 8, ROUNDS = 10, DEFAULT_PLANS = 100000, LONGEST_BITS = 14, THREADED_BITS = 18 };

static long plans_per_round;
static atomic_long plans_drawn, mistakes;

typedef struct {
    Random *random;
    const Spec *spec;
    fftsmith_plan *plan;
} Request;

// Half are DFTs, as in a real service. One in a hundred is large, and runs on two threads.
static const Spec *draw(Job *job, Random *random) {
    int kinds = 0;
    while (kind_name(kinds))
        kinds++;
    const char *kind = kind_name(random_below(random, 2) ? 0 : (int)random_below(random, kinds));
    if (random_below(random, 100) == 0)
        return any_spec_with(job, any_spec(job, random, kind, THREADED_BITS), "threads=2");
    return any_spec(job, random, kind, 4 + (int)random_below(random, LONGEST_BITS - 3));
}

static void plan_and_check(Job *job, void *argument) {
    Request *request = argument;
    request->spec = draw(job, request->random);
    fftsmith_error error;
    request->plan = fftsmith_plan_new(NULL, request->spec->text, &error);
    if (!request->plan && !(request->spec->via && error.code == FFTSMITH_ERROR_SPEC))
        job_fail(job, FAILURE_INTERNAL, "%s", error.message);
    if (request->plan && !any_spec_is_met(job, request->spec, request->plan))
        job_fail(job, FAILURE_INTERNAL, "wrong result");
}

static void serve_one(Random *random) {
    Job job = {0};
    Request request = {.random = random};
    if (!job_try(&job, plan_and_check, &request)) {
        (void)fprintf(stderr, "%s: %s\n", request.spec ? request.spec->text : "no spec", job.message);
        mistakes++;
    }
    fftsmith_plan_free(request.plan);
    cleanup_run();
    job_release(&job);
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
    if (argc > 2 && fftsmith_context_set(NULL, "cache_size", argv[2], NULL) != FFTSMITH_OK)
        return EXIT_FAILURE;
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
