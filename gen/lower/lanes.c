// Picks the loops that fill a stage's lanes, and whether a vector holds one part of its values or both.
// Costs are rough counts of instructions, for each vector of data.
#include "gen/lower/nest.h"

#include "gen/math/integer.h"

#include <math.h>
#include <stdlib.h>

enum { CACHE_WAYS = 8, SMALL_TABLE_BYTES = 16 << 10 };

static bool can_pair(const Nest *nest) {
    const Lowering *lowering = nest->lowering;
    for (int side = 0; side < 2; side++)
        if (nest->views[side]->domain != DOMAIN_COMPLEX || view_width(nest->views[side]) != 2)
            return false;
    return lowering->lanes > 1 && !lowering->pool->ring && !lowering->target.saves_arithmetic;
}

// ---- Pairs against split parts ----

// Whether the cache drops a line before the next trip comes for the rest of it.
static bool loses_lines(const Nest *nest, Side side) {
    Target target = nest->lowering->target;
    int64_t stride = nest->point_strides[side];
    if (stride == NO_STRIDE || isa_traits(target.isa)->vector_bytes >= LINE_BYTES)
        return false;
    return nest->points[side] >
           (int64_t)CACHE_WAYS * PAGE_BYTES / int_gcd(stride * target.scalar_bytes, PAGE_BYTES);
}

// Of the stage's twiddles, were each stored once.
static double twiddle_bytes(const Nest *nest) {
    if (nest->views[SIDE_SOURCE]->factor_count + nest->views[SIDE_TARGET]->factor_count == 0)
        return 0;
    const Loops *drivers = &nest->site->drivers, *loops = &nest->site->loops;
    double bytes = 2.0 * (double)nest->points[SIDE_SOURCE] * nest->lowering->target.scalar_bytes;
    for (int d = 0; d < drivers->count; d++)
        bytes *=
            nest_factors_use(nest, drivers->items[d].variable) ? (double)drivers->items[d].axis.trips : 1;
    for (int d = 0; d < loops->count; d++)
        bytes *= nest_factors_use(nest, loops->items[d].variable) ? (double)loops->items[d].count : 1;
    return bytes;
}

// Pairs need each twiddle twice, and for every lane even where the lanes share it. Merged loops need it for
// each trip of those that share it, in a table that cannot be split.
static double twiddle_cost(const Nest *nest, const Lanes *choice) {
    double bytes = twiddle_bytes(nest), copies = 1;
    bool is_shared = true;
    for (int k = 0; k < choice->length; k++) {
        Loop loop = nest->site->loops.items[choice->loops[k]];
        bool is_used = nest_factors_use(nest, loop.variable);
        copies *= is_used ? 1 : (double)loop.count;
        is_shared &= !is_used;
    }
    double merged = is_shared || copies == 1 ? 0 : bytes * copies * choice->parts;
    double cost = merged > (double)nest->lowering->largest_twiddle_bytes ? merged / SMALL_TABLE_BYTES : 0;
    if (choice->parts == 1 || bytes == 0)
        return cost;
    return cost + 1 + bytes * (is_shared || copies > 1 ? choice->lanes : 1) / SMALL_TABLE_BYTES;
}

// Pairs need swaps, and split parts twice the registers. Either costs a shuffle where a neighbour has the
// other.
static double form_cost(const Nest *nest, const Lanes *choice) {
    const Array *source = nest->views[SIDE_SOURCE]->array, *target = nest->views[SIDE_TARGET]->array;
    const bool has_pairs[] = {!source->has_free_format || source->is_made_of_pairs, !target->has_free_format};
    double vectors = 2.0 * (double)nest->points[SIDE_SOURCE] / choice->parts;
    double cost = 2 * fmin(fmax(vectors / isa_traits(nest->lowering->target.isa)->registers - 1, 0), 1.5);
    cost += twiddle_cost(nest, choice);
    if (choice->parts == 1)
        return cost + has_pairs[SIDE_SOURCE] + has_pairs[SIDE_TARGET];
    if (choice->lanes > 1 && nest_stride(nest, SIDE_SOURCE, choice->loops[0]) == 0)
        return HUGE_VAL; // only single scalars can be broadcast
    cost += 0.5;
    for (int side = 0; side < 2; side++) {
        cost += has_pairs[side] || choice->reach[side] == REACH_TRANSPOSED ? 0 : 1.2;
        cost += loses_lines(nest, side) ? 4 : 0;
    }
    return cost;
}

