// Holds every rule for arrays and lattices to the defining sum.
#include "gen/base/text.h"
#include "gen/math/integer.h"
#include "tests/support/counted.h"
#include "tests/support/exercise.h"
#include "tests/support/lattice_oracle.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

static bool always(const Matrix *periods) {
    (void)periods;
    return true;
}

static bool is_composite(const Matrix *periods) {
    int64_t points = lattice_oracle_points(periods);
    return points > 1 && !int_is_prime((uint64_t)points);
}

static bool has_two_primes(const Matrix *periods) {
    return int_factor((uint64_t)lattice_oracle_points(periods)).count > 1;
}

static bool has_divisible_row(const Matrix *periods) {
    for (int row = 0; row < periods->rank; row++) {
        int64_t common = 0;
        for (int column = 0; column < periods->rank; column++)
            common = int_gcd(common, periods->at[row][column]);
        if (common > 1)
            return is_composite(periods);
    }
    return false;
}

static const struct {
    const char *name;
    bool (*applies)(const Matrix *periods);
} RULES[] = {
    {"rowcol", matrix_is_lengths}, {"vectorradix", has_divisible_row}, {"smith", always},
    {"hermite", always},           {"matrixct", is_composite},         {"matrixpfa", has_two_primes},
};

static void check(fftsmith_context *context, LatticeCase request) {
    Job job = {0};
    Reference reference = lattice_reference(&job, request);
    exercise(context, &reference);
    job_release(&job);
}

static void check_rule(fftsmith_context *context, LatticeCase request, int rule) {
    Job job = {0};
    request.options = text_format(&job, "via=%s", RULES[rule].name);
    Reference reference = lattice_reference(&job, request);
    Matrix input_periods = request.inverse ? matrix_transpose(&request.periods) : request.periods;
    if (RULES[rule].applies(&input_periods)) {
        fftsmith_plan *plan = must_plan(context, reference.spec);
        const char *description = fftsmith_plan_describe(plan);
        assert_true(strstr(description, RULES[rule].name) == description + (*description == '{'));
        exercise_plan(plan, &reference);
        fftsmith_plan_free(plan);
    } else {
        must_refuse(context, reference.spec, FFTSMITH_ERROR_SPEC, "does not apply");
    }
    job_release(&job);
}

static void test_random_matrices_through_each_rule(void **state) {
    fftsmith_context *context = route_context(state);
    Random random = {3};
    for (int trial = 0; trial < 48; trial++) {
        LatticeCase request = {.periods = lattice_random(&random, 1 + trial % 4, trial % 3 ? 300 : 60)};
        request.f32 = random_below(&random, 3) == 0;
        request.inverse = random_below(&random, 3) == 0;
        request.batch = random_below(&random, 5) == 0 ? 3 : 1;
        request.inner = random_below(&random, 5) == 0 ? 2 + random_below(&random, 8) : 1;
        if (route_takes_case(state, 48))
            check(context, request);
        for (int rule = 0; rule < COUNT_OF(RULES); rule++)
            if (route_takes_case(state, 97))
                check_rule(context, request, rule);
    }
}

static void test_chosen_shapes_through_each_rule(void **state) {
    static const Matrix shapes[] = {
        {2, {{1, 7}, {0, 1}}},
        {2, {{2, 0}, {0, 2}}},
        {2, {{1, 0}, {0, 11}}},
        {2, {{24, 12}, {12, 24}}},
        {2, {{100001, 100000}, {100121, 100120}}},
        {3, {{0, 6, 6}, {6, 0, 6}, {6, 6, 0}}},
        {3, {{-4, 4, 4}, {4, -4, 4}, {4, 4, -4}}},
        {8,
         {{2, 1},
          {0, 2},
          {0, 0, 2},
          {1, 0, 0, 3},
          {0, 0, 0, 0, 2},
          {0, 0, 1, 0, 0, -2},
          {0, 0, 0, 0, 0, 0, 1, 1},
          {0, 0, 0, 0, 0, 0, -1, 1}}},
    };
    fftsmith_context *context = route_context(state);
    for (int i = 0; i < COUNT_OF(shapes); i++)
        for (int rule = 0; rule < COUNT_OF(RULES); rule++)
            check_rule(context, (LatticeCase){.periods = shapes[i]}, rule);
}

