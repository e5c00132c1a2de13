// Computes a program's tables.
#ifndef GEN_PROGRAM_TABLES_H
#define GEN_PROGRAM_TABLES_H

#include "gen/expr/evaluate.h"
#include "gen/program/program.h"

size_t table_size(const Program *program, const Table *table);

// Writes table_size bytes. The table's transform, if it has one, is the caller's to run.
void table_fill(Job *job, const Program *program, const Table *table, void *memory);

// Walks through a table without storing it. A row is one trip of every axis: all slots in all lanes.
typedef struct {
    const Table *table;
    Evaluator *evaluator; // holds each slot at [row * lanes + lane] for the current rows
    int64_t *trips;
    int64_t *offsets; // for each axis and each point of a batch: its variable, less that of the first point
    int64_t rows_left;
} TableWalk;

TableWalk table_walk(Job *job, const Table *table);
// Evaluates the next few rows, and returns how many; 0 at the end.
int table_walk_next(TableWalk *walk);

static inline int table_parts(const Table *table) {
    return (table->type == TABLE_COMPLEX ? 2 : 1) * (table->form == RESIDUE_WITH_QUOTIENT ? 2 : 1);
}

#endif
