// How well five transforms pack the energy of a first-order Markov source into few coefficients, beside the
// Karhunen–Loève transform, which no other can beat. After Elliott and Rao, "Fast Transforms", chapter 10.
#include "example.h"

#include <math.h>

enum { N = 16, KEPT = N / 4 };

// Samples i and j have the covariance RHO^|i − j|.
static const double RHO = 0.9;

static const char *const NAMES[] = {"klt", "dct2", "slant", "wht", "haar", "dft"};
enum { TRANSFORMS = sizeof NAMES / sizeof *NAMES };

// The covariance's eigenvalues are the source's spectrum at the roots of a rising function of frequency.
static void karhunen_loeve_variances(double *variances) {
    for (int k = 0; k < N; k++) {
        double low = 0, high = M_PI;
        for (int halving = 0; halving < 60; halving++) {
            double w = (low + high) / 2;
            if ((N + 1) * w + 2 * atan2(RHO * sin(w), 1 - RHO * cos(w)) < (k + 1) * M_PI)
                low = w;
            else
                high = w;
        }
        variances[k] = (1 - RHO * RHO) / (1 - 2 * RHO * cos(low) + RHO * RHO);
    }
}

// The source is a sum of independent shocks, one at each sample, that die away. So a coefficient's variance
// is the energy that it takes from all the shocks.
static void transform_variances(const char *kind, double *variances) {
    fftsmith_plan *transform = plan("%s(%d, norm=ortho)", kind, N);
    int parts = (int)fftsmith_in_count(transform) / N; // 2 if the values are complex
    for (int start = 0; start < N; start++) {
        double shock[2 * N] = {0}, coefficients[2 * N];
        for (int n = start; n < N; n++)
            shock[parts * n] = (start ? sqrt(1 - RHO * RHO) : 1) * pow(RHO, n - start);
        run(transform, shock, coefficients);
        for (int i = 0; i < parts * N; i++)
            variances[i / parts] += coefficients[i] * coefficients[i];
    }
    fftsmith_plan_free(transform);
}

static int descending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x < y) - (x > y);
}

static double percent_kept(const double *variances) {
    double sum = 0;
    for (int k = 0; k < KEPT; k++)
        sum += variances[k];
    return 100 * sum / N;
}

// The variances' arithmetic mean, which is 1, over their geometric mean, in decibels.
static double coding_gain(const double *variances) {
    double sum = 0;
    for (int k = 0; k < N; k++)
        sum -= 10 * log10(variances[k]);
    return sum / N;
}

int main(void) {
    double variances[TRANSFORMS][N] = {{0}};
    karhunen_loeve_variances(variances[0]);
    for (int t = 1; t < TRANSFORMS; t++) {
        transform_variances(NAMES[t], variances[t]);
        qsort(variances[t], N, sizeof(double), descending);
    }

    printf("Variances of the coefficients, largest first, for N = %d and a correlation of %g\n%14s", N, RHO,
           "");
    for (int t = 0; t < TRANSFORMS; t++)
        printf("%9s", NAMES[t]);
    for (int k = 0; k < N; k++) {
        printf("\n%14d", k + 1);
        for (int t = 0; t < TRANSFORMS; t++)
            printf("%9.4f", variances[t][k]);
    }
    printf("\n%% in first %3d", KEPT);
    for (int t = 0; t < TRANSFORMS; t++)
        printf("%9.2f", percent_kept(variances[t]));
    printf("\n%14s", "gain in dB");
    for (int t = 0; t < TRANSFORMS; t++)
        printf("%9.4f", coding_gain(variances[t]));
    printf("\n");
    return EXIT_SUCCESS;
}
