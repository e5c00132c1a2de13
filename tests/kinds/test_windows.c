// The windows: their samples against the textbook formulas, and their folding into transforms.
#include "gen/window.h"
#include "tests/support/defined.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <complex.h>
#include <math.h>

static const long double PI = 3.141592653589793238462643383279L;

// Sample i of a symmetric window of n + 1 points; x runs from -1 to 1.
typedef struct {
    int i, n;
    long double x, parameter;
} Point;

static long double hann(Point at) {
    return (1 + cosl(PI * at.x)) / 2;
}

static long double blackman(Point at) {
    return 0.42L + 0.5L * cosl(PI * at.x) + 0.08L * cosl(2 * PI * at.x);
}

static long double bartlett(Point at) {
    return 1 - fabsl(at.x);
}

static long double triang(Point at) {
    return 1 - fabsl(at.x) * at.n / (at.n % 2 ? at.n + 1 : at.n + 2);
}

static long double parabolic(Point at) {
    return 1 - at.x * at.x;
}

static long double parzen(Point at) {
    long double r = fabsl(at.x) * at.n / (at.n + 1);
    return fabsl(at.x) <= 0.5L ? 1 - 6 * r * r + 6 * r * r * r : 2 * powl(1 - r, 3);
}

static long double bohman(Point at) {
    return bartlett(at) * cosl(PI * at.x) + sinl(PI * fabsl(at.x)) / PI;
}

static long double riemann(Point at) {
    return at.x == 0 ? 1 : sinl(PI * at.x) / (PI * at.x);
}

static long double cospower(Point at) {
    return powl(sinl(PI * at.i / at.n), at.parameter);
}

static long double tukey(Point at) {
    return bartlett(at) < at.parameter ? (1 - cosl(PI * bartlett(at) / at.parameter)) / 2 : 1;
}

static long double poisson(Point at) {
    return expl(-at.parameter * fabsl(at.x));
}

static long double hannpoisson(Point at) {
    return hann(at) * poisson(at);
}

static long double cauchy(Point at) {
    return 1 / (1 + powl(at.parameter * at.x, 2));
}

static long double gaussian(Point at) {
    return expl(-powl(at.x * at.n / 2 / at.parameter, 2) / 2);
}

// By its integral, for which the trapezoidal rule converges geometrically.
static long double bessel(long double z) {
    long double sum = 0;
    for (int k = 0; k < 128; k++)
        sum += expl(z * cosl(PI * (k + 0.5L) / 128));
    return sum;
}

static long double kaiser(Point at) {
    return bessel(at.parameter * sqrtl(parabolic(at))) / bessel(at.parameter);
}

// The inverse DFT of Chebyshev's polynomial.
static long double unscaled_chebwin(int i, int n, long double decibels) {
    long double beta = coshl(acoshl(powl(10, decibels / 20)) / n), sum = 0;
    for (int k = 0; k <= n; k++)
        sum +=
            creall(ccosl(n * cacosl(beta * cosl(PI * k / (n + 1))))) * cosl(PI * k * (2 * i - n) / (n + 1));
    return sum;
}

static long double chebwin(Point at) {
    return unscaled_chebwin(at.i, at.n, at.parameter) /
           fmaxl(unscaled_chebwin(0, at.n, at.parameter), unscaled_chebwin(at.n / 2, at.n, at.parameter));
}

static void samples_follow_their_formulas(void **state) {
    (void)state;
    static const struct {
        const char *name;
        long double (*formula)(Point at);
    } WINDOWS[] = {
        {"hann", hann},
        {"blackman", blackman},
        {"bartlett", bartlett},
        {"triang", triang},
        {"parabolic", parabolic},
        {"parzen", parzen},
        {"bohman", bohman},
        {"riemann", riemann},
        {"cospower(3)", cospower},
        {"cospower(0.5)", cospower},
        {"tukey(0)", tukey},
        {"tukey(0.3)", tukey},
        {"tukey(1)", tukey},
        {"poisson(3)", poisson},
        {"hannpoisson(0.5)", hannpoisson},
        {"cauchy(4)", cauchy},
        {"gaussian(50)", gaussian},
        {"gaussian(0.2)", gaussian},
        {"kaiser(0)", kaiser},
        {"kaiser(8.6)", kaiser},
        {"kaiser(200)", kaiser},
        {"chebwin(20)", chebwin},
        {"chebwin(100)", chebwin},
        {"chebwin(300)", chebwin},
    };
    static const int LENGTHS[] = {1, 2, 3, 4, 7, 33, 400};
    for (int w = 0; w < COUNT_OF(WINDOWS); w++) {
        for (const int *n = LENGTHS; n < LENGTHS + COUNT_OF(LENGTHS); n++) {
            Job job = {0};
            const Window *window = spec_parse_window(&job, WINDOWS[w].name);
            const double *samples = window_samples(&job, NULL, window, *n);
            for (int i = 0; i < *n; i += 1 + *n / 40) {
                Point at = {i, *n, (long double)(2 * i - *n) / *n, window->parameter};
                if (!(fabsl(samples[i] - (*n > 1 ? WINDOWS[w].formula(at) : 1)) < 1e-12))
                    fail_msg("%s: sample %d of %d is %.17g", WINDOWS[w].name, i, *n, samples[i]);
            }
            job_release(&job);
        }
    }
}

