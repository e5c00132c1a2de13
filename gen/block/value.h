// Real and complex values in a graph.
#ifndef GEN_BLOCK_VALUE_H
#define GEN_BLOCK_VALUE_H

#include "gen/block/graph.h"

typedef struct Value {
    Scalar re, im; // im is zero in a real value
} Value;

Value value_zero(void);
// Part p of element i is the input labelled 2i + p.
Value *value_inputs(Graph *graph, int64_t count, bool are_complex);
Value value_negate(Value a);
Value value_conjugate(Value a);
Value value_add(Graph *graph, Value a, Value b);
Value value_scale(Graph *graph, Value a, Complex constant);

// Times a complex coefficient known only at run time, whose parts have these labels.
Value value_times_factor(Graph *graph, Value a, int re_label, int im_label, bool conjugates);

#endif
