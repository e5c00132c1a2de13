#include "gen/program/prefetch.h"

#include "gen/math/integer.h"

static bool has_line(const Prefetches *prefetches, Place place, int line_scalars) {
    for (int i = 0; i < prefetches->places.count; i++) {
        Place known = prefetches->places.items[i];
        if (known.stream == place.stream &&
            int_floor_divide(known.offset, line_scalars) == int_floor_divide(place.offset, line_scalars))
            return true;
    }
    return false;
}

Prefetches prefetches_of(Job *job, const Program *program, const Stage *stage) {
    Prefetches prefetches = {0};
    for (const Instruction *access = stage->code; access < stage->code + stage->length; access++) {
        if ((access->op != OP_LOAD && access->op != OP_STORE) || access->place.index_stream != NO_STREAM)
            continue;
        Place place = access->place;
        int64_t lookahead = stage->streams[place.stream].lookahead;
        place.offset += lookahead;
        if (lookahead && !has_line(&prefetches, place, LINE_BYTES / program->scalar_bytes))
            PUSH(job, prefetches.places, place);
    }
    return prefetches;
}

const Place *prefetches_take(Prefetches *prefetches, int now, int length) {
    int count = prefetches->places.count;
    bool is_due = prefetches->taken < count && (int64_t)prefetches->taken * length <= (int64_t)now * count;
    return is_due ? &prefetches->places.items[prefetches->taken++] : NULL;
}
