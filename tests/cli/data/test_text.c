// Text as people save it gives the values of a clean file, and anything doubtful is refused with its line.
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <iconv.h>
#include <stdlib.h>

static const Value REAL[] = {{1.5, 0}, {-2.25, 0}, {1234.5, 0}, {4, 0}};
static const Value COMPLEX[] = {{1.5, 2}, {-2.25, -1}, {0, 0.5}, {4, 0}};

static void assert_bytes_give(const char *text, size_t length, ReadingPlan plan, const Value *want,
                              int count) {
    const Reading *reading = reading_of(text, length, plan);
    if (reading->failure || reading->count != count)
        fail_msg("%s\ngave %d values: %s", text, (int)reading->count, reading->message);
    for (int i = 0; i < count; i++)
        if (reading->values[i].re != want[i].re || reading->values[i].im != want[i].im)
            fail_msg("%s\ngave %Lg %Lg as value %d", text, reading->values[i].re, reading->values[i].im, i);
}

static void assert_gives(const char *text, ReadingPlan plan, const Value *want, int count) {
    assert_bytes_give(text, strlen(text), plan, want, count);
}

// Both with the shape in the spec and with it left to the file.
static void assert_all_give(const char *const *texts, int count, const char *column, const Value *want) {
    for (int i = 0; i < count; i++) {
        assert_gives(texts[i], (ReadingPlan){.request.column = column}, want, 4);
        assert_gives(texts[i], (ReadingPlan){.spec = "dft(4)", .request.column = column}, want, 4);
    }
}

static void assert_refused(const char *text, ReadingPlan plan, const char *message) {
    const Reading *reading = reading_of(text, strlen(text), plan);
    if (reading->failure != FAILURE_SPEC || !strstr(reading->message, message))
        fail_msg("%s\nshould be refused with \"%s\", not \"%s\"", text, message, reading->message);
}

static void reads_real_numbers(void **state) {
    (void)state;
    static const char *const TEXTS[] = {
        "1.5\n-2.25\n1234.5\n4\n",
        "1.5\r\n-2.25\r1234.5\n4",
        "\uFEFF1.5\r\n-2.25\r\n1234.5\r\n4\r\n\x1A",
        "1.5 -2.25   1234.5\t4",
        "1.5,-2.25,1234.5,4,\n",
        "1.5, -2.25, 1234.5, 4",
        "1,5;-2,25;1234,5;4",
        "1,5\t-2,25\t1234,5\t4",
        "1,5 -2,25 1234,5 4",
        "\"1,5\",\"-2,25\",\"1.234,5\",\"4\"",
        "\"1.5\"\n'-2.25'\n\"1,234.5\"\n\" 4 \"\n",
        "1,5;-2,25;1\u00A0234,5;4",
        "1.5,\n-2.25,\n1234.5,\n4,\n,\n",
        "\t1.5\n\t-2.25\n\t1234.5\n\t4\n",
        "Run 3 of 5\n\nvolts\n1.5\n-2.25\n\n \n1234.5\n4\n\n",
        "# a comment, 1\n1.5 # one\n% two\n-2.25\n// three\n1234.5\n4\n",
        "```text\n1.5\n-2.25\n1234.5\n4\n```\n",
        "+1.5D+00\n-.225e1\n12345d-1\n4.\n",
        "\uFF11.\uFF15\n\u22122.25\n1234.5\u00A0\n4\n",
        "Gr\xF6\xDF\x65\n1.5\n\x96\x32.25\n1234.5\n4\n",
        "[1.5, -2.25, 1234.5, 4]",
        "[\n  1.5,\n  -2.25,\n  1234.5,\n  4\n]\n",
        "[ 1.5 -2.25 1234.5\n  4. ]",
        "x = [1.5; -2.25; 1234.5; 4];",
        "array([1.5, -2.25, 1234.5, 4.], dtype=float32)",
        "{1.5, -2.25, 1234.5, 4}",
    };
    assert_all_give(TEXTS, COUNT_OF(TEXTS), NULL, REAL);
}

