// spectrum_analyser SOUND
// Prints a sound's power spectral density, averaged over windowed frames that overlap by half. It needs no
// part of fftsmith but a kernel:  fftsmith emit 'rdft(1024, window=hann)' --name frame_spectrum
#include "frame_spectrum.h"

#include <math.h>
#include <sndfile.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAME = FRAME_SPECTRUM_IN_COUNT, HOP = FRAME / 2, BINS = FRAME_SPECTRUM_OUT_COUNT / 2 };

static const double WINDOW_ENERGY = 3.0 * FRAME / 8; // the sum of the Hann window's squares

static _Noreturn void fail(const char *path, const char *cause) {
    fprintf(stderr, "%s: %s\n", path, cause);
    exit(EXIT_FAILURE);
}

// Slides the frame on by a hop, and fills its end with the mean of the channels. False at the sound's end.
static bool advance(SNDFILE *sound, int channels, double *interleaved, double *frame) {
    if (sf_readf_double(sound, interleaved, HOP) < HOP)
        return false;
    memmove(frame, frame + HOP, (FRAME - HOP) * sizeof *frame);
    for (int n = 0; n < HOP; n++) {
        double sum = 0;
        for (int channel = 0; channel < channels; channel++)
            sum += interleaved[n * channels + channel];
        frame[FRAME - HOP + n] = sum / channels;
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2)
        fail("usage", "spectrum_analyser SOUND");
    const char *path = argv[1];
    SF_INFO info = {0};
    SNDFILE *sound = sf_open(path, SFM_READ, &info);
    if (!sound)
        fail(path, sf_strerror(NULL));
    double *interleaved = calloc(info.channels, HOP * sizeof *interleaved);
    void *work = malloc(FRAME_SPECTRUM_WORK_BYTES + 1);
    if (!interleaved || !work)
        fail(path, "out of memory");

    double frame[FRAME] = {0}, spectrum[2 * BINS], power[BINS] = {0};
    long frames = 0;
    for (long filled = HOP; advance(sound, info.channels, interleaved, frame); filled += HOP) {
        if (filled < FRAME)
            continue;
        frame_spectrum(frame, spectrum, work);
        for (int k = 0; k < BINS; k++)
            power[k] += spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1];
        frames++;
    }
    free(interleaved);
    free(work);
    if (sf_error(sound))
        fail(path, sf_strerror(sound));
    sf_close(sound);
    if (frames == 0)
        fail(path, "shorter than one frame");

    printf("# hertz, and decibels of full scale squared per hertz; the mean of %ld frames\n", frames);
    for (int k = 0; k < BINS; k++) {
        int sides = k == 0 || k == BINS - 1 ? 1 : 2; // the others stand for a negative frequency too
        double density = sides * power[k] / ((double)frames * WINDOW_ENERGY * info.samplerate);
        printf("%10.3f %9.3f\n", (double)k * info.samplerate / FRAME, 10 * log10(density));
    }
    return EXIT_SUCCESS;
}
