#include "gen/program/tables.h"

#include "gen/math/integer.h"

#include <string.h>

static size_t entry_bytes(const Program *program, const Table *table) {
    return table->type == TABLE_INT32 ? 4 : table->type == TABLE_INT64 ? 8 : (size_t)program->scalar_bytes;
}

size_t table_size(const Program *program, const Table *table) {
    return (size_t)table->count * entry_bytes(program, table);
}

TableWalk table_walk(Job *job, const Table *table) {
    TableWalk walk = {.table = table, .trips = NEW(job, int64_t, table->axis_count), .rows_left = 1};
    walk.evaluator = evaluator_new(job, table->ring, table->slots, table->slot_count, table->axis_count);
    walk.offsets = NEW(job, int64_t, table->axis_count * EVALUATOR_BATCH);
    for (int d = 0; d < table->axis_count; d++) {
        walk.rows_left *= table->axes[d].trips;
        int64_t step = d == table->axis_count - 1 ? table->axes[d].step : 0;
        bool is_across = table->lanes > 1 && d == table->lane_axis;
        for (int p = 0; p < EVALUATOR_BATCH; p++)
            walk.offsets[d * EVALUATOR_BATCH + p] =
                p / table->lanes * step + (is_across ? table->lane_order[p % table->lanes] : 0);
    }
    return walk;
}

// Along the last axis, for as many rows as fit; one that rewinds goes alone. Returns how many.
static int set_variables(TableWalk *walk, int row, int rows) {
    const Table *table = walk->table;
    int last = table->axis_count - 1;
    int64_t even_rows =
        last < 0 ? 0 : table->axes[last].trips - walk->trips[last] - (table->axes[last].rewind != 0);
    rows = (int)int_max(1, int_min(rows, even_rows));
    for (int d = 0; d <= last; d++) {
        int64_t *values = evaluator_variable(walk->evaluator, d) + (ptrdiff_t)row * table->lanes;
        const int64_t *offsets = walk->offsets + (ptrdiff_t)d * EVALUATOR_BATCH;
        int64_t first = axis_value(table->axes[d], walk->trips[d]);
        for (int p = 0; p < rows * table->lanes; p++)
            values[p] = first + offsets[p];
    }
    for (int d = last, carry = rows; d >= 0 && (walk->trips[d] += carry) == table->axes[d].trips;
         d--, carry = 1)
        walk->trips[d] = 0;
    return rows;
}

int table_walk_next(TableWalk *walk) {
    const Table *table = walk->table;
    int rows = (int)int_min(walk->rows_left, EVALUATOR_BATCH / table->lanes);
    for (int row = 0; row < rows;)
        row += set_variables(walk, row, rows - row);
    walk->rows_left -= rows;
    evaluator_run(walk->evaluator, rows * table->lanes);
    return rows;
}

static void write_residue(const Program *program, const Table *table, Residue residue, void *memory,
                          size_t at) {
    int width = table->type == TABLE_COMPLEX ? 2 : 1;
    for (int part = 0; part < table_parts(table); part++, at += (size_t)table->lanes) {
        uint64_t word = part % width ? residue.im : residue.re;
        if (part >= width)
            word = ring_quotient(table->ring, word, 8 * program->scalar_bytes);
        if (table->form == RESIDUE_DOUBLE)
            memcpy(&word, &(double){(double)ring_centre(table->ring, word)}, sizeof word);
        if (program->scalar_bytes == sizeof(uint32_t))
            ((uint32_t *)memory)[at] = (uint32_t)word;
        else
            ((uint64_t *)memory)[at] = word;
    }
}

// Writes one slot of a batch; each point goes to its place among the entries from `memory` on.
static void write_slot(const Program *program, const Table *table, Column column, int points,
                       const size_t *places, void *memory) {
    size_t imaginary = table->type == TABLE_COMPLEX ? (size_t)table->lanes : 0; // else it is overwritten
    if (table->type == TABLE_INT32)
        for (int p = 0; p < points; p++)
            ((int32_t *)memory)[places[p]] = (int32_t)column.integers[p];
    else if (table->type == TABLE_INT64)
        for (int p = 0; p < points; p++)
            ((int64_t *)memory)[places[p]] = column.integers[p];
    else if (table->ring)
        for (int p = 0; p < points; p++)
            write_residue(program, table, column.residues[p], memory, places[p]);
    else if (program->scalar_bytes == sizeof(float))
        for (int p = 0; p < points; p++) {
            ((float *)memory)[places[p] + imaginary] = (float)column.numbers[p].im.high;
            ((float *)memory)[places[p]] = (float)column.numbers[p].re.high;
        }
    else
        for (int p = 0; p < points; p++) {
            ((double *)memory)[places[p] + imaginary] = column.numbers[p].im.high;
            ((double *)memory)[places[p]] = column.numbers[p].re.high;
        }
}

void table_fill(Job *job, const Program *program, const Table *table, void *memory) {
    size_t slot_length = (size_t)table_parts(table) * (size_t)table->lanes;
    size_t row_length = (size_t)table->slot_count * slot_length;
    size_t places[EVALUATOR_BATCH];
    for (int p = 0; p < EVALUATOR_BATCH; p++)
        places[p] = (size_t)(p / table->lanes) * row_length + (size_t)(p % table->lanes);
    size_t bytes = entry_bytes(program, table);
    char *next = memory;
    TableWalk walk = table_walk(job, table);
    for (int rows, batches = 0; (rows = table_walk_next(&walk)) > 0;
         next += (size_t)rows * row_length * bytes) {
        if (++batches % 256 == 0)
            job_check_deadline(job);
        for (int slot = 0; slot < table->slot_count; slot++)
            write_slot(program, table, evaluator_result(walk.evaluator, table->slots[slot]),
                       rows * table->lanes, places, next + (size_t)slot * slot_length * bytes);
    }
}
