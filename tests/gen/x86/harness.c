#include "tests/gen/x86/harness.h"

#include "gen/program/interpret.h"
#include "runtime/host/processor.h"
#include "tests/gen/x86/emulator.h"
#include "tests/support/guarded.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

#include <sys/mman.h>

const Variant x86_variants[VARIANT_COUNT] = {{ISA_AVX2, 4}, {ISA_AVX2, 8}, {ISA_AVX512, 4}, {ISA_AVX512, 8}};

typedef enum { BY_INTERPRETER, BY_EMULATOR, BY_PROCESSOR } Runner;
typedef enum { OUT_OF_PLACE, OUT_MISALIGNED, IN_PLACE } Placement;

typedef struct {
    Job *job;
    const Program *program;
    const void *tables;
    const uint8_t *code;
} Subject;

typedef struct {
    Guarded in, out, work;
} Buffers;

static Guarded random_buffer(Random *random, int scalar_bytes, size_t count, size_t gap) {
    Guarded buffer = guarded_at_end(count * (size_t)scalar_bytes, gap);
    for (size_t i = 0; i < count; i++) {
        if (scalar_bytes == sizeof(float))
            ((float *)buffer.bytes)[i] = (float)random_scalar(random, scalar_bytes);
        else
            ((double *)buffer.bytes)[i] = random_scalar(random, scalar_bytes);
    }
    return buffer;
}

static void make_residues(const Program *program, Random *random, Guarded buffer) {
    size_t bytes = (size_t)program->scalar_bytes;
    for (size_t at = 0; program->ring && at < buffer.size; at += bytes)
        memcpy((char *)buffer.bytes + at, &(uint64_t){random_bits(random) % program->ring->modulus}, bytes);
}

static Buffers run(const Subject *subject, Runner runner, Placement placement) {
    const Program *program = subject->program;
    size_t bytes = (size_t)program->scalar_bytes;
    Random random = {1};
    Buffers buffers;
    buffers.in = random_buffer(&random, program->scalar_bytes, (size_t)program->in_count, 0);
    buffers.out = random_buffer(&random, program->scalar_bytes, (size_t)program->out_count,
                                placement == OUT_MISALIGNED ? bytes : 0);
    buffers.work =
        random_buffer(&random, program->scalar_bytes, (program->main.work_bytes + bytes - 1) / bytes, 0);
    make_residues(program, &random, buffers.in);
    void *in = buffers.in.bytes;
    void *out = placement == IN_PLACE ? in : buffers.out.bytes;
    void *work = buffers.work.bytes;
    if (runner == BY_INTERPRETER) {
        interpret_routine(subject->job, program, &program->main, in, out, work, subject->tables);
    } else if (runner == BY_EMULATOR) {
        emulate_call(subject->code, program->isa == ISA_AVX512,
                     (const void *[]){in, out, work, subject->tables});
    } else {
        void (*function)(const void *, void *, void *, const void *) = NULL;
        memcpy(&function, &subject->code, sizeof function);
        function(in, out, work, subject->tables);
    }
    return buffers;
}

static bool same_bytes(Guarded a, Guarded b) {
    return a.size == 0 || memcmp(a.bytes, b.bytes, a.size) == 0;
}

static void free_buffers(const Buffers *buffers) {
    assert_true(guarded_free(&buffers->in));
    assert_true(guarded_free(&buffers->out));
    assert_true(guarded_free(&buffers->work));
}

static void check_placement(const Subject *subject, Placement placement, const char *label) {
    const Program *program = subject->program;
    Buffers expected = run(subject, BY_INTERPRETER, placement);
    Runner last = processor_has(program->isa) ? BY_PROCESSOR : BY_EMULATOR;
    for (Runner runner = BY_EMULATOR; runner <= last; runner++) {
        Buffers actual = run(subject, runner, placement);
        if (!same_bytes(expected.in, actual.in) || !same_bytes(expected.out, actual.out) ||
            !same_bytes(expected.work, actual.work))
            fail_msg("%s, %s, f%d, placement %d: the %s differs from the interpreter", label,
                     isa_traits(program->isa)->name, 8 * program->scalar_bytes, placement,
                     runner == BY_EMULATOR ? "emulator" : "processor");
        free_buffers(&actual);
    }
    free_buffers(&expected);
}

void x86_check(Job *job, const Program *program, const void *tables, const char *label) {
    MachineCode code = x86_print(job, program, &program->main);
    size_t bytes = code.size + ZYDIS_MAX_INSTRUCTION_LENGTH;
    uint8_t *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(pages != MAP_FAILED);
    memcpy(pages, code.bytes, code.size);
    assert_int_equal(mprotect(pages, bytes, PROT_READ | PROT_EXEC), 0);

    Subject subject = {job, program, tables, pages};
    check_placement(&subject, OUT_OF_PLACE, label);
    check_placement(&subject, OUT_MISALIGNED, label);
    if (program->in_count == program->out_count)
        check_placement(&subject, IN_PLACE, label);
    munmap(pages, bytes);
}

int x86_count(MachineCode code, ZydisMnemonic mnemonic) {
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    int count = 0;
    for (size_t at = 0;;) {
        ZydisDecodedInstruction instruction;
        assert_true(ZYAN_SUCCESS(
            ZydisDecoderDecodeInstruction(&decoder, NULL, code.bytes + at, code.size - at, &instruction)));
        if (instruction.mnemonic == ZYDIS_MNEMONIC_RET)
            return count;
        count += mnemonic == ZYDIS_MNEMONIC_INVALID || mnemonic == instruction.mnemonic;
        at += instruction.length;
    }
}