// Its spectrum is (sinh C cos y + cosh C y/C sin y) / w^2, where y^2 = w^2 - C^2 and w is pi times the bin.
static void barcilon_temes_has_its_spectrum(void **state) {
    (void)state;
    enum { LENGTH = 4096 };
    Job job = {0};
    const double *samples = window_samples(&job, NULL, spec_parse_window(&job, "barcilontemes(3)"), LENGTH);
    long double c = acoshl(1000), first = 0;
    for (int bin = 1; bin < 8; bin++) {
        long double got = 0, w = PI * bin;
        for (int i = 0; i < LENGTH; i++)
            got += samples[i] * cosl(w * (2 * i - LENGTH) / LENGTH);
        long double complex y = csqrtl(w * w - c * c);
        long double ratio = got * w * w / creall(sinhl(c) * ccosl(y) + coshl(c) * y / c * csinl(y));
        first = bin == 1 ? ratio : first;
        assert_true(fabsl(ratio / first - 1) < 1e-3);
    }
    job_release(&job);
}

static void windows_fold_into_every_kind_of_plan(void **state) {
    static const char *const WINDOWS[] = {"hamming", "kaiser(8.6)", "gaussian(9)", "tukey(0.25)",
                                          "chebwin(80)"};
    static const char *const REQUESTS[] = {"1",
                                           "8, batch=9",
                                           "33, f32",
                                           "60, inner=3",
                                           "97",
                                           "101, via=bluestein",
                                           "120, via=pfa",
                                           "400, norm=ortho",
                                           "64, goal=flops",
                                           "16x12, batch=2",
                                           "5x1x9, f32",
                                           "4096, f32",
                                           "512x300"};
    for (int i = 0; i < COUNT_OF(REQUESTS); i++) {
        check_defined(state, 23, "dft(%s, window=%s)", REQUESTS[i], WINDOWS[i % COUNT_OF(WINDOWS)]);
        check_defined(state, 23, "rdft(%s, window=%s)", REQUESTS[i], WINDOWS[(i + 2) % COUNT_OF(WINDOWS)]);
    }
    check_defined(state, 23, "dft(2x2x2, window=blackman)"); // all but one of its weights are zero
}

static void a_parameter_has_one_spelling(void **state) {
    (void)state;
    static const struct {
        const char *written, *canonical;
        double value;
    } SPELLINGS[] = {
        {"Kaiser ( 08.60 )", "kaiser(8.6)", 8.6},  {"tukey(.25)", "tukey(0.25)", 0.25},
        {"tukey(25E-4)", "tukey(0.0025)", 0.0025}, {"gaussian(1e2)", "gaussian(100)", 100},
        {"chebwin(100.)", "chebwin(100)", 100},    {"kaiser(0.0e9)", "kaiser(0)", 0},
    };
    Job job = {0};
    for (int i = 0; i < COUNT_OF(SPELLINGS); i++) {
        const Window *window = spec_parse_window(&job, SPELLINGS[i].written);
        assert_string_equal(window->canonical, SPELLINGS[i].canonical);
        assert_true(window->parameter == SPELLINGS[i].value);
    }
    job_release(&job);
}

static void refusals_say_what_would_be_valid(void **state) {
    (void)state;
    static const char *const REFUSALS[][2] = {
        {"rdft(64, window=han)", "column 17: unknown window 'han'; did you mean 'hann'?"},
        {"rdft(1, window=qqqqqq)", "triang or tukey"},
        {"rdft(64, window=kaiser)", "needs beta, as in kaiser(8.6)"},
        {"rdft(64, window=hann(2))", "takes no parameter"},
        {"rdft(64, window=tukey(1.5))", "between 0 and 1"},
        {"rdft(64, window=gaussian(0))", "between"},
        {"rdft(64, window=kaiser(-1))", "no sign"},
        {"rdft(64, window=tukey(1/4))", "decimal"},
        {"rdft(64, window=kaiser(1, 2))", "one parameter"},
        {"irfft(64, window=hann)", "forward"},
        {"dft(64, inverse, window=hann)", "'window' contradicts 'inverse'"},
        {"dft(hex(4), window=hann)", "only lengths"},
        {"wht(64, window=hann)", "does not apply"},
    };
    for (int i = 0; i < COUNT_OF(REFUSALS); i++)
        must_refuse(NULL, REFUSALS[i][0], FFTSMITH_ERROR_SPEC, REFUSALS[i][1]);
    must_refuse(NULL, "dft(8, window=kaiser(1e99999999999999999999))", FFTSMITH_ERROR_LIMIT, "limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(samples_follow_their_formulas),
        cmocka_unit_test(barcilon_temes_has_its_spectrum),
        ON_EVERY_ROUTE(windows_fold_into_every_kind_of_plan),
        cmocka_unit_test(a_parameter_has_one_spelling),
        cmocka_unit_test(refusals_say_what_would_be_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
