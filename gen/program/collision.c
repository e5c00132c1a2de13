// Two strided stores meet if the distance between them is a sum of multiples of their strides.
#include "gen/program/collision.h"

#include "gen/math/integer.h"

#include <stdlib.h>

enum { MAX_LOOPS = 24, MOST_GUESSES = 200 };

typedef struct {
    const Stream *stream;
    const Stream *index; // NULL for a strided store
    int64_t offset;
    int lanes, loop_count;
    const int64_t *trips; // of each loop that has a stride
} Store;

typedef LIST(Store) Stores;

// Returns false if the loops are too deep to follow.
static bool list_stores(Job *job, Stores *stores, const Step *step, int depth, int64_t *trips) {
    const Stage *stage = step->stage;
    if (depth + (stage ? stage->loop_count : 1) > MAX_LOOPS)
        return false;
    trips[depth] = step->trips;
    for (int i = 0; i < step->body.count; i++)
        if (!list_stores(job, stores, &step->body.items[i], depth + 1, trips))
            return false;
    for (int loop = 0; stage && loop < stage->loop_count; loop++)
        trips[depth + loop] = stage->trips[loop];
    const int64_t *kept = NULL;
    for (int i = 0; stage && i < stage->length; i++) {
        const Place *place = &stage->code[i].place;
        if (stage->code[i].op != OP_STORE || !stage->streams[place->stream].is_folded)
            continue;
        const Stream *stream = &stage->streams[place->stream];
        const Stream *index = place->index_stream == NO_STREAM ? NULL : &stage->streams[place->index_stream];
        kept = kept ? kept : COPY(job, int64_t, trips, MAX_LOOPS);
        PUSH(job, *stores,
             (Store){stream, index, stream->offset + place->offset, stage->code[i].lanes,
                     depth + stage->loop_count, kept});
    }
    return true;
}

// start + the sum of unit * n over the terms, for any 0 <= n <= most. Units descend.
typedef struct {
    int64_t start;
    int count;
    struct {
        int64_t unit, most;
    } terms[2 * MAX_LOOPS + 1];
    int guesses;
} Sums;

static void add_term(Sums *sums, int64_t unit, int64_t most) {
    if (unit == 0 || most <= 0)
        return;
    sums->start += int_min(unit, 0) * most;
    unit = llabs(unit);
    int at = 0;
    while (at < sums->count && sums->terms[at].unit > unit)
        at++;
    if (at == sums->count || sums->terms[at].unit != unit) {
        for (int i = sums->count++; i > at; i--)
            sums->terms[i] = sums->terms[i - 1];
        sums->terms[at].unit = unit;
        sums->terms[at].most = 0;
    }
    sums->terms[at].most += most;
}

// A loop that rewinds is taken to stop at every finer step on its way.
static int64_t unit_of(Stride stride) {
    return int_gcd(stride.step, stride.rewind) * (stride.step < 0 ? -1 : 1);
}

static int64_t units_moved(const Store *store, int loop) {
    Stride stride = store->stream->strides[loop];
    return stride.step ? ((store->trips[loop] - 1) * stride.step - stride.rewind) / unit_of(stride) : 0;
}

// Whether the terms from `first` on can add up to `total`; true also if that is too hard to tell.
static bool can_reach(Sums *sums, int first, int64_t total) {
    if (first == sums->count)
        return total == 0;
    int64_t unit = sums->terms[first].unit, rest = 0;
    for (int i = first + 1; i < sums->count; i++)
        rest += sums->terms[i].unit * sums->terms[i].most;
    int64_t least = int_max(0, -int_floor_divide(rest - total, unit));
    for (int64_t n = int_min(sums->terms[first].most, int_floor_divide(total, unit)); n >= least; n--)
        if (++sums->guesses > MOST_GUESSES || can_reach(sums, first + 1, total - n * unit))
            return true;
    return false;
}

// The stores move in opposite ways along the loop, so their distance depends on the sum of their trips, and
// only the least and the greatest sum need the two trips to be the same.
static bool mirrors_meet(const Store *a, const Store *b, int depth, int loop) {
    Sums sums = {.start = a->offset - b->offset - (b->lanes - 1)};
    add_term(&sums, 1, a->lanes + b->lanes - 2);
    for (int i = 0; i < depth; i++)
        if (a->stream->strides[i].step != b->stream->strides[i].step)
            return true;
    for (int i = depth; i < a->loop_count; i++)
        add_term(&sums, unit_of(a->stream->strides[i]), i == loop ? 0 : units_moved(a, i));
    for (int i = depth; i < b->loop_count; i++)
        add_term(&sums, -unit_of(b->stream->strides[i]), i == loop ? 0 : units_moved(b, i));
    int64_t unit = unit_of(a->stream->strides[loop]);
    sums.start += unit;
    add_term(&sums, unit, 2 * units_moved(a, loop) - 2);
    return can_reach(&sums, 0, -sums.start);
}

// A loop that moves both alike runs over separate transforms, or along one side of the fold.
static bool stores_meet(const Store *a, const Store *b, int depth, int loop) {
    int64_t forth = a->stream->strides[loop].step, back = b->stream->strides[loop].step;
    if (a->stream->buffer != b->stream->buffer || a->stream->depth != b->stream->depth || forth <= back)
        return false;
    return a->index || b->index || forth != -back || mirrors_meet(a, b, depth, loop);
}

bool collision_is_possible(Job *job, const Step *step, int depth, int loop) {
    Stores stores = {0};
    int64_t trips[MAX_LOOPS + 1] = {0};
    if (!list_stores(job, &stores, step, depth, trips))
        return true;
    for (const Store *a = stores.items; stores.count && a < stores.items + stores.count; a++) {
        if (a->stream->depth > depth) // each trip has its own
            continue;
        if (a->index && a->index->strides[loop].step != 0)
            return true;
        for (int i = 0; i < stores.count; i++)
            if (stores_meet(a, &stores.items[i], depth, loop))
                return true;
    }
    return false;
}
