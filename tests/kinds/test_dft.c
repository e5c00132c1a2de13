// The complex DFT through the public library, on every route.
#include "gen/base/text.h"
#include "tests/support/dft_oracle.h"
#include "tests/support/exercise.h"
#include "tests/support/random.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

static const char *const NORMS[] = {NULL, "backward", "ortho", "forward", "none"};

static void every_short_length(void **state) {
    for (int length = 1; length <= 200; length++) {
        dft_check(state, 133, (DftCase){.length = length});
        dft_check(state, 133, (DftCase){.length = length, .f32 = true, .inverse = length % 3 == 0});
    }
}

static void powers_of_two(void **state) {
    for (int power = 8; power <= 18; power++) {
        dft_check(state, 11, (DftCase){.length = 1 << power, .inverse = power % 2});
        dft_check(state, 11, (DftCase){.length = 1 << power, .f32 = true});
    }
}

static void awkward_lengths(void **state) {
    static const int LENGTHS[] = {
        360, 1000, 1536, 2310, 30030, 44100,               // smooth
        243, 343,  625,  1331, 2209,  6561,                // powers of primes
        67,  257,  719,  1009, 2879,  10007,        65537, // primes; 719 and 2879 end chains of 2p + 1
        514, 4094, 4097, 9991, 12108, 2 * 3 * 2879,        // with a large prime factor
    };
    for (int i = 0; i < COUNT_OF(LENGTHS); i++) {
        dft_check(state, 25, (DftCase){.length = LENGTHS[i], .inverse = i % 2});
        dft_check(state, 25, (DftCase){.length = LENGTHS[i], .f32 = true});
    }
}

static void every_norm_and_direction(void **state) {
    static const int LENGTHS[] = {1, 2, 12, 97, 512};
    for (int i = 0; i < COUNT_OF(LENGTHS); i++) {
        for (int n = 0; n < 2 * COUNT_OF(NORMS); n++)
            dft_check(state, 29,
                      (DftCase){.length = LENGTHS[i], .f32 = i % 2, .inverse = n % 2, .norm = NORMS[n / 2]});
    }
}

// The counts lie below, on and beside the widths of vectors.
static void batches_and_inner_axes(void **state) {
    static const int LENGTHS[] = {1, 4, 7, 16, 60, 101, 256};
    static const int COUNTS[] = {2, 3, 4, 7, 8, 17, 32};
    for (int i = 0; i < COUNT_OF(LENGTHS); i++) {
        for (int j = 0; j < COUNT_OF(COUNTS); j++) {
            bool f32 = (i + j) % 2;
            dft_check(state, 73, (DftCase){.length = LENGTHS[i], .f32 = f32, .batch = COUNTS[j]});
            dft_check(state, 73, (DftCase){.length = LENGTHS[i], .f32 = !f32, .inner = COUNTS[j]});
            dft_check(state, 73, (DftCase){.length = LENGTHS[i], .f32 = f32, .batch = 3, .inner = COUNTS[j]});
        }
    }
}

static void every_rule(void **state) {
    static const struct {
        const char *via;
        int lengths[5];
    } RULES[] = {
        {"via=ct", {4, 6, 49, 1000, 4096}},       {"via=splitradix", {4, 8, 64, 256, 2048}},
        {"via=pfa", {6, 15, 60, 1001, 5040}},     {"via=rader", {3, 5, 17, 101, 1009}},
        {"via=bluestein", {2, 7, 16, 100, 1009}},
    };
    for (int i = 0; i < COUNT_OF(RULES); i++) {
        for (int j = 0; j < COUNT_OF(RULES[i].lengths); j++) {
            DftCase request = {.length = RULES[i].lengths[j], .options = RULES[i].via};
            dft_check(state, 27, request);
            request.f32 = request.inverse = true;
            request.batch = 2;
            dft_check(state, 27, request);
        }
    }
}

static void random_specs(void **state) {
    static const char *const OPTIONS[] = {NULL,         NULL,         NULL,       "goal=speed",
                                          "goal=flops", "goal=mults", "threads=2"};
    Random random = {7};
    for (int i = 0; i < 120; i++) {
        DftCase request = {.length = 1 + random_below(&random, 4 << random_below(&random, 11))};
        request.f32 = random_below(&random, 2);
        request.inverse = random_below(&random, 2);
        request.norm = NORMS[random_below(&random, COUNT_OF(NORMS))];
        request.batch = random_below(&random, 2) ? 0 : random_below(&random, 10);
        request.inner = random_below(&random, 2) ? 0 : random_below(&random, 10);
        request.options = OPTIONS[random_below(&random, COUNT_OF(OPTIONS))];
        dft_check(state, 60, request);
    }
}

static void a_description_plans_the_same_again(void **state) {
    static const int LENGTHS[] = {1, 8, 60, 97, 1024, 10007, 65536};
    fftsmith_context *context = route_context(state);
    for (int i = 0; i < COUNT_OF(LENGTHS); i++) {
        Job job = {0};
        fftsmith_plan *first = must_plan(context, text_format(&job, "dft(%d)", LENGTHS[i]));
        const char *option = text_format(&job, "plan=\"%s\"", fftsmith_plan_describe(first));
        Reference reference = dft_reference(&job, (DftCase){.length = LENGTHS[i], .options = option});
        fftsmith_plan *second = must_plan(context, reference.spec);
        assert_string_equal(fftsmith_plan_describe(second), fftsmith_plan_describe(first));
        exercise_plan(second, &reference);
        fftsmith_plan_free(first);
        fftsmith_plan_free(second);
        job_release(&job);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EVERY_ROUTE(every_short_length),     ON_EVERY_ROUTE(powers_of_two),
        ON_EVERY_ROUTE(awkward_lengths),        ON_EVERY_ROUTE(every_norm_and_direction),
        ON_EVERY_ROUTE(batches_and_inner_axes), ON_EVERY_ROUTE(every_rule),
        ON_EVERY_ROUTE(random_specs),           ON_TCC_ROUTES(a_description_plans_the_same_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
