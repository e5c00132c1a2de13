#include "bench/racing/cases.h"

#include "cli/base/noise.h"
#include "gen/base/text.h"
#include "gen/math/integer.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

// Gives the shape numbered `index`, or NULL after the last.
typedef const char *ShapeMaker(Job *job, int index);

typedef struct {
    const char *suite, *family, *kind;
    const char *shapes; // with any options, separated by spaces
    ShapeMaker *make;   // in place of them
    bool is_brief;
} Family;

enum { RANDOM_SHAPES = 8, SWEEP_END = 2048 };

// FFTW needs a quarter of an hour to plan the whole sweep, so that is run only when it is named.
enum { UNNAMED_SWEEP_STEP = 31 };

// Evenly spread in its logarithm.
static int64_t random_length(uint64_t *seed, double least, double most) {
    return (int64_t)(least * pow(most / least, (noise_signed(seed) + 1) / 2));
}

static int64_t next_smooth(int64_t length) {
    for (;; length++) {
        Factorization factors = int_factor((uint64_t)length);
        if (factors.factors[factors.count - 1].prime <= 13)
            return length;
    }
}

static const char *length_text(Job *job, int index, int64_t length) {
    return index < RANDOM_SHAPES ? text_format(job, "%" PRId64, length) : NULL;
}

static const char *random_any(Job *job, int index) {
    uint64_t seed = 1000 + (uint64_t)index;
    return length_text(job, index, random_length(&seed, 16, 1 << 17));
}

static const char *random_smooth(Job *job, int index) {
    uint64_t seed = 2000 + (uint64_t)index;
    return length_text(job, index, next_smooth(random_length(&seed, 16, 1 << 19)));
}

static const char *random_prime(Job *job, int index) {
    uint64_t seed = 3000 + (uint64_t)index;
    int64_t length = random_length(&seed, 16, 1 << 17);
    while (!int_is_prime((uint64_t)length))
        length++;
    return length_text(job, index, length);
}

static const char *random_array(Job *job, int index) {
    uint64_t seed = 4000 + (uint64_t)index;
    int rank = index % 4 == 3 ? 3 : 2;
    Text shape = {.job = job};
    for (int axis = 0; axis < rank; axis++)
        text_printf(&shape, "%s%" PRId64, axis ? "x" : "",
                    next_smooth(random_length(&seed, 6, rank == 2 ? 800 : 90)));
    return index < RANDOM_SHAPES ? text_string(&shape) : NULL;
}

static const char *every_length(Job *job, int index) {
    return index + 2 <= SWEEP_END ? text_format(job, "%d", index + 2) : NULL;
}

// Each case runs in f64 and in f32.
static const Family FAMILIES[] = {
    {"dft", "powers", "dft",
     .shapes = "2^4 2^5 2^6 2^7 2^8 2^9 2^10 2^11 2^12 2^13 2^14 2^15 2^16 2^17 2^18 2^19 2^20"},
    {"dft", "smooth", "dft", .shapes = "60 360 1000 44100"},
    {"dft", "primes", "dft", .shapes = "97 1009 10007"},
    {"dft", "batches", "dft", .shapes = "8,batch=512 16,batch=256 60,batch=100 32,inner=64"},
    {"arrays", "arrays", "dft",
     .shapes = "8x8 16x16 32x32 64x48 64x64 100x100 128x128 256x256 480x640 512x512 1024x1024 "
               "16x16x16 32x32x32 64x64x64 128x128x128"},
    {"real", "dct2", "dct2", .shapes = "64 256 1000 4096 2^16 256x256 8x8,batch=256"},
    {"real", "dht", "dht", .shapes = "64 256 1000 4096 2^16 256x256"},
    {"cosines", "dct3", "dct3", .shapes = "64 256 1000 4096 2^16 8x8,batch=256"},
    {"cosines", "dct4", "dct4", .shapes = "64 256 1000 4096 2^16"},
    {"lattices", "lattices", "dft",
     .shapes = "hex(6) hex(32) hex(100) hex(512) bcc(4) bcc(16) bcc(64) fcc(3) fcc(16) fcc(60) "
               "[[24,-8],[8,24]] [[200,40],[-24,160]] [[16,4,0],[0,20,4],[4,0,24]]"},
    {"real", "rdft", "rdft", .shapes = "64 256 400 1024 4096 2^14 44100 2^16 2^18 2^20 64x64 480x640"},
    {"real", "irdft", "irfft", .shapes = "64 256 400 1024 4096 2^14 44100 2^16 2^18 2^20 64x64 480x640"},
    {"convolutions", "cyclic", "conv",
     .shapes = "2^5 2^6 2^7 2^8 2^9 1000 2^10 2^11 2^12 2^13 2^14 2^15 44100 2^16"},
    {"convolutions", "linear", "conv",
     .shapes = "10^6,taps=8 10^6,taps=16 10^6,taps=32 10^6,taps=63 10^6,taps=128 10^6,taps=256 "
               "10^6,taps=1000 10^6,taps=4096"},
    {"walsh", "wht", "wht", .shapes = "2^8 2^9 2^10 2^11 2^12 2^13 2^14 2^15 2^16 2^17 2^18 2^19 2^20"},
    {"random", "random-lengths", "dft", .make = random_any},
    {"random", "random-smooth", "dft", .make = random_smooth},
    {"random", "random-primes", "dft", .make = random_prime},
    {"random", "random-arrays", "dft", .make = random_array},
    {"sweep", "sweep", "dft", .make = every_length, .is_brief = true},
};

