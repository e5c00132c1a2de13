// Emits kernels, builds them as their users would, and holds them to the definition.
#include "runtime/host/processor.h"
#include "tests/support/command.h"
#include "tests/support/conv_oracle.h"
#include "tests/support/dft_oracle.h"
#include "tests/support/testing.h"

#include <stdio.h>
#include <stdlib.h>

#define STRICT "-std=c11 -Wall -Wextra -Werror"

// The first has small tables, which are data; the second large ones, one of them a transform's result.
static const DftCase SMALL = {.length = 60, .f32 = true, .inverse = true};
static const DftCase LARGE = {.length = 3001};

static void write_array(FILE *file, const char *declaration, const long double *values, size_t count) {
    (void)fprintf(file, "static const %s[] = {\n", declaration);
    for (size_t i = 0; i < count; i++)
        (void)fprintf(file, "%LaL,\n", values[i]);
    (void)fputs("};\n", file);
}

// Leaves k.c, k.h and driver.c, which checks them.
static void emit_reference(Reference reference, const char *options) {
    FILE *file = fopen("data.h", "w");
    assert_non_null(file);
    (void)fprintf(file, "typedef %s Scalar;\n#define TOLERANCE %a\n",
                  reference.scalar_bytes == sizeof(float) ? "float" : "double", reference.tolerance);
    write_array(file, "Scalar INPUT", reference.in, reference.in_count);
    write_array(file, "long double EXPECTED", reference.out, reference.out_count);
    if (reference.filter_count)
        write_array(file, "Scalar FILTER", reference.filter, reference.filter_count);
    assert_int_equal(fclose(file), 0);
    command_output("cp '%s/tests/emit/driver.in' driver.c && fftsmith emit '%s' --name k %s", SOURCE_DIR,
                   reference.spec, options);
}

static void emit(DftCase request, const char *options) {
    Job job = {0};
    emit_reference(dft_reference(&job, request), options);
    job_release(&job);
}

static void build_and_run(const char *compiler, const char *runner) {
    command_output("%s " STRICT " k.c driver.c -lm -o driver && %s ./driver", compiler, runner);
}

static void test_dispatch_with_gcc_and_clang(void **state) {
    (void)state;
    emit(SMALL, "");
    build_and_run("cc -O2", "");
    command_need("clang");
    build_and_run("clang -O2 -pedantic", "");
}

static void test_dispatch_on_an_old_processor(void **state) {
    (void)state;
    command_need("qemu-x86_64");
    if (!processor_has(ISA_SSE2))
        skip();
    emit(LARGE, "");
    build_and_run("cc -O1", "");
    command_output("qemu-x86_64 -cpu Nehalem ./driver");
}

static void test_512_bit_code_on_any_processor(void **state) {
    (void)state;
    if (!processor_has(ISA_SSE2))
        skip();
    emit((DftCase){.length = 256, .f32 = true}, "--isa avx512");
    build_and_run(processor_has(ISA_AVX512) ? "cc -O2" : "cc -O0 -DK_ANY_PROCESSOR", "");
}

static void test_neon_is_fused_and_right(void **state) {
    (void)state;
    command_need("aarch64-linux-gnu-gcc");
    command_need("qemu-aarch64");
    emit((DftCase){.length = 97, .f32 = true, .batch = 2}, "");
    build_and_run("aarch64-linux-gnu-gcc -O2 -static -save-temps=obj", "qemu-aarch64");
    command_output("grep -qE 'fml[as].*\\.4s' *k.s");
}

static void test_a_filter_is_given_or_prepared(void **state) {
    (void)state;
    Job job = {0};
    emit_reference(conv_reference(&job, "conv(48)"), "");
    build_and_run("cc -O1 -DTHREADS=4 -pthread", "");
    emit_reference(conv_reference(&job, "conv(700, f32, complex, taps=5)"), "--isa scalar");
    build_and_run("cc -O1 -pedantic", "");
    job_release(&job);
}

static void test_scalar_code_is_iso_c(void **state) {
    (void)state;
    emit(LARGE, "--isa scalar");
    build_and_run("cc -pedantic", "");
    assert_string_equal(command_run("grep -E '__(attribute|builtin|asm|typeof|extension)' k.c k.h").out, "");
}

static void test_a_compiler_without_vectors_gets_plain_c(void **state) {
    (void)state;
    command_need("tcc");
    emit(LARGE, "");
    build_and_run("tcc -DTHREADS=4 -pthread", "");
    emit(SMALL, "--isa avx2");
    build_and_run("tcc", "");
}

