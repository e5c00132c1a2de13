#include "gen/plan/model.h"

#include "gen/math/integer.h"

#include <math.h>

static const double CACHE_BYTES[] = {32 << 10, 512 << 10, 16 << 20};

enum { MANY = 64 };

// Rows a large power of two apart crowd into a few sets of the cache, which keep about this many each.
// Vectors narrower than a line need theirs kept for longer.
enum { ROWS_IN_SET = 8, NARROW_ROWS_IN_SET = 4 };

// Past this many instructions, a block costs planning time and room in an emitted file for little gain.
enum { LONG_BLOCK = 750 };

static int lanes_of(const Model *model) {
    return isa_lanes(model->isa, model->scalar_bytes);
}

static int64_t page_elements(const Model *model, int width) {
    return PAGE_BYTES / model->scalar_bytes / width;
}

// The power of two in the distance between a stage's rows, up to a page.
static int64_t crowding_of(const Model *model, int width, int64_t distance) {
    return model->ring ? 1 : int_gcd(distance, page_elements(model, width));
}

// A complex stage is seldom crowded until its rows are half a page apart.
static int64_t coarse_distance(const Model *model, int width, int64_t distance, int64_t otherwise) {
    int64_t crowding = crowding_of(model, width, distance);
    return crowding > MANY && (width == 1 || 2 * crowding >= page_elements(model, width)) ? crowding
                                                                                          : otherwise;
}

