// The binary formats, on files put together here byte by byte from their specifications.
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <stdio.h>

#define BYTES(literal) literal, sizeof(literal) - 1
#define LEVELS(...) (const long double[]){__VA_ARGS__}, COUNT_OF(((const long double[]){__VA_ARGS__}))

static void assert_holds(const Reading *reading, const char *spec, const long double *levels, int count) {
    assert_string_equal(reading->message, "");
    assert_string_equal(reading->spec, spec);
    assert_int_equal(reading->count, count);
    for (int i = 0; i < count; i++)
        if (reading->values[i].re != levels[i])
            fail_msg("value %d is %Lg, not %Lg", i, reading->values[i].re, levels[i]);
}

static void assert_refused(const Reading *reading, const char *message) {
    assert_contains(reading->message, message);
    assert_int_equal(reading->failure, FAILURE_SPEC);
}

static const Reading *read_npy(const char *type, const char *order, const char *shape, const char *body,
                               size_t length) {
    char file[512] = "\x93NUMPY\x01";
    int header =
        snprintf(file + 10, 200, "{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", type, order, shape);
    file[8] = (char)header;
    memcpy(file + 10 + header, body, length);
    return reading_of(file, 10 + (size_t)header + length, (ReadingPlan){0});
}

static void reads_npy(void **state) {
    (void)state;
    assert_holds(read_npy("'<i2'", "False", "(2,)", BYTES("\x01\x02\xFE\xFF")), "dft(2)", LEVELS(513, -2));
    assert_holds(read_npy("'>u2'", "False", "(2,)", BYTES("\x01\x02\xFE\xFF")), "dft(2)", LEVELS(258, 65279));
    assert_holds(read_npy("'|b1'", "False", "(1, 2)", BYTES("\x01\x00")), "dft(2)", LEVELS(1, 0));
    assert_holds(read_npy("'>f2'", "False", "(2,)", BYTES("\xC1\x00\x00\x01")), "dft(2)",
                 LEVELS(-2.5, 0x1p-24));
    assert_holds(read_npy("'>f8'", "False", "()", BYTES("\x3F\xF8\0\0\0\0\0\0")), "dft(1)", LEVELS(1.5));
    assert_holds(read_npy("'<i8'", "False", "(1,)", BYTES("\0\0\0\0\0\0\0\x80")), "dft(1)", LEVELS(-0x1p63));
    assert_holds(read_npy("'|u1'", "True", "(2, 3, 2)", BYTES("\0\6\2\10\4\12\1\7\3\11\5\13")), "dft(2x3x2)",
                 LEVELS(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11));
    const Reading *pair = read_npy("'>c8'", "False", "(1,)", BYTES("\x3F\x80\0\0\xC0\0\0\0"));
    assert_holds(pair, "dft(1)", LEVELS(1));
    assert_true(pair->values[0].im == -2);
}

static void refuses_bad_npy(void **state) {
    (void)state;
    assert_refused(read_npy("'<f8'", "True", "(1000000000, 1000)", BYTES("12345678")),
                   "claims 8000000000000 bytes");
    assert_refused(read_npy("'<f8'", "False", "(4294967296, 4294967296)", BYTES("")), "cut off");
    assert_refused(read_npy("'|u1'", "False", "(2,)", BYTES("123")), "1 bytes follow");
    assert_refused(read_npy("'|u1'", "False", "(0,)", BYTES("")), "no values");
    assert_refused(read_npy("'|u1'", "False", "(-2,)", BYTES("12")), "shape");
    assert_refused(read_npy("'|O'", "False", "(1,)", BYTES("12345678")), "objects");
    assert_refused(read_npy("[('a', '<f8')]", "False", "(1,)", BYTES("12345678")), "records");
    assert_refused(reading_of(BYTES("\x93NUMPY\x02\x00\xFF\xFF\xFF\xFF"), (ReadingPlan){0}), "limit");
    assert_refused(reading_of(BYTES("1 2 3\n"), (ReadingPlan){.name = "a.NPY"}), "NumPy");
}

static void reads_raw(void **state) {
    (void)state;
    assert_holds(reading_of(BYTES("\x01\x00\xFF\xFF"), (ReadingPlan){.name = "a.i16"}), "dft(2)",
                 LEVELS(1, -1));
    assert_holds(reading_of(BYTES("\xFF\xFF\xFE"), (ReadingPlan){.request.format = "i24be"}), "dft(1)",
                 LEVELS(-2));
    const float native[] = {1, 2, 3, 4};
    assert_holds(reading_of(native, sizeof native, (ReadingPlan){.name = "a.raw", .spec = "dft(f32)"}),
                 "dft(2, f32)", LEVELS(1, 3));
    assert_holds(reading_of(BYTES("\1\2\3\4"), (ReadingPlan){.name = "a.u8", .spec = "dft(2)"}), "dft(2)",
                 LEVELS(1, 3));
    assert_refused(reading_of(BYTES("\1\2\3"), (ReadingPlan){.name = "a.i16"}), "cut off");
    assert_refused(reading_of(BYTES("PK\3\4"), (ReadingPlan){0}), "workbook");
}

