// Every spelling gives the right request, and every fault a message that points at it.
#include "gen/spec/spec.h"

#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

typedef struct {
    const char *text;
    const Spec *spec;
} Attempt;

static Job job;

static void parse(Job *running, void *argument) {
    Attempt *attempt = argument;
    attempt->spec = spec_parse(running, attempt->text);
}

// NULL if refused. The result lasts until the tests end.
static const Spec *try_parse(const char *text) {
    Attempt attempt = {text, NULL};
    return job_try(&job, parse, &attempt) ? attempt.spec : NULL;
}

static const Spec *accepted(const char *text) {
    const Spec *spec = try_parse(text);
    if (!spec)
        fail_msg("%s", job.message);
    return spec;
}

static int release(void **state) {
    (void)state;
    job_release(&job);
    return 0;
}

static void test_spellings_share_canonical_text(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {" FFT ( 48 , F32 )\n", "dft(48, f32)"},
        {"ifft(2^10)", "dft(1024, inverse)"},
        {"dft(2^16+1, f64, norm=backward, batch=1, inner=1, goal=speed, threads=1)", "dft(65537)"},
        {"dft(1^99999999999999999999x5^0x010)", "dft(1x1x10)"},
        {"dft(64,48)", "dft(64x48)"},
        {"dft(64×48)", "dft(64x48)"},
        {"dft(2^6 X48)", "dft(64x48)"},
        {"dft([64 0; 0 48])", "dft(64x48)"},
        {"dft([[64]])", "dft(64)"},
        {"dft([-5])", "dft([[-5]])"},
        {"dft([8 -3; 0, 6])", "dft([[8,-3],[0,6]])"},
        {"dft([[8,4],[4,8]])", "dft(hex(4))"},
        {"dft([[0,2,2],[2,0,2],[2,2,0]])", "dft(bcc(2))"},
        {"dft([[-8,8,8],[8,-8,8],[8,8,-8]])", "dft(fcc(8))"},
        {"dft(HEX(2^3))", "dft(hex(8))"},
        {"dft(2^30x2^10)", "dft(1073741824x1024)"},
        {"dft(8,threads=2,unroll=4096,via=CT,goal=mults,inner=3,batch=2^4,norm=none,inverse,f32)",
         "dft(8, f32, inverse, norm=none, batch=16, inner=3, goal=mults, via=ct, unroll=4096, threads=2)"},
        {"dft(8, plan=\" CT(2,\n\t4) \")", "dft(8, plan=\"ct(2, 4)\")"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(accepted(cases[i][0])->canonical, cases[i][1]);
        assert_string_equal(accepted(cases[i][1])->canonical, cases[i][1]);
    }
}

static void test_fields(void **state) {
    (void)state;
    const Spec *spec =
        accepted("IFFT([[8,-3],[0,6]], f32, norm=ortho, batch=5, inner=7, via=Smith, plan=\"A\")");
    assert_string_equal(spec->kind, "dft");
    assert_true(matrix_equal(&spec->shape, &(Matrix){2, {{8, -3}, {0, 6}}}));
    assert_int_equal(spec->points, 48);
    assert_true(spec->inverse && spec->precision == PRECISION_F32 && spec->norm == NORM_ORTHO);
    assert_true(spec->batch == 5 && spec->inner == 7 && spec->goal == GOAL_SPEED);
    assert_true(spec->unroll == 0 && spec->threads == 1);
    assert_string_equal(spec->via, "smith");
    assert_string_equal(spec->plan, "a");
    assert_memory_equal(spec->text + spec->via_at, "Smith", 5);
    assert_int_equal(spec->text[spec->plan_at], 'A');

    assert_int_equal(accepted("dft(hex(5))")->points, 75);
    assert_int_equal(accepted("dft(bcc(5))")->points, 250);
    assert_int_equal(accepted("dft(fcc(5))")->points, 500);
    assert_int_equal(accepted("dft([[1000001,1000000],[1000000,1000000]])")->points, 1000000);
}

