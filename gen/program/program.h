// A lowered kernel: loops around straight-line blocks, and the tables that they read.
//
// Every decision has been made by now. A printer only spells this out, as C or as machine code.
// Offsets and strides count elements of the buffer that they apply to, unless named "bytes".
#ifndef GEN_PROGRAM_PROGRAM_H
#define GEN_PROGRAM_PROGRAM_H

#include "gen/expr/expr.h"
#include "gen/program/isa.h"

enum { MAX_LANES = 16, PROGRAM_ALIGNMENT = 64 };

// ---- Blocks ----

typedef enum {
    OP_CONSTANT,    // `constant` in every lane
    OP_LOAD,        // `lanes` consecutive scalars at `place`, of any alignment
    OP_BROADCAST,   // the scalar at `place` in every lane
    OP_STORE,       // a to `place`, of any alignment; it has no value
    OP_ADD,         // a + b
    OP_SUB,         // a - b
    OP_MUL,         // a * b
    OP_NEG,         // -a
    OP_ABS,         // |a|
    OP_FMADD,       // a * b + c; the fused four appear only where the instruction set has them
    OP_FMSUB,       // a * b - c
    OP_FNMADD,      // -(a * b) + c
    OP_FNMSUB,      // -(a * b) - c
    OP_SHUFFLE,     // lane i is lane pattern[i] of a followed by b; all three have the same lanes
    OP_CONCAT,      // a followed by b, which have half the lanes each
    OP_LOW,         // the first half of a, which has twice the lanes
    OP_HIGH,        // the second half of a
    OP_ALTERNATING, // `constant` in the odd lanes, and its negative in the even ones

    // The scalars of a kernel on residues are unsigned words, which wrap. Any arithmetic above, and OP_ROUND,
    // take their bits as doubles.
    OP_WORD,         // `word` in every lane
    OP_WORD_ADD,     // a + b
    OP_WORD_SUB,     // a - b
    OP_LOW_PRODUCT,  // a * b; not for AVX2's words of 64 bits
    OP_HIGH_PRODUCT, // the high word of a * b; for words of 64 bits, only in a scalar program
    OP_HALF_PRODUCT, // the low 32 bits of a times those of b, in words of 64 bits
    OP_SHIFT_LEFT,   // a by `word` bits
    OP_SHIFT_RIGHT,  // likewise
    OP_AND,          // a & b
    OP_LESSER,       // of a and b; it is known to be b just where a's top bit is set
    OP_BORROW,       // c where a < b, else 0
    OP_ROUND,        // the integer nearest a, whatever the rounding mode
} Op;

enum { NO_OPERAND = -1, NO_STREAM = -1 };

// The address stream + offset, plus index_stream[index_offset] unless that is NO_STREAM.
typedef struct {
    int stream;
    int64_t offset;
    int index_stream;
    int64_t index_offset;
} Place;

// An instruction is named by its position in the block, and its operands come before it.
// Streams may overlap, so a load from anything but a table must not move past a store.
typedef struct {
    Op op;
    int lanes;       // 1, 2, 4, 8 or 16: of the result, or of what is stored
    int operands[3]; // a, b, c; NO_OPERAND where unused
    union {
        double constant; // finite; rounded to float by whoever prints an f32 kernel
        uint64_t word;
        Place place;
        uint8_t pattern[MAX_LANES];
    };
} Instruction;

// ---- Stages ----

typedef enum {
    BUFFER_IN,
    BUFFER_OUT,
    BUFFER_WORK,   // the caller's work pointer, rounded up to PROGRAM_ALIGNMENT
    BUFFER_MID,    // out, if it is not in and has program_mid_alignment; else work + Routine.mid_offset
    BUFFER_FILTER, // what Program.preparation has made of a convolution's filter
    BUFFER_TABLE,  // Program.tables[Stream.table]
} Buffer;

// How one loop moves a stream: by trip * step, less `rewind` on the last trip.
// Rewinding lets a last vector overlap the one before it, where the lanes do not divide a count.
typedef struct {
    int64_t step, rewind;
} Stride;

static inline int64_t stride_moved(Stride stride, int64_t trip, int64_t trips) {
    return trip * stride.step - (trip == trips - 1 ? stride.rewind : 0);
}

// A pointer that the loops move.
typedef struct {
    Buffer buffer;
    int table;
    int64_t offset;
    const Stride *strides; // one for each enclosing Step loop and then for each of the stage's own
    int depth;             // of a temporary: how many of those Step loops make it afresh on each trip
    bool is_folded;        // its stores may meet: see collision.h
    int64_t lookahead;     // if not 0, what lies so much further on will be wanted soon: see prefetch.h
} Stream;