// Mersereau and Speake's example: P = [[2,2],[1,-1]], and Q = [[1,2],[1,-2]] factored in turn.
#define PAPERS_PLAN "plan=\"{matrixct:2_2/1_-1(matrixct:1_1/1_-1(smith(small),smith(small)),smith(small))}\""

static void test_four_by_four_needs_no_multiplication(void **state) {
    (void)state;
    check(NULL, (LatticeCase){.periods = matrix_scalar(2, 4), .options = PAPERS_PLAN});
    const char *specs[] = {"dft(4x4, " PAPERS_PLAN ")", "dft(4x4, via=matrixct)"};
    for (int i = 0; i < COUNT_OF(specs); i++) {
        OpCount count = count_operations(specs[i]);
        assert_int_equal(count.mults + count.shifts, 0);
        assert_int_equal(count.adds, 128);
    }
}

static void test_hexagonal_fft(void **state) {
    (void)state;
    check(NULL,
          (LatticeCase){.periods = {2, {{16, 8}, {8, 16}}},
                        .options = "plan=\"matrixct:2_0/0_2(matrixct:2_0/0_2({matrixct:2_0/0_2(smith(small),"
                                   "rowcol(small,small))},{rowcol(small,small)}),{rowcol(small,small)})\""});
}

// From this size on, its columns are visited in strips.
static void test_large_face_centred_lattice(void **state) {
    (void)state;
    check(NULL, (LatticeCase){.periods = {3, {{-12, 12, 12}, {12, -12, 12}, {12, 12, -12}}},
                              .options = "via=hermite"});
}

// Four transforms of 9 points and nine of 4, and nothing between them.
static void test_prime_factors_need_no_twiddles(void **state) {
    (void)state;
    OpCount whole =
        count_operations("dft(6x6, plan=\"{matrixpfa:4(rowcol(small,small),rowcol(small,small))}\")");
    OpCount nine = count_operations("dft(3x3, plan=\"{rowcol(small,small)}\")");
    assert_int_equal(whole.mults, 4 * nine.mults);
    assert_int_equal(whole.adds, 4 * nine.adds + 9 * 16);
}

static void test_bad_choices_are_refused(void **state) {
    (void)state;
    const char *choices[] = {"matrixct",         "matrixct:2",         "matrixct:3_0/0_1",
                             "matrixct:2_2/1_1", "matrixct:1_5/0_1",   "matrixct:4_0/0_4",
                             "matrixct:2_/0_2",  "matrixct:2_0/0_2.0", "matrixct:99999999999999999999_0/0_1",
                             "vectorradix",      "vectorradix:2",      "vectorradix:0x2",
                             "vectorradix:3x2",  "vectorradix:2x2x",   "vectorradix:4x4"};
    Job job = {0};
    for (int i = 0; i < COUNT_OF(choices); i++)
        must_refuse(NULL, text_format(&job, "dft(4x4, plan=\"%s\")", choices[i]), FFTSMITH_ERROR_SPEC,
                    "does not fit");
    must_refuse(NULL, "dft(6x6, plan=\"matrixpfa:6\")", FFTSMITH_ERROR_SPEC, "4 or 9");
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EVERY_ROUTE(test_random_matrices_through_each_rule),
        ON_TCC_ROUTES(test_chosen_shapes_through_each_rule),
        cmocka_unit_test(test_four_by_four_needs_no_multiplication),
        cmocka_unit_test(test_hexagonal_fft),
        cmocka_unit_test(test_large_face_centred_lattice),
        cmocka_unit_test(test_prime_factors_need_no_twiddles),
        cmocka_unit_test(test_bad_choices_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