static void reads_complex_numbers(void **state) {
    (void)state;
    static const char *const TEXTS[] = {
        "1.5 2\n-2.25 -1\n0 0.5\n4 0\n",
        "re,im\n1.5,2\n-2.25,-1\n0,0.5\n4,0\n",
        "sep=;\nRealteil;Imagin\xE4rteil\n1,5;2\n-2,25;-1\n0;0,5\n4;0\n",
        "n,imag,real\n0,2,1.5\n1,-1,-2.25\n2,0.5,0\n3,0,4\n",
        "1.5+2i\n-2.25-i\n0.5i\n4\n",
        "1.5 + 2i   -2.25 - 1i   0 + 0.5i   4 + 0i",
        "(1.5+2j)\n(-2.25+-1j)\n0.5j\n(4+0j)\n",
        "[(1.5+2j), (-2.25-1j), 0.5j, (4+0j)]",
        "[ 1.5 +2.j  -2.25-1.j   0.  +0.5j  4.  +0.j ]",
        "(1.5,2)\n(-2.25, -1)\n(0,0.5)\n(4,0)\n",
        "1.5+2i -2.25-1i +0.5i 4",
        "1,5+2i;-2,25-1i;0,5i;4",
        "[[1.5, 2], [-2.25, -1], [0, 0.5], [4, 0]]",
    };
    assert_all_give(TEXTS, COUNT_OF(TEXTS), NULL, COMPLEX);
}

static void reads_wide_encodings(void **state) {
    (void)state;
    static const char *const ENCODINGS[] = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (int i = 0; i < 2 * COUNT_OF(ENCODINGS) - 2; i++) {
        char text[] = "\uFEFFt\t\U0001D465\r\n0\t1.5\r\n1\t\u22122.25\r\n2\t1234.5\r\n3\t4\r\n";
        char wide[256] = {0};
        char *from = i < COUNT_OF(ENCODINGS) ? text : text + 3; // UTF-16 also without its mark
        char *to = wide;
        size_t left = strlen(from);
        size_t room = sizeof wide;
        iconv_t converter = iconv_open(ENCODINGS[i % COUNT_OF(ENCODINGS)], "UTF-8");
        assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
        iconv_close(converter);
        ReadingPlan plan = {.request.column = "\U0001D465"};
        assert_bytes_give(wide, sizeof wide - room, plan, REAL, 4);
        assert_contains(reading_of(wide, sizeof wide - room - 1, plan)->message, "cut off");
    }
}

static void picks_columns(void **state) {
    (void)state;
    static const char *const TEXTS[] = {
        "t,volts\n0,1.5\n1,-2.25\n2,1234.5\n3,4\n",
        "# t volts\n0 1.5\n1 -2.25\n2 1234.5\n3 4\n",
        "Logger 7\nrate,48000,Hz\n\nTime (s), Volts (V) \n0,1.5\n1,-2.25\n2,1234.5\n3,4\n",
        "t;volts\ns;V\n0;1,5\n1;-2,25\n2;1234,5\n3;4\n",
        "at,volts,note\n09:01,1.5,\n09:02,-2.25,\"a, \"\"b\"\"\"\n09:03,1234.5,\n09:04,4,\n",
        "t,volts\nNaN,1.5\n1,-2.25\n2,1234.5\n3,4\n",
    };
    assert_all_give(TEXTS, COUNT_OF(TEXTS), "volts", REAL);
    assert_all_give(TEXTS, COUNT_OF(TEXTS), "2", REAL);
    assert_all_give((const char *[]){"a,b,c\n2,9,1.5\n-1,9,-2.25\n.5,9,0\n0,9,4\n"}, 1, "c,1", COMPLEX);
    assert_all_give((const char *[]){"volts\n1,5\n-2,25\n1234,5\n4\n"}, 1, "volts", REAL);

    assert_refused(TEXTS[0], (ReadingPlan){0}, "say which holds the values with --column");
    assert_refused(TEXTS[0], (ReadingPlan){.request.column = "amps"}, "2 columns: 't', 'volts'");
    assert_refused(TEXTS[0], (ReadingPlan){.request.column = "3"}, "no column 3");
    assert_refused("a,a\n1.5,2\n", (ReadingPlan){.request.column = "a"}, "two columns are called 'a'");
}

