// Scrambles diagonal matrices with unimodular steps, so that the right answers are known, up to rank 8 and
// entries of a million and more.
#include "gen/math/lattice.h"

#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#include "gen/math/integer.h"

enum { TRIALS = 600 };

static unsigned short seed[3] = {7, 8, 9};

static int64_t below(int64_t limit) {
    return nrand48(seed) % limit;
}

typedef struct {
    Matrix periods;
    int64_t determinant, points, lengths[MAX_RANK];
} Known;

// Adds a multiple of one row to another, unless an entry would pass the bound.
static void shear(Matrix *matrix, int64_t bound) {
    int64_t target = below(matrix->rank), source = below(matrix->rank), factor = below(19) - 9;
    Matrix sheared = *matrix;
    for (int i = 0; i < matrix->rank; i++) {
        sheared.at[target][i] += factor * matrix->at[source][i];
        if (target == source || llabs(sheared.at[target][i]) > bound)
            return;
    }
    *matrix = sheared;
}

static Known known_lattice(int trial) {
    int rank = 1 + trial % MAX_RANK;
    const int64_t bounds[] = {30, 2000000, (int64_t)1 << 50};
    Known known = {.periods = {.rank = rank}, .determinant = 1};
    for (int64_t i = 0, length = 1; i < rank; i++) {
        length *= i + 3 >= rank ? 1 + below(i + 1 == rank ? 1000 : 6) : 1 + (below(6) == 0);
        known.lengths[i] = length;
        known.periods.at[i][i] = below(2) ? length : -length;
        known.determinant *= known.periods.at[i][i];
    }
    known.points = llabs(known.determinant);
    for (int step = 0; step < 40 * rank; step++) {
        shear(&known.periods, bounds[trial % COUNT_OF(bounds)]);
        known.periods = matrix_transpose(&known.periods);
    }
    return known;
}

static void apply(const Matrix *matrix, const int64_t *vector, int64_t modulus, int64_t *image) {
    for (int row = 0; row < matrix->rank; row++) {
        Int128 sum = 0;
        for (int i = 0; i < matrix->rank; i++)
            sum += (Int128)matrix->at[row][i] * vector[i];
        image[row] = int_residue(sum, modulus);
    }
}

static void test_determinants(void **state) {
    (void)state;
    int64_t determinant = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Known known = known_lattice(trial);
        assert_true(matrix_determinant(&known.periods, &determinant));
        assert_int_equal(determinant, known.determinant);
    }
    // The first is 1 modulo 2^61 - 1, and the second 0 modulo 2^64.
    assert_false(matrix_determinant(&(Matrix){2, {{1LL << 31}, {0, 1LL << 30}}}, &determinant));
    assert_false(matrix_determinant(&(Matrix){2, {{1LL << 32}, {0, 1LL << 32}}}, &determinant));
    Matrix largest = matrix_scalar(MAX_RANK, (int64_t)1 << MATRIX_LIMIT_BITS), product;
    assert_false(matrix_determinant(&largest, &determinant));
    assert_false(matrix_multiply(&largest, &largest, &product));
}

// H is triangular and reduced, and N = H·W for a unimodular W.
static void test_hermite_forms(void **state) {
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        Known known = known_lattice(trial);
        Matrix hermite = hermite_form(&known.periods, known.points), unimodular;
        for (int row = 0; row < hermite.rank; row++)
            for (int column = 0; column < hermite.rank; column++)
                if (column != row)
                    assert_in_range(hermite.at[row][column], 0, column < row ? hermite.at[row][row] - 1 : 0);
        int64_t determinant = 0;
        assert_true(matrix_left_divide(&hermite, &known.periods, &unimodular));
        assert_true(matrix_determinant(&unimodular, &determinant) && llabs(determinant) == 1);
    }
}

static void test_left_division(void **state) {
    (void)state;
    Matrix four = matrix_scalar(2, 4), quotient;
    assert_true(matrix_left_divide(&(Matrix){2, {{2, 2}, {1, -1}}}, &four, &quotient));
    assert_true(matrix_equal(&quotient, &(Matrix){2, {{1, 2}, {1, -2}}}));
    assert_false(matrix_left_divide(&(Matrix){2, {{3, 0}, {0, 1}}}, &four, &quotient));
    assert_false(matrix_left_divide(&(Matrix){2, {{2, 2}, {1, 1}}}, &four, &quotient));
}

static void test_positions_are_periodic(void **state) {
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        Known known = known_lattice(trial);
        Box box = box_of(&known.periods, known.points);
        int64_t position = below(known.points), vector[MAX_RANK];
        box_vector(&box, position, vector);
        for (int column = 0; column < box.hermite.rank; column++) {
            assert_int_equal(box_position(&box, vector), position);
            int64_t times = below(1001) - 500;
            for (int row = 0; row < box.hermite.rank; row++)
                vector[row] += times * known.periods.at[row][column];
        }
        assert_int_equal(box_position(&box, vector), position);
    }
    Box box = box_of(&(Matrix){2, {{2, 0}, {1, 3}}}, 6);
    assert_int_equal(box_position(&box, (int64_t[]){INT64_MIN, INT64_MAX}), 2); // (2^63 - 1 + 2^62) mod 3
}

static void test_known_boxes_and_phases(void **state) {
    (void)state;
    Lattice lattice = lattice_of(&(Matrix){2, {{8, -3}, {0, 6}}});
    assert_true(lattice.samples.hermite.at[0][0] == 1 && lattice.samples.hermite.at[1][1] == 48);
    assert_true(lattice.frequencies.hermite.at[0][0] == 8 && lattice.frequencies.hermite.at[1][1] == 6);
    assert_int_equal(lattice.order, 48);
    assert_true(matrix_equal(&lattice.phases, &(Matrix){2, {{6, 3}, {0, 8}}}));
    assert_int_equal(lattice_of(&(Matrix){1, {{-5}}}).phases.at[0][0], 4);
}

// Takes a random stored vector to the array, and checks the way back.
static void visit_array(const Box *box, const SmithForm *form, int64_t *vector, int64_t *in_array) {
    int64_t position = below(box->points), back[MAX_RANK];
    box_vector(box, position, vector);
    apply(&form->to_array, vector, box->points, in_array);
    for (int i = 0; i < box->hermite.rank; i++)
        in_array[i] %= form->lengths[i];
    apply(&form->from_array, in_array, box->points, back);
    assert_int_equal(box_position(box, back), position);
}

static void test_smith_forms_keep_the_phases(void **state) {
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        Known known = known_lattice(trial);
        Lattice lattice = lattice_of(&known.periods);
        SmithForm smith = smith_form(&known.periods, known.points),
                  dual = lattice_dual_form(&lattice, &smith);
        int64_t n[MAX_RANK], m[MAX_RANK], k[MAX_RANK], l[MAX_RANK], phase = 0;
        assert_memory_equal(smith.lengths, known.lengths, sizeof known.lengths);
        assert_int_equal(lattice.order, known.lengths[known.periods.rank - 1]);
        visit_array(&lattice.samples, &smith, n, m);
        visit_array(&lattice.frequencies, &dual, k, l);
        for (int i = 0; i < known.periods.rank; i++)
            phase += l[i] * m[i] * (lattice.order / smith.lengths[i]);
        assert_int_equal(phase % lattice.order, lattice_phase(&lattice, k, n));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_determinants),           cmocka_unit_test(test_hermite_forms),
        cmocka_unit_test(test_left_division),          cmocka_unit_test(test_positions_are_periodic),
        cmocka_unit_test(test_known_boxes_and_phases), cmocka_unit_test(test_smith_forms_keep_the_phases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
