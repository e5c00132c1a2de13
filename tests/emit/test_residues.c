// Emitted kernels on residues, built in each way that spells their arithmetic differently, against the JIT's.
#include "runtime/host/processor.h"
#include "tests/support/command.h"
#include "tests/support/testing.h"

typedef struct {
    const char *spec;
    int values, word_bits;
} Case;

static const Case SHORT = {"ntt(32, modulus=998244353, negacyclic)", 32, 32};
static const Case DOUBLES = {"ntt(32, modulus=1125899903827969, inverse)", 32, 64};
static const Case LONG = {"ntt(8, modulus=18446744073709550593)", 8, 64};
static const Case BUILT_TABLES = {"ntt(1019, modulus=2039)", 1019, 32};

static void check(Case c, const char *isa, const char *compiler, const char *runner) {
    command_output(
        "seq -%d -1 | fftsmith run '%s' --to raw >in && fftsmith run '%s' in --from raw --to raw >wanted",
        c.values, c.spec, c.spec);
    command_output(
        "fftsmith emit '%s' --name k --isa %s && %s -std=c11 -Wall -Wextra -Werror -DWORD=uint%d_t -I. k.c"
        " -x c '%s/tests/emit/residues.in' -o driver && %s ./driver <in | cmp - wanted",
        c.spec, isa, compiler, c.word_bits, SOURCE_DIR, runner);
}

static void plain_c_needs_no_wide_integer(void **state) {
    (void)state;
    check(LONG, "scalar", "cc -O1 -pedantic -U__SIZEOF_INT128__", "");
    check(BUILT_TABLES, "scalar", "cc -pedantic", "");
}

static void no_flag_spoils_the_doubles(void **state) {
    (void)state;
    check(DOUBLES, "dispatch", "cc -O2 -ffast-math", "");
    command_need("clang");
    check(DOUBLES, "dispatch", "clang -O2 -ffast-math", "");
}

static void wide_vectors_on_any_processor(void **state) {
    (void)state;
    if (!processor_has(ISA_SSE2))
        skip();
    const char *compiler =
        processor_has(ISA_AVX512) ? "cc -O1" : "cc -DK_ANY_PROCESSOR -Wl,--no-as-needed -lm";
    check((Case){"ntt(8, modulus=998244353, inner=16)", 128, 32}, "avx512", compiler, "");
    check((Case){"ntt(8, modulus=1125899903827969, inner=8)", 64, 64}, "avx512", compiler, "");
}

static void neon(void **state) {
    (void)state;
    command_need("aarch64-linux-gnu-gcc");
    command_need("qemu-aarch64");
    check(SHORT, "neon", "aarch64-linux-gnu-gcc -O2 -static", "qemu-aarch64");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_c_needs_no_wide_integer),
        cmocka_unit_test(no_flag_spoils_the_doubles),
        cmocka_unit_test(wide_vectors_on_any_processor),
        cmocka_unit_test(neon),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
