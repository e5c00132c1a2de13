#include "gen/plan/model.h"

#include "gen/math/integer.h"

#include <math.h>

// Cycles of a processor with two adders, two multipliers and one store port.
static const double ARITHMETIC = 0.36;
static const double MOVE = 0.45;           // a vector's load and store, beside the arithmetic
static const double MISALIGNED_MOVE = 0.5; // more for one that no vector boundary suits
static const double SHUFFLE = 0.4;
static const double SPILL = 0.9;
static const double ITERATION = 2;
static const double LOOKUP = 0.8;     // an element found through an index table
static const double CODE_SIZE = 1e-4; // relative, for each instruction of a block

static const struct {
    double bytes, cycles_per_byte;
} CACHES[] = {{32 << 10, 0.03}, {512 << 10, 0.08}, {16 << 20, 0.1}};

enum { MANY = 64 };

static int lanes_of(const Model *model) {
    return isa_lanes(model->isa, model->scalar_bytes);
}

Surroundings model_coarsen(const Model *model, Surroundings around) {
    if (model->goal != GOAL_SPEED)
        return (Surroundings){1, 1, false};
    int lanes = lanes_of(model);
    if (around.inner >= MANY)
        around.inner = MANY - (around.inner % lanes != 0);
    around.across = around.inner >= lanes ? 1 : int_min(around.across, MANY / 2);
    around.is_decimated &= around.across > 1;
    return around;
}

// With their share of the reductions. A product of long words is built from halves, unless doubles hold them.
// Whoever takes a power of two for the root means to have no products at all.
static double residue_instructions(const Model *model, BlockCount count) {
    bool is_built = model->isa != ISA_SCALAR && model->ring->modulus >> 50;
    double product = model->ring->root_rotates ? 1000 : is_built ? 20 : 8;
    return 2 * (double)count.adds + 5 * (double)count.shifts + product * (double)count.mults;
}

double model_arithmetic(const Model *model, BlockCount count) {
    const double tie_break = 1e-7;
    double others = (double)(count.adds + count.shifts);
    if (model->goal == GOAL_MULTS)
        return (double)count.mults + tie_break * others;
    if (model->goal == GOAL_FLOPS)
        return (1 + tie_break) * (double)count.mults + others;
    if (model->ring)
        return ARITHMETIC * residue_instructions(model, count);
    return ARITHMETIC * (double)count.instructions + tie_break * (double)count.mults;
}

// A piecewise-linear logarithm: libm's may differ between machines, and plans must not.
static double rough_log2(double x) {
    int exponent;
    double mantissa = frexp(x, &exponent);
    return exponent - 2 + 2 * mantissa;
}

static double iteration_cycles(const Model *model, BlockCount count, double vectors) {
    double registers = isa_traits(model->isa)->registers - 2;
    double spills = vectors > registers ? 0.6 * vectors * rough_log2(vectors / registers) : 0;
    double cycles = model_arithmetic(model, count) + MOVE * vectors + SPILL * spills + ITERATION;
    return cycles * (1 + CODE_SIZE * (double)count.instructions);
}

// The vectors that cover `count` runs: their width, and how much of it does new work.
static int vector_width(const Model *model, int64_t count) {
    int lanes = lanes_of(model);
    while (lanes / 2 >= count)
        lanes /= 2;
    return lanes;
}

static double useful_lanes(const Model *model, int64_t count) {
    return (double)count / (double)int_ceil_divide(count, vector_width(model, count));
}

// Of turning one side's vectors, where each lane's points lie together.
static double transposition_cycles(int lanes, int64_t points, int width) {
    int64_t left_over = points % lanes;
    int64_t in_pieces = left_over % 2 + left_over / 2 % 2 + left_over / 4;
    return width * (SHUFFLE * rough_log2(lanes) * (double)points + (double)(in_pieces * lanes));
}

Cost model_stage(const Model *model, BlockCount count, int64_t points, int width, Surroundings around) {
    if (model->goal != GOAL_SPEED)
        return (Cost){model_arithmetic(model, count), 1};
    double vectors = (double)(points * width);
    double cycles = iteration_cycles(model, count, vectors);
    bool is_misaligned = around.inner % vector_width(model, around.inner) != 0;
    Cost along = {cycles + (is_misaligned ? MISALIGNED_MOVE * vectors : 0),
                  useful_lanes(model, around.inner)};
    along.amount /= along.lanes;

    int lanes = vector_width(model, around.across);
    double turning = around.inner > 1
                         ? 2.0 * lanes * (double)points
                         : (around.is_decimated ? 1 : 2) * transposition_cycles(lanes, points, width);
    Cost across = {cycles + turning, useful_lanes(model, around.across)};
    across.amount /= across.lanes;
    return across.amount < along.amount ? across : along;
}

double model_adapter(const Model *model, const Formula *adapter, int width) {
    double points = (double)adapter->outputs;
    if (adapter->op == FORMULA_MAP)
        return model->goal == GOAL_SPEED && !adapter->is_transposition && !adapter->is_fold ? LOOKUP * points
                                                                                            : 0;
    bool changes_signs = adapter->from == DOMAIN_COMPLEX; // the usual task of scale_imaginary
    if ((adapter->op != FORMULA_DIAGONAL && adapter->op != FORMULA_SPECTRUM &&
         adapter->op != FORMULA_PRODUCT) ||
        changes_signs)
        return 0;
    BlockCount product = width == 2 ? (BlockCount){2, 4, 0, 6} : (BlockCount){0, 1, 0, 1};
    if (isa_traits(model->isa)->has_fma)
        product.instructions -= product.adds;
    return model_arithmetic(model, product) * points;
}

double model_temporary(const Model *model, int64_t points, int width, Surroundings around) {
    double bytes = (double)points * width * model->scalar_bytes;
    double tile = bytes * (double)int_min(around.inner, lanes_of(model));
    double cycles = 0;
    for (int level = 0; level < COUNT_OF(CACHES) && model->goal == GOAL_SPEED; level++)
        if (tile >= CACHES[level].bytes)
            cycles += CACHES[level].cycles_per_byte * bytes;
    return cycles;
}