static void reads_pgm(void **state) {
    (void)state;
    assert_holds(reading_of(BYTES("P2\n# c\n3 2\n9\n1 2 3\n4 5 9"), (ReadingPlan){0}), "dft(2x3)",
                 LEVELS(1, 2, 3, 4, 5, 9));
    assert_holds(reading_of(BYTES("P5 2 1 999\n\1\2\0\n"), (ReadingPlan){0}), "dft(2)", LEVELS(258, 10));
    assert_holds(reading_of(BYTES("P6\r\n2 1 255\n\1\2\3\4\5\6"), (ReadingPlan){.request.column = "2"}),
                 "dft(2)", LEVELS(2, 5));
    assert_refused(reading_of(BYTES("P5\n2000000000 2000000000\n255\nab"), (ReadingPlan){0}), "cut off");
    assert_refused(reading_of(BYTES("P2\n2000000000 2000000000\n255\n1 2"), (ReadingPlan){0}), "cut off");
    assert_refused(reading_of(BYTES("P2\n2 1\n9\n1 10\n"), (ReadingPlan){0}), "from 0 to 9");
    assert_holds(reading_of(BYTES("P2 \n1\n2\n"), (ReadingPlan){.name = "a.csv"}), "dft(2)", LEVELS(1, 2));
}

static void reads_png(void **state) {
    (void)state;
    static const char GREY[] = "\x89\x50\x4E\x47\x0D\x0A\x1A\x0A\x00\x00\x00\x0D\x49\x48\x44\x52\x00\x00\x00"
                               "\x03\x00\x00\x00\x02\x10\x00\x00\x00\x00\xE8\x8F\xE5\x85\x00\x00\x00\x15\x49"
                               "\x44\x41\x54\x78\x9C\x63\x60\x60\x60\x60\x64\x60\x02\xE2\x39\x0E\xFF\xFF\x03"
                               "\x00\x06\x5B\x02\xDF\x40\x59\x34\x7E\x00\x00\x00\x00\x49\x45\x4E\x44\xAE\x42"
                               "\x60\x82";
    static const char VAST[] = "\x89\x50\x4E\x47\x0D\x0A\x1A\x0A\x00\x00\x00\x0D\x49\x48\x44\x52\x00\x0D\xBB"
                               "\xA0\x00\x0D\xBB\xA0\x10\x00\x00\x00\x00\xA5\x46\x12\x10\x00\x00\x00\x08\x49"
                               "\x44\x41\x54\x78\x9C\x03\x00\x00\x00\x00\x01\x48\x06\x89\xD2\x00\x00\x00\x00"
                               "\x49\x45\x4E\x44\xAE\x42\x60\x82";
    assert_holds(reading_of(BYTES(GREY), (ReadingPlan){0}), "dft(2x3)", LEVELS(0, 1, 2, 256, 40000, 65535));
    assert_refused(reading_of(GREY, sizeof GREY - 20, (ReadingPlan){0}), "cut off");
    assert_refused(reading_of(BYTES(VAST), (ReadingPlan){0}), "claims 900000x900000 pixels");
}

// Two frames of 16-bit stereo at 8000 Hz.
#define WAV_HEAD "RIFF\x2C\0\0\0WAVEfmt \x10\0\0\0\1\0\2\0\x40\x1F\0\0\0\x7D\0\0\4\0\x10\0data"
#define WAV_SAMPLES "\0\x40\0\x80\0\x20\0\0"

static void reads_wav(void **state) {
    (void)state;
    const Reading *both = reading_of(BYTES(WAV_HEAD "\x08\0\0\0" WAV_SAMPLES), (ReadingPlan){0});
    assert_holds(both, "dft(2, inner=2)", LEVELS(0.5, -1, 0.25, 0));
    assert_true(both->rate == 8000);
    assert_holds(
        reading_of(BYTES(WAV_HEAD "\xFF\xFF\xFF\xFF" WAV_SAMPLES), (ReadingPlan){.request.column = "2"}),
        "dft(2)", LEVELS(-1, 0));
    assert_refused(reading_of(BYTES(WAV_HEAD "\x0C\0\0\0" WAV_SAMPLES), (ReadingPlan){0}), "claims 12 bytes");
    assert_refused(reading_of(BYTES(WAV_HEAD "\x08\0\0\0" WAV_SAMPLES), (ReadingPlan){.request.column = "3"}),
                   "from 1 to 2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_npy), cmocka_unit_test(refuses_bad_npy), cmocka_unit_test(reads_raw),
        cmocka_unit_test(reads_pgm), cmocka_unit_test(reads_png),       cmocka_unit_test(reads_wav),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
