#include "gen/program/interpret.h"

#include "gen/program/tables.h"

#include <math.h>
#include <string.h>

// Floats are held as doubles, and rounded after each operation. Words are held as a double's bits.
typedef struct {
    double lane[MAX_LANES];
} Vector;

typedef struct {
    int64_t trip, trips;
} Counter;

typedef struct {
    Job *job;
    const Program *program;
    bool is_float;
    Observer observer;
    char *buffers[BUFFER_TABLE + 1];
    LIST(Counter) loops;
    LIST(Vector) values;
    LIST(int64_t) positions; // of each stream
} Machine;

static char *start_of(const Machine *machine, const Stream *stream) {
    size_t offset = stream->buffer == BUFFER_TABLE ? machine->program->tables[stream->table].byte_offset : 0;
    return machine->buffers[stream->buffer] + offset;
}

static char *address_of(const Machine *machine, const Stage *stage, Place place) {
    int64_t at = machine->positions.items[place.stream] + place.offset;
    if (place.index_stream != NO_STREAM) {
        const Stream *indices = &stage->streams[place.index_stream];
        int64_t entry = machine->positions.items[place.index_stream] + place.index_offset;
        if (machine->program->tables[indices->table].type == TABLE_INT32)
            at += ((const int32_t *)start_of(machine, indices))[entry];
        else
            at += ((const int64_t *)start_of(machine, indices))[entry];
    }
    return start_of(machine, &stage->streams[place.stream]) + at * machine->program->scalar_bytes;
}

static uint64_t word_in(double lane) {
    uint64_t word;
    memcpy(&word, &lane, sizeof word);
    return word;
}

static double lane_of(const Machine *machine, uint64_t word) {
    double lane;
    word = machine->program->scalar_bytes == sizeof(uint32_t) ? (uint32_t)word : word;
    memcpy(&lane, &word, sizeof lane);
    return lane;
}

static void move_words(const Machine *machine, void *memory, const Instruction *instruction, Vector *value) {
    bool is_short = machine->program->scalar_bytes == sizeof(uint32_t);
    uint32_t *shorts = memory;
    uint64_t *longs = memory;
    for (int i = 0; i < instruction->lanes; i++) {
        int at = instruction->op == OP_BROADCAST ? 0 : i;
        if (instruction->op != OP_STORE)
            value->lane[i] = lane_of(machine, is_short ? shorts[at] : longs[at]);
        else if (is_short)
            shorts[at] = (uint32_t)word_in(value->lane[i]);
        else
            longs[at] = word_in(value->lane[i]);
    }
}

static void move(const Machine *machine, const Stage *stage, const Instruction *instruction, Vector *value) {
    void *memory = address_of(machine, stage, instruction->place);
    if (machine->program->ring) {
        move_words(machine, memory, instruction, value);
        return;
    }
    float *floats = memory;
    double *doubles = memory;
    for (int i = 0; i < instruction->lanes; i++) {
        int at = instruction->op == OP_BROADCAST ? 0 : i;
        if (instruction->op != OP_STORE)
            value->lane[i] = machine->is_float ? floats[at] : doubles[at];
        else if (machine->is_float)
            floats[at] = (float)value->lane[i];
        else
            doubles[at] = value->lane[i];
    }
}

static double fused(const Machine *machine, Op op, double a, double b, double c) {
    a = op == OP_FNMADD || op == OP_FNMSUB ? -a : a;
    c = op == OP_FMSUB || op == OP_FNMSUB ? -c : c;
    return machine->is_float ? fmaf((float)a, (float)b, (float)c) : fma(a, b, c);
}

static uint64_t compute_word(const Instruction *instruction, int bits, uint64_t a, uint64_t b, uint64_t c) {
    switch (instruction->op) {
    case OP_WORD_ADD:
        return a + b;
    case OP_WORD_SUB:
        return a - b;
    case OP_LOW_PRODUCT:
        return a * b;
    case OP_HIGH_PRODUCT:
        return (uint64_t)((__uint128_t)a * b >> bits);
    case OP_HALF_PRODUCT:
        return (a & UINT32_MAX) * (b & UINT32_MAX);
    case OP_SHIFT_LEFT:
        return a << instruction->word;
    case OP_SHIFT_RIGHT:
        return a >> instruction->word;
    case OP_AND:
        return a & b;
    case OP_LESSER:
        return a < b ? a : b;
    case OP_BORROW:
        return a < b ? c : 0;
    default:
        return instruction->word;
    }
}

static double compute(const Machine *machine, const Instruction *instruction, const double *const x[3],
                      int i) {
    int lanes = instruction->lanes;
    switch (instruction->op) {
    case OP_CONSTANT:
        return instruction->constant;
    case OP_ALTERNATING:
        return i % 2 ? instruction->constant : -instruction->constant;
    case OP_ADD:
        return x[0][i] + x[1][i];
    case OP_SUB:
        return x[0][i] - x[1][i];
    case OP_MUL:
        return x[0][i] * x[1][i];
    case OP_NEG:
        return -x[0][i];
    case OP_ABS:
        return fabs(x[0][i]);
    case OP_SHUFFLE:
        return x[instruction->pattern[i] >= lanes][instruction->pattern[i] % lanes];
    case OP_CONCAT:
        return i < lanes / 2 ? x[0][i] : x[1][i - lanes / 2];
    case OP_LOW:
        return x[0][i];
    case OP_HIGH:
        return x[0][lanes + i];
    case OP_ROUND:
        return nearbyint(x[0][i]);
    default:
        if (instruction->op < OP_WORD)
            return fused(machine, instruction->op, x[0][i], x[1][i], x[2][i]);
        return lane_of(machine, compute_word(instruction, 8 * machine->program->scalar_bytes,
                                             word_in(x[0][i]), word_in(x[1][i]), word_in(x[2][i])));
    }
}

