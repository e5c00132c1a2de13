// A transform as a product of sparse factors, as the papers write them.
#ifndef GEN_FORMULA_FORMULA_H
#define GEN_FORMULA_FORMULA_H

#include "gen/expr/expr.h"

// What a vector's elements are. A formula whose domains are ANY keeps the one that it is given.
typedef enum { DOMAIN_ANY, DOMAIN_REAL, DOMAIN_COMPLEX } Domain;

typedef enum {
    FORMULA_BLOCK,    // arithmetic on symbolic values
    FORMULA_COMPOSE,  // the parts in turn, the first one first; with none, the identity
    FORMULA_TENSOR,   // I(left) x part x I(right)
    FORMULA_SUM,      // the parts side by side
    FORMULA_PATCH,    // the part on the elements at `positions`; the others stay
    FORMULA_UNROLLED, // the part, as one block
    FORMULA_MODULO,   // the part in an auxiliary `ring`, on the integers that it is given; it gives those
                      // nearest 0

    // Adapters, which are folded into the loads or stores of a neighbour.
    FORMULA_MAP,        // y[i] = x[function(i)], or y[inverse(i)] = x[i]; either function may be missing
    FORMULA_DIAGONAL,   // y[i] = x[i] * function(i), or x[i] * spectrum[function(i)]
    FORMULA_AS_COMPLEX, // 2n reals, read as n complex values
    FORMULA_AS_REAL,    // the reverse
    FORMULA_TO_COMPLEX, // gives each real an imaginary part of zero
    FORMULA_REAL_PART,  // drops the imaginary parts

    // Only in what rules write; expanding a plan removes them.
    FORMULA_PROBLEM,   // a smaller transform, left to the planner
    FORMULA_ADJOINT,   // the conjugate transpose of the part
    FORMULA_CONJUGATE, // the part with every constant conjugated
    FORMULA_SYMMETRIC, // the part, which equals its transpose, so that its adjoint is its conjugate
    FORMULA_SPECTRUM,  // the diagonal whose entries are the part applied to function(0), function(1), ...
    FORMULA_PRODUCT,   // y[i] = x[i] * filter[function(i)], or x[i] * filter[i]; see filter.h
    FORMULA_FILTERED,  // the first part, whose filter the second prepares
} FormulaOp;

typedef struct Formula Formula;

// An expression in VARIABLE_INDEX. A rule's function is traced only if its formula gets used.
typedef struct Function Function;
struct Function {
    const Expr *expr;
    const Expr *(*trace)(Function *self);
    const char *origin; // its file and line, once it is traced, where a user's templates are in play
};

struct Graph;
struct Value;

typedef struct BlockBody BlockBody;
struct BlockBody {
    // Constants are to be conjugated if `conjugate` is set.
    void (*trace)(const BlockBody *self, struct Graph *graph, const struct Value *in, struct Value *out,
                  bool conjugate);
};

// A vector that is computed before the kernel runs: formula(sequence(0), sequence(1), ...).
// With no sequence, the formula prepares the caller's filter, and entries are found by scalar, not by index.
typedef struct {
    const Formula *formula;
    const Expr *sequence;
    Domain domain;        // of the sequence
    bool is_lifted;       // the sequence is in the kernel's ring, though the formula is in an auxiliary one
    const Complex *known; // the result, once a block has needed it as constants
    int64_t imaginary_offset; // in a filter, from an entry's real part; 0 if the entries are real
} Spectrum;

struct Formula {
    FormulaOp op;
    int64_t inputs, outputs;
    Domain from, to;
    int part_count;
    const Formula *const *parts;
    const char *name; // of the problem that it solves, if any; for comments

    union {
        struct { // TENSOR
            int64_t left, right;
            const Expr *variable; // if not NULL, counts the left repeats, and the part may use it
            bool is_bank;         // each left repeat has a filter of its own
        };
        struct {                          // MAP, DIAGONAL, SPECTRUM, PRODUCT
            Function *function, *inverse; // a diagonal's inverse, if any, is what its adjoint has instead
            Spectrum *spectrum;
            int64_t taps;          // in a product's filter
            bool is_lifted;        // as a Spectrum is
            bool is_transposition; // so it will become strides, not a table
            bool prefers_stores;   // it is mirrored, and can share its original's table there
            bool is_fold;          // a scatter that leaves no gaps, and whose colliding values are equal
        };
        struct { // BLOCK
            const BlockBody *body;
            bool is_adjoint, is_conjugate;
        };
        const int64_t *positions; // PATCH
        const Ring *ring;         // MODULO
        struct {                  // PROBLEM
            struct Problem *problem;
            const struct Plan *plan; // if not NULL, it is settled
        };
    };

    int depth;           // of the parts below it
    int64_t descendants; // each as often as it is reached; stops at INT32_MAX
};

// Each of these fails the job with FAILURE_RULE where sizes or domains do not fit together.
const Formula *formula_new(Job *job, Formula formula);
const Formula *formula_identity(Job *job, int64_t size);
const Formula *formula_compose(Job *job, const Formula *const *parts, int count);
const Formula *formula_tensor(Job *job, int64_t left, const Formula *part, int64_t right);
const Formula *formula_sum(Job *job, const Formula *const *parts, int count);
const Formula *formula_patch(Job *job, int64_t size, const int64_t *positions, const Formula *part);
// From an array of so many rows and columns to its transpose.
const Formula *formula_transpose(ExprPool *pool, int64_t rows, int64_t columns);
// For UNROLLED, ADJOINT, CONJUGATE and SYMMETRIC.
const Formula *formula_wrap(Job *job, FormulaOp op, const Formula *part);
// For the four that change the domain; `points` counts the complex side.
const Formula *formula_convert(Job *job, FormulaOp op, int64_t points);

Function *function_of(Job *job, const Expr *expr);
const Expr *function_expr(Function *function);
const Expr *function_at(ExprPool *pool, Function *function, const Expr *index);

// The ring of a spectrum's sequence, where its formula is in `ring`.
static inline const Ring *formula_sequence_ring(const Ring *ring, bool is_lifted) {
    return is_lifted && ring && ring->origin ? ring->origin : ring;
}

static inline bool formula_is_adapter(const Formula *formula) {
    return formula->op >= FORMULA_MAP && formula->op <= FORMULA_REAL_PART;
}

static inline Domain formula_result(const Formula *formula, Domain given) {
    return formula->to == DOMAIN_ANY ? given : formula->to;
}

static inline bool spectrum_is_complex(const Spectrum *spectrum) {
    return spectrum->sequence ? formula_result(spectrum->formula, spectrum->domain) == DOMAIN_COMPLEX
                              : spectrum->imaginary_offset != 0;
}

// Scalars in one element.
static inline int domain_width(Domain domain) {
    return domain == DOMAIN_COMPLEX ? 2 : 1;
}

#endif
