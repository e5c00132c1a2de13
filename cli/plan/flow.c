#include "cli/plan/flow.h"

#include "cli/base/side.h"
#include "gen/base/text.h"

#include <inttypes.h>
#include <stdio.h>

enum { MOST_INSTRUCTIONS = 600 };

// A change of sign is no node, but a mark on the edges that leave it.
typedef struct {
    int node;
    bool is_negated;
} Signal;

typedef struct {
    Job *job;
    const Stage *stage;
    Side in, out;
    Signal *signals; // by instruction
} Flow;

static bool is_drawable(const Stage *stage) {
    if (!stage || stage->loop_count > 0 || stage->length > MOST_INSTRUCTIONS)
        return false;
    for (const Instruction *at = stage->code; at < stage->code + stage->length; at++) {
        bool moves = at->op == OP_LOAD || at->op == OP_BROADCAST || at->op == OP_STORE;
        if (at->op > OP_ABS || (moves && at->place.index_stream != NO_STREAM))
            return false;
    }
    return true;
}

static const char *place_name(const Flow *flow, Place place, bool is_stored) {
    const Stream *stream = &flow->stage->streams[place.stream];
    int64_t scalar = stream->offset + place.offset;
    if (!is_stored && stream->buffer != BUFFER_IN)
        return text_format(flow->job, "h%" PRId64, scalar);
    const char *letter = is_stored ? "y" : "x";
    if (!(is_stored ? flow->out : flow->in).is_complex)
        return text_format(flow->job, "%s%" PRId64, letter, scalar);
    return text_format(flow->job, "%s %s%" PRId64, scalar % 2 ? "im" : "re", letter, scalar / 2);
}

static void print_edge(const Flow *flow, int from, int to, bool negates) {
    Signal signal = flow->signals[from];
    if (flow->stage->code[signal.node].op != OP_CONSTANT) // else an output is always zero
        printf("    n%d -> n%d%s;\n", signal.node, to, signal.is_negated != negates ? " [style=dashed]" : "");
}

static void print_instruction(Flow *flow, int at) {
    const Instruction *code = flow->stage->code;
    Op op = code[at].op;
    int a = code[at].operands[0], b = code[at].operands[1];
    flow->signals[at] = (Signal){at, false};
    if (op == OP_NEG) {
        flow->signals[at] = (Signal){flow->signals[a].node, !flow->signals[a].is_negated};
    } else if (op == OP_LOAD || op == OP_BROADCAST || op == OP_STORE) {
        printf("    { rank=%s; n%d [shape=plaintext, width=0.55, label=\"%s\"]; }\n",
               op == OP_STORE ? "sink" : "source", at, place_name(flow, code[at].place, op == OP_STORE));
        if (op == OP_STORE)
            print_edge(flow, a, at, false);
    } else if (op == OP_MUL && code[b].op == OP_CONSTANT) {
        printf(
            "    n%d [label=\"&times; %.4g\", shape=box, width=0.8, style=filled, fillcolor=\"#f9c9a0\"];\n",
            at, code[b].constant);
        print_edge(flow, a, at, false);
    } else if (op != OP_CONSTANT) {
        printf("    n%d [label=\"%s\"];\n", at, op == OP_MUL ? "&times;" : op == OP_ABS ? "| |" : "+");
        print_edge(flow, a, at, false);
        if (op != OP_ABS)
            print_edge(flow, b, at, op == OP_SUB);
    }
}

bool flow_print(Job *job, const Spec *spec, const Program *program) {
    if (program->main.steps.count != 1 || !is_drawable(program->main.steps.items[0].stage))
        return false;
    const Stage *stage = program->main.steps.items[0].stage;
    Flow flow = {job, stage, side_of_input(spec), side_of_output(spec), NEW(job, Signal, stage->length)};
    printf("  subgraph cluster_flow {\n    fontsize=12; color=\"#bbbbbb\"; labeljust=l;\n"
           "    label=\"Signal flow: a dashed edge changes the sign\\l\";\n"
           "    node [shape=circle, fixedsize=true, width=0.2, height=0.2];\n");
    for (int at = 0; at < stage->length; at++)
        print_instruction(&flow, at);
    printf("  }\n");
    return true;
}
