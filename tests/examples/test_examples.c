// Runs the programs in examples/, and holds what they print to the papers' figures and to the definitions.
#include "tests/support/command.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

#include <complex.h>
#include <math.h>
#include <png.h>
#include <sndfile.h>
#include <stdlib.h>

#define EXAMPLE(name) "'" BUILD_DIR "/examples/" name "'"

// Moves past the next occurrence of the words.
static const char *after(const char *text, const char *words) {
    assert_contains(text, words);
    return strstr(text, words) + strlen(words);
}

static double next_number(const char **text) {
    char *end;
    double number = strtod(*text, &end);
    assert_ptr_not_equal(end, *text);
    *text = end;
    return number;
}

static double number_after(const char *text, const char *words) {
    text = after(text, words);
    return next_number(&text);
}

static void assert_near(double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%.9g is not within %g of %.9g", value, tolerance, expected);
}

// The paper's figures 2 and 4.
static void test_two_channel_code(void **state) {
    (void)state;
    const char *out = command_output(EXAMPLE("two_channel_code")), *row = after(out, "two channels\n");
    for (int erased = 50; erased <= 65; erased += 5) {
        assert_near(next_number(&row), erased, 0);
        assert_true(next_number(&row) > 0.3);
        assert_true(next_number(&row) < (erased <= 55 ? 1e-12 : 1e-2));
    }
    // The squared condition number of the 136 × 21 corner of the DFT matrix, by NumPy's SVD.
    assert_near(number_after(out, "one channel:"), 2.2779e13, 1e9);
    assert_in_range(number_after(out, "two channels:"), 30, 300);
}

// ---- Hexagonal imaging ----

static void test_rings_survive_on_a_third_of_the_samples(void **state) {
    (void)state;
    const char *out = command_output(EXAMPLE("hexagonal_imaging"));
    assert_contains(out, "65536 pixels, 56832 samples on [[256,0],[128,222]], 18944 samples");
    assert_true(number_after(out, "resampled") < 1e-11);
    assert_true(number_after(out, "low-passed") < 1);
    assert_true(number_after(out, "interpolated") < 2);
}

enum { ROWS = 75, COLUMNS = 100 };

static double wave(int pixel, int down, int across) {
    int row = pixel / COLUMNS, column = pixel % COLUMNS;
    return cos(2 * M_PI * ((double)down * row / ROWS + (double)across * column / COLUMNS));
}

// The fine wave fits the hexagonal grid, but would be aliased on the coarse one.
static void test_fine_detail_is_removed_and_not_aliased(void **state) {
    (void)state;
    png_byte levels[ROWS * COLUMNS];
    for (int i = 0; i < ROWS * COLUMNS; i++)
        levels[i] = (png_byte)lround(128 + 60 * wave(i, 7, -15) + 50 * wave(i, 21, 30));
    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = COLUMNS, .height = ROWS, .format = PNG_FORMAT_GRAY};
    assert_true(png_image_write_to_file(&png, "in.png", 0, levels, 0, NULL));

    const char *out = command_output(EXAMPLE("hexagonal_imaging") " in.png out.png");
    assert_true(number_after(out, "resampled") < 0.3);
    assert_near(number_after(out, "interpolated"), 50 / sqrt(2), 0.2);
    assert_true(png_image_begin_read_from_file(&png, "out.png"));
    assert_true(png.width == COLUMNS && png.height == ROWS && png.format == PNG_FORMAT_GRAY);
    assert_true(png_image_finish_read(&png, NULL, levels, 0, NULL));
    for (int i = 0; i < ROWS * COLUMNS; i++)
        assert_near(levels[i], 128 + 60 * wave(i, 7, -15), 2.5);
    command_assert_fails(1, "absent.png", EXAMPLE("hexagonal_imaging") " absent.png");
}

// ---- The spectrum analyser ----

enum { RATE = 8000, FRAME = 1024, HOP = 512, FRAMES = 4, SAMPLES = FRAME + (FRAMES - 1) * HOP + 100 };

static void write_stereo(const char *path, const double *pairs, int count) {
    SF_INFO info = {.samplerate = RATE, .channels = 2, .format = SF_FORMAT_WAV | SF_FORMAT_DOUBLE};
    SNDFILE *sound = sf_open(path, SFM_WRITE, &info);
    assert_non_null(sound);
    assert_int_equal(sf_writef_double(sound, pairs, count), count);
    assert_int_equal(sf_close(sound), 0);
}

