// What the steps of lowering hand to one another.
//
//   passes.c    formula -> a tree of passes between arrays that have no place yet
//     tile.c      which loops go around several passes, to keep their data in the cache
//     nest.c      the order of one stage's loops
//     lanes.c     which of them fills the lanes
//     sweep.c     that stage's arithmetic, on scalars
//     pairs.c     or on whole complex values
//   storage.c   the arrays' formats and places
//   stage.c     each sweep as vector instructions
#ifndef GEN_LOWER_PASS_H
#define GEN_LOWER_PASS_H

#include "gen/lower/lower.h"
#include "gen/lower/view.h"

enum { PIECE_BYTES = 16 }; // shuffles are cheap within this much of a vector

typedef struct {
    const Expr *variable;
    int64_t count; // of the variable's values
    Axis axis;     // how trips cover them
    bool is_inner; // it came from the right of a tensor product
    bool is_named; // the block itself may have coefficients that vary with it
    bool is_bank;  // it moves through a filter in a way that no view shows
} Loop;

typedef LIST(Loop) Loops;

// Loop variables that have been rewritten in terms of others, oldest first.
typedef LIST(Binding) Rewrites;

typedef struct {
    Spectrum *spectrum;
    struct Draft *routine;
} Prepared;

typedef struct {
    Job *job;
    ExprPool *pool;
    Target target;
    int lanes;
    int64_t largest_twiddle_bytes; // a larger table is split into two factors
    int column_vectors;            // the width of a tile of columns
    bool is_preparing;             // a constant spectrum, whose format is for its reader to choose
    LIST(Table) tables;
    LIST(Prepared) prepared;
} Lowering;

// A formula's place in the whole: what it reads and writes, and the loops around it.
typedef struct {
    View source, target;
    Loops drivers; // around several passes
    Loops loops;   // each stage runs through these by itself
    Rewrites rewrites;
    const char *name;
} Site;

// An address, taken apart.
typedef struct {
    Array *array;
    int64_t offset;
    const int64_t *strides; // for a unit of each loop's variable
    const Expr *rest;       // what no stride can say; NULL if there is nothing
} Access;

// What a label in a sweep's graph stands for: a scalar in an array, or one part of a coefficient.
typedef struct {
    Access access;
    const Expr *coefficient;
    int part;
} Operand;

typedef enum { REACH_SCALAR, REACH_CONTIGUOUS, REACH_TRANSPOSED, REACH_SCATTERED } Reach;

// One stage, before its arrays have formats.
typedef struct Sweep {
    const char *description;
    Loops loops; // the drivers, then its own
    int driver_count;
    int lanes, lane_loop; // a lane is one run of the block
    int parts;            // the scalars in a lane: 2 where the graph is one of pairs, else 1
    Reach reach[2];       // how the lanes lie, by side

    Graph graph;
    const int *uses;
    LIST(Operand) operands;
    LIST(Access) stores;
    LIST(int) results; // the node that each store takes

    const struct Sweep *next; // takes its results in registers; both are then unrolled into one stage
} Sweep;

static inline int sweep_vector_scalars(const Sweep *sweep) {
    return sweep->lanes * sweep->parts;
}

typedef struct Pass Pass;
typedef LIST(Pass) Passes;

// A sweep, or else a driver loop around further passes. The temporaries in its body are its own.
struct Pass {
    Array *source, *target;
    bool keeps_places; // each trip writes just where it read, so the two could be one array
    bool is_one_trip;  // likewise, whatever their formats
    int64_t start;     // of the places that it keeps
    Sweep *sweep;
    Loop loop;
    Passes body;
    int64_t own_offset, own_scalars; // where those lie in the work
};

// ---- loops.c ----

Loop loop_new(Lowering *lowering, int64_t count, bool is_inner);
// A list that can grow without disturbing the one that it was copied from.
Loops loops_with(Job *job, Loops loops, Loop loop);

#define NO_STRIDE INT64_MAX
// What one more of the variable adds to the address of element 0; NO_STRIDE if that varies.
int64_t view_stride(ExprPool *pool, const View *view, const Expr *variable);

// A pass from the site's source to its target, with nothing in it yet.
Pass site_pass(const Site *site);
void site_rewrite(Lowering *lowering, Site *site, const Expr *variable, const Expr *value);
// Cuts the loop down to `kept` trips, and returns the one that goes around it. Its last trip may overlap.
Loop site_split(Lowering *lowering, Site *site, Loop *loop, int64_t kept);

// ---- The steps ----

void passes_add(Lowering *lowering, Passes *passes, const Formula *formula, Site site);

// Moves loops, or their outer parts, to the site's drivers. One transform keeps `bytes` in temporaries.
void tile_loops(Lowering *lowering, Site *site, int64_t bytes);

// Sets a sweep's loops and lanes, rewriting the site's variables to suit.
void nest_arrange(Lowering *lowering, Site *site, const Formula *block, bool may_pair, Sweep *sweep);

// Fails, and changes nothing, if the block does not treat the two parts alike.
bool pairs_form(Sweep *sweep);

Pass sweep_pass(Lowering *lowering, const Formula *block, Site site);

// Tells each array how the passes use it. All users must have done so before it is assigned.
void storage_note_uses(Passes passes);
// Returns the scalars of work needed, of which any from mid_offset on stand in for the output.
int64_t storage_assign(Lowering *lowering, Passes passes, const Array *in, const Array *out,
                       int64_t *mid_offset);
// Whether, with in == out, the passes would overwrite what they have yet to read.
bool storage_overwrites_input(Passes passes, const Array *in, const Array *out);
// Where a scalar lies in its array's format.
int64_t storage_position(const Lowering *lowering, const Array *array, int64_t scalar);

// The order of the elements in a vector that was deinterleaved without crossing a 128-bit boundary.
int lane_element(const Lowering *lowering, int lanes, int lane);

// Whether two sweeps, the second reading what the first writes, are better as one stage.
bool stage_can_join(const Sweep *first, const Sweep *second);
const Stage *stage_vectorize(Lowering *lowering, const Sweep *sweep);

// The table that holds a spectrum; the first call lowers the routine that makes it.
Array *lower_spectrum(Lowering *lowering, Spectrum *spectrum);

#endif
