#include "tests/lower/specimen.h"

#include "gen/block/value.h"
#include "gen/math/integer.h"

#include <math.h>

enum { LARGEST_BLOCK = 6 };

typedef struct {
    ExprPool *pool;
    Job *job;
    Random *random;
} Maker;

static Specimen make(Maker *maker, int points, int depth);

static int below(Maker *maker, int limit) {
    return (int)random_below(maker->random, limit);
}

static int some_divisor(Maker *maker, int n) {
    int divisor = 1 + below(maker, n);
    while (n % divisor != 0)
        divisor--;
    return divisor;
}

static Specimen blank(Maker *maker, const Formula *formula) {
    int size = 2 * (int)formula->inputs;
    return (Specimen){formula, size, NEW(maker->job, double, size *size)};
}

static double *entry(Specimen specimen, int row, int column) {
    return &specimen.matrix[row * specimen.size + column];
}

static void set_complex(Specimen specimen, int row, int column, double re, double im) {
    *entry(specimen, 2 * row, 2 * column) = *entry(specimen, 2 * row + 1, 2 * column + 1) = re;
    *entry(specimen, 2 * row + 1, 2 * column) = im;
    *entry(specimen, 2 * row, 2 * column + 1) = -im;
}

// The part acts on the elements first, first + step, ...
static void embed(Specimen whole, Specimen part, int first, int step) {
    for (int i = 0; i < part.size; i++)
        for (int j = 0; j < part.size; j++)
            *entry(whole, 2 * (first + i / 2 * step) + i % 2, 2 * (first + j / 2 * step) + j % 2) =
                *entry(part, i, j);
}

// ---- Leaves ----

typedef struct {
    BlockBody body;
    Specimen self;
} DenseBlock;

static void trace_dense(const BlockBody *body, Graph *graph, const Value *in, Value *out, bool conjugate) {
    (void)conjugate;
    Specimen self = ((const DenseBlock *)body)->self;
    for (int row = 0; row < self.size / 2; row++) {
        out[row] = value_zero();
        for (int column = 0; column < self.size / 2; column++) {
            Complex factor = {wide_of(*entry(self, 2 * row, 2 * column)),
                              wide_of(*entry(self, 2 * row + 1, 2 * column))};
            out[row] = value_add(graph, out[row], value_scale(graph, in[column], factor));
        }
    }
}

// Zeros, signs and repeated constants are what the graph folds.
static Specimen make_block(Maker *maker, int points) {
    static const double constants[] = {0, 0, 1, -1, 0.5, -0.375, 0.375, 0.75};
    DenseBlock *block = NEW(maker->job, DenseBlock, 1);
    block->body.trace = trace_dense;
    block->self =
        blank(maker, formula_new(maker->job, (Formula){FORMULA_BLOCK, points, points, .body = &block->body}));
    for (int i = 0; i < points * points; i++) {
        double re = constants[below(maker, COUNT_OF(constants))];
        set_complex(block->self, i / points, i % points, re, constants[below(maker, COUNT_OF(constants))]);
    }
    return block->self;
}

static const Expr *index_of(Maker *maker, int count) {
    return expr_variable(maker->pool, VARIABLE_INDEX, count);
}

static Specimen make_twiddles(Maker *maker, int points) {
    ExprPool *pool = maker->pool;
    int m = some_divisor(maker, points);
    const Expr *i = index_of(maker, points);
    const Expr *root =
        expr_root(pool, points, expr_product(pool, expr_quotient(pool, i, m), expr_modulo(pool, i, m)));
    Formula diagonal = {FORMULA_DIAGONAL, points, points, .function = function_of(maker->job, root)};
    Specimen specimen = blank(maker, formula_new(maker->job, diagonal));
    for (int k = 0; k < points; k++) {
        int exponent = k / m * (k % m);
        set_complex(specimen, k, k, cos(2 * M_PI * exponent / points), -sin(2 * M_PI * exponent / points));
    }
    return specimen;
}

// A transposition, a reversal or a multiplication of the index; as a gather or as a scatter.
static Specimen make_map(Maker *maker, int points) {
    ExprPool *pool = maker->pool;
    int m = some_divisor(maker, points);
    int factor = 1 + below(maker, points);
    while (int_gcd(factor, points) != 1)
        factor--;
    const Expr *i = index_of(maker, points);
    const Expr *maps[] = {
        expr_scale_add(pool, expr_modulo(pool, i, m), points / m, expr_quotient(pool, i, m)),
        expr_sum(pool, points - 1, &(Term){-1, i}, 1),
        expr_modulo(pool, expr_sum(pool, 1, &(Term){factor, i}, 1), points)};
    int which = below(maker, 4) % 3;
    bool scatters = below(maker, 2);
    Formula map = {FORMULA_MAP, points, points, .function = NULL};
    *(scatters ? &map.inverse : &map.function) = function_of(maker->job, maps[which]);
    Specimen specimen = blank(maker, formula_new(maker->job, map));
    for (int k = 0; k < points; k++) {
        int other = (int[]){k % m * (points / m) + k / m, points - 1 - k, (factor * k + 1) % points}[which];
        set_complex(specimen, scatters ? other : k, scatters ? k : other, 1, 0);
    }
    return specimen;
}

