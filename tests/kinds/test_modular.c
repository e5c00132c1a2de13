// Transforms and convolutions of residues through the public library, on every route.
#include "cli/base/cleanup.h"
#include "cli/measure/residues.h"
#include "gen/base/text.h"
#include "tests/support/guarded.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <fenv.h>
#include <inttypes.h>

enum { EFFORT = 1 << 14 };

// Where the reductions change their form.
static const int EDGE_BITS[] = {30, 31, 32, 50, 52, 62, 63, 64};

typedef struct {
    const fftsmith_plan *plan;
    Side in, out, filter;
    const void *taps;
} Subject;

static void call(const Subject *subject, const void *in, void *out) {
    Guarded work = guarded_at_start(fftsmith_work_bytes(subject->plan), 0);
    assert_int_equal(subject->taps ? fftsmith_convolve(subject->plan, in, subject->taps, out, work.bytes)
                                   : fftsmith_run(subject->plan, in, out, work.bytes),
                     0);
    assert_true(guarded_free(&work));
}

// Between guards with a read-only input, and again in place.
static void run_guarded(const void *state, const void *in, void *out) {
    const Subject *subject = state;
    Guarded source = guarded_at_end(subject->in.bytes, 0), target = guarded_at_end(subject->out.bytes, 0);
    memcpy(source.bytes, in, source.size);
    guarded_make_read_only(&source);
    call(subject, source.bytes, target.bytes);
    memcpy(out, target.bytes, target.size);
    if (source.size == target.size) {
        memcpy(target.bytes, in, target.size);
        call(subject, target.bytes, target.bytes);
        assert_memory_equal(target.bytes, out, target.size);
    }
    assert_true(guarded_free(&source) && guarded_free(&target));
}

static void check_text(fftsmith_context *context, const char *text) {
    Job job = {0};
    fftsmith_plan *plan = must_plan(context, text);
    const Spec *spec = spec_parse(&job, text);
    Subject subject = {plan, side_of_input(spec), side_of_output(spec), side_of_filter(spec), NULL};
    if (subject.filter.values) {
        void *taps = NEW(&job, char, subject.filter.bytes);
        side_fill_filter(&subject.filter, taps);
        subject.taps = taps;
    }
    if (residues_verify(&job, spec, (Transform){run_guarded, &subject}, EFFORT).wrong)
        fail_msg("%s is wrong by %s", text, fftsmith_plan_describe(plan));
    fftsmith_plan_free(plan);
    cleanup_run();
    job_release(&job);
}

static void check(void **state, int cc_takes_one_in, const char *text) {
    if (route_takes_case(state, cc_takes_one_in))
        check_text(route_context(state), text);
}

// The nearest prime to 2^bits, below or above it, that has roots of this order.
static uint64_t edge_prime(int bits, bool is_above, uint64_t order) {
    uint64_t prime = (UINT64_MAX >> (64 - bits)) / order * order + 1 + (is_above ? order : 0);
    while (!int_is_prime(prime))
        prime = is_above ? prime + order : prime - order;
    return prime;
}

static void edge_moduli(void **state) {
    static const char *const FORMS[] = {"ntt(256, ", "ntt(60, inverse, batch=3, ", "conv(32, negacyclic, "};
    route_context(state); // skips, if it must, before there is anything to free
    Job job = {0};
    for (int i = 0; i < 2 * COUNT_OF(EDGE_BITS) - 1; i++) {
        uint64_t prime = edge_prime(EDGE_BITS[i / 2], i % 2, 256 * UINT64_C(15));
        for (int form = 0; form < COUNT_OF(FORMS); form++)
            check(state, 44, text_format(&job, "%smodulus=%" PRIu64 ")", FORMS[form], prime));
    }
    job_release(&job);
}