// ---- Loops ----

// Lanes move in pieces, or are picked out of the vectors that span them.
static double scattered_cost(const Nest *nest, const Lanes *choice, Side side, int64_t stride) {
    int width = view_width(nest->views[side]);
    double pieces = choice->lanes;
    if (choice->is_broken[side] && choice->parts == 2 && stride == width)
        pieces /= (double)int_gcd(nest->site->loops.items[choice->loops[0]].count, choice->lanes);
    double cost = 2 + 1.5 * pieces * choice->parts / width;
    bool may_span =
        side == SIDE_SOURCE && !choice->is_broken[side] && !nest->views[side]->array->is_temporary;
    return may_span ? fmin(cost, 1 + 1.5 * (double)llabs(stride) * choice->parts / width) : cost;
}

// Sets how the lanes lie on one side.
static double reach_cost(const Nest *nest, Lanes *choice, Side side) {
    int width = view_width(nest->views[side]);
    int64_t stride = choice->length ? nest_stride(nest, side, choice->loops[0]) : 0;
    bool is_indexed = choice->is_broken[side] || stride == NO_STRIDE;
    Reach reach = !is_indexed && llabs(stride) <= width ? REACH_CONTIGUOUS
                  : nest->point_strides[side] == width  ? REACH_TRANSPOSED
                                                        : REACH_SCATTERED;
    choice->reach[side] = reach;
    return (reach == REACH_CONTIGUOUS   ? 1
            : reach == REACH_TRANSPOSED ? 3
                                        : scattered_cost(nest, choice, side, stride)) +
           (is_indexed ? 0.5 : 0);
}

static void judge(const Nest *nest, Lanes *choice) {
    int lanes = nest->lowering->lanes / choice->parts;
    bool may_overlap = nest->views[SIDE_SOURCE]->array != nest->views[SIDE_TARGET]->array;
    while (lanes / 2 >= choice->count ||
           (!may_overlap && lanes < choice->count && choice->count % lanes != 0))
        lanes /= 2;
    choice->lanes = lanes;
    double cost = nest->points[SIDE_SOURCE] > 2 ? 6 : 2; // the arithmetic
    for (int side = 0; side < 2; side++)
        cost += reach_cost(nest, choice, side);
    cost += can_pair(nest) ? form_cost(nest, choice) : 0;
    cost *= 1 + 0.03 * (double)int_max(choice->length - 1, 0);
    choice->cost =
        cost / choice->parts * (double)int_ceil_divide(choice->count, lanes) / (double)choice->count;
}

static bool extend(const Nest *nest, Lanes *choice, Side side) {
    if (nest->site->loops.items[choice->loops[0]].is_bank && choice->count > 2)
        return false;
    for (int d = 0; d < nest->site->loops.count && choice->length < MAX_MERGED_LOOPS; d++) {
        if (nest_follows(nest, side, choice->loops[0], choice->count, d)) {
            choice->is_broken[!side] |= !nest_follows(nest, !side, choice->loops[0], choice->count, d);
            choice->loops[choice->length++] = d;
            choice->count *= nest->site->loops.items[d].count;
            return true;
        }
    }
    return false;
}

static Lanes best_lanes(const Nest *nest, int parts) {
    const Loops *loops = &nest->site->loops;
    int lanes = nest->lowering->lanes / parts;
    Lanes best = {.count = 1, .parts = parts};
    judge(nest, &best);
    for (int d = loops->count - 1; d >= 0 && lanes > 1; d--) {
        for (int side = 0; side < 2; side++) {
            Lanes choice = {.loops = {d}, .length = 1, .count = loops->items[d].count, .parts = parts};
            do {
                judge(nest, &choice);
                if (best.length == 0 || choice.cost < best.cost)
                    best = choice;
            } while (choice.count % lanes != 0 && extend(nest, &choice, side));
        }
    }
    return best;
}

Lanes lanes_choose(const Nest *nest, bool may_pair) {
    Lanes split = best_lanes(nest, 1);
    if (!may_pair || !can_pair(nest))
        return split;
    Lanes paired = best_lanes(nest, 2);
    return paired.cost < split.cost ? paired : split;
}
