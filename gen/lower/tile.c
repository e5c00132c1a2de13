// Blocks for the cache. Where a repeated transform takes several passes, a few repeats at a time go
// through all of them, so that their temporaries are small.
#include "gen/lower/pass.h"

#include "gen/math/integer.h"

#include <math.h>
#include <stdlib.h>

enum {
    TILE_BYTES = 16 << 10,           // half of a first-level cache
    NEAR_BYTES = 512 << 10,          // an array that the second level holds
    NEAR_RUN_BYTES = 2 * LINE_BYTES, // the least that is worth fetching from it: lines come in pairs
    DISTANT_RUN_BYTES = 256,         // and from any other
};

typedef struct {
    int64_t stride; // the shorter of the two sides'
    int64_t least;  // of its trips that should stay together
    int64_t kept;
} Share;

static int64_t least_run(const Lowering *lowering, const View *view, Loop loop) {
    int element_bytes = domain_width(view->domain) * lowering->target.scalar_bytes;
    bool is_near = view->array->scalars * lowering->target.scalar_bytes <= NEAR_BYTES;
    int64_t bytes = int_max(
        is_near ? NEAR_RUN_BYTES : DISTANT_RUN_BYTES,
        loop.is_inner ? lowering->column_vectors * isa_traits(lowering->target.isa)->vector_bytes : 0);
    return int_max(lowering->lanes, bytes / element_bytes);
}

static Share share_of(Lowering *lowering, const Site *site, Loop loop) {
    Share share = {NO_STRIDE, 1, 0};
    const View *views[] = {&site->source, &site->target};
    for (int side = 0; side < 2; side++) {
        int64_t stride = llabs(view_stride(lowering->pool, views[side], loop.variable));
        share.stride = int_min(share.stride, stride);
        int64_t width = domain_width(views[side]->domain);
        if (stride == width || stride == 2 * width || (stride == NO_STRIDE && loop.is_inner))
            share.least = int_max(share.least, least_run(lowering, views[side], loop));
    }
    return share;
}

// The work that tiles of this size do, over that which is needed, and a little for being far from `wanted`.
// Overlapping the last tile also needs a second array. `lane_weight` is the share of stages that fill
// their lanes from this loop.
static double tile_cost(const Lowering *lowering, int64_t count, int64_t size, int64_t wanted,
                        double lane_weight) {
    double overlap = (double)int_round_up(count, size) / (double)count;
    double idle_lanes = (double)int_round_up(size, lowering->lanes) / (double)size - 1;
    double distance = size > wanted ? (double)size / (double)wanted : (double)wanted / (double)size;
    return overlap + (count % size ? 0.05 : 0) + lane_weight * (idle_lanes + (idle_lanes > 0 ? 0.1 : 0)) +
           0.06 * distance;
}

static int64_t tile_size(const Lowering *lowering, int64_t count, int64_t wanted, double lane_weight) {
    bool may_overlap = lowering->lanes > 1 && lane_weight > 0 && !lowering->target.saves_arithmetic;
    int64_t best = 1;
    double least = HUGE_VAL;
    if (count <= wanted)
        return count;
    for (int64_t size = int_min(count, (lane_weight > 0 ? 4 : 2) * wanted); size > 0; size--) {
        if (count % size != 0 && !(may_overlap && size % lowering->lanes == 0))
            continue;
        double cost = tile_cost(lowering, count, size, wanted, lane_weight);
        best = cost <= least ? size : best;
        least = fmin(cost, least);
    }
    return best;
}

// The loops by ascending stride; of equal ones, the later first.
static int *by_stride(Job *job, const Share *shares, int count) {
    int *order = NEW(job, int, count);
    for (int d = 0; d < count; d++) {
        int at = d;
        for (; at > 0 && shares[order[at - 1]].stride >= shares[d].stride; at--)
            order[at] = order[at - 1];
        order[at] = d;
    }
    return order;
}

void tile_loops(Lowering *lowering, Site *site, int64_t bytes) {
    int count = site->loops.count;
    Loop *loops = COPY(lowering->job, Loop, site->loops.items, count);
    Share *shares = NEW(lowering->job, Share, count);
    for (int d = 0; d < count; d++)
        shares[d] = share_of(lowering, site, loops[d]);
    const int *order = by_stride(lowering->job, shares, count);

    int64_t run = 1; // a loop that continues a short run is needed to fill the lanes, too
    for (int k = 0; k < count; k++) {
        Share *share = &shares[order[k]];
        if (k > 0 && run > 1 && share->stride / run == shares[order[0]].stride)
            share->least = int_max(share->least, int_ceil_divide(shares[order[0]].least, run));
        int64_t wanted = int_max(share->least, TILE_BYTES / bytes);
        double lane_weight = k > 0 || share->least == 1 ? 0 : loops[order[k]].is_inner ? 1 : 0.4;
        share->kept = tile_size(lowering, loops[order[k]].count, wanted, lane_weight);
        run = share->kept == loops[order[k]].count ? run * share->kept : 0;
        bytes *= share->kept;
    }
    for (int k = count - 1; k >= 0; k--)
        if (shares[order[k]].kept < loops[order[k]].count)
            site->drivers = loops_with(lowering->job, site->drivers,
                                       site_split(lowering, site, &loops[order[k]], shares[order[k]].kept));
    site->loops = (Loops){0};
    for (int d = 0; d < count; d++)
        if (loops[d].count > 1)
            PUSH(lowering->job, site->loops, loops[d]);
}
