// Simplifying an index must never change its value.
#include "gen/expr/evaluate.h"
#include "gen/math/integer.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

enum { VARIABLES = 3, POINTS = 3 * 4 * 5 };
static const int64_t COUNTS[VARIABLES] = {3, 4, 5};

// An expression, and its value at every point by plain arithmetic.
typedef struct {
    const Expr *expr;
    int64_t values[POINTS];
} Sample;

static int64_t coordinate(int point, int variable) {
    for (int v = 0; v < variable; v++)
        point /= (int)COUNTS[v];
    return point % COUNTS[variable];
}

enum { SCALE_ADD, OFFSET, PRODUCT, QUOTIENT, MODULO, DIGITS, SELECT, OPERATIONS };

static int64_t compute(int operation, int64_t a, int64_t b, int64_t n) {
    const int64_t results[] = {a * (n - 4) + b,  a + n - 7, a * b,        int_floor_divide(a, n),
                               int_modulo(a, n), a + b,     a < 0 ? b : n};
    return results[operation];
}

static const Expr *build(ExprPool *pool, int operation, const Expr *a, const Expr *b, int64_t n) {
    const Expr *rejoined = expr_scale_add(pool, expr_quotient(pool, a, n), n, expr_modulo(pool, a, n));
    const Expr *results[] = {expr_scale_add(pool, a, n - 4, b),
                             expr_offset(pool, a, n - 7),
                             expr_product(pool, a, b),
                             expr_quotient(pool, a, n),
                             expr_modulo(pool, a, n),
                             expr_scale_add(pool, rejoined, 1, b),
                             expr_select(pool, a, b, expr_integer(pool, n))};
    return results[operation];
}

static Sample random_sample(ExprPool *pool, Random *random, int depth) {
    int variable = (int)random_below(random, VARIABLES);
    Sample sample = {expr_variable(pool, variable, COUNTS[variable]), {0}};
    for (int p = 0; p < POINTS; p++)
        sample.values[p] = coordinate(p, variable);
    if (depth == 0)
        return sample;
    Sample a = random_sample(pool, random, depth - 1);
    Sample b = random_sample(pool, random, (int)random_below(random, depth));
    int operation = random_below(random, 3) ? (int)random_below(random, OPERATIONS) : SCALE_ADD;
    int64_t n = 1 + random_below(random, 16);
    sample.expr = build(pool, operation, a.expr, b.expr, n);
    for (int p = 0; p < POINTS; p++)
        sample.values[p] = compute(operation, a.values[p], b.values[p], n);
    return sample;
}

static void check_sample(ExprPool *pool, const Sample *sample) {
    Evaluator *evaluator = evaluator_new(pool->job, NULL, &sample->expr, 1, VARIABLES);
    for (int p = 0; p < POINTS; p++) {
        const Expr *bound = sample->expr;
        for (int v = 0; v < VARIABLES; v++) {
            *evaluator_variable(evaluator, v) = coordinate(p, v);
            bound = expr_bind(pool, bound, v, expr_integer(pool, coordinate(p, v)));
        }
        evaluator_run(evaluator, 1);
        assert_int_equal(evaluator_result(evaluator, sample->expr).integers[0], sample->values[p]);
        assert_ptr_equal(bound, expr_integer(pool, sample->values[p]));
        assert_true(sample->expr->least <= sample->values[p] && sample->values[p] <= sample->expr->most);
    }
}

static void check_random(Job *job, void *seed) {
    ExprPool pool = {.job = job};
    Sample sample = random_sample(&pool, seed, 4);
    check_sample(&pool, &sample);
}

static void run(void (*body)(Job *, void *), void *argument) {
    Job job = {0};
    if (!job_try(&job, body, argument))
        fail_msg("%s", job.message);
    job_release(&job);
}

static void random_expressions_keep_their_values(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 2000; trial++)
        run(check_random, &random);
}

static void check_digits(Job *job, void *unused) {
    (void)unused;
    ExprPool pool = {.job = job};
    const Expr *row = expr_fresh_variable(&pool, 6);
    const Expr *column = expr_fresh_variable(&pool, 10);
    const Expr *index = expr_scale_add(&pool, row, 10, column);
    assert_ptr_equal(expr_quotient(&pool, index, 10), row);
    assert_ptr_equal(expr_modulo(&pool, index, 10), column);
    assert_ptr_equal(expr_quotient(&pool, index, 20), expr_quotient(&pool, row, 2));
    assert_ptr_equal(expr_scale_add(&pool, expr_quotient(&pool, column, 3), 3, expr_modulo(&pool, column, 3)),
                     column);
}

// Strides depend on this: without it every transposition would need a table.
static void an_index_falls_apart_into_its_digits(void **state) {
    (void)state;
    run(check_digits, NULL);
}

static void square_too_much(Job *job, void *unused) {
    (void)unused;
    ExprPool pool = {.job = job};
    const Expr *huge = expr_fresh_variable(&pool, INT64_C(1) << 33);
    expr_product(&pool, huge, huge);
}

static void overflow_is_refused(void **state) {
    (void)state;
    Job job = {0};
    assert_false(job_try(&job, square_too_much, NULL));
    assert_int_equal(job.failure, FAILURE_LIMIT);
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_expressions_keep_their_values),
        cmocka_unit_test(an_index_falls_apart_into_its_digits),
        cmocka_unit_test(overflow_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
