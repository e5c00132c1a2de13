#include "cli/emit/manifest.h"

#include "tests/support/testing.h"

typedef struct {
    const char *bytes;
    size_t length;
    Manifest manifest;
} Reading;

static void parse(Job *job, void *argument) {
    Reading *reading = argument;
    reading->manifest = manifest_parse(job, "m.spec", reading->bytes, reading->length);
}

static void test_text_reads_the_same_however_it_was_saved(void **state) {
    (void)state;
    const char *texts[] = {
        "# kernels\nforward = dft(8)\n\nback = dft(4x2, inverse)\n",
        "\xef\xbb\xbf# \xe9\r\n\tforward=dft(8) # a = b\r\n  \r\nback\t= ifft(4\xc3\x97 2)",
        "\rforward = dft(8)\r#\rback = ifft(4, 2)#\r"};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        Job job = {0};
        Reading reading = {.bytes = texts[i], .length = strlen(texts[i])};
        assert_true(job_try(&job, parse, &reading));
        const ManifestEntry *entries = reading.manifest.entries.items;
        assert_int_equal(reading.manifest.entries.count, 2);
        assert_string_equal(entries[0].name, "forward");
        assert_string_equal(entries[0].spec->canonical, "dft(8)");
        assert_string_equal(entries[1].name, "back");
        assert_string_equal(entries[1].spec->canonical, "dft(4x2, inverse)");
        assert_int_equal(entries[1].line, 4);
        job_release(&job);
    }
}

static void assert_refused(const char *bytes, size_t length, const char *place, const char *reason) {
    Job job = {0};
    assert_false(job_try(&job, parse, &(Reading){.bytes = bytes, .length = length}));
    assert_int_equal(job.failure, FAILURE_SPEC);
    assert_contains(job.message, place);
    assert_contains(job.message, reason);
    job_release(&job);
}

static void test_a_bad_line_is_reported_with_its_place(void **state) {
    (void)state;
    const struct {
        const char *text, *place, *reason;
    } cases[] = {
        {"a = dft(8)\r\nbb = dft(8, invers)\r\n", "m.spec:2:13:", "inverse"},
        {"\xef\xbb\xbfk = dft(4\xc3\x97 4, f31)", "m.spec:1:15:", "f31"},
        {"a dft(8)", "m.spec:1:3:", "name = spec"},
        {"  dft(8, norm=ortho)", "m.spec:1:3:", "name = spec"},
        {"= dft(8)", "m.spec:1:1:", "name = spec"},
        {"a =", "m.spec:1:4:", ""},
        {" ../a = dft(8)", "m.spec:1:2:", "C identifier"},
        {"a = dft(8)\n\na = dft(4)", "m.spec:3:1:", "already used on line 1"},
        {"a = dft(8)\nA = dft(4)", "m.spec:2:1:", "would share"},
        {"a_prepare = dft(8)\na = dft(4)", "m.spec:2:1:", "would share"},
        {"# nothing\n", "m.spec:1:1:", "no kernel"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i].text, strlen(cases[i].text), cases[i].place, cases[i].reason);
    assert_refused("\xff\xfek\0=\0", 6, "m.spec:1:", "UTF-16");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_text_reads_the_same_however_it_was_saved),
        cmocka_unit_test(test_a_bad_line_is_reported_with_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
