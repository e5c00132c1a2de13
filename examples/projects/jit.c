// Finds a tone with a kernel that the library compiles at run time.
#include <fftsmith.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { POINTS = 1000, CYCLES = 50 };

int main(void) {
    static double signal[2 * POINTS], bins[2 * POINTS];
    for (int n = 0; n < POINTS; n++)
        signal[2 * n] = cos(2 * acos(-1) * CYCLES * n / POINTS);

    fftsmith_error error;
    fftsmith_plan *plan = fftsmith_plan_new(NULL, "dft(1000)", &error);
    if (!plan) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    int code = fftsmith_run(plan, signal, bins, NULL);
    fftsmith_plan_free(plan);
    if (code != FFTSMITH_OK)
        return EXIT_FAILURE;

    for (int k = 0; k <= POINTS / 2; k++) {
        double magnitude = hypot(bins[2 * k], bins[2 * k + 1]);
        if (magnitude > 1e-9)
            printf("bin %d has magnitude %.1f\n", k, magnitude);
    }
    return EXIT_SUCCESS;
}
