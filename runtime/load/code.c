#include "runtime/load/code.h"

#include "gen/base/text.h"
#include "runtime/host/locks.h"

#include <dlfcn.h>
#include <string.h>
#include <sys/mman.h>

void code_free(Code *code) {
    if (code->pages)
        munmap(code->pages, code->bytes);
    if (code->library) {
        lock_defer_forks();
        dlclose(code->library);
        lock_allow_forks();
    }
    *code = (Code){0};
}

const char *code_symbol(Job *job, int table) {
    if (table < 0)
        return table == CODE_MAIN ? "kernel" : "preparation";
    return text_format(job, "transform_%d", table);
}

const char *code_piece_symbol(Job *job, int piece) {
    return text_format(job, "piece_%d", piece);
}

static void *find_routine(Job *job, const char *name, SymbolFinder *find, void *unit) {
    void *address = find(unit, name);
    if (!address)
        job_fail(job, FAILURE_SYSTEM, "the C compiler's output has no function '%s'", name);
    return address;
}

void code_find_routines(Job *job, Code *code, const Program *program, SymbolFinder *find, void *unit) {
    code->main = (RoutineFunction *)find_routine(job, code_symbol(job, CODE_MAIN), find, unit);
    if (program->preparation)
        code->preparation =
            (RoutineFunction *)find_routine(job, code_symbol(job, CODE_PREPARATION), find, unit);
    code->transforms = NEW(job, RoutineFunction *, program->table_count);
    for (int i = 0; i < program->table_count; i++) {
        if (program->tables[i].transform)
            code->transforms[i] = (RoutineFunction *)find_routine(job, code_symbol(job, i), find, unit);
    }
    code->pieces = NEW(job, PieceFunction *, program->piece_count);
    for (int i = 0; i < program->piece_count; i++)
        code->pieces[i] = (PieceFunction *)find_routine(job, code_piece_symbol(job, i), find, unit);
}

const char *code_strerror(Job *job, int number) {
    enum { BYTES = 128 };
    return strerror_r(number, NEW(job, char, BYTES), BYTES);
}
