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
    for (int d = 0; d < table->axis_count; d++)
        walk.rows_left *= table->axes[d].trips;
    return walk;
}

// Along the last axis, for as many rows as it has left, or as fit. Returns how many.
static int set_variables(TableWalk *walk, int row, int rows) {
    const Table *table = walk->table;
    int last = table->axis_count - 1;
    rows = last < 0 ? 1 : (int)int_min(rows, table->axes[last].trips - walk->trips[last]);
    for (int d = 0; d <= last; d++) {
        Axis axis = table->axes[d];
        int64_t *lanes = evaluator_variable(walk->evaluator, d) + (ptrdiff_t)row * table->lanes;
        int is_across = table->lanes > 1 && d == table->lane_axis;
        for (int64_t r = 0, trip = walk->trips[d]; r < rows; r++, trip += d == last) {
            int64_t value = axis_value(axis, trip);
            for (int lane = 0; lane < table->lanes; lane++)
                *lanes++ = value + (is_across ? table->lane_order[lane] : 0);
        }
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

// Writes one slot of a batch of rows; `at` counts the table's entries.
static void write_slot(const Program *program, const Table *table, Column column, int rows, void *memory,
                       size_t at) {
    size_t lanes = (size_t)table->lanes;
    size_t row_length = (size_t)table->slot_count * (size_t)table_parts(table) * lanes;
    bool is_complex = table->type == TABLE_COMPLEX;
    for (size_t point = 0; rows-- > 0; at += row_length) {
        size_t end = at + lanes;
        if (table->type == TABLE_INT32)
            for (size_t i = at; i < end; i++)
                ((int32_t *)memory)[i] = (int32_t)column.integers[point++];
        else if (table->type == TABLE_INT64)
            for (size_t i = at; i < end; i++)
                ((int64_t *)memory)[i] = column.integers[point++];
        else if (table->ring)
            for (size_t i = at; i < end; i++)
                write_residue(program, table, column.residues[point++], memory, i);
        else if (program->scalar_bytes == sizeof(float))
            for (size_t i = at; i < end; i++, point++) {
                ((float *)memory)[i + is_complex * lanes] = (float)column.numbers[point].im.high;
                ((float *)memory)[i] = (float)column.numbers[point].re.high;
            }
        else
            for (size_t i = at; i < end; i++, point++) {
                ((double *)memory)[i + is_complex * lanes] = column.numbers[point].im.high;
                ((double *)memory)[i] = column.numbers[point].re.high;
            }
    }
}

void table_fill(Job *job, const Program *program, const Table *table, void *memory) {
    TableWalk walk = table_walk(job, table);
    Column *columns = NEW(job, Column, table->slot_count);
    for (int slot = 0; slot < table->slot_count; slot++)
        columns[slot] = evaluator_result(walk.evaluator, table->slots[slot]);
    size_t slot_length = (size_t)table_parts(table) * (size_t)table->lanes;
    size_t written = 0;
    for (int rows, batches = 0; (rows = table_walk_next(&walk)) > 0;) {
        if (++batches % 256 == 0)
            job_check_deadline(job);
        for (int slot = 0; slot < table->slot_count; slot++)
            write_slot(program, table, columns[slot], rows, memory, written + (size_t)slot * slot_length);
        written += (size_t)rows * (size_t)table->slot_count * slot_length;
    }
}
