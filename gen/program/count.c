#include "gen/program/count.h"

#include "gen/program/interpret.h"
#include "gen/program/tables.h"

#include <math.h>

// Past this many scalars a table is not searched for entries that make a multiplication a shift.
enum { MAX_SEARCHED_SCALARS = 1 << 22, MAX_TRANSFORMED_SCALARS = 1 << 20 };

// Nor is a longer kernel run to find the values that are always zero.
enum { MAX_INTERPRETED_OPERATIONS = 1 << 22 };

typedef struct {
    Job *job;
    const Program *program;
    int64_t **trivial_rows; // by table, then by position in a row: how many rows hold a power of two there
    const void *tables;     // all of them, computed, once they are needed
    bool stores_zeros;
    OpCount total;
} Counter;

static bool is_shift(const Program *program, double factor) {
    int exponent;
    if (program->scalar_bytes == sizeof(float))
        factor = (float)factor;
    return factor == 0 || fabs(frexp(factor, &exponent)) == 0.5;
}

static int64_t row_length(const Table *table) {
    return (int64_t)table->slot_count * table_parts(table) * table->lanes;
}

static const int64_t *trivial_rows(Counter *counter, int index) {
    if (counter->trivial_rows[index])
        return counter->trivial_rows[index];
    const Table *table = &counter->program->tables[index];
    int64_t *tally = counter->trivial_rows[index] = NEW(counter->job, int64_t, row_length(table));
    TableWalk walk = table_walk(counter->job, table);
    for (int rows; table->count <= MAX_SEARCHED_SCALARS && (rows = table_walk_next(&walk)) > 0;) {
        for (int slot = 0; slot < table->slot_count; slot++) {
            const Complex *values = evaluator_result(walk.evaluator, table->slots[slot]).numbers;
            for (int point = 0; point < rows * table->lanes; point++) {
                int at = slot * table_parts(table) * table->lanes + point % table->lanes;
                tally[at] += is_shift(counter->program, values[point].re.high);
                if (table->type == TABLE_COMPLEX)
                    tally[at + table->lanes] += is_shift(counter->program, values[point].im.high);
            }
        }
    }
    return tally;
}

static const void *all_tables(Counter *counter) {
    if (!counter->tables)
        counter->tables = interpret_tables(counter->job, counter->program);
    return counter->tables;
}

// How many trips of the loops from `depth` inward read a power of two, starting from `position`.
static int64_t trivial_reads(Counter *counter, const Stream *stream, const int64_t *trips, int depth,
                             int loops, int64_t position) {
    const Program *program = counter->program;
    if (depth == loops) {
        const void *table = (const char *)all_tables(counter) + program->tables[stream->table].byte_offset;
        bool is_float = program->scalar_bytes == sizeof(float);
        return is_shift(program,
                        is_float ? ((const float *)table)[position] : ((const double *)table)[position]);
    }
    Stride stride = stream->strides[depth];
    if (stride.step == 0)
        return trips[depth] * trivial_reads(counter, stream, trips, depth + 1, loops, position);
    int64_t reads = 0;
    for (int64_t trip = 0; trip < trips[depth]; trip++) {
        int64_t moved = position + stride_moved(stride, trip, trips[depth]);
        reads += trivial_reads(counter, stream, trips, depth + 1, loops, moved);
    }
    return reads;
}

typedef struct {
    const Stage *stage;
    const int64_t *trips; // of all its loops, the enclosing ones first
    int64_t runs;
} Nest;

// Of the multiplications by one lane of a loaded value, how many are shifts.
static int64_t shifts_by_load(Counter *counter, const Nest *nest, const Instruction *load, int lane) {
    const Stream *stream = &nest->stage->streams[load->place.stream];
    if (stream->buffer != BUFFER_TABLE || load->place.index_stream != NO_STREAM)
        return 0;
    const Table *table = &counter->program->tables[stream->table];
    int64_t position = stream->offset + load->place.offset + (load->op == OP_LOAD ? lane : 0);
    if (!table->transform)
        return trivial_rows(counter, stream->table)[position] *
               (nest->runs / (table->count / row_length(table)));
    if (table->count > MAX_TRANSFORMED_SCALARS)
        return 0;
    int loops = nest->stage->outer_count + nest->stage->loop_count;
    return trivial_reads(counter, stream, nest->trips, 0, loops, position);
}

