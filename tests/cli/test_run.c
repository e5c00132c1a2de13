// fftsmith run from end to end. dft(1) copies its input, which shows what each writer does.
#include "tests/support/command.h"
#include "tests/support/testing.h"

#include <math.h>
#include <stdlib.h>

static void transforms_text(void **state) {
    (void)state;
    assert_string_equal(command_output("echo 1 2 3 4 | fftsmith run 'dft(4)'"), "10 0\n-2 2\n-2 0\n-2 -2\n");
    assert_string_equal(command_output("echo 1 2 3 4 | fftsmith run dft | fftsmith run ifft -"),
                        "1 0\n2 0\n3 0\n4 0\n");
    assert_string_equal(command_output("echo 0.1-3e-7i | fftsmith run 'dft(f32)'"), "0.1 -3e-07\n");
    assert_string_equal(command_output("echo 3+4i 0 | fftsmith run dft --magnitude"), "5\n5\n");
    assert_string_equal(command_output("echo 50 50 | fftsmith run dft --db"), "40\n-inf\n");
    assert_string_equal(command_output("echo 1 2 3 4 | fftsmith run 'dft(2x2)' --magnitude --to csv"),
                        "10.0,2.0\n4.0,0.0\n");
}

static void transforms_real_data(void **state) {
    (void)state;
    assert_string_equal(command_output("echo 1 2 3 4 | fftsmith run rdft"), "10 0\n-2 2\n-2 0\n");
    assert_string_equal(command_output("echo 1 2 3 4 | fftsmith run rdft | fftsmith run irfft"),
                        "1\n2\n3\n4\n");
    command_output("printf 'P5\\n4 2\\n255\\nabcdwxyz' >a.pgm && fftsmith run rdft a.pgm -o a.npy && "
                   "fftsmith run irfft a.npy -o b.pgm && cmp a.pgm b.pgm");
    command_assert_fails(2, "value 2 is complex", "echo 1 2+3i | fftsmith run rdft");
}

static void bad_input_gives_no_output(void **state) {
    (void)state;
    command_assert_fails(2, "absent.csv: No such file", "fftsmith run dft absent.csv");
    command_assert_fails(2, "directory", "fftsmith run dft .");
    command_assert_fails(2, "line 5001",
                         "{ seq 5000; echo x; } >late.txt; fftsmith run 'dft(8)' late.txt --frames 8");
    command_assert_fails(2, "not text", "fftsmith run 'dft(8)' /dev/zero");
    command_assert_fails(2, "far past", "yes 1 | fftsmith run 'dft(8)'");
    command_assert_fails(2, "not a finite number", "printf '\\0\\0\\300\\177' | fftsmith run dft --from f32");
    command_assert_fails(2, "complex", "echo 1 2 | fftsmith run dft --rate 8000 -o out.wav");
    command_assert_fails(2, "--rate", "echo 1 2 | fftsmith run dft --magnitude -o out.wav");
    command_assert_fails(2, "clipped", "echo 1 2 | fftsmith run dft --magnitude --rate 8000 -o out.flac");
    command_assert_fails(2, ".svg", "echo 1 2 | fftsmith run dft --plot out.png");
    command_assert_fails(2, "one length", "echo 1 2 | fftsmith run dft --frames 1");
    assert_string_equal(command_output("ls -A | grep -c 'out\\|fftsmith' || true"), "0\n");
}

static void each_format_reads_back(void **state) {
    (void)state;
    static const char *const EXACT[] = {"txt", "csv", "tsv", "npy", "raw", "f64", "c128be"};
    for (int i = 0; i < COUNT_OF(EXACT); i++)
        assert_string_equal(
            command_output("echo 1 2 3 4 | fftsmith run dft -o x.%s && fftsmith run 'ifft(4)' x.%s", EXACT[i],
                           EXACT[i]),
            "1 0\n2 0\n3 0\n4 0\n");
    static const char *const SOUNDS[] = {"wav", "flac"};
    for (int i = 0; i < COUNT_OF(SOUNDS); i++)
        assert_string_equal(
            command_output(
                "echo .5 .25 0 .125 | fftsmith run 'dft(1, batch=2, inner=2)' --magnitude --rate 8000 -o x.%s"
                " && cat x.%s | fftsmith run dft --column 2",
                SOUNDS[i], SOUNDS[i]),
            "0.375 0\n0.125 0\n");
    static const char *const PICTURES[] = {"png", "pgm"};
    for (int i = 0; i < COUNT_OF(PICTURES); i++)
        assert_string_equal(command_output("echo 1 2 3 4 | fftsmith run 'dft(2x2)' --magnitude -o x.%s"
                                           " && fftsmith run 'dft(1, batch=2, inner=2)' x.%s --magnitude",
                                           PICTURES[i], PICTURES[i]),
                            "255\n51\n102\n0\n");
    assert_contains(command_output("seq 6 | fftsmith run 'dft(3, f32, batch=2)' --to npy | tail -c +11"),
                    "c8', 'fortran_order': False, 'shape': (2, 3), }");
}

