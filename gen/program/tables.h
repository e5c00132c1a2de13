// Computes a program's tables.
#ifndef GEN_PROGRAM_TABLES_H
#define GEN_PROGRAM_TABLES_H

#include "gen/program/program.h"

size_t table_size(const Program *program, const Table *table);

// Writes table_size bytes. The table's transform, if it has one, is the caller's to run.
void table_fill(Job *job, const Program *program, const Table *table, void *memory);

#endif