static int64_t shifts_by(Counter *counter, const Nest *nest, const Instruction *factor) {
    if (factor->op == OP_CONSTANT || factor->op == OP_ALTERNATING)
        return is_shift(counter->program, factor->constant) ? nest->runs * factor->lanes : 0;
    int64_t shifts = 0;
    for (int lane = 0; (factor->op == OP_LOAD || factor->op == OP_BROADCAST) && lane < factor->lanes; lane++)
        shifts += shifts_by_load(counter, nest, factor, lane);
    return shifts;
}

static void count_stage(Counter *counter, const Stage *stage, const int64_t *outer_trips) {
    int64_t *trips = NEW(counter->job, int64_t, stage->outer_count + stage->loop_count);
    Nest nest = {stage, trips, 1};
    for (int d = 0; d < stage->outer_count + stage->loop_count; d++) {
        trips[d] = d < stage->outer_count ? outer_trips[d] : stage->trips[d - stage->outer_count];
        nest.runs *= trips[d];
    }
    if (counter->program->ring) {
        counter->total.adds += nest.runs * stage->on_residues.adds;
        counter->total.mults += nest.runs * stage->on_residues.mults;
        counter->total.shifts += nest.runs * stage->on_residues.shifts;
        return;
    }
    for (const Instruction *at = stage->code; at < stage->code + stage->length; at++) {
        counter->stores_zeros |= at->op == OP_CONSTANT && at->constant == 0;
        bool is_fused = at->op >= OP_FMADD && at->op <= OP_FNMSUB;
        if (is_fused || at->op == OP_ADD || at->op == OP_SUB)
            counter->total.adds += nest.runs * at->lanes;
        if (is_fused || at->op == OP_MUL) {
            // The factor that is not data is always the second.
            int64_t shifts = shifts_by(counter, &nest, &stage->code[at->operands[1]]);
            counter->total.shifts += shifts;
            counter->total.mults += nest.runs * at->lanes - shifts;
        }
    }
}

static void count_steps(Counter *counter, Steps steps, const int64_t *outer_trips, int depth) {
    int64_t *trips = NEW(counter->job, int64_t, depth + 1);
    for (int d = 0; d < depth; d++)
        trips[d] = outer_trips[d];
    for (int i = 0; i < steps.count; i++) {
        trips[depth] = steps.items[i].trips;
        if (steps.items[i].stage)
            count_stage(counter, steps.items[i].stage, trips);
        else
            count_steps(counter, steps.items[i].body, trips, depth + 1);
    }
}

// A real frequency may go through a loop with the complex ones. Its zero makes a shift of any multiplication.
static void note_product(void *state, double data, double factor) {
    Counter *counter = state;
    bool is_miscounted = data == 0 && !is_shift(counter->program, factor);
    counter->total.mults -= is_miscounted;
    counter->total.shifts += is_miscounted;
}

static OpCount count_program(Job *job, const Program *program, bool with_main) {
    Counter counter = {.job = job, .program = program};
    counter.trivial_rows = NEW(job, int64_t *, program->table_count);
    if (program->preparation)
        count_steps(&counter, program->preparation->steps, NULL, 0);
    if (with_main)
        count_steps(&counter, program->main.steps, NULL, 0);
    if (counter.stores_zeros && program->isa == ISA_SCALAR && !program->preparation &&
        counter.total.adds + counter.total.mults <= MAX_INTERPRETED_OPERATIONS)
        interpret_on_noise(job, program, all_tables(&counter), (Observer){note_product, &counter});
    return counter.total;
}

OpCount program_count(Job *job, const Program *program) {
    return count_program(job, program, true);
}

OpCount program_count_preparation(Job *job, const Program *program) {
    return count_program(job, program, false);
}
