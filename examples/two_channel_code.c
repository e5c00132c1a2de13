// The two-channel DFT code of Ferreira and Vieira, "Stable DFT codes and frames" (2003).
// A codeword is the inverse DFT of the data and some zeros. Two short codewords, one of them of the data
// shuffled, survive a burst of erasures that ruins one long codeword of the same rate.
#include "example.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { N = 128, LONGEST = 2 * N, ROUNDS = 1000, SHUFFLES = 101 };

typedef struct {
    int length, known; // the first `known` samples arrive, and the rest are erased
    int symbols;       // 2M + 1
    int bin[N];        // the frequency that carries each symbol
    fftsmith_plan *forward, *inverse;
    double complex received[LONGEST];
} Channel;

// ---- Coding ----

static Channel channel_new(int length, int known, int m, bool is_shuffled) {
    Channel channel = {.length = length,
                       .known = known,
                       .symbols = 2 * m + 1,
                       .forward = plan("dft(%d, norm=ortho)", length),
                       .inverse = plan("dft(%d, norm=ortho, inverse)", length)};
    for (int i = 0; i < channel.symbols; i++) {
        int place = is_shuffled ? (int)(drand48() * (i + 1)) : i;
        channel.bin[i] = channel.bin[place];
        channel.bin[place] = i;
    }
    return channel;
}

static void channel_free(Channel *channel) {
    fftsmith_plan_free(channel->forward);
    fftsmith_plan_free(channel->inverse);
}

static void encode(const Channel *channel, const double complex *data, double complex *word) {
    double complex spectrum[LONGEST] = {0};
    for (int i = 0; i < channel->symbols; i++)
        spectrum[channel->bin[i]] = data[i];
    run(channel->inverse, spectrum, word);
}

// Projects onto the words that agree with what arrived, and from there back onto the code.
static void project(const Channel *channel, double complex *estimate) {
    double complex word[LONGEST];
    encode(channel, estimate, word);
    memcpy(word, channel->received, channel->known * sizeof *word);
    run(channel->forward, word, word);
    for (int i = 0; i < channel->symbols; i++)
        estimate[i] = word[channel->bin[i]];
}

static double energy(const double complex *values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += creal(values[i] * conj(values[i]));
    return sum;
}

// Sends random data, decodes it by alternating projections, and gives the relative error.
static double decoding_error(Channel *channels, int count) {
    int symbols = channels[0].symbols;
    double complex data[N], estimate[N] = {0}, word[LONGEST];
    for (int i = 0; i < symbols; i++)
        data[i] = drand48() - 0.5;
    for (int c = 0; c < count; c++) {
        encode(&channels[c], data, word);
        memcpy(channels[c].received, word, channels[c].known * sizeof *word);
    }

    for (int round = 0; round < ROUNDS; round++)
        for (int c = 0; c < count; c++)
            project(&channels[c], estimate);

    for (int i = 0; i < symbols; i++)
        estimate[i] -= data[i];
    return sqrt(energy(estimate, symbols) / energy(data, symbols));
}

// ---- Frame bounds ----

// Turns two vectors until they are at right angles. False if they were so already.
static bool rotate_apart(double complex *a, double complex *b) {
    double aa = energy(a, LONGEST), bb = energy(b, LONGEST);
    double complex ab = 0;
    for (int i = 0; i < LONGEST; i++)
        ab += conj(a[i]) * b[i];
    if (cabs(ab) <= 1e-12 * sqrt(aa * bb))
        return false;
    double angle = atan(2 * cabs(ab) / (bb - aa)) / 2, cosine = cos(angle);
    double complex sine = sin(angle) * ab / cabs(ab);
    for (int i = 0; i < LONGEST; i++) {
        double complex turned = cosine * a[i] - conj(sine) * b[i];
        b[i] = sine * a[i] + cosine * b[i];
        a[i] = turned;
    }
    return true;
}

// The bounds are the extreme squared singular values of the map from data to known samples. Jacobi's
// one-sided method finds them without squaring first, which would drown the lower one in rounding.
static double frame_bound_ratio(Channel *channels, int count) {
    static double complex columns[N][LONGEST];
    int symbols = channels[0].symbols;
    memset(columns, 0, sizeof columns);
    for (int i = 0; i < symbols; i++)
        for (int c = 0; c < count; c++) {
            double complex impulse[N] = {0}, word[LONGEST];
            impulse[i] = 1;
            encode(&channels[c], impulse, word);
            memcpy(&columns[i][c * N], word, channels[c].known * sizeof *word);
        }

    for (bool has_turned = true; has_turned;) {
        has_turned = false;
        for (int i = 0; i < symbols; i++)
            for (int j = 0; j < i; j++)
                has_turned |= rotate_apart(columns[i], columns[j]);
    }

    double lower = INFINITY, upper = 0;
    for (int i = 0; i < symbols; i++) {
        lower = fmin(lower, energy(columns[i], LONGEST));
        upper = fmax(upper, energy(columns[i], LONGEST));
    }
    return upper / lower;
}

// ---- The paper's experiments ----

// Measures a code of `count` channels, which share 2N samples and the known ones evenly.
static double measure(double figure(Channel *, int), int count, int known, int m) {
    Channel channels[2];
    for (int c = 0; c < count; c++)
        channels[c] = channel_new(LONGEST / count, known / count, m, c > 0);
    double value = figure(channels, count);
    for (int c = 0; c < count; c++)
        channel_free(&channels[c]);
    return value;
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

int main(void) {
    srand48(1);
    printf("Relative error after %d rounds, for N = %d and M = 30\n", ROUNDS, N);
    printf("erasures in each N   one channel   two channels\n");
    for (int erased = 50; erased <= 65; erased += 5) {
        double one = measure(decoding_error, 1, 2 * (N - erased), 30);
        double two = measure(decoding_error, 2, 2 * (N - erased), 30);
        printf("%18d %13.1e %14.1e\n", erased, one, two);
    }

    double ratios[SHUFFLES];
    for (int i = 0; i < SHUFFLES; i++)
        ratios[i] = measure(frame_bound_ratio, 2, 136, 10);
    qsort(ratios, SHUFFLES, sizeof *ratios, ascending);
    printf("\nRatio of the frame bounds, for M = 10 and 136 known samples of %d\n", LONGEST);
    printf("one channel:  %.4e\n", measure(frame_bound_ratio, 1, 136, 10));
    printf("two channels: %.0f, the median of %d shuffles that give from %.0f to %.0f\n",
           ratios[SHUFFLES / 2], SHUFFLES, ratios[0], ratios[SHUFFLES - 1]);
    return EXIT_SUCCESS;
}
