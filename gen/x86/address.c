#include "gen/x86/address.h"

#include <string.h>

// A register that has to be saved pays for itself only over so many indexed accesses.
enum { ACCESSES_PER_INDEX_REGISTER = 8 };

int address_buffer_register(Buffer buffer) {
    static const int registers[] = {[BUFFER_IN] = RDI,    [BUFFER_OUT] = RSI,   [BUFFER_WORK] = RDX,
                                    [BUFFER_TABLE] = RCX, [BUFFER_FILTER] = R8, [BUFFER_MID] = R9};
    return registers[buffer];
}

static int element_bytes(const Addresses *a, int stream) {
    const Stream *s = &a->stage->streams[stream];
    TableType type = s->buffer == BUFFER_TABLE ? a->program->tables[s->table].type : TABLE_REAL;
    if (type == TABLE_INT32)
        return sizeof(int32_t);
    return type == TABLE_INT64 ? (int)sizeof(int64_t) : a->program->scalar_bytes;
}

// From the start of the buffer, on the first trip.
static int64_t byte_offset(const Addresses *a, int stream, int64_t offset) {
    const Stream *s = &a->stage->streams[stream];
    int64_t start = s->buffer == BUFFER_TABLE ? (int64_t)a->program->tables[s->table].byte_offset : 0;
    return start + (s->offset + offset) * element_bytes(a, stream);
}

// ---- Planning ----

static int find_pointer(Addresses *a, int stream) {
    const Stream *s = &a->stage->streams[stream];
    int depth = a->stage->outer_count + a->stage->loop_count;
    Stride *strides = NEW(a->as->job, Stride, depth + 1);
    bool moves = false;
    for (int i = 0; i < depth; i++) {
        strides[i].step = s->strides[i].step * element_bytes(a, stream);
        strides[i].rewind = s->strides[i].rewind * element_bytes(a, stream);
        moves |= strides[i].step != 0 || strides[i].rewind != 0;
    }
    for (int i = 0; i < a->pointer_count; i++)
        if (a->pointers[i].buffer == s->buffer &&
            memcmp(a->pointers[i].strides, strides, (size_t)depth * sizeof *strides) == 0)
            return i;
    a->pointers[a->pointer_count] = (Pointer){.buffer = s->buffer,
                                              .strides = strides,
                                              .first = INT64_MAX,
                                              .last = INT64_MIN,
                                              .moves = moves,
                                              .home = operand_general(address_buffer_register(s->buffer))};
    return a->pointer_count++;
}

static void note_access(Addresses *a, int stream, int64_t offset) {
    if (a->pointer_of[stream] == NO_STREAM)
        a->pointer_of[stream] = find_pointer(a, stream);
    Pointer *pointer = &a->pointers[a->pointer_of[stream]];
    int64_t at = byte_offset(a, stream, offset);
    pointer->first = at < pointer->first ? at : pointer->first;
    pointer->last = at > pointer->last ? at : pointer->last;
}

// Returns how many accesses go through an index.
static int find_pointers(Addresses *a) {
    int indexed = 0;
    for (int i = 0; i < a->stage->stream_count; i++)
        a->pointer_of[i] = NO_STREAM;
    for (int i = 0; i < a->stage->length; i++) {
        const Instruction *access = &a->stage->code[i];
        if (access->op != OP_LOAD && access->op != OP_BROADCAST && access->op != OP_STORE)
            continue;
        note_access(a, access->place.stream, access->place.offset);
        if (access->place.index_stream != NO_STREAM) {
            note_access(a, access->place.index_stream, access->place.index_offset);
            indexed++;
        }
    }
    return indexed;
}

// Aims so that many places are within a one-byte displacement, which EVEX counts in whole vectors.
static int64_t best_offset(const Addresses *a, const Pointer *pointer) {
    int64_t reach = -INT8_MIN;
    if (isa_traits(a->program->isa)->vector_bytes == ZMM_BYTES &&
        pointer->last - pointer->first >= reach * ZMM_BYTES)
        reach *= ZMM_BYTES;
    return pointer->last - pointer->first < reach ? pointer->first : pointer->first + reach;
}

