// A program's routines as functions in this process.
#ifndef RUNTIME_LOAD_CODE_H
#define RUNTIME_LOAD_CODE_H

#include "gen/program/program.h"

typedef void RoutineFunction(const void *in, void *out, void *work, const void *tables, const void *prepared);
typedef void PieceFunction(const void *in, void *out, void *work, const void *tables, const void *prepared,
                           const int64_t *given);

// Starts as {0}. A loader that fails may leave it partly filled, and it must then still be freed.
typedef struct {
    RoutineFunction *main;
    RoutineFunction *preparation; // of a filter, or NULL
    RoutineFunction **transforms; // for each table, or NULL; lives only as long as the job
    PieceFunction **pieces;       // likewise
    void *pages;                  // libtcc's output
    void *library;                // the C compiler's output, from dlopen
    size_t bytes;                 // of either
} Code;

// In process, with libtcc. The program is scalar, or on x86-64 for AVX2 or AVX-512.
void code_load_tcc(Job *job, Code *code, const Program *program);

// With the system's C compiler.
void code_load_cc(Job *job, Code *code, const Program *program);

void code_free(Code *code);

// ---- For the loaders ----

enum { CODE_MAIN = -1, CODE_PREPARATION = -2 };

// The symbol of a table's transform, or of one of those two, as gen/c/print.h names them.
const char *code_symbol(Job *job, int table);
const char *code_piece_symbol(Job *job, int piece);

typedef void *SymbolFinder(void *unit, const char *name);
void code_find_routines(Job *job, Code *code, const Program *program, SymbolFinder *find, void *unit);

// The C library's words for an errno value.
const char *code_strerror(Job *job, int number);

#endif
