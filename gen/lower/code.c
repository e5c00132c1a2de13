#include "gen/lower/code.h"

#include "gen/math/integer.h"

#include <string.h>

int code_operation(Code *code, Op op, int lanes, int a, int b, int c) {
    return PUSH(code->job, code->instructions,
                (Instruction){.op = op, .lanes = lanes, .operands = {a, b, c}});
}

int code_constant(Code *code, Op op, int lanes, double constant) {
    int at = code_operation(code, op, lanes, NO_OPERAND, NO_OPERAND, NO_OPERAND);
    code->instructions.items[at].constant = constant;
    return at;
}

int code_memory(Code *code, Op op, int lanes, Place place, int stored) {
    int at = code_operation(code, op, lanes, stored, NO_OPERAND, NO_OPERAND);
    code->instructions.items[at].place = place;
    return at;
}

// A shuffle of shuffles that draws on two vectors in all is one shuffle.
static bool look_through(const Code *code, int sources[2], uint8_t *pattern, int lanes) {
    int found[2] = {NO_OPERAND, NO_OPERAND};
    uint8_t combined[MAX_LANES];
    for (int i = 0; i < lanes; i++) {
        int source = sources[pattern[i] >= lanes];
        int lane = pattern[i] % lanes;
        const Instruction *inner = &code->instructions.items[source];
        if (inner->op == OP_SHUFFLE) {
            source = inner->operands[inner->pattern[lane] >= lanes];
            lane = inner->pattern[lane] % lanes;
        }
        int slot = found[0] != NO_OPERAND && found[0] != source;
        if (found[slot] != NO_OPERAND && found[slot] != source)
            return false;
        found[slot] = source;
        combined[i] = (uint8_t)(slot * lanes + lane);
    }
    sources[0] = found[0];
    sources[1] = found[found[1] != NO_OPERAND];
    memcpy(pattern, combined, (size_t)lanes);
    return true;
}

int code_shuffle(Code *code, int a, int b, const uint8_t *pattern, bool is_any_pattern_cheap) {
    int lanes = code->instructions.items[a].lanes;
    int sources[] = {a, b};
    Instruction shuffle = {.op = OP_SHUFFLE, .lanes = lanes};
    memcpy(shuffle.pattern, pattern, (size_t)lanes);
    if (is_any_pattern_cheap)
        look_through(code, sources, shuffle.pattern, lanes);
    bool is_identity = true;
    for (int i = 0; i < lanes; i++)
        is_identity &= shuffle.pattern[i] == i;
    if (is_identity)
        return sources[0];
    memcpy(shuffle.operands, (int[]){sources[0], sources[1], NO_OPERAND}, sizeof shuffle.operands);
    return PUSH(code->job, code->instructions, shuffle);
}

// ---- Scheduling ----

enum { UNPLACED = -1, DEAD = -2 };

typedef struct {
    const Code *code;
    int *position; // in the result
    Instruction *result;
    int length;
    int loads_placed;
} Schedule;

static void place(Schedule *schedule, int at) {
    if (schedule->position[at] != UNPLACED)
        return;
    Instruction instruction = schedule->code->instructions.items[at];
    // The target may be the source, so everything is read before anything is written.
    while (instruction.op == OP_STORE && schedule->loads_placed < schedule->code->data_loads.count)
        place(schedule, schedule->code->data_loads.items[schedule->loads_placed++]);
    // Constants and table entries come last, so that they wait in a register least.
    for (int k = 0; k < 3; k++) {
        int *operand = &instruction.operands[(k + 2) % 3];
        if (*operand != NO_OPERAND) {
            place(schedule, *operand);
            *operand = schedule->position[*operand];
        }
    }
    schedule->position[at] = schedule->length;
    schedule->result[schedule->length++] = instruction;
}

static int *mark_live(const Code *code) {
    int *position = NEW(code->job, int, code->instructions.count);
    for (int at = 0; at < code->instructions.count; at++)
        position[at] = code->instructions.items[at].op == OP_STORE ? UNPLACED : DEAD;
    for (int at = code->instructions.count - 1; at >= 0; at--)
        for (int k = 0; k < 3 && position[at] != DEAD; k++)
            if (code->instructions.items[at].operands[k] != NO_OPERAND)
                position[code->instructions.items[at].operands[k]] = UNPLACED;
    return position;
}

// For each instruction, how many anchors must have run before it can.
static int *anchors_needed(const Code *code) {
    int *needed = NEW(code->job, int, code->instructions.count);
    for (int i = 0; i < code->anchors.count; i++)
        needed[code->anchors.items[i]] = i + 1;
    for (int at = 0; at < code->instructions.count; at++)
        for (int k = 0; k < 3; k++)
            if (code->instructions.items[at].operands[k] != NO_OPERAND)
                needed[at] = (int)int_max(needed[at], needed[code->instructions.items[at].operands[k]]);
    return needed;
}

void code_schedule(const Code *code, Stage *stage) {
    int count = code->instructions.count;
    const int *needed = anchors_needed(code);
    int *first_store = NEW(code->job, int, code->anchors.count + 1); // lists of positions plus one
    int *next_store = NEW(code->job, int, count);
    for (int at = count - 1; at >= 0; at--) {
        if (code->instructions.items[at].op == OP_STORE) {
            next_store[at] = first_store[needed[at]];
            first_store[needed[at]] = at + 1;
        }
    }
    Schedule schedule = {code, mark_live(code), NEW(code->job, Instruction, count), 0, 0};
    for (int done = 0; done <= code->anchors.count; done++) {
        if (done > 0)
            place(&schedule, code->anchors.items[done - 1]);
        for (int store = first_store[done]; store; store = next_store[store - 1])
            place(&schedule, store - 1);
    }
    stage->code = schedule.result;
    stage->length = schedule.length;
    stage->on_residues = code->on_residues;
}