Surroundings model_coarsen(const Model *model, int width, Surroundings around) {
    if (model->goal != GOAL_SPEED)
        return (Surroundings){.inner = 1, .across = 1};
    int lanes = lanes_of(model);
    if (around.inner >= MANY)
        around.inner = coarse_distance(model, width, around.inner, MANY - (around.inner % lanes != 0));
    if (around.inner >= lanes)
        around.across = 1;
    else if (around.across > MANY / 2)
        around.across =
            around.is_decimated ? coarse_distance(model, width, around.across, MANY / 2) : MANY / 2;
    around.is_decimated &= around.across > 1;
    around.is_twiddled &= width == 2 && around.inner >= MANY / 2 && !model->ring;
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
static int vector_width(int lanes, int64_t count) {
    while (lanes / 2 >= count)
        lanes /= 2;
    return lanes;
}

static double useful_lanes(int lanes, int64_t count) {
    return (double)count / (double)int_ceil_divide(count, vector_width(lanes, count));
}

// One way to hold a block's values in vectors.
typedef struct {
    int lanes;     // runs of the block in a whole vector
    int per_point; // vectors
    BlockCount count;
    int64_t points;
    int width; // of a point, in scalars
} Form;

static bool is_paired(Form form) {
    return form.per_point < form.width;
}

// A stage whose runs all read the same inputs hardly stores.
static double vectors_of(Form form, Surroundings around) {
    return (double)(form.points * form.per_point) / (around.is_broadcast ? 2 : 1);
}

// Of turning one side's vectors, where each lane's points lie together.
static double transposition_cycles(const Model *model, Weight shuffle, Form form) {
    int64_t left_over = form.points % form.lanes;
    int64_t in_pieces = left_over % 2 + left_over / 2 % 2 + left_over / 4;
    return form.per_point * (model->weights[shuffle] * rough_log2(form.lanes) * (double)form.points +
                             model->weights[WEIGHT_LEFT_OVER] * (double)(in_pieces * form.lanes));
}

// Rows that share a set of the cache push one another out. Where a trip uses up its lines, that is felt only
// in the worst case; else the next must come back for the rest.
static double evicted_rows(const Model *model, Form form, int64_t distance) {
    int64_t sets = page_elements(model, form.width) / crowding_of(model, form.width, distance);
    if (isa_traits(model->isa)->vector_bytes >= LINE_BYTES)
        return (double)int_max(form.points - ROWS_IN_SET * sets, 0);
    return form.per_point == 1 || sets == 1 ? (double)int_max(form.points - NARROW_ROWS_IN_SET * sets, 0) : 0;
}

// With the lanes on neighbouring columns. `cycles` are those of one trip, however its vectors lie.
static Cost cost_along(const Model *model, Form form, double cycles, Surroundings around) {
    const double *weights = model->weights;
    double move = 0;
    if (around.inner % vector_width(form.lanes, around.inner) != 0)
        move += weights[WEIGHT_MISALIGNED_MOVE];
    if (around.inner > 1 && around.inner < form.lanes && around.across > 1)
        move += weights[WEIGHT_NARROW_MOVE];
    if (is_paired(form))
        move +=
            weights[around.is_twiddled && around.inner >= MANY / 2 ? WEIGHT_MANY_PAIRS : WEIGHT_FEW_PAIRS];
    cycles += move * vectors_of(form, around) +
              weights[form.per_point == 1 ? WEIGHT_SINGLE_EVICTION : WEIGHT_EVICTION] *
                  evicted_rows(model, form, around.inner);
    double lanes = useful_lanes(form.lanes, around.inner);
    return (Cost){cycles / lanes, lanes};
}

// With the lanes on transforms that lie one after another.
static Cost cost_across(const Model *model, Form form, double cycles, Surroundings around) {
    double lanes = useful_lanes(form.lanes, around.across);
    if (around.is_decimated && is_paired(form))
        cycles += model->weights[WEIGHT_LOAD_EVICTION] * evicted_rows(model, form, around.across);
    form.lanes = vector_width(form.lanes, around.across);
    if (around.inner > 1 && !around.is_broadcast)
        cycles += model->weights[WEIGHT_GATHER] * form.lanes * (double)form.points;
    else if (!around.is_broadcast)
        cycles += transposition_cycles(model, WEIGHT_STORE_SHUFFLE, form) +
                  (around.is_decimated ? 0 : transposition_cycles(model, WEIGHT_LOAD_SHUFFLE, form));
    return (Cost){cycles / lanes, lanes};
}

static Cost cost_in_form(const Model *model, Form form, Surroundings around) {
    double vectors = vectors_of(form, around);
    double cycles = iteration_cycles(model, form.count, vectors) +
                    (is_paired(form) ? model->weights[WEIGHT_PAIR_MOVE] * vectors : 0);
    Cost along = cost_along(model, form, cycles, around), across = cost_across(model, form, cycles, around);
    return across.amount < along.amount ? across : along;
}

Cost model_stage(const Model *model, BlockCount count, int64_t points, int width, Surroundings around) {
    if (model->goal != GOAL_SPEED)
        return (Cost){model_arithmetic(model, count), 1};
    Cost split = cost_in_form(model, (Form){lanes_of(model), width, count, points, width}, around);
    if (width == 1 || around.is_broadcast || model->ring || lanes_of(model) == 1)
        return split;
    count.instructions = (count.instructions + points - 1) / 2; // with the swaps
    Cost paired = cost_in_form(model, (Form){lanes_of(model) / 2, 1, count, points, width}, around);
    paired.lanes = fmin(2 * paired.lanes, split.lanes); // its twiddles' extra cost is in the weights
    return paired.amount < split.amount ? paired : split;
}

// The stages before a fold cannot be joined in registers, and its mirrored places keep narrow columns apart.
static double fold_cycles(const Model *model, double points, Surroundings around) {
    int64_t runs = around.inner * around.across;
    bool is_narrow = around.inner > 1 && around.inner < lanes_of(model);
    return (runs < MANY / 2 ? model->weights[WEIGHT_FOLD] / (double)runs : 0) +
           (is_narrow ? model->weights[WEIGHT_NARROW_FOLD] * points / (double)around.inner : 0);
}

static double map_cycles(const Model *model, const Formula *map, Surroundings around) {
    if (map->is_fold)
        return fold_cycles(model, (double)map->outputs, around);
    return map->is_transposition ? 0 : model->weights[WEIGHT_LOOKUP] * (double)map->outputs;
}

double model_adapter(const Model *model, const Formula *adapter, int width, Surroundings around) {
    double points = (double)adapter->outputs;
    if (adapter->op == FORMULA_MAP)
        return model->goal == GOAL_SPEED ? map_cycles(model, adapter, around) : 0;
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
    if (around.inner >= MANY / 2 && around.is_twiddled)
        cycles += model->weights[WEIGHT_COLUMNS] * bytes;
    for (int level = 0; level < COUNT_OF(CACHE_BYTES) && model->goal == GOAL_SPEED; level++)
        if (tile >= CACHE_BYTES[level])
            cycles += model->weights[WEIGHT_BEYOND_L1 + level] * bytes;
    return cycles;
}