static const char *shape_of(Job *job, const Family *family, int index) {
    if (family->make)
        return family->make(job, index);
    const char *shape = family->shapes;
    for (; index > 0 && *shape; index--) {
        shape += strcspn(shape, " ");
        shape += strspn(shape, " ");
    }
    return *shape ? text_format(job, "%.*s", (int)strcspn(shape, " "), shape) : NULL;
}

static void add_family(Job *job, Cases *cases, const Family *family, const Arguments *arguments) {
    static const char *const PRECISIONS[] = {"f64", "f32"};
    int only = option_choice(job, arguments, "precision", -1, PRECISIONS, COUNT_OF(PRECISIONS));
    int step = family->is_brief && arguments->operands.count == 0 ? UNNAMED_SWEEP_STEP : 1;
    int every = (int)option_integer(job, arguments, "every", step, 1, 1000000);
    for (int precision = 0; precision < COUNT_OF(PRECISIONS); precision++) {
        if (only >= 0 && only != precision)
            continue;
        const char *shape;
        for (int index = 0; (shape = shape_of(job, family, index)); index += every) {
            const char *spec = text_format(job, "%s(%s,%s)", family->kind, shape, PRECISIONS[precision]);
            PUSH(job, *cases, (Case){family->suite, family->family, spec, family->is_brief});
        }
    }
}

static void add_named(Job *job, Cases *cases, const char *name, const Arguments *arguments) {
    const char *names[COUNT_OF(FAMILIES)];
    int before = cases->count;
    for (int i = 0; i < COUNT_OF(FAMILIES); i++) {
        names[i] = FAMILIES[i].family;
        if (!name || strcmp(name, FAMILIES[i].suite) == 0 || strcmp(name, FAMILIES[i].family) == 0)
            add_family(job, cases, &FAMILIES[i], arguments);
    }
    if (name && cases->count == before)
        fail_unknown(job, "suite or family", name, names, COUNT_OF(names));
}

Cases cases_choose(Job *job, const Arguments *arguments) {
    Cases cases = {0};
    if (arguments->operands.count == 0)
        add_named(job, &cases, NULL, arguments);
    for (int i = 0; i < arguments->operands.count; i++) {
        const char *operand = arguments->operands.items[i];
        if (strchr(operand, '('))
            PUSH(job, cases, (Case){"given", "given", operand, false});
        else
            add_named(job, &cases, operand, arguments);
    }
    return cases;
}

void cases_print_names(void) {
    for (int i = 0; i < COUNT_OF(FAMILIES); i++) {
        if (i == 0 || strcmp(FAMILIES[i].suite, FAMILIES[i - 1].suite) != 0)
            printf("\n  %-10s", FAMILIES[i].suite);
        printf(" %s", FAMILIES[i].family);
    }
    printf("\n");
}
