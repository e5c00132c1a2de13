#include "gen/plan/model.h"

#include "gen/math/integer.h"

#include <math.h>

static const double CACHE_BYTES[] = {32 << 10, 512 << 10, 16 << 20};

enum { MANY = 64, PAGE_BYTES = 4096 };

// Rows a large power of two apart crowd into a few sets of the cache, which keep about this many each.
enum { ROWS_IN_SET = 4 };

// Past this many instructions, a block costs planning time and room in an emitted file for little gain.
enum { LONG_BLOCK = 750 };

static int lanes_of(const Model *model) {
    return isa_lanes(model->isa, model->scalar_bytes);
}

static int64_t page_elements(const Model *model, int width) {
    return PAGE_BYTES / model->scalar_bytes / width;
}

// The power of two in the distance between a stage's rows, up to a page; 1 where it does not matter.
// A complex stage uses a whole line at once, so it suffers only in the worst case.
static int64_t crowding_of(const Model *model, int width, Surroundings around) {
    int64_t crowding = int_gcd(around.inner, page_elements(model, width));
    return model->ring || (width == 2 && crowding < page_elements(model, width)) ? 1 : crowding;
}

Surroundings model_coarsen(const Model *model, int width, Surroundings around) {
    if (model->goal != GOAL_SPEED)
        return (Surroundings){.inner = 1, .across = 1};
    int lanes = lanes_of(model);
    if (crowding_of(model, width, around) > MANY)
        around.inner = crowding_of(model, width, around);
    else if (around.inner >= MANY)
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
        return model->weights[WEIGHT_ARITHMETIC] * residue_instructions(model, count);
    return model->weights[WEIGHT_ARITHMETIC] * (double)count.instructions + tie_break * (double)count.mults;
}

// A piecewise-linear logarithm: libm's may differ between machines, and plans must not.
static double rough_log2(double x) {
    int exponent;
    double mantissa = frexp(x, &exponent);
    return exponent - 2 + 2 * mantissa;
}

// Instructions on words are shorter and simpler than fused ones, so more of them are borne.
static double block_length(const Model *model, BlockCount count) {
    if (!model->ring || model->ring->root_rotates)
        return (double)count.instructions;
    return residue_instructions(model, count) / 1.5;
}

static double iteration_cycles(const Model *model, BlockCount count, double vectors) {
    const double *weights = model->weights;
    double registers = isa_traits(model->isa)->registers - 2;
    double spills = vectors > registers ? vectors * rough_log2(vectors / registers) : 0;
    double cycles = model_arithmetic(model, count) + weights[WEIGHT_MOVE] * vectors +
                    weights[WEIGHT_SPILL] * spills + weights[WEIGHT_ITERATION];
    double excess = fmax(block_length(model, count) / LONG_BLOCK - 1, 0);
    return cycles * (1 + weights[WEIGHT_CODE_SIZE] * (double)count.instructions + excess / 2);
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
static double transposition_cycles(const Model *model, Weight shuffle, int lanes, int64_t points, int width) {
    int64_t left_over = points % lanes;
    int64_t in_pieces = left_over % 2 + left_over / 2 % 2 + left_over / 4;
    return width * (model->weights[shuffle] * rough_log2(lanes) * (double)points +
                    model->weights[WEIGHT_LEFT_OVER] * (double)(in_pieces * lanes));
}

Cost model_stage(const Model *model, BlockCount count, int64_t points, int width, Surroundings around) {
    if (model->goal != GOAL_SPEED)
        return (Cost){model_arithmetic(model, count), 1};
    double vectors = (double)(points * width) / (around.is_broadcast ? 2 : 1); // such a stage hardly stores
    double cycles = iteration_cycles(model, count, vectors);
    int64_t sets = page_elements(model, width) / crowding_of(model, width, around);
    cycles += model->weights[width == 2 ? WEIGHT_EVICTION : WEIGHT_REAL_EVICTION] *
              (double)int_max(points - ROWS_IN_SET * sets, 0);
    bool is_misaligned = around.inner % vector_width(model, around.inner) != 0;
    Cost along = {cycles + (is_misaligned ? model->weights[WEIGHT_MISALIGNED_MOVE] * vectors : 0),
                  useful_lanes(model, around.inner)};
    along.amount /= along.lanes;

    int lanes = vector_width(model, around.across);
    double turning = transposition_cycles(model, WEIGHT_STORE_SHUFFLE, lanes, points, width);
    if (around.is_broadcast)
        turning = 0;
    else if (around.inner > 1)
        turning = 2.0 * lanes * (double)points;
    else if (!around.is_decimated)
        turning += transposition_cycles(model, WEIGHT_LOAD_SHUFFLE, lanes, points, width);
    Cost across = {cycles + turning, useful_lanes(model, around.across)};
    across.amount /= across.lanes;
    return across.amount < along.amount ? across : along;
}

double model_adapter(const Model *model, const Formula *adapter, int width) {
    double points = (double)adapter->outputs;
    if (adapter->op == FORMULA_MAP)
        return model->goal == GOAL_SPEED && !adapter->is_transposition && !adapter->is_fold
                   ? model->weights[WEIGHT_LOOKUP] * points
                   : 0;
    bool changes_signs = adapter->from == DOMAIN_COMPLEX; // the usual task of scale_imaginary
    if ((adapter->op != FORMULA_DIAGONAL && adapter->op != FORMULA_SPECTRUM &&
         adapter->op != FORMULA_PRODUCT) ||
        changes_signs)
        return 0;
    BlockCount product = width == 2 ? (BlockCount){2, 4, 0, 6} : (BlockCount){0, 1, 0, 1};
    if (isa_traits(model->isa)->has_fma)
        product.instructions -= product.adds;
    double loads =
        model->goal == GOAL_SPEED ? model->weights[WEIGHT_TWIDDLE] / model->weights[WEIGHT_ARITHMETIC] : 1;
    return model_arithmetic(model, product) * loads * points;
}

double model_temporary(const Model *model, int64_t points, int width, Surroundings around) {
    double bytes = (double)points * width * model->scalar_bytes;
    double tile = bytes * (double)int_min(around.inner, lanes_of(model));
    // In a batch, one stage only reads from memory and the next only writes, so they cannot overlap.
    bool is_batch = around.across > 1 && !around.is_decimated && model->goal == GOAL_SPEED;
    double cycles = is_batch ? model->weights[WEIGHT_BEYOND_L1] * bytes / 2 : 0;
    for (int level = 0; level < COUNT_OF(CACHE_BYTES) && model->goal == GOAL_SPEED; level++)
        if (tile >= CACHE_BYTES[level])
            cycles += model->weights[WEIGHT_BEYOND_L1 + level] * bytes;
    return cycles;
}
