// A vector as a stage sees it: an array, behind all the adapters that have been folded into it.
#ifndef GEN_LOWER_VIEW_H
#define GEN_LOWER_VIEW_H

#include "gen/block/unroll.h"
#include "gen/program/program.h"

typedef enum {
    FORMAT_PLAIN,   // scalar s at s: complex values are interleaved
    FORMAT_BLOCKED, // a vector of real parts, then one of imaginary parts, for each element of a run
    FORMAT_PLANES,  // all the real parts, then all the imaginary parts
} Format;

typedef struct {
    int64_t scalars;
    bool is_temporary;
    bool has_free_format;  // no caller sees it
    bool is_made_of_pairs; // by a stage whose vectors hold both parts
    bool is_folded;        // it is written through a fold that is not one to one

    Format format;
    int lanes;   // of a blocked one
    int64_t run; // and the elements from one of its lanes to the next
    Buffer buffer;
    int table;
    int64_t offset;
    int depth; // of the driver loops that it is a temporary of

    // What its users need, which decides the above.
    struct {
        int64_t stride_divisor; // of all that loops add to its addresses
        int64_t start_divisor;  // of where the runs of its vectors start
        int64_t run;            // the shortest step from one lane to the next, in scalars; 0 if none
        int lanes;              // the fewest in a vector with that step
        bool has_other_runs;
        bool is_scattered;      // some stage reaches it one element at a time
        bool is_made_elsewhere; // than where its source lies
    } use;

    // What the stages so far have left in it, in a kernel on residues.
    struct {
        bool are_settled; // a temporary that must hold what any other array does: words below `modulus`
        bool are_centred; // or else signed words of at most half of it
        uint64_t modulus;
        double most; // else they are unreduced, up to this many times the modulus
    } residues;
} Array;

typedef struct {
    Array *array;
    const Expr *address; // of part VARIABLE_PART of element VARIABLE_INDEX, as FORMAT_PLAIN has it
    Domain domain;
    bool lacks_imaginary; // complex, over an array that has only the real parts
    int factor_count;
    const Factor *factors; // nearest the array first; a real one may depend on the part
    bool hides_imaginary;  // real, over complex values whose imaginary parts are dropped or written as zero
} View;

// The scalars that an element has in the array.
static inline int view_width(const View *view) {
    return view->hides_imaginary ? 2 : view->lacks_imaginary ? 1 : domain_width(view->domain);
}

// Element i is element `element` of the array.
View view_of(ExprPool *pool, Array *array, const Expr *element, Domain domain);

View view_bind(ExprPool *pool, View view, const Binding *bindings, int count);
// Element i of the result is element `index` of the view.
View view_index(ExprPool *pool, View view, const Expr *index);

typedef enum { SIDE_SOURCE, SIDE_TARGET } Side;

// Whether an adapter can be folded into any view on that side.
bool view_always_takes(Side side, const Formula *adapter);
// Folds it in, after a source or before a target, if that can be done.
bool view_absorb(ExprPool *pool, View *view, Side side, const Formula *adapter);

#endif