static void names_the_flag_that_settles_an_ambiguity(void **state) {
    (void)state;
    const char *commas = "1,5\n2,25\n";
    assert_refused(commas, (ReadingPlan){.spec = "dft(2)"}, "line 1: '1,5' is ambiguous");
    assert_gives(commas, (ReadingPlan){.request.decimal_mark = ','}, (Value[]){{1.5, 0}, {2.25, 0}}, 2);
    assert_gives(commas, (ReadingPlan){.request.separator = ','}, (Value[]){{1, 5}, {2, 25}}, 2);
    assert_gives("a,b\n1,5\n2,25\n", (ReadingPlan){0}, (Value[]){{1, 5}, {2, 25}}, 2);
    assert_gives("1,5\n-0,25\n", (ReadingPlan){0}, (Value[]){{1.5, 0}, {-0.25, 0}}, 2);
    assert_gives("1,5", (ReadingPlan){.spec = "dft(2)"}, (Value[]){{1, 0}, {5, 0}}, 2);
    assert_gives("1,100,200", (ReadingPlan){0}, (Value[]){{1, 0}, {100, 0}, {200, 0}}, 3);

    const char *thousands = "\"1,250\"\n\"7\"\n";
    assert_refused(thousands, (ReadingPlan){0}, "--decimal comma or --decimal point");
    assert_gives(thousands, (ReadingPlan){.request.decimal_mark = '.'}, (Value[]){{1250, 0}, {7, 0}}, 2);
    assert_gives(thousands, (ReadingPlan){.request.decimal_mark = ','}, (Value[]){{1.25, 0}, {7, 0}}, 2);

    const char *heading = "Channel 1\n1 2\n3 4\n";
    assert_refused(heading, (ReadingPlan){0}, "--skip 1");
    assert_gives(heading, (ReadingPlan){.request.skipped_lines = 1}, (Value[]){{1, 2}, {3, 4}}, 2);
    assert_gives(heading, (ReadingPlan){.spec = "dft(2)"}, (Value[]){{1, 2}, {3, 4}}, 2);
}

