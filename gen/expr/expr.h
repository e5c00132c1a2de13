// Expressions in loop variables: the addresses and the coefficients of a transform.
//
// A rule writes an index map or a diagonal as an ordinary function; tracing it gives an expression.
// Lowering substitutes loop variables into it. What simplifies to a sum of variables becomes strides,
// what simplifies to a constant is folded into a block, and the rest becomes a table.
//
// Expressions are interned, so equal pointers mean equal expressions.
#ifndef GEN_EXPR_EXPR_H
#define GEN_EXPR_EXPR_H

#include "gen/base/hash.h"
#include "gen/math/ring.h"

typedef enum { TYPE_INTEGER, TYPE_REAL, TYPE_COMPLEX } ExprType;

typedef enum {
    // Integers. No intermediate value overflows 64 bits.
    EXPR_VARIABLE, // the variable numbered n, in [0, most]
    EXPR_SUM,      // n + the sum of coefficient * atom over the terms; with no terms, a constant
    EXPR_PRODUCT,  // a * b
    EXPR_QUOTIENT, // floor(a / n); n > 0, and a may be negative
    EXPR_MODULO,   // a - n * floor(a / n)
    EXPR_POWER,    // a^b modulo n; a is a constant in [0, n), b >= 0, n < 2^32

    // Coefficients, real or complex. The operands of one node may be of either type.
    EXPR_NUMBER,    // number
    EXPR_CONVERT,   // the integer a
    EXPR_ROOT,      // exp(-2 pi i a / n) for the integer a, which may be outside [0, n)
    EXPR_ADD,       // a + b
    EXPR_MULTIPLY,  // a * b
    EXPR_DIVIDE,    // a / b
    EXPR_SQRT,      // of the real a
    EXPR_EXP,       // of the real a
    EXPR_LOG,       // of the real a
    EXPR_CONJUGATE, // of a
    EXPR_REAL,      // part of a
    EXPR_IMAGINARY, // part of a
    EXPR_SERIES,    // the sum of entries[k] * a^k over n real numbers, for the real a

    // Any type.
    EXPR_SELECT, // b where the integer a is negative, else c
    EXPR_LOOKUP, // entries[a], of n constants
} ExprOp;

typedef struct Expr Expr;

typedef struct {
    int64_t coefficient;
    const Expr *atom; // never a sum
} Term;

// What has been worked out about a coefficient of a kernel on residues.
typedef struct {
    const Ring *ring;
    Residue value; // in that ring
    const Expr *conjugate;
} ResidueMemo;

struct Expr {
    ExprOp op;
    ExprType type;
    int id; // dense, in order of creation, so operands have smaller ones
    const Expr *a, *b, *c;
    int64_t n;
    Complex number;
    ResidueMemo *memo;
    int term_count;
    int depth;         // of the operands below it
    const Term *terms; // by ascending id
    const Expr *const *entries;

    int64_t least, most; // bounds of an integer
    uint64_t variables;  // bit (n mod 64) of each variable inside; 0 for a constant
};

// Starts as {.job = job}.
typedef struct {
    Job *job;
    const Ring *ring; // NULL for real numbers; else constants are left unfolded, to take their values in this
    HashTable interned, roots;
    int count;
    int fresh_variables;
    int substitutions;
    LIST(struct Substituted) substituted; // by id
} ExprPool;

// A function of a vector's elements uses these two variables: which element, and which part of it.
enum { VARIABLE_INDEX, VARIABLE_PART, FIRST_FRESH_VARIABLE };

// Takes a node as it is; the functions below simplify first.
const Expr *expr_intern(ExprPool *pool, Expr node);

// ---- Integers (index.c) ----

const Expr *expr_integer(ExprPool *pool, int64_t value);
// In [0, count). One that can only be 0 is that constant.
const Expr *expr_variable(ExprPool *pool, int64_t number, int64_t count);
const Expr *expr_fresh_variable(ExprPool *pool, int64_t count);
// The terms may repeat, and their atoms may be any integer expressions.
const Expr *expr_sum(ExprPool *pool, int64_t constant, const Term *terms, int count);
// a * factor + b
const Expr *expr_scale_add(ExprPool *pool, const Expr *a, int64_t factor, const Expr *b);
const Expr *expr_offset(ExprPool *pool, const Expr *a, int64_t constant);
const Expr *expr_product(ExprPool *pool, const Expr *a, const Expr *b);
const Expr *expr_quotient(ExprPool *pool, const Expr *a, int64_t divisor);
const Expr *expr_modulo(ExprPool *pool, const Expr *a, int64_t divisor);
const Expr *expr_power(ExprPool *pool, int64_t base, const Expr *exponent, int64_t modulus);

// Any integer expression, seen as a sum. `own` gives room for the term of one that is not.
typedef struct {
    int64_t constant;
    int count;
    const Term *terms;
} Linear;
Linear expr_linear(const Expr *a, Term *own);

static inline bool expr_is_constant(const Expr *a) {
    return a->variables == 0;
}

// ---- Coefficients (coefficient.c); integer operands are converted ----

const Expr *expr_number(ExprPool *pool, Complex value);
const Expr *expr_coefficient(ExprPool *pool, const Expr *a);
const Expr *expr_root(ExprPool *pool, int64_t order, const Expr *exponent);
const Expr *expr_unary(ExprPool *pool, ExprOp op, const Expr *a);
const Expr *expr_binary(ExprPool *pool, ExprOp op, const Expr *a, const Expr *b);
// Integer if both choices are.
const Expr *expr_select(ExprPool *pool, const Expr *sign, const Expr *if_negative, const Expr *otherwise);
// The entries are all integers or all numbers, and are not copied. The index is taken modulo their count.
const Expr *expr_lookup(ExprPool *pool, const Expr *const *entries, int64_t count, const Expr *index);
// Nor are these, which are real numbers.
const Expr *expr_series(ExprPool *pool, const Expr *const *entries, int64_t count, const Expr *a);

// The value of a series at each of several points.
void expr_sum_series(const Expr *series, const Complex *points, Complex *sums, int count);
// The value of EXPR_ADD and the operations down to EXPR_IMAGINARY; b is ignored by the unary ones.
Complex expr_compute(ExprOp op, Complex a, Complex b);

// ---- Coefficients as residues (residue.c) ----

// The value of a constant coefficient; in a pool with a ring, as ring_to_wide gives it.
Complex expr_constant(const ExprPool *pool, const Expr *a);

// Fails with FAILURE_SPEC where the ring lacks a root or an inverse. One that varies is only checked.
Residue expr_residue(Job *job, const Ring *ring, const Expr *a);

// For expr_unary. A conjugate or a part becomes arithmetic on roots.
const Expr *expr_symbolic_unary(ExprPool *pool, ExprOp op, const Expr *a);

// ---- Variables (substitute.c) ----

typedef struct {
    int64_t variable;
    const Expr *value;
} Binding;

// Replaces all the bound variables at once, and simplifies.
const Expr *expr_substitute(ExprPool *pool, const Expr *a, const Binding *bindings, int count);
const Expr *expr_bind(ExprPool *pool, const Expr *a, int64_t variable, const Expr *value);
bool expr_uses(const Expr *a, int64_t variable);

#endif
