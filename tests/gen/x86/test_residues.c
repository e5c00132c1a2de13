// The machine code of kernels on residues, with one modulus for each way of reducing.
#include "gen/base/text.h"
#include "gen/compile.h"
#include "gen/program/interpret.h"
#include "tests/gen/x86/harness.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

static const char *const MODULI[] = {
    "7681",
    "998244353",
    "2013265921",
    "4293918721",
    "1125899903827969",
    "4611686018425815041",
    "9223372036854758401",
    "18446744073709550593",
    "2^64-2^32+1",
};

typedef struct {
    const char *text;
    Isa isa;
} Case;

static const Program *program_for(Job *job, const char *text, Isa isa) {
    Compiler *compiler = compiler_new(job, spec_parse(job, text), NULL);
    return compiler_lower(compiler, compiler_plan(compiler, isa), isa);
}

static const void *interpreted(Job *job, const Program *program) {
    uint64_t *in = NEW(job, uint64_t, program->in_count), *out = NEW(job, uint64_t, program->out_count);
    Random random = {1};
    for (int64_t i = 0; i < program->in_count; i++) {
        uint64_t residue = random_bits(&random) % program->ring->modulus;
        memcpy((char *)in + i * program->scalar_bytes, &residue, (size_t)program->scalar_bytes);
    }
    interpret_routine(job, program, &program->main, in, out, NEW(job, char, program->main.work_bytes),
                      interpret_tables(job, program));
    return out;
}

// The code is held to the interpreter, and the interpreter to the scalar program, which runs everywhere.
static void check_case(Job *job, void *argument) {
    const Case *c = argument;
    const Program *program = program_for(job, c->text, c->isa);
    x86_check(job, program, interpret_tables(job, program), c->text);
    assert_memory_equal(interpreted(job, program), interpreted(job, program_for(job, c->text, ISA_SCALAR)),
                        (size_t)(program->out_count * program->scalar_bytes));
    MachineCode code = x86_print(job, program, &program->main);
    static const ZydisMnemonic DIVISIONS[] = {ZYDIS_MNEMONIC_DIV, ZYDIS_MNEMONIC_IDIV, ZYDIS_MNEMONIC_VDIVPD,
                                              ZYDIS_MNEMONIC_VDIVSD};
    for (int i = 0; i < COUNT_OF(DIVISIONS); i++)
        assert_int_equal(x86_count(code, DIVISIONS[i]), 0);
}

static void check(const char *shape, const char *modulus) {
    for (Isa isa = ISA_AVX2; isa <= ISA_AVX512; isa++) {
        Job job = {0};
        Case c = {text_format(&job, "ntt(%s, modulus=%s)", shape, modulus), isa};
        if (!job_try(&job, check_case, &c))
            fail_msg("%s: %s", c.text, job.message);
        job_release(&job);
    }
}

static void every_reduction_in_every_width(void **state) {
    (void)state;
    for (int i = 0; i < COUNT_OF(MODULI); i++) {
        check("256, negacyclic", MODULI[i]);
        check(i % 2 ? "8, inverse" : "8, inverse, inner=2", MODULI[i]);
    }
}

static void rotations_and_auxiliary_primes(void **state) {
    (void)state;
    check("32, root=2, inner=16", "2^16+1");
    check("13, root=2, inner=3", "2^13-1");
    check("64, root=2, inner=8", "2^32+1");
    check("67", "269");
    check("67", "9223372036854775097");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_reduction_in_every_width),
        cmocka_unit_test(rotations_and_auxiliary_primes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
