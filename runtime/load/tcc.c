// The default route: libtcc, with no file, header or compiler on the machine.
#include "runtime/load/code.h"

#include "gen/base/text.h"
#include "gen/c/print.h"
#include "gen/x86/x86.h"
#include "runtime/host/memory.h"
#include "runtime/load/tcc_host.h"

#include <errno.h>
#include <libtcc.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#ifndef TCC_RELOCATE_AUTO
#error "fftsmith needs a libtcc from before 2024, such as Debian's, which can relocate into given memory"
#endif

// ---- Source ----

#ifdef __x86_64__

// libtcc knows no vector instructions, so it gets them as data in the text section. It reads a string
// of raw bytes twice as fast as any assembler directive.
static void add_machine_code(Text *source, const char *name, MachineCode code) {
    char *literal = NEW(source->job, char, 4 * code.size);
    char *end = literal;
    for (size_t i = 0; i < code.size; i++) {
        uint8_t byte = code.bytes[i];
        if (byte == '\0' || byte == '\n' || byte == '\r' || byte == '"' || byte == '\\') {
            *end++ = '\\';
            for (int shift = 6; shift >= 0; shift -= 3)
                *end++ = (char)('0' + (byte >> shift & 7));
        } else {
            *end++ = (char)byte;
        }
    }
    text_printf(source, "__attribute__((section(\".text\"), aligned(%d))) const char %s[%zu] = \"",
                PROGRAM_ALIGNMENT, name, code.size);
    text_append(source, literal, (size_t)(end - literal));
    text_add(source, "\";\n");
}

static const char *source_of(Job *job, const Program *program) {
    if (program->isa == ISA_SCALAR)
        return c_print_loadable(job, program);
    Text source = {.job = job};
    add_machine_code(&source, code_symbol(job, CODE_MAIN), x86_print(job, program, &program->main));
    if (program->preparation)
        add_machine_code(&source, code_symbol(job, CODE_PREPARATION),
                         x86_print(job, program, program->preparation));
    for (int i = 0; i < program->table_count; i++) {
        const Routine *transform = program->tables[i].transform;
        if (transform)
            add_machine_code(&source, code_symbol(job, i), x86_print(job, program, transform));
    }
    for (int i = 0; i < program->piece_count; i++)
        add_machine_code(&source, code_piece_symbol(job, i), x86_print(job, program, &program->pieces[i]));
    return text_string(&source);
}

#else

static const char *source_of(Job *job, const Program *program) {
    return c_print_loadable(job, program);
}

#endif

// ---- Compilation ----

typedef struct {
    const Program *program;
    const char *source;
    Code *code;
    char complaint[200]; // libtcc's first
} Unit;

static void note_complaint(void *argument, const char *message) {
    Unit *unit = argument;
    if (!unit->complaint[0])
        (void)snprintf(unit->complaint, sizeof unit->complaint, "%s", message);
}

static int checked(Job *job, const Unit *unit, int status) {
    if (status < 0)
        job_fail(job, FAILURE_INTERNAL, "libtcc refused the kernel: %s", unit->complaint);
    return status;
}

static void *find_symbol(void *state, const char *name) {
    return tcc_get_symbol(state, name);
}

static void map_pages(Job *job, Code *code, size_t bytes) {
    void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        job_fail(job, FAILURE_MEMORY, "out of memory: could not map %zu bytes of machine code", bytes);
    code->pages = pages;
    code->bytes = bytes;
}

static void compile(Job *job, void *argument) {
    Unit *unit = argument;
    job_check_deadline(job);
    TCCState *state = tcc_new();
    tcc_set_error_func(state, unit, note_complaint);
    tcc_set_options(state, "-nostdlib -nostdinc -w");
    checked(job, unit, tcc_set_output_type(state, TCC_OUTPUT_MEMORY));
    checked(job, unit, tcc_compile_string(state, unit->source));

    // libtcc calls these to copy and clear aggregates.
    checked(job, unit, tcc_add_symbol(state, "memcpy", (const void *)memcpy));
    checked(job, unit, tcc_add_symbol(state, "memmove", (const void *)memmove));
    checked(job, unit, tcc_add_symbol(state, "memset", (const void *)memset));

    int bytes = checked(job, unit, tcc_relocate(state, NULL));
    map_pages(job, unit->code, memory_whole_pages((size_t)bytes));
    checked(job, unit, tcc_relocate(state, unit->code->pages));
    code_find_routines(job, unit->code, unit->program, find_symbol, state);
}

static void seal(Job *job, const Code *code) {
    if (mprotect(code->pages, code->bytes, PROT_READ | PROT_EXEC) != 0) {
        if (errno == ENOMEM)
            job_fail(job, FAILURE_MEMORY, "out of memory: the process has too many mappings");
        job_fail(job, FAILURE_SYSTEM,
                 "the system denied executable memory (%s); use FFTSMITH_JIT=cc, or emit the kernel "
                 "ahead of time",
                 code_strerror(job, errno));
    }
    __builtin___clear_cache((char *)code->pages, (char *)code->pages + code->bytes);
}

void code_load_tcc(Job *job, Code *code, const Program *program) {
    Unit unit = {.program = program, .source = source_of(job, program), .code = code};
    tcc_host_run(job, compile, &unit);
    seal(job, code);
}
