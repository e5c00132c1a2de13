#include "gen/block/value.h"

Value value_zero(void) {
    return (Value){scalar_zero(), scalar_zero()};
}

Value value_negate(Value a) {
    return (Value){scalar_negate(a.re), scalar_negate(a.im)};
}

Value value_conjugate(Value a) {
    return (Value){a.re, scalar_negate(a.im)};
}

// Statements, not one initializer, fix the order in which nodes are made; so do the others below.
Value value_add(Graph *graph, Value a, Value b) {
    a.re = scalar_add(graph, a.re, b.re);
    a.im = scalar_add(graph, a.im, b.im);
    return a;
}

Value value_scale(Graph *graph, Value a, Complex constant) {
    Value by_re = {scalar_scale(graph, a.re, constant.re), scalar_scale(graph, a.im, constant.re)};
    Value by_im = {scalar_negate(scalar_scale(graph, a.im, constant.im)),
                   scalar_scale(graph, a.re, constant.im)};
    return value_add(graph, by_re, by_im);
}

Value value_times_factor(Graph *graph, Value a, int re_label, int im_label, bool conjugates) {
    Value by_re;
    Value by_im;
    by_re.re = scalar_times_factor(graph, a.re, re_label);
    by_re.im = scalar_times_factor(graph, a.im, re_label);
    by_im.re = scalar_times_factor(graph, scalar_negate(a.im), im_label);
    by_im.im = scalar_times_factor(graph, a.re, im_label);
    return value_add(graph, conjugates ? value_negate(by_im) : by_im, by_re);
}

Value *value_inputs(Graph *graph, int64_t count, bool are_complex) {
    Value *values = NEW(graph->job, Value, count);
    for (int i = 0; i < count; i++) {
        values[i].re = scalar_input(graph, 2 * i);
        values[i].im = are_complex ? scalar_input(graph, 2 * i + 1) : scalar_zero();
    }
    return values;
}