static void test_refusals(void **state) {
    (void)state;
    static const struct {
        const char *text;
        int column;
        const char *words;
    } cases[] = {
        {"", 1, "dft(1024)"},
        {"dtf(8)", 1, "did you mean 'dft'"},
        {"IDCT2(8)", 1, "dct2(8, inverse)"},
        {"dft(4,096)", 6, "thousands"},
        {"conv(8, taps=1,024)", 15, "thousands"},
        {"dft", 4, "'('"},
        {"dft()", 5, "a shape"},
        {"dft(0)", 5, "positive"},
        {"dft(-8)", 5, "positive"},
        {"dft(4x0x4)", 7, "positive"},
        {"dft(8.5)", 5, "integer"},
        {"dft(1e3)", 5, "integer"},
        {"dft(8x)", 7, "a length"},
        {"dft(64*48)", 7, "64x48"},
        {"dft(8", 6, "the end of the spec"},
        {"dft(8,)", 7, "option"},
        {"dft(8) dft(8)", 8, "nothing after"},
        {"dft(8×8, é)", 10, "character"},
        {"dft(8, invrse)", 8, "did you mean 'inverse'"},
        {"dft(8, ortho)", 8, "norm=ortho"},
        {"dft(8, quickly)", 8, "batch, inner"},
        {"dft(8, f32, 8)", 13, "lengths come first"},
        {"dft(8, f32, f64)", 13, "'f64' contradicts 'f32'"},
        {"dft(8, f64, f32)", 13, "'f32' contradicts 'f64'"},
        {"dft(8, batch=2, batch=2)", 17, "'batch' is repeated"},
        {"ifft(8, inverse)", 9, "already the inverse"},
        {"dft(8, inverse=0)", 15, "takes no value"},
        {"dft(8, norm)", 12, "needs a value"},
        {"dft(8, norm=unit)", 13, "backward, ortho, forward or none"},
        {"dft(8, goal=flop)", 13, "'flops'"},
        {"dft(8, batch=0)", 14, "batch"},
        {"dft(8, inner=2x2)", 15, "inner"},
        {"dft(8, plan=ct)", 13, "quotes"},
        {"dft(8, plan=\"ct)", 13, "never closed"},
        {"dft(hxe(4))", 5, "'hex'"},
        {"dft(hex(0))", 9, "positive"},
        {"dft([[2,4],[1,2]])", 5, "singular"},
        {"dft([[1,2],[3]])", 12, "ragged"},
        {"dft([[1,2,3],[4,5,6]])", 5, "square"},
        {"dft([[1,0.5],[0,1]])", 9, "fractional"},
        {"dft([1 1/2; 0 1])", 8, "fractional"},
        {"dft([[2^3]])", 8, "power"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        if (try_parse(cases[i].text) || job.failure != FAILURE_SPEC || job.column != cases[i].column ||
            !strstr(job.message, cases[i].words))
            fail_msg("%s: %s", cases[i].text, job.message);
    assert_null(try_parse(NULL));
}

static void test_limits(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"dft(2^30+1)", "length"},
        {"dft(18446744073709551624)", "length"},
        {"dft(2^99999999999999999999)", "length"},
        {"dft(340282366920938463463374607431768211464)", "length"},
        {"dft(65536x65536x65536)", "2^40"},
        {"dft(2^30x2^30x2^30x2^30x2^30x2^30x2^30x2^30)", "2^40"},
        {"dft(2x2x2x2x2x2x2x2x2)", "rank"},
        {"dft(2^30, batch=2^30)", "batch"},
        {"dft(2^30x2^10, batch=2^39, inner=2^40)", "inner"},
        {"dft([[4294967296,1],[1,4294967296]])", "determinant"},
        {"dft([[4294967296,0],[0,1]])", "axis"},
        {"dft([[65536,1],[0,65536]])", "axis"},
        {"dft([[1,9223372036854775807],[0,1]])", "entry"},
        {"dft(8, unroll=4097)", "4096"},
        {"dft(8, threads=100000)", "threads"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        if (try_parse(cases[i][0]) || job.failure != FAILURE_LIMIT || !strstr(job.message, "limit") ||
            !strstr(job.message, cases[i][1]))
            fail_msg("%s: %s", cases[i][0], job.message);
}

static void test_message_shows_the_place(void **state) {
    (void)state;
    assert_null(try_parse("dft(8×8,\tinvrse)\x1b"));
    assert_string_equal(job.message, "column 10: unknown option 'invrse'; did you mean 'inverse'?\n"
                                     "  dft(8×8, invrse)?\n"
                                     "           ^");
}

static void refuse_at_length(Job *running, void *text) {
    spec_fail(running, text, 4, "%s", (const char *)text);
}

static void test_long_specs(void **state) {
    (void)state;
    static char text[SPEC_MAX_BYTES + 2];
    memset(text, ' ', SPEC_MAX_BYTES);
    memcpy(text, "dft(8)", sizeof "dft(8)" - 1);
    assert_string_equal(accepted(text)->canonical, "dft(8)");

    text[SPEC_MAX_BYTES] = ' ';
    assert_null(try_parse(text));
    assert_int_equal(job.failure, FAILURE_LIMIT);

    text[SPEC_MAX_BYTES] = '\0';
    memset(text + 30000, 'q', 30000);
    assert_null(try_parse(text));
    assert_int_equal(job.column, 30001);
    const char *excerpt = strchr(job.message, '\n'), *caret = strrchr(job.message, '\n');
    assert_int_equal(strcspn(excerpt, "q"), strcspn(caret, "^"));

    assert_false(job_try(&job, refuse_at_length, text));
    assert_string_equal(strrchr(job.message, '\n'), "\n      ^");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_spellings_share_canonical_text),
        cmocka_unit_test(test_fields),
        cmocka_unit_test(test_refusals),
        cmocka_unit_test(test_limits),
        cmocka_unit_test(test_message_shows_the_place),
        cmocka_unit_test(test_long_specs),
    };
    return cmocka_run_group_tests(tests, NULL, release);
}
