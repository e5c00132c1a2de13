// Arranges one stage's loops: splits and merges them, and orders them around those that fill the lanes.
#include "gen/lower/nest.h"

#include "gen/math/integer.h"

#include <math.h>
#include <stdlib.h>

enum { SPLIT_TWIDDLE_RUN = 64 };

int64_t nest_stride(const Nest *nest, Side side, int loop) {
    return view_stride(nest->lowering->pool, nest->views[side], nest->site->loops.items[loop].variable);
}

static int64_t point_stride(const Nest *nest, Side side) {
    ExprPool *pool = nest->lowering->pool;
    if (nest->points[side] < 2)
        return NO_STRIDE;
    const Expr *first = expr_bind(pool, nest->views[side]->address, VARIABLE_INDEX, expr_integer(pool, 0));
    const Expr *second = expr_bind(pool, nest->views[side]->address, VARIABLE_INDEX, expr_integer(pool, 1));
    const Expr *stride = expr_scale_add(pool, first, -1, second);
    return expr_is_constant(stride) ? stride->n : NO_STRIDE;
}

static int find_loop(const Nest *nest, const Expr *variable) {
    for (int d = 0; d < nest->site->loops.count; d++)
        if (nest->site->loops.items[d].variable == variable)
            return d;
    return -1;
}

// ---- Splitting and merging ----

// The loop keeps its low digit; the high one becomes a new loop.
static void split_loop(Nest *nest, int d, int64_t low_count) {
    Loop high = site_split(nest->lowering, nest->site, &nest->site->loops.items[d], low_count);
    PUSH(nest->lowering->job, nest->site->loops, high);
}

// Returns the merged loop's variable.
static const Expr *merge_loops(Nest *nest, int low, int high) {
    Lowering *lowering = nest->lowering;
    Loops *loops = &nest->site->loops;
    Loop parts[] = {loops->items[low], loops->items[high]};
    Loop whole = loop_new(lowering, parts[0].count * parts[1].count, parts[0].is_inner);
    site_rewrite(lowering, nest->site, parts[0].variable,
                 expr_modulo(lowering->pool, whole.variable, parts[0].count));
    site_rewrite(lowering, nest->site, parts[1].variable,
                 expr_quotient(lowering->pool, whole.variable, parts[0].count));
    loops->items[low] = whole;
    loops->items[high] = loops->items[--loops->count];
    return whole.variable;
}

// Splits one loop at a digit that the address takes out of it, if there is such a loop.
static bool split_at_digit(Nest *nest, const Expr *address) {
    Term own;
    Linear sum = expr_linear(address, &own);
    for (int i = 0; i < sum.count; i++) {
        const Expr *atom = sum.terms[i].atom;
        if (atom->op != EXPR_QUOTIENT && atom->op != EXPR_MODULO)
            continue;
        Term inner_own;
        Linear inside = expr_linear(atom->a, &inner_own);
        for (int k = 0; k < inside.count; k++) {
            int d = find_loop(nest, inside.terms[k].atom);
            int64_t digit = atom->n / int_gcd(atom->n, inside.terms[k].coefficient);
            int64_t count = d < 0 ? 0 : nest->site->loops.items[d].count;
            if (digit > 1 && digit < count && count % digit == 0) {
                split_loop(nest, d, digit);
                return true;
            }
        }
        if (split_at_digit(nest, atom->a))
            return true;
    }
    return false;
}

bool nest_follows(const Nest *nest, Side side, int low, int64_t low_count, int high) {
    int64_t stride = nest_stride(nest, side, low);
    return stride != NO_STRIDE && stride != 0 && nest_stride(nest, side, high) == stride * low_count;
}

bool nest_factors_use(const Nest *nest, const Expr *variable) {
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < nest->views[side]->factor_count; i++)
            if (expr_uses(nest->views[side]->factors[i].expr, variable->n))
                return true;
    return false;
}

// Whether every element, not just the first, moves alike with the loop.
static bool is_plain(const Nest *nest, int loop) {
    const Expr *variable = nest->site->loops.items[loop].variable;
    for (int side = 0; side < 2; side++) {
        Term own;
        Linear sum = expr_linear(nest->views[side]->address, &own);
        for (int i = 0; i < sum.count; i++)
            if (sum.terms[i].atom != variable && expr_uses(sum.terms[i].atom, variable->n))
                return false;
    }
    return !nest_factors_use(nest, variable) && !nest->site->loops.items[loop].is_bank;
}

static bool merge_two_that_are_one(Nest *nest) {
    const Loops *loops = &nest->site->loops;
    for (int low = 0; low < loops->count; low++) {
        for (int high = 0; high < loops->count && is_plain(nest, low); high++) {
            int64_t count = loops->items[low].count;
            if (high != low && is_plain(nest, high) && nest_follows(nest, SIDE_SOURCE, low, count, high) &&
                nest_follows(nest, SIDE_TARGET, low, count, high)) {
                merge_loops(nest, low, high);
                return true;
            }
        }
    }
    return false;
}