static void refuses_damage_with_its_line(void **state) {
    (void)state;
    static const struct {
        const char *text, *spec, *column, *message;
    } CASES[] = {
        {"", NULL, NULL, "empty"},
        {"re,im\n", NULL, NULL, "no numbers"},
        {"1\n2\n3\n", "dft(4)", NULL, "it has 3 values, but dft(4) takes 4 (the data is on lines 1 to 3)"},
        {"1 2\n3 4\n", "dft(4)", NULL, "it has 2 complex values"},
        {"1 2 3\n4 5 6\n", "dft(3x2)", NULL, "it has 2x3 values"},
        {"1\n2\nthree\n4\n", NULL, NULL, "line 3: 'three' is not a number"},
        {"1.O\n2\n3\n", NULL, NULL, "line 1: '1.O'"},
        {"nan\n2\n3\n", "dft(2)", NULL, "line 1: 'nan' is not a finite number"},
        {"1\n#N/A\n3\n", NULL, NULL, "line 2: '#N/A'"},
        {"1\n\"\"\n3\n", NULL, NULL, "line 2: column 1 is empty"},
        {"1.5,,3\n", NULL, NULL, "line 1: column 2 is empty"},
        {"1.5,2\n3,\n", NULL, NULL, "line 2: column 2 is empty"},
        {"1.5\t2\n\t4\n", NULL, NULL, "line 2: column 1 is empty"},
        {"re,im\n1.5,\n2,\n", NULL, NULL, "line 2: column 2 is empty"},
        {"1 2\n3 4\n5", NULL, NULL, "line 3: this row has 1 cell, but that on line 1 has 2"},
        {"1\n2\n3e", NULL, NULL, "line 3: '3e'"},
        {"1\n2\n\"3", NULL, NULL, "line 3"},
        {"[1, 2,\n3", NULL, NULL, "line 2: the file is cut off"},
        {"[1,, 2]", NULL, NULL, "empty cell"},
        {"1\n(2)\n", NULL, NULL, "line 2: '(2)'"},
        {"1\n2 %\n", NULL, NULL, "line 2: '%'"},
        {"1\n1e999\n", NULL, NULL, "line 2: '1e999' is too large for f64"},
        {"1\n1e39\n", "dft(f32)", NULL, "too large for f32"},
        {"1,5;2.5\n", NULL, NULL, "line 1: '2.5' seems to have a decimal point"},
        {"1\n\x02\n", NULL, NULL, "line 2: this is not text"},
        {"who,x\nAnn,\nBo,2\nCy,3\n", NULL, "x", "line 2"},
        {"t,x\n0,1.5\n1,2\nTotal,3.5\n", NULL, "x", "line 4: 'Total' marks a summary"},
        {"t,x\n0,1.5\n1,2,5\n", NULL, "x", "line 3: this row has 3 cells"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(CASES[i].text, (ReadingPlan){.spec = CASES[i].spec, .request.column = CASES[i].column},
                       CASES[i].message);
}

static void keeps_the_rows_above_a_total(void **state) {
    (void)state;
    assert_gives("who,x\nAnn,1\nBo,2\n\n,3\n", (ReadingPlan){.request.column = "x"},
                 (Value[]){{1, 0}, {2, 0}, {3, 0}}, 3);
}

static void takes_the_shape_from_the_file(void **state) {
    (void)state;
    static const char *const CASES[][3] = {
        {"1 2 3\n4 5 6\n", "dft", "dft(2x3)"},
        {"1 2 3\n4 5 6\n", "ifft()", "dft(2x3, inverse)"},
        {"1 2 3\n4 5 6\n", " dft ( batch=2 ) ", "dft(3, batch=2)"},
        {"1 2\n3 4\n5 6\n", "dft(f32)", "dft(3, f32)"},
        {"1 2\n3 4\n5 6\n", "dft(3x2)", "dft(3x2)"},
        {"1 2", "dft", "dft(2)"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        assert_string_equal(
            reading_of(CASES[i][0], strlen(CASES[i][0]), (ReadingPlan){.spec = CASES[i][1]})->spec,
            CASES[i][2]);
}

// Rounding to double first would give the float above.
static void rounds_once_to_single_precision(void **state) {
    (void)state;
    assert_gives("7.038531e-26", (ReadingPlan){.spec = "dft(f32)"}, (Value[]){{7.038531e-26F, 0}}, 1);
}

static void a_padded_title_names_no_columns(void **state) {
    (void)state;
    static const char *const TEXTS[] = {"Run A,\n1.5,2\n-2.25,-1\n0,0.5\n4,0\n"};
    assert_all_give(TEXTS, COUNT_OF(TEXTS), NULL, COMPLEX);
    assert_gives("Run A;\n;\n1,5;-2,25\n1234,5;4\n", (ReadingPlan){.spec = "dht"}, REAL, 4);
    assert_refused("time,\n0,1.5\n1,2.5\n", (ReadingPlan){0}, "--column");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_real_numbers),
        cmocka_unit_test(reads_complex_numbers),
        cmocka_unit_test(reads_wide_encodings),
        cmocka_unit_test(picks_columns),
        cmocka_unit_test(names_the_flag_that_settles_an_ambiguity),
        cmocka_unit_test(refuses_damage_with_its_line),
        cmocka_unit_test(keeps_the_rows_above_a_total),
        cmocka_unit_test(takes_the_shape_from_the_file),
        cmocka_unit_test(rounds_once_to_single_precision),
        cmocka_unit_test(a_padded_title_names_no_columns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
