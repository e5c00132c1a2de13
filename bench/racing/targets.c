#include "bench/racing/targets.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_small(const Result *result) {
    return result->points <= 65536;
}

static bool convolves(const Result *result) {
    return strstr(result->plan, "rader") || strstr(result->plan, "bluestein");
}

static bool is_large_and_direct(const Result *result) {
    return result->points >= 4096 && !convolves(result);
}

static bool is_large_and_convolves(const Result *result) {
    return result->points >= 4096 && convolves(result);
}

// The suites in which FFTW does the very same job.
#define HEADLINE "dft arrays real random"
// All but the convolutions, which have targets of their own.
#define TRANSFORMS HEADLINE " cosines lattices walsh sweep given"

const Target TARGETS[] = {
    {"headline: mean speed, JIT", HEADLINE, FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.5, 2.0, NULL},
    {"headline: slowest, JIT", HEADLINE, FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 1.0, 0, NULL},
    {"powers: mean speed, JIT", "powers", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.15, 0, NULL},
    {"smooth: mean speed, JIT", "smooth", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.15, 0, NULL},
    {"primes: mean speed, JIT", "primes", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.15, 0, NULL},
    {"dft: mean speed, JIT", "dft", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.0, 1.4, NULL},
    {"dft: mean speed, emitted", "dft", FIGURE_EMITTED_SPEED, STATISTIC_MEAN, AT_LEAST, 1.0, 1.4, NULL},
    {"dft: slowest, JIT", "dft", FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 0.6, 0, NULL},
    {"dft: slowest, emitted", "dft", FIGURE_EMITTED_SPEED, STATISTIC_LEAST, AT_LEAST, 0.6, 0, NULL},
    {"arrays: mean speed, JIT", "arrays", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.15, 1.3, NULL},
    {"arrays: slowest, JIT", "arrays", FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 0.6, 0, NULL},
    {"lattices: mean speed, JIT", "lattices", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 0.8, 1.0, NULL},
    {"lattices: slowest, JIT", "lattices", FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 0.5, 0, NULL},
    {"rdft: mean speed, JIT", "rdft irdft", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.15, 1.5, NULL},
    {"dct and dht: mean speed, JIT", "dct2 dct3 dct4 dht", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.5,
     2.0, NULL},
    {"rdft: slowest, JIT", "rdft irdft", FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 0.7, 0, NULL},
    {"cyclic conv: mean speed, JIT", "cyclic", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 1.3, 1.8, NULL},
    {"cyclic conv: slowest, JIT", "cyclic", FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 0.9, 0, NULL},
    {"linear conv: slowest, JIT", "linear", FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 1.0, 0, NULL},
    {"conv: planning, worst ms", "convolutions", FIGURE_PLANNING, STATISTIC_MOST, AT_MOST, 50, 0, NULL},
    {"wht: mean speed, JIT", "wht", FIGURE_JIT_SPEED, STATISTIC_MEAN, AT_LEAST, 2, 0, NULL},
    {"wht: slowest, JIT", "wht", FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 2, 0, NULL},
    {"sweep: slowest, JIT", "sweep", FIGURE_JIT_SPEED, STATISTIC_LEAST, AT_LEAST, 1.0, 0, NULL},
    {"emitted speed over JIT, mean", NULL, FIGURE_EMITTED_TO_JIT, STATISTIC_MEAN, AT_LEAST, 0.9, 0, NULL},
    {"in-place time over plain, mean", NULL, FIGURE_IN_PLACE, STATISTIC_MEAN, AT_MOST, 1.25, 0, NULL},
    {"in-place time over plain, worst", NULL, FIGURE_IN_PLACE, STATISTIC_MOST, AT_MOST, 1.25, 0, NULL},
    {"misaligned time over plain, mean", NULL, FIGURE_MISALIGNED, STATISTIC_MEAN, AT_MOST, 1.25, 0, NULL},
    {"misaligned time over plain, worst", NULL, FIGURE_MISALIGNED, STATISTIC_MOST, AT_MOST, 1.25, 0, NULL},
    {"default time over tuned, mean", NULL, FIGURE_OVER_TUNED, STATISTIC_MEAN, AT_MOST, 1.1, 0, NULL},
    {"planning to 65536 points, median ms", "dft", FIGURE_PLANNING, STATISTIC_MEDIAN, AT_MOST, 3, 0,
     is_small},
    {"planning to 65536 points, worst ms", TRANSFORMS, FIGURE_PLANNING, STATISTIC_MOST, AT_MOST, 25, 0,
     is_small},
    {"error over FFTW's, mean", HEADLINE " given", FIGURE_ERROR_RATIO, STATISTIC_MEAN, AT_MOST, 1.1, 0, NULL},
    {"memory over data, from 4096 points", TRANSFORMS, FIGURE_MEMORY, STATISTIC_MOST, AT_MOST, 3, 0,
     is_large_and_direct},
    {"the same, with Rader or Bluestein", TRANSFORMS, FIGURE_MEMORY, STATISTIC_MOST, AT_MOST, 10, 0,
     is_large_and_convolves},
    {"emitted file, largest KB", NULL, FIGURE_SOURCE_SIZE, STATISTIC_MOST, AT_MOST, 500, 0, NULL},
    {"compiling it, longest s", NULL, FIGURE_COMPILE_TIME, STATISTIC_MOST, AT_MOST, 5, 0, NULL},
};

const int TARGET_COUNT = COUNT_OF(TARGETS);

static bool has_word(const char *words, const char *word) {
    size_t length = strlen(word);
    for (const char *at = words; (at = strstr(at, word)); at += length)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

static bool counts(const Target *target, const Result *result) {
    const char *scope = target->scope;
    return !result->failure && !isnan(result->figures[target->figure]) &&
           (!scope || has_word(scope, result->of.suite) || has_word(scope, result->of.family)) &&
           (!target->applies || target->applies(result));
}

typedef struct {
    double value;
    const char *name;
} Entry;

static int by_value(const void *a, const void *b) {
    double difference = ((const Entry *)a)->value - ((const Entry *)b)->value;
    return (difference > 0) - (difference < 0);
}

Standing target_standing(Job *job, const Target *target, const Results *results) {
    Entry *entries = NEW(job, Entry, results->count);
    int count = 0;
    double log_sum = 0;
    for (int i = 0; i < results->count; i++) {
        const Result *result = &results->items[i];
        if (counts(target, result)) {
            entries[count++] = (Entry){result->figures[target->figure], result->name};
            log_sum += log(result->figures[target->figure]);
        }
    }
    if (count == 0)
        return (Standing){.value = NAN, .worst = ""};
    qsort(entries, (size_t)count, sizeof *entries, by_value);
    const double values[] = {
        [STATISTIC_MEAN] = exp(log_sum / count),
        [STATISTIC_MEDIAN] = (entries[(count - 1) / 2].value + entries[count / 2].value) / 2,
        [STATISTIC_LEAST] = entries[0].value,
        [STATISTIC_MOST] = entries[count - 1].value,
    };
    return (Standing){count, values[target->statistic],
                      entries[target->sense == AT_LEAST ? 0 : count - 1].name};
}
