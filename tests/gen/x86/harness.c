#include "tests/gen/x86/harness.h"

#include "gen/program/interpret.h"
#include "runtime/host/processor.h"
#include "tests/gen/x86/emulator.h"

#include <stdarg.h>
#include <string.h>
#include <sys/mman.h>

#include <cmocka.h>

const Variant x86_variants[VARIANT_COUNT] = {{ISA_AVX2, 4}, {ISA_AVX2, 8}, {ISA_AVX512, 4}, {ISA_AVX512, 8}};

enum { PAGE_BYTES = 4096 };

typedef enum { BY_INTERPRETER, BY_EMULATOR, BY_PROCESSOR } Runner;
typedef enum { OUT_OF_PLACE, OUT_MISALIGNED, IN_PLACE } Placement;

// The pages of in, out and work, each followed by one that cannot be touched.
typedef struct {
    uint8_t *start;
    size_t part_bytes;
} Memory;

static size_t whole_pages(size_t bytes) {
    return (bytes / PAGE_BYTES + 1) * PAGE_BYTES;
}

static uint8_t *map_pages(size_t bytes) {
    void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(pages != MAP_FAILED);
    return pages;
}

static uint8_t *end_of_part(Memory memory, int part) {
    return memory.start + (size_t)part * (memory.part_bytes + PAGE_BYTES) + memory.part_bytes;
}

static Memory map_memory(const Program *program) {
    int64_t scalars = program->in_count > program->out_count ? program->in_count : program->out_count;
    size_t bytes = (size_t)((scalars + 1) * program->scalar_bytes);
    Memory memory = {.part_bytes =
                         whole_pages(bytes > program->main.work_bytes ? bytes : program->main.work_bytes)};
    memory.start = map_pages(3 * (memory.part_bytes + PAGE_BYTES));
    for (int part = 0; part < 3; part++)
        assert_int_equal(mprotect(end_of_part(memory, part), PAGE_BYTES, PROT_NONE), 0);
    return memory;
}

static void fill_memory(Memory memory, int scalar_bytes) {
    uint64_t state = 1;
    for (int part = 0; part < 3; part++) {
        uint8_t *end = end_of_part(memory, part);
        for (uint8_t *at = end - memory.part_bytes; at < end; at += scalar_bytes) {
            state = state * 6364136223846793005U + 1442695040888963407U;
            double value = (double)(int64_t)state / 0x1p63;
            float rounded = (float)value;
            memcpy(at, scalar_bytes == sizeof value ? (void *)&value : (void *)&rounded,
                   (size_t)scalar_bytes);
        }
    }
}

typedef struct {
    Job *job;
    const Program *program;
    const void *tables;
    const uint8_t *code;
} Subject;

static void run(const Subject *subject, Runner runner, Placement placement, Memory memory) {
    const Program *program = subject->program;
    fill_memory(memory, program->scalar_bytes);
    uint8_t *in = end_of_part(memory, 0) - program->in_count * program->scalar_bytes;
    uint8_t *out =
        end_of_part(memory, 1) - (program->out_count + (placement == OUT_MISALIGNED)) * program->scalar_bytes;
    uint8_t *work = end_of_part(memory, 2) - program->main.work_bytes;
    if (placement == IN_PLACE)
        out = in;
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
}

static bool same_memory(Memory a, Memory b) {
    for (int part = 0; part < 3; part++)
        if (memcmp(end_of_part(a, part) - a.part_bytes, end_of_part(b, part) - b.part_bytes, a.part_bytes) !=
            0)
            return false;
    return true;
}

void x86_check(Job *job, const Program *program, const void *tables, const char *label) {
    MachineCode code = x86_print(job, program, &program->main);
    size_t code_bytes = whole_pages(code.size + ZYDIS_MAX_INSTRUCTION_LENGTH);
    uint8_t *pages = map_pages(code_bytes);
    memcpy(pages, code.bytes, code.size);
    assert_int_equal(mprotect(pages, code_bytes, PROT_READ | PROT_EXEC), 0);

    Subject subject = {job, program, tables, pages};
    Memory expected = map_memory(program);
    Memory actual = map_memory(program);
    Runner last_runner = processor_has(program->isa) ? BY_PROCESSOR : BY_EMULATOR;
    Placement last_placement = program->in_count == program->out_count ? IN_PLACE : OUT_MISALIGNED;
    for (Placement placement = OUT_OF_PLACE; placement <= last_placement; placement++) {
        run(&subject, BY_INTERPRETER, placement, expected);
        for (Runner runner = BY_EMULATOR; runner <= last_runner; runner++) {
            run(&subject, runner, placement, actual);
            if (!same_memory(expected, actual))
                fail_msg("%s, %s, f%d, placement %d: the %s differs from the interpreter", label,
                         isa_traits(program->isa)->name, 8 * program->scalar_bytes, placement,
                         runner == BY_EMULATOR ? "emulator" : "processor");
        }
    }
    munmap(expected.start, 3 * (expected.part_bytes + PAGE_BYTES));
    munmap(actual.start, 3 * (actual.part_bytes + PAGE_BYTES));
    munmap(pages, code_bytes);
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