static void a_cut_off_flac_file_is_refused(void **state) {
    (void)state;
    command_output(
        "seq -f 0.%%g 20000 | fftsmith run 'dft(1, batch=20000)' --magnitude --rate 8000 -o long.flac");
    command_assert_fails(2, "cut off", "head -c 3000 long.flac | fftsmith run dft");
}

static void frames_overlap_or_skip(void **state) {
    (void)state;
    assert_string_equal(command_output("seq 4 | fftsmith run 'dft(2)' --frames 1 --magnitude"),
                        "3\n1\n\n5\n1\n\n7\n1\n");
    Outcome skipping = command_run("seq 7 | fftsmith run 'dft(2)' --frames 3 --magnitude --to tsv");
    assert_string_equal(skipping.out, "3\t1\n9\t1\n");
    assert_contains(skipping.err, "the last 2 of 7 samples");
    assert_contains(
        command_output("seq 3000 | fftsmith run 'dft(4)' --frames 2 --to npy | tail -c +11 | head -n 1"),
        "(1499, 4)");
    command_assert_fails(2, "ends after 3 values", "seq 3 | fftsmith run 'dft(4)' --frames 1");
}

static void frames_stream_from_an_endless_pipe(void **state) {
    (void)state;
    assert_string_equal(command_output("yes 1 | fftsmith run 'dft(2)' --frames 2 | head -n 2"), "2 0\n0 0\n");
    assert_string_equal(command_output("yes | fftsmith run 'dft(2)' --from u8 --frames 2 | head -n 2"),
                        "131 0\n111 0\n");
}

static double number_after(const char *text, const char *marker) {
    const char *found = strstr(text, marker);
    assert_non_null(found);
    return strtod(found + strlen(marker), NULL);
}

// A tone at a quarter of the rate: its one tall stem must stand on the tick for 2000 Hz.
static void a_spectrum_has_its_peak_at_the_labelled_frequency(void **state) {
    (void)state;
    assert_string_equal(
        command_output(
            "echo 1 1i -1 -1i 1 1i -1 -1i >'<a>&.txt'; fftsmith run dft '<a>&.txt' --rate 8000 --plot p.svg"),
        "");
    double tick = number_after(command_output("grep '>2000<' p.svg"), "x=\"");
    double stem = number_after(
        command_output("tr M '\\n' <p.svg | grep 'm-2 0a' | sort -t V -k 2 -n | sed 's/^/M/'"), "M");
    assert_true(fabs(tick - stem) < 0.5);
    const char *picture = command_output("cat p.svg");
    assert_contains(picture, "frequency (Hz)");
    assert_contains(picture, "dft(8) of &#60;a&#62;&#38;.txt");
}

static void a_spectrogram_is_a_labelled_picture(void **state) {
    (void)state;
    const char *picture =
        command_output("seq 500 | fftsmith run 'dft(16)' --frames 8 --db --rate 100 --plot -");
    assert_contains(picture, "time (s)");
    assert_contains(picture, "magnitude (dB)");
    assert_contains(picture, "data:image/png;base64,iVBORw0KGgo");
}

static void an_overflow_is_no_result(void **state) {
    (void)state;
    command_assert_fails(2, "overflows", "echo 1e308 1e308 1e308 | fftsmith run dht");
    command_assert_fails(2, "overflows", "echo 3e38 3e38 | fftsmith run 'dft(2, f32)' --db");
    command_assert_fails(2, "32-bit", "echo 1e300 1 1 | fftsmith run dft --to c64");
}

static void a_filter_that_is_unlike_the_signal_is_pointed_out(void **state) {
    (void)state;
    command_output("seq 4 | fftsmith run dht -o slow.wav --rate 8000 && seq 4 | fftsmith run dht -o fast.wav "
                   "--rate 9000 && "
                   "seq 8 | fftsmith run 'dht(4, inner=2)' -o stereo.wav --rate 8000");
    assert_contains(command_run("fftsmith run conv slow.wav --filter fast.wav").err, "neither is resampled");
    command_assert_fails(2, "one channel", "fftsmith run conv slow.wav --filter stereo.wav");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transforms_text),
        cmocka_unit_test(transforms_real_data),
        cmocka_unit_test(bad_input_gives_no_output),
        cmocka_unit_test(each_format_reads_back),
        cmocka_unit_test(a_cut_off_flac_file_is_refused),
        cmocka_unit_test(frames_overlap_or_skip),
        cmocka_unit_test(frames_stream_from_an_endless_pipe),
        cmocka_unit_test(a_spectrum_has_its_peak_at_the_labelled_frequency),
        cmocka_unit_test(a_spectrogram_is_a_labelled_picture),
        cmocka_unit_test(an_overflow_is_no_result),
        cmocka_unit_test(a_filter_that_is_unlike_the_signal_is_pointed_out),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