static void run_block(Machine *machine, const Stage *stage) {
    for (int s = 0; s < stage->stream_count; s++) {
        int64_t position = stage->streams[s].offset;
        for (int d = 0; d < machine->loops.count; d++) {
            Counter loop = machine->loops.items[d];
            Stride stride = stage->streams[s].strides[d];
            position += stride_moved(stride, loop.trip, loop.trips);
        }
        machine->positions.items[s] = position;
    }
    Vector *values = machine->values.items;
    for (int at = 0; at < stage->length; at++) {
        const Instruction *instruction = &stage->code[at];
        if (instruction->op == OP_LOAD || instruction->op == OP_BROADCAST || instruction->op == OP_STORE) {
            move(machine, stage, instruction,
                 &values[instruction->op == OP_STORE ? instruction->operands[0] : at]);
            continue;
        }
        const double *operands[3];
        for (int k = 0; k < 3; k++)
            operands[k] = values[instruction->operands[k] == NO_OPERAND ? at : instruction->operands[k]].lane;
        for (int i = 0; i < instruction->lanes; i++) {
            if (machine->observer.on_product && instruction->op == OP_MUL)
                machine->observer.on_product(machine->observer.state, operands[0][i], operands[1][i]);
            double result = compute(machine, instruction, operands, i);
            values[at].lane[i] = machine->is_float ? (float)result : result;
        }
    }
}

static void run_stage(Machine *machine, const Stage *stage, int loop) {
    if (loop == stage->loop_count) {
        run_block(machine, stage);
        return;
    }
    int depth = PUSH(machine->job, machine->loops, (Counter){0, stage->trips[loop]});
    for (; machine->loops.items[depth].trip < stage->trips[loop]; machine->loops.items[depth].trip++)
        run_stage(machine, stage, loop + 1);
    machine->loops.count--;
}

static void run_steps(Machine *machine, Steps steps) {
    for (const Step *step = steps.items; steps.count > 0; steps.count--, step++) {
        if (step->stage) {
            while (machine->values.count < step->stage->length)
                PUSH(machine->job, machine->values, (Vector){0});
            while (machine->positions.count < step->stage->stream_count)
                PUSH(machine->job, machine->positions, 0);
            run_stage(machine, step->stage, 0);
            continue;
        }
        int depth = PUSH(machine->job, machine->loops, (Counter){0, step->trips});
        for (; machine->loops.items[depth].trip < step->trips; machine->loops.items[depth].trip++)
            run_steps(machine, step->body);
        machine->loops.count--;
    }
}

static char *aligned(void *memory) {
    return (char *)memory + (-(uintptr_t)memory & (PROGRAM_ALIGNMENT - 1));
}

static void run_routine(Job *job, const Program *program, const Routine *routine, const void *in, void *out,
                        void *work, const void *tables, const void *prepared, Observer observer) {
    Machine machine = {.job = job,
                       .program = program,
                       .is_float = !program->ring && program->scalar_bytes == sizeof(float),
                       .observer = observer};
    char **buffers = machine.buffers;
    buffers[BUFFER_IN] = (char *)in;
    buffers[BUFFER_OUT] = buffers[BUFFER_MID] = out;
    buffers[BUFFER_FILTER] = (char *)prepared;
    buffers[BUFFER_TABLE] = (char *)tables;
    if (routine->work_bytes) {
        buffers[BUFFER_WORK] = aligned(work);
        if (in == out || (uintptr_t)out % (unsigned)program_mid_alignment(program) != 0)
            buffers[BUFFER_MID] = buffers[BUFFER_WORK] + routine->mid_offset * program->scalar_bytes;
    }
    if (in == out && routine->stash.count) {
        run_steps(&machine, routine->stash);
        buffers[BUFFER_IN] = buffers[BUFFER_WORK] + routine->stash_offset * program->scalar_bytes;
    }
    run_steps(&machine, routine->steps);
}

void interpret_routine(Job *job, const Program *program, const Routine *routine, const void *in, void *out,
                       void *work, const void *tables) {
    run_routine(job, program, routine, in, out, work, tables, NULL, (Observer){0});
}

void interpret_convolution(Job *job, const Program *program, const void *in, const void *filter, void *out,
                           void *work, const void *tables) {
    char *prepared = aligned(work);
    char *rest = prepared + program_prepared_bytes(program);
    run_routine(job, program, program->preparation, filter, prepared, rest, tables, NULL, (Observer){0});
    run_routine(job, program, &program->main, in, out, rest, tables, prepared, (Observer){0});
}

void interpret_on_noise(Job *job, const Program *program, const void *tables, Observer observer) {
    void *in = NEW(job, double, program->in_count);
    for (int64_t i = 0; i < program->in_count; i++) {
        double value = 0x1p-64 * (double)hash_mix(hash_mix(1, (uint64_t)i), 0);
        if (program->scalar_bytes == sizeof(float))
            ((float *)in)[i] = (float)value;
        else
            ((double *)in)[i] = value;
    }
    run_routine(job, program, &program->main, in, NEW(job, double, program->out_count),
                NEW(job, char, program->main.work_bytes), tables, NULL, observer);
}

const void *interpret_tables(Job *job, const Program *program) {
    char *tables = aligned(NEW(job, char, program->table_bytes + PROGRAM_ALIGNMENT));
    for (int t = 0; t < program->table_count; t++) {
        const Table *table = &program->tables[t];
        char *memory = tables + table->byte_offset;
        table_fill(job, program, table, memory);
        if (table->transform) {
            void *work = NEW(job, char, table->transform->work_bytes);
            interpret_routine(job, program, table->transform, memory, memory, work, tables);
        }
    }
    return tables;
}
