// Finds a tone with a kernel that the build has emitted: fftsmith emit 'dft(1000)' --name spectrum
#include "spectrum.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { POINTS = SPECTRUM_IN_COUNT / 2, CYCLES = 50 };

int main(void) {
    static double signal[SPECTRUM_IN_COUNT], bins[SPECTRUM_OUT_COUNT];
    for (int n = 0; n < POINTS; n++)
        signal[2 * n] = cos(2 * acos(-1) * CYCLES * n / POINTS);

    void *work = malloc(SPECTRUM_WORK_BYTES + 1);
    if (!work)
        return EXIT_FAILURE;
    spectrum(signal, bins, work);
    free(work);

    for (int k = 0; k <= POINTS / 2; k++) {
        double magnitude = hypot(bins[2 * k], bins[2 * k + 1]);
        if (magnitude > 1e-9)
            printf("bin %d has magnitude %.1f\n", k, magnitude);
    }
    return EXIT_SUCCESS;
}