typedef struct {
    int64_t adds;
    int64_t mults;  // by anything but zero or a power of two
    int64_t shifts; // the other multiplications
} OpCount;

typedef struct {
    const char *description; // for a comment; may hold any text that a rule chose
    int outer_count;         // enclosing Step loops
    int loop_count;
    const int64_t *trips; // of the stage's own loops, outermost first; each is at least 2
    int stream_count;
    const Stream *streams;
    int length;
    const Instruction *code;
    OpCount on_residues; // what the block stands for, in a kernel on residues
} Stage;

// A stage, or else a loop around further steps. The trips of any one loop are independent.
typedef struct Step Step;
typedef struct {
    int count;
    const Step *items;
} Steps;

struct Step {
    const Stage *stage;
    int64_t trips;
    Steps body;
    int64_t own_offset, own_scalars; // its body's temporaries in the work; nothing above them is alive
};

// One function of (in, out, work), and of the tables and the prepared filter.
typedef struct {
    // If there are any, and in == out: run these first, then let in be work + stash_offset.
    Steps stash;
    int64_t stash_offset;
    int64_t mid_offset;
    Steps steps;
    size_t work_bytes; // with room for the rounding; 0 if work is never touched

    // So many loops, each the only step of its level, run just the trip that a sixth argument lists for them.
    int given_count;
    const struct Schedule *schedule; // if not NULL, it has taken the place of the steps
} Routine;

// ---- Tables ----

typedef enum { TABLE_REAL, TABLE_COMPLEX, TABLE_INT32, TABLE_INT64 } TableType;

typedef enum {
    RESIDUE_PLAIN,         // in [0, q)
    RESIDUE_WITH_QUOTIENT, // likewise, and after the parts of a slot comes the ring_quotient of each
    RESIDUE_DOUBLE,        // the bits of its ring_centre as a double
} ResidueForm;

// On trip t the axis's variable is t * step, less `rewind` on the last trip.
typedef struct {
    int64_t trips, step, rewind;
} Axis;

static inline int64_t axis_value(Axis axis, int64_t trip) {
    return stride_moved((Stride){axis.step, axis.rewind}, trip, axis.trips);
}

// Laid out as [axis 0]...[last axis][slot][re, im if complex][lane]. The slots are expressions whose
// variable number d belongs to axis d; in each lane, lane_order[lane] is added to that of lane_axis.
typedef struct {
    TableType type;
    int axis_count;
    const Axis *axes;
    int slot_count;
    const Expr *const *slots;
    int lanes, lane_axis; // lane_axis means nothing where lanes is 1
    uint8_t lane_order[MAX_LANES];

    const Ring *ring; // if not NULL, the coefficients are residues
    ResidueForm form;

    // If not NULL, runs once on the filled table with in == out. It reads only earlier tables.
    const Routine *transform;

    int64_t count;      // scalars or integers
    size_t byte_offset; // where all tables share one block; a multiple of PROGRAM_ALIGNMENT
} Table;

// ---- The whole ----

typedef struct {
    Isa isa;
    int scalar_bytes; // 4 or 8
    const Ring *ring; // of the input and the output; NULL for floating point
    int64_t in_count, out_count;
    Routine main;
    int table_count;
    const Table *tables;
    size_t table_bytes;

    // A convolution's: from filter_count scalars to the prepared_count that the main routine reads.
    const Routine *preparation;
    int64_t filter_count, prepared_count;

    // What the schedules call.
    int piece_count;
    const Routine *pieces;
} Program;

// No routine that reads these writes them.
static inline bool buffer_is_constant(Buffer buffer) {
    return buffer == BUFFER_FILTER || buffer == BUFFER_TABLE;
}

// Beyond the second-level cache, a third array costs more than misaligned vectors do.
static inline int program_mid_alignment(const Program *program) {
    bool is_large = program->out_count * program->scalar_bytes >= 2 << 20;
    return (is_large ? 1 : isa_lanes(program->isa, program->scalar_bytes)) * program->scalar_bytes;
}

// A call that is given a filter prepares it in so much of the work, from the first aligned address on.
static inline size_t program_prepared_bytes(const Program *program) {
    size_t bytes = (size_t)program->prepared_count * (size_t)program->scalar_bytes;
    return (bytes + PROGRAM_ALIGNMENT - 1) / PROGRAM_ALIGNMENT * PROGRAM_ALIGNMENT;
}

// Of a whole call.
static inline size_t program_work_bytes(const Program *program) {
    size_t bytes = program->main.work_bytes;
    if (!program->preparation)
        return bytes;
    bytes = bytes > program->preparation->work_bytes ? bytes : program->preparation->work_bytes;
    return PROGRAM_ALIGNMENT + program_prepared_bytes(program) + bytes;
}

#endif