// Scalar s is multiplied by s mod 3 - 1, with the vector read as reals.
static Specimen make_real_weights(Maker *maker, int points) {
    Job *job = maker->job;
    int size = 2 * points;
    const Expr *weight = expr_offset(maker->pool, expr_modulo(maker->pool, index_of(maker, size), 3), -1);
    Function *function = function_of(job, expr_coefficient(maker->pool, weight));
    const Formula *parts[] = {formula_convert(job, FORMULA_AS_REAL, points),
                              formula_new(job, (Formula){FORMULA_DIAGONAL, size, size, .function = function}),
                              formula_convert(job, FORMULA_AS_COMPLEX, points)};
    Specimen specimen = blank(maker, formula_compose(job, parts, 3));
    for (int s = 0; s < size; s++)
        *entry(specimen, s, s) = s % 3 - 1;
    return specimen;
}

// ---- Combinations ----

static Specimen make_product(Maker *maker, int points, int depth) {
    Specimen first = make(maker, points, depth - 1);
    Specimen second = make(maker, points, depth - 1);
    Specimen both =
        blank(maker, formula_compose(maker->job, (const Formula *[]){first.formula, second.formula}, 2));
    for (int i = 0; i < both.size; i++) {
        for (int k = 0; k < both.size; k++) {
            double factor = *entry(second, i, k);
            for (int j = 0; factor != 0 && j < both.size; j++)
                *entry(both, i, j) += factor * *entry(first, k, j);
        }
    }
    return both;
}

static Specimen make_tensor(Maker *maker, int points, int depth) {
    int size = some_divisor(maker, points);
    while (depth <= 0 && (size > LARGEST_BLOCK || points % size != 0))
        size--;
    int right = below(maker, 2) ? points / size : some_divisor(maker, points / size);
    Specimen part = depth > 0 ? make(maker, size, depth - 1) : make_block(maker, size);
    Specimen whole = blank(maker, formula_tensor(maker->job, points / size / right, part.formula, right));
    for (int repeat = 0; repeat < points / size; repeat++)
        embed(whole, part, repeat / right * size * right + repeat % right, right);
    return whole;
}

static Specimen make_sum(Maker *maker, int points, int depth) {
    int split = below(maker, 2) ? points / 2 : 1 + below(maker, points - 1);
    Specimen first = make(maker, split, depth - 1);
    Specimen second = make(maker, points - split, depth - 1);
    Specimen both =
        blank(maker, formula_sum(maker->job, (const Formula *[]){first.formula, second.formula}, 2));
    embed(both, first, 0, 1);
    embed(both, second, split, 1);
    return both;
}

static Specimen make_patch(Maker *maker, int points) {
    Specimen part = make_block(maker, 2);
    int64_t *positions = NEW(maker->job, int64_t, 2);
    positions[1] = 1 + below(maker, points - 1);
    Specimen whole = blank(maker, formula_patch(maker->job, points, positions, part.formula));
    for (int s = 0; s < whole.size; s++)
        *entry(whole, s, s) = 1;
    embed(whole, part, 0, (int)positions[1]);
    return whole;
}

static Specimen make_adjoint(Maker *maker, int points, int depth) {
    Specimen part = make(maker, points, depth - 1);
    Specimen adjoint = blank(maker, formula_wrap(maker->job, FORMULA_ADJOINT, part.formula));
    for (int i = 0; i < part.size; i++)
        for (int j = 0; j < part.size; j++)
            *entry(adjoint, i, j) = *entry(part, j, i);
    return adjoint;
}

static Specimen make(Maker *maker, int points, int depth) {
    int kind = points == 1 ? 0 : below(maker, depth > 0 ? 24 : 8);
    if (kind < 3)
        return make_tensor(maker, points, 0);
    if (kind < 5)
        return make_map(maker, points);
    if (kind < 7)
        return kind == 5 || below(maker, 2) ? make_twiddles(maker, points) : make_real_weights(maker, points);
    if (kind < 8)
        return below(maker, 3) ? make_tensor(maker, points, 0) : make_patch(maker, points);
    if (kind < 18)
        return make_product(maker, points, depth);
    if (kind < 22)
        return make_tensor(maker, points, depth);
    return kind == 22 ? make_sum(maker, points, depth) : make_adjoint(maker, points, depth);
}

Specimen specimen_new(ExprPool *pool, Random *random, int points) {
    Maker maker = {pool, pool->job, random};
    return make_product(&maker, points, 4);
}
