// Usage: threads [SPEC...]
// Two threads against one, and against FFTW's two threads. A spec is given without threads=.
#include "bench/racing/peer.h"
#include "cli/base/cleanup.h"
#include "cli/measure/timing.h"
#include "gen/base/text.h"

#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ONE, TWO, PEER, RUNNERS };

static const double RACE_SECONDS = 0.5, PEER_PLANNING_SECONDS = 3;

static Transform ours(Job *job, const Spec *spec, int threads) {
    const char *text =
        text_format(job, "%.*s, threads=%d)", (int)strlen(spec->canonical) - 1, spec->canonical, threads);
    static const Arguments NONE;
    return (Transform){jit_run, jit_load(job, &NONE, spec_parse(job, text))};
}

static void race(Job *job, void *text) {
    const Spec *spec = spec_parse(job, text);
    Side in_side = side_of_input(spec);
    void *in = cleanup_buffer(job, in_side.bytes), *out = cleanup_buffer(job, side_of_output(spec).bytes);
    bool has_peer = spec_scalar_bytes(spec) == sizeof(double) && !spec->modulus &&
                    (strcmp(spec->kind, "dft") == 0 || strcmp(spec->kind, "rdft") == 0);
    Runner runners[RUNNERS] = {
        [ONE] = {.transform = ours(job, spec, 1)}, [TWO] = {.transform = ours(job, spec, 2)}};
    if (has_peer)
        runners[PEER].transform = peer_plan(job, spec, WIDTH_F64, in, out).transform;
    memset(in, 0, in_side.bytes); // which stays so, even where FFTW spoils it
    for (int i = 0; i < RUNNERS; i++) {
        runners[i].in = in;
        runners[i].out = out;
    }
    timing_race(runners, has_peer ? RUNNERS : PEER, RACE_SECONDS);

    double two = runners[TWO].seconds;
    printf("%-28s %10.1f %10.1f %9.2f", (char *)text, runners[ONE].seconds * 1e6, two * 1e6,
           runners[ONE].seconds / two);
    if (has_peer)
        printf(" %10.1f %9.2f", runners[PEER].seconds * 1e6, runners[PEER].seconds / two);
    printf("\n");
    (void)fflush(stdout);
}

int main(int argc, char **argv) {
    static char *const USUAL[] = {"dft(2^10)", "dft(2^14)", "dft(2^16)",       "dft(2^18)",
                                  "dft(2^20)", "dft(2^22)", "dft(1024, 1024)", "dft(1024, batch=256)",
                                  "rdft(2^20)"};
    if (!fftw_init_threads())
        return EXIT_FAILURE;
    fftw_plan_with_nthreads(2);
    fftw_set_timelimit(PEER_PLANNING_SECONDS);
    printf("%-28s %10s %10s %9s %10s %9s\n", "times in us", "1 thread", "2 threads", "gain", "FFTW's 2",
           "over it");
    for (int i = 0; i < (argc > 1 ? argc - 1 : COUNT_OF(USUAL)); i++) {
        Job job = {0};
        bool succeeded = job_try(&job, race, argc > 1 ? argv[i + 1] : USUAL[i]);
        if (!succeeded)
            (void)fprintf(stderr, "%s\n", job.message);
        cleanup_run();
        job_release(&job);
        if (!succeeded)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
