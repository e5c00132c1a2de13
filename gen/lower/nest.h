// One stage's loops while they are being arranged, and the choice of those that fill its lanes.
//
// The choices rest on the addresses of the block's first elements. A misleading sample costs speed only.
#ifndef GEN_LOWER_NEST_H
#define GEN_LOWER_NEST_H

#include "gen/lower/pass.h"

typedef struct {
    Lowering *lowering;
    Site *site;
    const View *views[2]; // by side, as are the others
    int64_t points[2];
    int64_t point_strides[2]; // from the block's first point to its second; NO_STRIDE if that varies
} Nest;

int64_t nest_stride(const Nest *nest, Side side, int loop);
// Whether the high loop goes on where `low_count` trips of the low one end.
bool nest_follows(const Nest *nest, Side side, int low, int64_t low_count, int high);
bool nest_factors_use(const Nest *nest, const Expr *variable);

enum { MAX_MERGED_LOOPS = 8 };

// Loops that would be merged to fill the lanes, the fastest first.
typedef struct {
    int loops[MAX_MERGED_LOOPS];
    int length;
    int64_t count;
    bool is_broken[2]; // on this side they do not follow one another, so each lane needs a table entry
    int parts, lanes;  // as a Sweep has them
    Reach reach[2];
    double cost; // of one run of the block
} Lanes;

Lanes lanes_choose(const Nest *nest, bool may_pair);

#endif
