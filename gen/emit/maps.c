// Prints, for the header of a lattice kernel, where each sample and each frequency is stored.
#include "gen/c/syntax.h"
#include "gen/emit/kernel.h"
#include "gen/math/integer.h"
#include "gen/spec/arrangement.h"

#include <inttypes.h>

// A residue has at most 40 bits, so its product with a number below this fits with room to spare.
enum { SAFE_FACTOR = 1 << 20 };

static int64_t side_of(const Box *box, int axis) {
    return box->hermite.at[axis][axis];
}

static int64_t stride_of(const Box *box, int axis) {
    int64_t stride = 1;
    while (++axis < box->hermite.rank)
        stride *= side_of(box, axis);
    return stride;
}

static const char *operation(Job *job, const char *a, const char *symbol, int64_t b) {
    return text_format(job, "%s %s %" PRId64, a, symbol, b);
}

static const char *quotient(Job *job, const char *a, int64_t divisor) {
    return divisor == 1 ? a : operation(job, a, "/", divisor);
}

static const char *product(Job *job, const char *a, int64_t factor) {
    return factor == 1 ? a : operation(job, a, "*", factor);
}

// Congruent to a * factor, and never past 2^60.
static const char *safe_product(Job *job, const char *a, int64_t factor, int64_t modulus) {
    if (factor < SAFE_FACTOR)
        return product(job, a, factor);
    const char *high = operation(job, product(job, a, factor / SAFE_FACTOR), "%", modulus);
    return text_format(job, "(%s + %s) %% %" PRId64, product(job, high, SAFE_FACTOR),
                       product(job, a, factor % SAFE_FACTOR), modulus);
}

static const char *vector_statements(Job *job, const Box *box) {
    Text text = {.job = job};
    for (int axis = 0; axis < box->hermite.rank; axis++)
        text_printf(&text, "    vector[%d] = %s;\n", axis,
                    operation(job, quotient(job, "position", stride_of(box, axis)), "%", side_of(box, axis)));
    return text.bytes;
}

// As box_position: each axis in turn gives up whole periods, which shift the axes after it.
static const char *position_statements(Job *job, const Arrangement *stored) {
    const Box *box = &stored->whole;
    Text text = {.job = job}, position = {.job = job};
    int64_t points = box->points;
    for (int axis = 0; axis < box->hermite.rank; axis++) {
        text_printf(&text, "    int64_t r%d = ((vector[%d] %% %" PRId64, axis, axis, points);
        for (int earlier = 0; earlier < axis; earlier++) {
            int64_t shift = int_modulo(box->hermite.at[axis][earlier], points);
            const char *periods = quotient(job, text_format(job, "r%d", earlier), side_of(box, earlier));
            if (shift)
                text_printf(&text, " - %s", safe_product(job, periods, shift, points));
        }
        text_printf(&text, ") %% %" PRId64 " + %" PRId64 ") %% %" PRId64 ";\n", points, points, points);
        const char *digit = operation(job, text_format(job, "r%d", axis), "%", side_of(box, axis));
        c_add_term(&position, 1, product(job, digit, stride_of(box, axis)));
    }
    // A lattice's half spectrum is cut on the first axis that is longer than 1, so it is the start of the
    // box.
    if (stored->points < points)
        text_printf(&text, "    int64_t position = %s;\n    return position < %" PRId64 " ? position : -1;\n",
                    position.bytes, stored->points);
    else
        text_printf(&text, "    return %s;\n", position.bytes);
    return text.bytes;
}

static void print_side(const EmittedKernel *kernel, const char *side, const Arrangement *stored, Text *text) {
    const Box *box = &stored->whole;
    Job *job = kernel->job;
    Text sides = {.job = job};
    for (int axis = 0; axis < box->hermite.rank; axis++)
        text_printf(&sides, "%s%" PRId64, axis ? " x " : "", stored->lengths[axis]);
    c_fill_skeleton(text, "maps.in",
                    (Blank[]){{"k", kernel->name},
                              {"K", kernel->macro_prefix},
                              {"side", side},
                              {"box", sides.bytes},
                              {"to_vector", vector_statements(job, box)},
                              {"to_position", position_statements(job, stored)},
                              {0}});
}

const char *emit_maps(const EmittedKernel *kernel) {
    const Matrix *shape = &kernel->spec->shape;
    if (matrix_is_lengths(shape))
        return "";
    Arrangement samples = arrangement_of_samples(kernel->spec),
                results = arrangement_of_results(kernel->spec);
    Text text = {.job = kernel->job};
    text_printf(&text,
                "\n// Positions below count the points of one transform, from 0.\n#define %s_RANK %d\n",
                kernel->macro_prefix, shape->rank);
    print_side(kernel, "sample", &samples, &text);
    if (results.points < samples.points)
        text_add(
            &text,
            "\n// Where a frequency is left out, its position is -1, and its value is the conjugate of that\n"
            "// at the negated vector.\n");
    if (arrangement_has_frequencies(kernel->spec))
        print_side(kernel, "frequency", &results, &text);
    return text.bytes;
}