static void every_option_and_rule(void **state) {
    static const char *const SPECS[] = {
        "ntt(1, modulus=2)",
        "ntt(119, modulus=998244353, norm=forward)",
        "ntt(2^15, modulus=998244353, inverse, norm=none)",
        "ntt(256, modulus=2^64-2^32+1, negacyclic, inverse)",
        "ntt(256, modulus=8380417, negacyclic, order=bitrev, inverse)",
        "ntt(128, modulus=3329, negacyclic, order=bitrev, inner=2)",
        "ntt(4x6, modulus=769, inner=9)",
        "ntt(hex(4), modulus=769, inverse)",
        "ntt([[8,-3],[0,6]], modulus=769)",
        "ntt(64, modulus=2^32+1, root=2)",
        "ntt(128, modulus=2^32+1, root=2^24-2^8, inverse)",
        "ntt(62, modulus=2^31-1, root=-2)",
        "ntt(25, modulus=1082401, root=2, inverse, inner=8)",
        "ntt(104, modulus=2^13-1, complex, root=[1,1], inverse)",
        "ntt(40, modulus=31, complex, root=[1,1], via=ct)",
        "ntt(67, modulus=269, complex, root=[16,0])",
        "ntt(17, modulus=998244353, via=rader, inverse)",
        "ntt(331, modulus=2^61-1, via=rader)",
        "ntt(12, modulus=1321, via=bluestein)",
        "ntt(64, modulus=769, via=splitradix)",
        "ntt(60, modulus=1321, via=pfa)",
        "ntt(15, modulus=55441, goal=mults)",
        "ntt(1019, modulus=2039, inverse)", // neither Rader's roots nor Bluestein's
        "conv(1000, modulus=998244353)",
        "conv(17, modulus=2)",
        "conv(hex(3), modulus=2^32, batch=2)",
        "conv(256, negacyclic, modulus=2^13)",
        "conv(700, taps=150, modulus=2^64-2)",
        "conv(20x20, taps=3x3, modulus=2^32-5)",
        "conv(8, modulus=1000000007, via=ntt)",
    };
    for (int i = 0; i < COUNT_OF(SPECS); i++)
        check_text(route_context(state), SPECS[i]);
}

// Every product is 1, but is as large as it can be before it is reduced.
static void convolutions_of_minus_ones(void **state) {
    enum { LENGTH = 64 };
    fftsmith_context *context = route_context(state);
    for (int i = 0; i < 2 * COUNT_OF(EDGE_BITS) - 1; i++) {
        Job job = {0};
        Side side = {.modulus = (UINT64_MAX >> (64 - EDGE_BITS[i / 2])) + (i % 2 ? 3 : 0)};
        fftsmith_plan *plan = must_plan(
            context, text_format(&job, "conv(%d, negacyclic, modulus=%" PRIu64 ")", LENGTH, side.modulus));
        uint64_t *in = NEW(&job, uint64_t, LENGTH), *out = NEW(&job, uint64_t, LENGTH);
        for (int n = 0; n < LENGTH; n++)
            side_set_residue(&side, in, n, side.modulus - 1);
        assert_int_equal(fftsmith_convolve(plan, in, in, out, NULL), 0);
        for (uint64_t n = 0; n < LENGTH; n++)
            assert_int_equal(side_get_residue(&side, out, (int64_t)n),
                             mod_subtract(n + 1, LENGTH - 1 - n, side.modulus));
        fftsmith_plan_free(plan);
        job_release(&job);
    }
}

static void expect(const char *spec, const uint32_t *in, const uint32_t *filter, const uint32_t first[4]) {
    uint32_t out[256];
    fftsmith_plan *plan = must_plan(NULL, spec);
    assert_int_equal(
        filter ? fftsmith_convolve(plan, in, filter, out, NULL) : fftsmith_run(plan, in, out, NULL), 0);
    assert_memory_equal(out, first, 4 * sizeof *first);
    fftsmith_plan_free(plan);
}

// Elliott and Rao's example; and the transform of z, which lists the points that FIPS 204 and 203 evaluate
// at.
static void published_values(void **state) {
    (void)state;
    const uint32_t x[] = {2, 15, 1, 0}, h[] = {1, 2, 0, 0}, z[256] = {0, 1}, z_squared[256] = {0, 0, 1};
    expect("conv(4, modulus=17)", x, h, (uint32_t[]){2, 2, 14, 2});
    expect("conv(4, modulus=17, via=ntt)", x, h, (uint32_t[]){2, 2, 14, 2});
    expect("ntt(4, modulus=17, root=4)", x, NULL, (uint32_t[]){1, 10, 5, 9});
    expect("ntt(4, modulus=17, root=-4)", x, NULL, (uint32_t[]){1, 9, 5, 10});
    expect("ntt(256, modulus=8380417, negacyclic, order=bitrev)", z, NULL,
           (uint32_t[]){1753, 8380417 - 1753, 6444997, 8380417 - 6444997});
    expect("ntt(128, modulus=3329, negacyclic, order=bitrev, inner=2)", z_squared, NULL,
           (uint32_t[]){17, 0, 3329 - 17, 0});
}

