// The one line of text that names a kernel, parsed and checked.
#ifndef GEN_SPEC_SPEC_H
#define GEN_SPEC_SPEC_H

#include "gen/math/integer.h"
#include "gen/math/matrix.h"

enum {
    SPEC_MAX_BYTES = 64 * 1024,
    SPEC_MAX_AXIS_BITS = 30,  // 2^30 points on an axis
    SPEC_MAX_TOTAL_BITS = 40, // 2^40 in all, batches included
    SPEC_MAX_UNROLL = 4096,
    SPEC_MAX_THREADS = 1024,
};

typedef enum { PRECISION_F64, PRECISION_F32 } Precision;
typedef enum { NORM_BACKWARD, NORM_ORTHO, NORM_FORWARD, NORM_NONE } Norm;
typedef enum { GOAL_SPEED, GOAL_FLOPS, GOAL_MULTS } Goal;
typedef enum { ORDER_NATURAL, ORDER_SEQUENCY, ORDER_DYADIC, ORDER_CALSAL, ORDER_BITREV } Order;

typedef struct {
    const char *name;      // in lower case; the templates check it, and the parameter's range
    const char *canonical; // such as "kaiser(8.6)"
    double parameter;

    const char *text;             // where it was written
    size_t name_at, parameter_at; // the second is 0 if there is no parameter
} Window;

typedef struct {
    const char *text;      // as the user wrote it
    const char *canonical; // the same for every spelling of one request, and parses back to it

    const char *kind; // with aliases resolved: "dft" for fft and ifft
    Matrix shape;     // the periodicity matrix; lengths are its diagonal
    int64_t points;   // the determinant's magnitude

    Precision precision;
    bool inverse;
    Norm norm;
    Order order;
    bool negacyclic, is_complex;
    uint64_t modulus;     // 0 for floating point
    Int128 root[2];       // as written
    int root_parts;       // 0 if it is left to the default
    int64_t root_order;   // that an ntt needs
    const Window *window; // or NULL
    int64_t radix;        // of an fgt
    int r;                // of a generalized transform
    bool has_r;
    bool separable;
    int64_t batch, inner;
    Matrix taps; // of a linear convolution, as lengths; otherwise its rank is 0
    Goal goal;
    bool measures;    // effort=measure, which is the runtime's business
    const char *via;  // NULL, or a rule's name in lower case, which the planner checks
    const char *plan; // NULL, or plan text in lower case, which the planner checks
    int unroll;       // 0 unless asked for
    int threads;

    size_t via_at, plan_at; // byte offsets of those two values in text (inside the quotes), for spec_fail
} Spec;

const Spec *spec_parse(Job *job, const char *text);
// Without asking whether the shape and the options suit one another. It cannot be compiled.
const Spec *spec_parse_loosely(Job *job, const char *text);

// Of one scalar of the data.
int spec_scalar_bytes(const Spec *spec);

// NULL unless there is a modulus. A default root takes time in proportion to its order.
const struct Ring *spec_ring(Job *job, const Spec *spec);

// The value of window= by itself.
const Window *spec_parse_window(Job *job, const char *text);

const char *spec_order_name(Order order);

// A spec some of whose fields have been changed, written out and read again.
const Spec *spec_restate(Job *job, Spec changed);
// The same spec with this plan text, or with none if that is NULL; and with nothing to measure.
const Spec *spec_with_plan(Job *job, const Spec *spec, const char *plan);

// A shape as canonical text has it: "64x48", "hex(4)" or "[[8,-3],[0,6]]".
const char *spec_shape_text(Job *job, const Matrix *shape);

// Refuses the spec with a message that ends in an excerpt of it and a caret under the byte at `at`.
_Noreturn void spec_fail(Job *job, const char *text, size_t at, const char *format, ...) PRINTF_LIKE(4);

// The same, for what is past a limit.
_Noreturn void spec_fail_limit(Job *job, const char *text, size_t at, const char *format, ...) PRINTF_LIKE(4);

// The word that `word` is probably a misspelling of, or NULL.
const char *spec_nearest_word(const char *word, const char *const *words, int count);

// "a, b or c".
const char *spec_list_words(Job *job, const char *const *words, int count);

#endif