// Welch's estimate, from the defining sums.
static double density_at(const double *pairs, int k) {
    double power = 0, window_energy = 0;
    for (int start = 0; start + FRAME <= SAMPLES; start += HOP) {
        double complex sum = 0;
        for (int n = 0; n < FRAME; n++) {
            double window = pow(sin(M_PI * n / FRAME), 2);
            double mean = (pairs[2 * (start + n)] + pairs[2 * (start + n) + 1]) / 2;
            sum += window * mean * cexp(-2 * M_PI * I * k * n / FRAME);
            window_energy += window * window;
        }
        power += pow(cabs(sum), 2);
    }
    return (k % (FRAME / 2) ? 2 : 1) * power / (window_energy * RATE);
}

static void test_spectrum_analyser(void **state) {
    (void)state;
    double pairs[2 * SAMPLES], power = 0;
    Random random = {7};
    for (int n = 0; n < SAMPLES; n++) {
        pairs[2 * n] = sin(2 * M_PI * 440 * n / RATE);
        pairs[2 * n + 1] = random_scalar(&random, sizeof(double)) / 100;
    }
    write_stereo("tone.wav", pairs, SAMPLES);
    const char *row = after(command_output(EXAMPLE("spectrum_analyser") " tone.wav"), "of 4 frames\n");
    for (int k = 0; k <= FRAME / 2; k++) {
        assert_near(next_number(&row), (double)k * RATE / FRAME, 1e-3);
        double decibels = next_number(&row);
        assert_near(decibels, 10 * log10(density_at(pairs, k)), 1e-3);
        power += pow(10, decibels / 10) * RATE / FRAME;
    }
    assert_near(power, 0.5 * 0.5 / 2, 1e-3);

    write_stereo("short.wav", pairs, FRAME - 1);
    command_assert_fails(1, "shorter than one frame", EXAMPLE("spectrum_analyser") " short.wav");
    command_assert_fails(1, "absent.wav", EXAMPLE("spectrum_analyser") " absent.wav");
}

// ---- Transform coding ----

enum { N = 16, TRANSFORMS = 5 };

// Elliott and Rao's table 10.4, for dct2, slant, wht, haar and dft. Their slant and Walsh columns fall short
// of the total that any orthonormal transform has, 16; the three entries at fault are NAN here.
static const double VARIANCES[N][TRANSFORMS] = {
    {9.8346, 9.8346, 9.8346, 9.8346, 9.8346}, {2.9328, 2.8536, 2.5360, 2.5364, 1.8342},
    {1.2108, 1.1963, 1.0200, 0.8638, 1.8342}, {0.5814, NAN, 0.7060, 0.8638, 0.5189},
    {0.3482, 0.3468, 0.3070, 0.2755, 0.5189}, {0.2314, 0.3424, 0.3030, 0.2755, 0.2502},
    {0.1684, 0.1461, NAN, 0.2755, 0.2502},    {0.1294, 0.1460, 0.2060, 0.2755, 0.1553},
    {0.1046, 0.1047, 0.1050, 0.1000, 0.1553}, {0.0876, 0.1044, 0.1050, 0.1000, 0.1126},
    {0.0760, 0.1044, 0.1040, 0.1000, 0.1126}, {0.0676, NAN, 0.1040, 0.1000, 0.0913},
    {0.0616, 0.0631, 0.1030, 0.1000, 0.0913}, {0.0574, 0.0631, 0.1020, 0.1000, 0.0811},
    {0.0548, 0.0631, 0.0980, 0.1000, 0.0811}, {0.0532, 0.0631, 0.0780, 0.1000, 0.0780}};

static void test_transform_coding(void **state) {
    (void)state;
    const char *out = command_output(EXAMPLE("transform_coding")), *row = after(out, "dft\n");
    double bound = 0, totals[TRANSFORMS] = {0};
    for (int k = 0; k < N; k++) {
        assert_near(next_number(&row), k + 1, 0);
        bound += next_number(&row);
        for (int t = 0; t < TRANSFORMS; t++) {
            double variance = next_number(&row);
            if (!isnan(VARIANCES[k][t]))
                assert_near(variance, VARIANCES[k][t], 1e-3); // the Walsh column has three decimals
            totals[t] += variance;
            assert_true(totals[t] < bound + 1e-3);
        }
    }
    for (int t = 0; t < TRANSFORMS; t++)
        assert_near(totals[t], N, 1e-3);
    assert_near(bound, N, 1e-3);
    // The eigenvalues' product is the covariance's determinant, (1 − ρ²)^(N − 1).
    assert_near(number_after(out, "gain in dB"), -10 * log10(1 - 0.9 * 0.9) * (N - 1) / N, 1e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_two_channel_code),
        cmocka_unit_test(test_rings_survive_on_a_third_of_the_samples),
        cmocka_unit_test(test_fine_detail_is_removed_and_not_aliased),
        cmocka_unit_test(test_spectrum_analyser),
        cmocka_unit_test(test_transform_coding),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