// The transform of z starts with 1 and the root.
static void the_default_root_is_the_smallest(void **state) {
    (void)state;
    static const uint32_t CASES[][2] = {{2, 3},     {6, 7},      {15, 31},     {18, 4861},
                                        {20, 7681}, {512, 7681}, {1536, 7681}, {4096, 12289}};
    static uint32_t z[4096] = {0, 1}, out[4096];
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        uint32_t order = CASES[i][0], prime = CASES[i][1], root = 1, found = 0;
        while (found != order) {
            root++;
            found = 1;
            for (uint32_t power = root; power != 1; power = power * root % prime)
                found++;
        }
        Job job = {0};
        fftsmith_plan *plan = must_plan(NULL, text_format(&job, "ntt(%u, modulus=%u)", order, prime));
        assert_int_equal(fftsmith_run(plan, z, out, NULL), 0);
        assert_int_equal(out[1], root);
        fftsmith_plan_free(plan);
        job_release(&job);
    }
}

static void doubles_are_exact_in_any_rounding_mode(void **state) {
    (void)state;
    static const int MODES[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (int i = 0; i < COUNT_OF(MODES); i++) {
        fesetround(MODES[i]);
        check_text(NULL, "ntt(4096, modulus=1125899903827969)");
        fesetround(FE_TONEAREST);
    }
}

static void swap_two_outputs(const void *plan, const void *in, void *out) {
    uint32_t *words = out;
    assert_int_equal(fftsmith_run(plan, in, out, NULL), 0);
    uint32_t kept = words[700];
    words[700] = words[701];
    words[701] = kept;
}

static void the_check_finds_a_fault(void **state) {
    (void)state;
    Job job = {0};
    const Spec *spec = spec_parse(&job, "ntt(1024, modulus=12289)");
    fftsmith_plan *plan = must_plan(NULL, spec->text);
    assert_true(residues_verify(&job, spec, (Transform){swap_two_outputs, plan}, EFFORT).wrong > 0);
    fftsmith_plan_free(plan);
    cleanup_run();
    job_release(&job);
}

static void refusals(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"ntt(16)", "needs the option 'modulus'"},
        {"ntt(16, modulus=19)", "try modulus=17"},
        {"ntt(256, modulus=3329, negacyclic)", "the length 128"},
        {"ntt(16, modulus=17, root=4)", "root^8 is already 1"},
        {"ntt(8, modulus=17, root=3)", "root^8 is 16, not 1"},
        {"ntt(4, modulus=15, root=2)", "root^2 - 1 has no inverse"},
        {"ntt(2, modulus=4, root=3)", "shares a factor"},
        {"ntt(4, modulus=65)", "not prime"},
        {"ntt(4, modulus=17, complex)", "root=[1,1]"},
        {"ntt(4, modulus=17, root=[0,1])", "'complex'"},
        {"ntt(4, modulus=17, norm=ortho)", "ortho"},
        {"ntt(4x4, modulus=17, negacyclic)", "one length"},
        {"ntt(6, modulus=7, order=bitrev)", "power of two"},
        {"ntt(16, modulus=17, f32)", "'f32' does not apply"},
        {"ntt(7, modulus=29, via=rader)", "a root of order 6"},
        {"ntt(1019, modulus=2039, plan=\"{bluestein:2048(small)}\")", "small"},
        {"conv(8, modulus=1)", "at least 2"},
        {"conv(8, modulus=17, complex)", "contradicts"},
        {"conv(8, via=ntt)", "needs a modulus"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        must_refuse(NULL, CASES[i][0], FFTSMITH_ERROR_SPEC, CASES[i][1]);
    must_refuse(NULL, "ntt(128, modulus=2^64+1, root=2)", FFTSMITH_ERROR_LIMIT, "below 2^64");
}

static void a_plan_with_auxiliary_primes_replays(void **state) {
    (void)state;
    Job job = {0};
    fftsmith_plan *plan = must_plan(NULL, "conv(512, modulus=1000000007)");
    assert_contains(fftsmith_plan_describe(plan), "ntt:primes");
    check_text(NULL,
               text_format(&job, "conv(512, modulus=1000000007, plan=\"%s\")", fftsmith_plan_describe(plan)));
    fftsmith_plan_free(plan);
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EVERY_ROUTE(edge_moduli),
        ON_TCC_ROUTES(every_option_and_rule),
        ON_TCC_ROUTES(convolutions_of_minus_ones),
        cmocka_unit_test(published_values),
        cmocka_unit_test(the_default_root_is_the_smallest),
        cmocka_unit_test(doubles_are_exact_in_any_rounding_mode),
        cmocka_unit_test(the_check_finds_a_fault),
        cmocka_unit_test(refusals),
        cmocka_unit_test(a_plan_with_auxiliary_primes_replays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
