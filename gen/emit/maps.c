// Prints, for the header of a lattice kernel, where each sample and each frequency is stored.
#include "gen/c/syntax.h"
#include "gen/emit/kernel.h"
#include "gen/math/integer.h"
#include "gen/math/lattice.h"

#include <inttypes.h>
#include <string.h>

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
static const char *position_statements(Job *job, const Box *box) {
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
    text_printf(&text, "    return %s;\n", position.bytes);
    return text.bytes;
}

static void print_side(const EmittedKernel *kernel, const char *side, const Box *box, Text *text) {
    Job *job = kernel->job;
    Text sides = {.job = job};
    for (int axis = 0; axis < box->hermite.rank; axis++)
        text_printf(&sides, "%s%" PRId64, axis ? " x " : "", side_of(box, axis));
    c_fill_skeleton(text, "maps.in",
                    (Blank[]){{"k", kernel->name},
                              {"K", kernel->macro_prefix},
                              {"side", side},
                              {"box", sides.bytes},
                              {"to_vector", vector_statements(job, box)},
                              {"to_position", position_statements(job, box)},
                              {0}});
}

// A lattice's real transform cuts the first axis that is longer than 1, so what it keeps comes first.
static void print_cut(const Box *box, Text *text) {
    int axis = 0;
    while (axis + 1 < box->hermite.rank && side_of(box, axis) == 1)
        axis++;
    text_printf(text,
                "\n// Only the frequencies at positions below %" PRId64
                " are stored. The value at any other\n"
                "// is the conjugate of that at the negated vector.\n",
                (side_of(box, axis) / 2 + 1) * stride_of(box, axis));
}

const char *emit_maps(const EmittedKernel *kernel) {
    const Matrix *shape = &kernel->spec->shape;
    if (matrix_is_lengths(shape))
        return "";
    Lattice lattice = lattice_of(shape);
    Text text = {.job = kernel->job};
    text_printf(&text,
                "\n// Positions below count the points of one transform, from 0.\n#define %s_RANK %d\n",
                kernel->macro_prefix, shape->rank);
    print_side(kernel, "sample", &lattice.samples, &text);
    if (strcmp(kernel->spec->kind, "rdft") == 0)
        print_cut(&lattice.frequencies, &text);
    print_side(kernel, "frequency", &lattice.frequencies, &text);
    return text.bytes;
}
