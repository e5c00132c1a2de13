// The arithmetic of one block, on real numbers or residues, folded and deduplicated as each node is made.
//
// A multiplication is put off for as long as possible: a Scalar carries its pending factors. Signs and
// repeated constants then cost nothing, and where there is a fused multiply-add, the addition that
// finally needs the product absorbs it.
#ifndef GEN_BLOCK_GRAPH_H
#define GEN_BLOCK_GRAPH_H

#include "gen/base/hash.h"
#include "gen/math/ring.h"

typedef enum {
    NODE_INPUT,       // data; `label` is the caller's
    NODE_FACTOR,      // a coefficient known only at run time; `label` is the caller's
    NODE_CONSTANT,    // `constant`
    NODE_ALTERNATING, // in a graph of pairs: (-constant, constant)
    NODE_SWAP,        // likewise: a with its two parts exchanged
    NODE_ADD,         // a + b
    NODE_SUB,         // a - b
    NODE_MUL,         // a * b; here and below, b is a factor or a constant
    NODE_NEG,         // -a
    NODE_ABS,         // |a|
    NODE_FMADD,       // a * b + c
    NODE_FMSUB,       // a * b - c
    NODE_FNMADD,      // -(a * b) + c
    NODE_FNMSUB,      // -(a * b) - c
} NodeOp;

enum { NO_NODE = -1 };

typedef struct {
    NodeOp op;
    int operands[3]; // a, b, c: earlier nodes, or NO_NODE
    int label;
    Wide constant;
    bool is_lazy; // best computed when first needed, rather than in the order of its making
    int product;  // the first one of it with a constant that is no power of two; 0 if there is none yet
} Node;

// Starts as {.job = job, .fuses = ...}.
typedef struct Graph {
    Job *job;
    const Ring *ring; // if not NULL, scales and constants are residues, as ring_to_wide gives them
    bool fuses;
    bool is_lazy; // given to new nodes
    LIST(Node) nodes;
    HashTable known;
} Graph;

// scale * node * factor, where the factor may be NO_NODE. Zero has a scale of zero.
typedef struct {
    int node, factor;
    Wide scale;
} Scalar;

// Returns the node's index, which is an earlier one's if they are equal.
int graph_intern(Graph *graph, Node node);
int graph_operation(Graph *graph, NodeOp op, int a, int b, int c);

Scalar scalar_zero(void);
Scalar scalar_input(Graph *graph, int label);
Scalar scalar_negate(Scalar a);
Scalar scalar_scale(const Graph *graph, Scalar a, Wide constant);
Scalar scalar_times_factor(Graph *graph, Scalar a, int label);
Scalar scalar_add(Graph *graph, Scalar a, Scalar b);
Scalar scalar_abs(Graph *graph, Scalar a);

// The node that holds the value itself, with nothing pending.
int scalar_settle(Graph *graph, Scalar a);

// Counts each node's uses by the outputs and by what they depend on; a node with none is dead.
// Before that, folds each negation into the arithmetic above it where that is free.
int *graph_finish(Graph *graph, int *outputs, int count);

#endif
