// What `fftsmith emit` does to the files on disk.
#include "tests/support/command.h"
#include "tests/support/testing.h"

static void write_manifest(const char *path, const char *text) {
    command_write_file(path, text, strlen(text));
}

static void test_the_banner_s_command_remakes_the_same_bytes(void **state) {
    (void)state;
    assert_string_equal(command_output("fftsmith emit 'IFFT( 12 )' --isa avx2 --freestanding -o new/folder"),
                        "new/folder/dft_12_inverse.c\nnew/folder/dft_12_inverse.h\n");
    assert_contains(command_output("cat new/folder/*.h"), "free of any condition");
    command_output(
        "sed -n 's|^// *\\(fftsmith emit\\)|\\1|p' new/folder/*.c >again.sh && mkdir again && cd again &&"
        " sh ../again.sh && diff -r . ../new/folder");
}

static void test_a_refusal_writes_nothing(void **state) {
    (void)state;
    command_assert_fails(2, "C identifier", "fftsmith emit 'dft(8)' --name 'a;b' -o out");
    command_assert_fails(2, "keyword", "fftsmith emit 'dft(8)' --name double -o out");
    command_assert_fails(2, "threads", "fftsmith emit 'dft(8, threads=2)' -o out");
    command_assert_fails(2, "avx2", "fftsmith emit 'dft(8)' --isa avx3 -o out");
    command_assert_fails(2, "column", "fftsmith emit 'dft(8, wrong)' -o out");
    command_assert_fails(2, "limit", "fftsmith emit 'dft(1000000007)' -o out");
    command_assert_fails(2, "limit", "fftsmith emit 'dft(10000019)' --freestanding -o out");
    command_assert_fails(2, "SPEC or -f", "fftsmith emit -o out");
    command_assert_fails(2, "cannot read", "fftsmith emit -f absent.spec -o out");
    assert_string_equal(command_output("ls -A"), "");
}

static void test_a_failed_write_leaves_the_old_files(void **state) {
    (void)state;
    command_output("fftsmith emit 'dft(4)' --name k -o out && cp -r out old");
    command_assert_fails(1, "cannot write", "ulimit -f 8; fftsmith emit 'dft(64)' --name k -o out");
    command_output("diff -r out old");
}

static void test_a_manifest_gives_every_kernel_and_one_header(void **state) {
    (void)state;
    write_manifest("all.spec", "a = dft(4)\nb = dft(6, f32)\n");
    assert_string_equal(command_output("fftsmith emit -f all.spec -o out"),
                        "out/all.h\nout/a.c\nout/a.h\nout/b.c\nout/b.h\n");
    command_output("echo 'int main(void) { a_prepare(); b_prepare(); return B_IN_COUNT - 12; }' |"
                   " cc -Wall -Werror -include out/all.h -xc - out/a.c out/b.c -lm && ./a.out");
    command_output("fftsmith emit 'dft(4)' --name a && cmp a.c out/a.c");
    command_assert_fails(2, "all.spec:2:1: b.h is also", "fftsmith emit -f all.spec --name b");
}

static void test_only_stale_files_are_written(void **state) {
    (void)state;
    write_manifest("all.spec", "a = dft(4)\nb = dft(6)\n");
    command_assert_fails(1, "out/a.c is stale or missing", "fftsmith emit -f all.spec -o out --check");
    command_output("test ! -e out && fftsmith emit -f all.spec -o out && touch -t 200001010000 out/* then");
    command_output("fftsmith emit -f all.spec -o out --check");
    write_manifest("all.spec", "a = dft(4)\nb = dft(7)\n");
    command_assert_fails(1, "out/b.c is stale", "fftsmith emit -f all.spec -o out --check");
    assert_string_equal(command_output("find out -type f -newer then"), "");
    command_output("fftsmith emit -f all.spec -o out");
    assert_string_equal(command_output("find out -type f -newer then | sort"), "out/b.c\nout/b.h\n");
}

static void test_a_line_that_cannot_be_planned_stops_the_manifest(void **state) {
    (void)state;
    write_manifest("all.spec", "a = dft(4)\nb = dft(8, via=rader)\n");
    command_assert_fails(2, "all.spec:2:16:", "fftsmith emit -f all.spec -o out");
    write_manifest("all.spec", "a = dft(4)\nb = dft(8, threads=2)\n");
    command_assert_fails(2, "all.spec:2:5:", "fftsmith emit -f all.spec -o out");
    assert_string_equal(command_output("ls -A"), "all.spec\n");
}

static void test_make_follows_the_depfile(void **state) {
    (void)state;
    write_manifest("my #1$.spec", "a = dft(4)\n");
    write_manifest("Makefile", "out/a.c:\n\t@echo stale\n-include deps.d\n");
    command_output("mkdir -p my/rules && touch my/notes && touch -t 200001010000 my my/* *.spec &&"
                   " fftsmith emit -f *.spec --name all -o out --templates my --depfile deps.d");
    const char *ask = "MAKEFLAGS= make -q out/a.c";
    assert_int_equal(command_run("%s", ask).status, 0);
    assert_int_equal(command_run("%s -W *.spec", ask).status, 1);
    assert_int_equal(command_run("%s -W my/rules", ask).status, 1);
    assert_int_equal(command_run("rm my/notes && %s", ask).status, 1);
}

static void test_no_output_replaces_an_input_or_another(void **state) {
    (void)state;
    write_manifest("all.h", "a = dft(4)\n");
    command_assert_fails(2, "--file all.h would be", "fftsmith emit -f all.h");
    command_assert_fails(2, "--file all.h would be", "fftsmith emit -f all.h --name b --depfile ./all.h");
    command_assert_fails(2, "--depfile k.c would be", "fftsmith emit 'dft(4)' --name k -o . --depfile k.c");
    command_assert_fails(2, "--store all.h would be", "fftsmith emit 'dft(4)' --store all.h --depfile all.h");
    assert_string_equal(command_output("ls -A; cat all.h"), "all.h\na = dft(4)\n");
}

#define IN_SCRATCH(test) cmocka_unit_test_setup_teardown(test, command_setup, command_teardown)

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(test_the_banner_s_command_remakes_the_same_bytes),
        IN_SCRATCH(test_a_refusal_writes_nothing),
        IN_SCRATCH(test_a_failed_write_leaves_the_old_files),
        IN_SCRATCH(test_a_manifest_gives_every_kernel_and_one_header),
        IN_SCRATCH(test_only_stale_files_are_written),
        IN_SCRATCH(test_a_line_that_cannot_be_planned_stops_the_manifest),
        IN_SCRATCH(test_make_follows_the_depfile),
        IN_SCRATCH(test_no_output_replaces_an_input_or_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