typedef struct {
    unsigned registers;
    int slots;
} Taken;

static Operand take_home(Addresses *a, Taken *taken) {
    int number = frame_take_register(a->frame, &taken->registers);
    return number != NO_REGISTER ? operand_general(number) : frame_integer_slot(a->frame, taken->slots++);
}

static void take_index_registers(Addresses *a, Taken *taken, int wanted) {
    while (a->index_count < wanted) {
        int number = frame_take_register(a->frame, &taken->registers);
        if (number == NO_REGISTER)
            return;
        a->indices[a->index_count++] = (CachedIndex){.number = number, .stream = NO_STREAM};
    }
}

Addresses address_plan(Assembler *as, Frame *frame, const Program *program, const Stage *stage,
                       int first_slot) {
    Addresses a = {.as = as,
                   .frame = frame,
                   .program = program,
                   .stage = stage,
                   .pointers = NEW(as->job, Pointer, stage->stream_count),
                   .pointer_of = NEW(as->job, int, stage->stream_count),
                   .counters = NEW(as->job, Operand, stage->loop_count)};
    int indexed = find_pointers(&a);

    // In order of need, since the registers may run out.
    Taken taken = {.slots = first_slot};
    take_index_registers(&a, &taken, indexed > 0);
    if (stage->loop_count > 0)
        a.counters[stage->loop_count - 1] = take_home(&a, &taken);
    for (Pointer *pointer = a.pointers; pointer < a.pointers + a.pointer_count; pointer++) {
        if (pointer->moves) {
            pointer->home = take_home(&a, &taken);
            pointer->offset = best_offset(&a, pointer);
        }
    }
    take_index_registers(&a, &taken, indexed / ACCESSES_PER_INDEX_REGISTER);
    for (int i = stage->loop_count - 2; i >= 0; i--)
        a.counters[i] = take_home(&a, &taken);
    return a;
}

// ---- Operands ----

static Operand stream_operand(Addresses *a, int stream, int64_t offset, int bytes) {
    const Pointer *pointer = &a->pointers[a->pointer_of[stream]];
    int64_t displacement = byte_offset(a, stream, offset) - pointer->offset;
    if (!fits_32_bits(displacement)) {
        EMIT(a->as, ADD, asm_integer(a->as, displacement), pointer->home);
        return operand_memory(RAX, 0, bytes);
    }
    if (pointer->home.kind == OPERAND_GENERAL)
        return operand_memory(pointer->home.number, displacement, bytes);
    EMIT(a->as, MOV, operand_general(RAX), pointer->home);
    return operand_memory(RAX, displacement, bytes);
}

static int index_register(Addresses *a, int stream, int64_t offset) {
    CachedIndex *oldest = a->indices;
    a->index_clock++;
    for (CachedIndex *cached = a->indices; cached < a->indices + a->index_count; cached++) {
        if (cached->stream == stream && cached->offset == offset) {
            cached->last_use = a->index_clock;
            return cached->number;
        }
        if (cached->last_use < oldest->last_use)
            oldest = cached;
    }
    *oldest = (CachedIndex){oldest->number, stream, offset, a->index_clock};
    Operand entry = stream_operand(a, stream, offset, element_bytes(a, stream));
    if (entry.bytes == GENERAL_BYTES)
        EMIT(a->as, MOV, operand_general(oldest->number), entry);
    else
        EMIT(a->as, MOVSXD, operand_general(oldest->number), entry);
    return oldest->number;
}

Operand address_of(Addresses *addresses, const Place *place, int bytes) {
    if (place->index_stream == NO_STREAM)
        return stream_operand(addresses, place->stream, place->offset, bytes);
    int index = index_register(addresses, place->index_stream, place->index_offset);
    Operand operand = stream_operand(addresses, place->stream, place->offset, bytes);
    operand.index = (uint8_t)index;
    operand.scale = (uint8_t)element_bytes(addresses, place->stream);
    return operand;
}