static void test_tables_are_built_from_lists_of_constants(void **state) {
    (void)state;
    emit((DftCase){.length = 5040, .options = "via=wfta"}, "--isa scalar");
    command_output("grep -q 'long double list' k.c");
    build_and_run("cc -pedantic", "");
}

static void test_threads_may_make_the_first_call_together(void **state) {
    (void)state;
    if (command_run("echo 'int main(void) { return 0; }' | cc -fsanitize=thread -xc - && ./a.out").status !=
        0)
        skip();
    emit(LARGE, "--isa scalar");
    build_and_run("cc -fsanitize=thread -DTHREADS=4 -pthread", "");
}

static void test_freestanding_kernels_need_nothing(void **state) {
    (void)state;
    emit(LARGE, "--freestanding");
    command_output("cc " STRICT " -O1 -ffreestanding -fno-stack-protector -nostdinc"
                   " -isystem \"$(cc -print-file-name=include)\" -c k.c");
    assert_string_equal(command_output("nm k.o | awk '$(NF - 1) !~ /^[TtRr]$/'"), "");
    command_output("cc k.o driver.c -o driver && ./driver");
}

static void test_freestanding_kernels_run_in_32_bits(void **state) {
    (void)state;
    command_need("qemu-i386");
    if (!processor_has(ISA_SSE2))
        skip();
    emit((DftCase){.length = 1009, .f32 = true}, "--freestanding");
    command_output("cc " STRICT " -m32 -O1 -ffreestanding -fno-stack-protector -nostdlib -static -DBARE_I386"
                   " k.c driver.c -o driver && qemu-i386 ./driver");
}

static void test_two_kernels_share_a_translation_unit(void **state) {
    (void)state;
    command_output("fftsmith emit 'dft(3001)' --name in && fftsmith emit 'dft(3001, f32)' --name in_avx2 &&"
                   " printf '#include \"%%s.c\"\\n' in in_avx2 | cc " STRICT " -I. -fsyntax-only -xc -");
    command_output("cc -c in.c");
    assert_string_equal(command_output("nm --defined-only in.o | awk '$3 !~ /^(in$|in_|state|\\.L)/'"), "");
    assert_string_equal(command_run("grep -h '^#define' in.c in.h | grep -v '^#define IN_'").out, "");
}

static void test_the_header_serves_cplusplus(void **state) {
    (void)state;
    command_need("c++");
    command_output(
        "fftsmith emit 'dft(hex(2))' --name k --isa scalar && cc -c k.c &&"
        " echo 'int main() { int64_t n[K_RANK] = {4, 2}; k_prepare(); return k_sample_position(n); }' |"
        " c++ -Wall -Wextra -Werror -pedantic -include k.h -xc++ - -xnone k.o -lm && ./a.out");
}

static void test_files_stay_small_at_any_length(void **state) {
    (void)state;
    const char *specs[] = {"dft(64)",      "dft(2048)", "dft(44100, f32)",
                           "dft(1000003)", "dft(2^26)", "dft(1363783)"};
    for (int i = 0; i < COUNT_OF(specs); i++) {
        command_output("fftsmith emit '%s' --name k", specs[i]);
        assert_in_range(strtol(command_output("wc -c <k.c"), NULL, 10), 1, 500 * 1000);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_dispatch_with_gcc_and_clang),
        cmocka_unit_test(test_dispatch_on_an_old_processor),
        cmocka_unit_test(test_512_bit_code_on_any_processor),
        cmocka_unit_test(test_neon_is_fused_and_right),
        cmocka_unit_test(test_a_filter_is_given_or_prepared),
        cmocka_unit_test(test_scalar_code_is_iso_c),
        cmocka_unit_test(test_a_compiler_without_vectors_gets_plain_c),
        cmocka_unit_test(test_tables_are_built_from_lists_of_constants),
        cmocka_unit_test(test_threads_may_make_the_first_call_together),
        cmocka_unit_test(test_freestanding_kernels_need_nothing),
        cmocka_unit_test(test_freestanding_kernels_run_in_32_bits),
        cmocka_unit_test(test_two_kernels_share_a_translation_unit),
        cmocka_unit_test(test_the_header_serves_cplusplus),
        cmocka_unit_test(test_files_stay_small_at_any_length),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
