// The library's maps between positions and vectors, through the two cases that docs/lattices.md works.
#include "tests/support/random.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <complex.h>
#include <math.h>

static double complex random_value(Random *random) {
    double re = random_scalar(random, sizeof(double));
    return re + I * random_scalar(random, sizeof(double));
}

// Compares with the Fourier sum over the pixels' true places in the plane.
static void test_hexagonal_image(void **state) {
    (void)state;
    enum { ROWS = 6, COLUMNS = 8 };
    fftsmith_plan *plan = must_plan(NULL, "dft([[6,0],[3,8]])");
    double complex image[ROWS][COLUMNS], in[ROWS * COLUMNS], out[ROWS * COLUMNS];
    Random random = {1};
    for (int r = 0; r < ROWS; r++)
        for (int c = 0; c < COLUMNS; c++) {
            image[r][c] = random_value(&random);
            in[fftsmith_sample_position(plan, (int64_t[]){r, c + (r + 1) / 2})] = image[r][c];
        }
    assert_int_equal(fftsmith_run(plan, in, out, NULL), FFTSMITH_OK);

    for (int down = -ROWS; down <= ROWS; down++)
        for (int across = -COLUMNS; across <= COLUMNS; across++) {
            double complex sum = 0;
            for (int r = 0; r < ROWS; r++)
                for (int c = 0; c < COLUMNS; c++)
                    sum +=
                        image[r][c] * cexp(-2 * M_PI * I *
                                           ((double)down * r / ROWS + across * (c + r % 2 / 2.0) / COLUMNS));
            assert_true(cabs(out[fftsmith_frequency_position(plan, (int64_t[]){down, across})] - sum) <
                        1e-12);
        }
    fftsmith_plan_free(plan);
}

// A wave of one wavevector, in one of the three components, gives one peak.
static void test_crystal_supercell(void **state) {
    (void)state;
    enum { SITES = 32, COMPONENTS = 3 };
    fftsmith_plan *plan = must_plan(NULL, "dft(fcc(2), inner=3)");
    assert_int_equal(fftsmith_rank(plan), 3);
    double complex u[SITES][COMPONENTS] = {{0}}, spectrum[SITES][COMPONENTS];
    for (int site = 0; site < SITES; site++) {
        int64_t n[3];
        assert_int_equal(fftsmith_sample_at(plan, site, n), FFTSMITH_OK);
        double x = (double)(n[1] + n[2]) / 2; // in edges of the small cube
        u[site][1] = cexp(2 * M_PI * I * x / 2);
    }
    assert_int_equal(fftsmith_run(plan, u, spectrum, NULL), FFTSMITH_OK);

    int64_t peak = fftsmith_frequency_position(plan, (int64_t[]){1, 0, 0});
    for (int position = 0; position < SITES; position++)
        for (int component = 0; component < COMPONENTS; component++) {
            double expected = position == peak && component == 1 ? SITES : 0;
            assert_true(cabs(spectrum[position][component] - expected) < 1e-12);
        }
    fftsmith_plan_free(plan);
}

// Every frequency of a real signal is found in its half spectrum, at k or as the conjugate at -k.
static void test_half_spectra(void **state) {
    (void)state;
    enum { MOST = 64 };
    const char *specs[][2] = {{"rdft(6x8)", "dft(6x8)"},
                              {"rdft(4x7)", "dft(4x7)"},
                              {"rdft(hex(4))", "dft(hex(4))"},
                              {"rdft([[8,0],[-3,6]])", "dft([[8,0],[-3,6]])"}};
    Random random = {2};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++) {
        fftsmith_plan *real = must_plan(NULL, specs[i][0]), *full = must_plan(NULL, specs[i][1]);
        int64_t points = (int64_t)fftsmith_in_count(real), stored = (int64_t)fftsmith_out_count(real) / 2,
                k[2];
        double signal[MOST];
        double complex half[MOST], whole[MOST];
        for (int64_t n = 0; n < points; n++)
            whole[n] = signal[n] = random_scalar(&random, sizeof(double));
        assert_int_equal(fftsmith_run(real, signal, half, NULL), FFTSMITH_OK);
        assert_int_equal(fftsmith_run(full, whole, whole, NULL), FFTSMITH_OK);

        for (int64_t position = 0; position < points; position++) {
            assert_int_equal(fftsmith_frequency_at(full, position, k), FFTSMITH_OK);
            int64_t here = fftsmith_frequency_position(real, k);
            int64_t mirrored = fftsmith_frequency_position(real, (int64_t[]){-k[0], -k[1]});
            assert_in_range(here < 0 ? mirrored : here, 0, stored - 1);
            assert_true(cabs((here < 0 ? conj(half[mirrored]) : half[here]) - whole[position]) < 1e-13);
        }
        for (int64_t position = 0; position < stored; position++) {
            assert_int_equal(fftsmith_frequency_at(real, position, k), FFTSMITH_OK);
            assert_int_equal(fftsmith_frequency_position(real, k), position);
        }
        assert_int_equal(fftsmith_frequency_at(real, stored, k), FFTSMITH_ERROR_ARGUMENT);
        fftsmith_plan_free(real);
        fftsmith_plan_free(full);
    }
}

static void test_bit_reversed_frequencies(void **state) {
    (void)state;
    fftsmith_plan *plan = must_plan(NULL, "ntt(8, modulus=17, root=2, order=bitrev)");
    uint32_t values[8] = {0, 1};
    assert_int_equal(fftsmith_run(plan, values, values, NULL), FFTSMITH_OK);
    for (int64_t k = 0; k < 8; k++)
        assert_int_equal(values[fftsmith_frequency_position(plan, &k)], (1 << k) % 17);
    fftsmith_plan_free(plan);
}

static void test_both_boxes_and_bad_arguments(void **state) {
    (void)state;
    fftsmith_plan *plan = must_plan(NULL, "ifft([[8,-3],[0,6]], batch=2)");
    int64_t vector[2];
    assert_int_equal(fftsmith_sample_at(plan, 47, vector), FFTSMITH_OK);
    assert_true(vector[0] == 0 && vector[1] == 47);
    assert_int_equal(fftsmith_frequency_at(plan, 47, vector), FFTSMITH_OK);
    assert_true(vector[0] == 7 && vector[1] == 5);

    assert_int_equal(fftsmith_sample_at(plan, 48, vector), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_frequency_at(plan, -1, vector), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_sample_at(plan, 0, NULL), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_sample_at(NULL, 0, vector), FFTSMITH_ERROR_ARGUMENT);
    assert_true(fftsmith_sample_position(NULL, vector) == -1 &&
                fftsmith_frequency_position(plan, NULL) == -1);
    assert_int_equal(fftsmith_rank(NULL), 0);
    fftsmith_plan_free(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_hexagonal_image),
        cmocka_unit_test(test_crystal_supercell),
        cmocka_unit_test(test_half_spectra),
        cmocka_unit_test(test_bit_reversed_frequencies),
        cmocka_unit_test(test_both_boxes_and_bad_arguments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