static const Expr *merge_choice(Nest *nest, const Lanes *choice) {
    const Expr *variables[MAX_MERGED_LOOPS] = {0};
    for (int k = 0; k < choice->length; k++)
        variables[k] = nest->site->loops.items[choice->loops[k]].variable;
    for (int k = 1; k < choice->length; k++)
        variables[0] = merge_loops(nest, find_loop(nest, variables[0]), find_loop(nest, variables[k]));
    return variables[0];
}

// ---- Order ----

// The source is read in the order in which it lies, with the lanes' loop innermost.
static void sort_loops(Nest *nest, const Expr *lane_variable) {
    Loops *loops = &nest->site->loops;
    int64_t *keys = NEW(nest->lowering->job, int64_t, loops->count);
    for (int d = 0; d < loops->count; d++) {
        Loop loop = loops->items[d];
        int64_t key = llabs(nest_stride(nest, SIDE_SOURCE, d));
        key = loop.variable == lane_variable ? -1
              : key == NO_STRIDE             ? llabs(nest_stride(nest, SIDE_TARGET, d))
                                             : key;
        int at = d;
        for (; at > 0 && keys[at - 1] < key; at--) {
            keys[at] = keys[at - 1];
            loops->items[at] = loops->items[at - 1];
        }
        keys[at] = key;
        loops->items[at] = loop;
    }
}

// The length of run that keeps two tables small, and does the least work twice. Scalars do none twice.
static int64_t twiddle_run(int64_t count, int lanes) {
    int64_t best = 0;
    double least = HUGE_VAL;
    for (int64_t run = lanes; run < count && run <= int_max(SPLIT_TWIDDLE_RUN, 2 * (count / run));
         run += lanes) {
        if (count % run != 0 && count % lanes == 0)
            continue;
        double cost = (double)int_round_up(count, run) + (double)run / lanes + (double)count / (double)run;
        best = cost <= least ? run : best;
        least = fmin(cost, least);
    }
    return best;
}

// A twiddle can only be split into two small tables between two loops.
static void shorten_twiddled_loop(Nest *nest, int lanes) {
    const Lowering *lowering = nest->lowering;
    int d = nest->site->loops.count - 1;
    Loop loop = nest->site->loops.items[d];
    int64_t bytes = 2 * loop.count * nest->points[SIDE_SOURCE] * lowering->target.scalar_bytes;
    if (bytes <= lowering->largest_twiddle_bytes || !(loop.is_named || nest_factors_use(nest, loop.variable)))
        return;
    int64_t run = twiddle_run(loop.count, lanes);
    if (run > 1) {
        split_loop(nest, d, run);
        sort_loops(nest, nest->site->loops.items[d].variable);
    }
}

void nest_arrange(Lowering *lowering, Site *site, const Formula *block, bool may_pair, Sweep *sweep) {
    Nest nest = {lowering, site, {&site->source, &site->target}, {block->inputs, block->outputs}, {0}};
    site->loops.items = COPY(lowering->job, Loop, site->loops.items, site->loops.count);
    site->loops.capacity = site->loops.count;
    while (split_at_digit(&nest, site->source.address) || split_at_digit(&nest, site->target.address) ||
           merge_two_that_are_one(&nest)) {
    }
    for (int side = 0; side < 2; side++)
        nest.point_strides[side] = point_stride(&nest, side);
    Lanes choice = lanes_choose(&nest, may_pair);
    sort_loops(&nest, merge_choice(&nest, &choice));
    if (site->loops.count > 0)
        shorten_twiddled_loop(&nest, choice.lanes);

    sweep->driver_count = site->drivers.count;
    for (int d = 0; d < site->drivers.count + site->loops.count; d++)
        PUSH(lowering->job, sweep->loops,
             d < site->drivers.count ? site->drivers.items[d] : site->loops.items[d - site->drivers.count]);
    sweep->lanes = choice.lanes;
    sweep->parts = choice.parts;
    sweep->lane_loop = site->loops.count ? sweep->loops.count - 1 : -1;
    sweep->reach[SIDE_SOURCE] = choice.reach[SIDE_SOURCE];
    sweep->reach[SIDE_TARGET] = choice.reach[SIDE_TARGET];
    if (choice.lanes > 1) {
        Loop *loop = &sweep->loops.items[sweep->lane_loop];
        int64_t trips = int_ceil_divide(loop->count, choice.lanes);
        loop->axis = (Axis){trips, choice.lanes, trips > 1 ? trips * choice.lanes - loop->count : 0};
    }
}
