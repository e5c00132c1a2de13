// Expressions in loop variables: the addresses and the coefficients of a transform.
//
// A rule writes an index map or a diagonal as an ordinary function; tracing it gives an expression.
// Lowering substitutes loop variables into it. What simplifies to a sum of variables becomes strides,
// what simplifies to a constant is folded into a block, and the rest becomes a table.
//
// Expressions are interned, so equal pointers mean equal expressions.
#ifndef GEN_EXPR_EXPR_H
#define GEN_EXPR_EXPR_H

#include "gen/base/job.h"
#include "gen/math/wide.h"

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
    EXPR_CONJUGATE, // of a
    EXPR_REAL,      // part of a
    EXPR_IMAGINARY, // part of a

    // Any type.
    EXPR_SELECT, // b where the integer a is negative, else c
} ExprOp;

typedef struct Expr Expr;

typedef struct {
    int64_t coefficient;
    const Expr *atom; // never a sum
} Term;

struct Expr {
    ExprOp op;
    ExprType type;
    int id; // dense, in order of creation, so operands have smaller ones
    const Expr *a, *b, *c;
    int64_t n;
    Complex number;
    int term_count;
    const Term *terms; // by ascending id

    int64_t least, most; // bounds of an integer
    uint64_t variables;  // bit (n mod 64) of each variable inside; 0 for a constant
};

#endif
