#include "gen/lower/streams.h"

#include "gen/lower/modular/residues.h"
#include "gen/math/integer.h"
#include "gen/program/tables.h"

#include <string.h>

// Prefetching costs a tenth where the third-level cache holds the array, and elsewhere halves the time.
enum { DISTANT_BYTES = 3 << 20, FETCHED_TILE_BYTES = 2 << 20 };

// Into an array, or else into a table whose slots depend on the same loops.
struct Pointer {
    const Array *array;
    int64_t offset;
    const int64_t *strides;

    ExprType type;
    const bool *uses;       // by loop
    bool is_for_first_lane; // the others follow from it
    LIST(const Expr *) slots;
};

// ---- Lanes ----

// Too few elements for the lanes: the two halves overlap.
static void spread(uint8_t *order, int lanes, int64_t first, int64_t count) {
    if (count >= lanes) {
        for (int lane = 0; lane < lanes; lane++)
            order[lane] = (uint8_t)(first + lane);
        return;
    }
    spread(order, lanes / 2, first, lanes / 2);
    spread(order + lanes / 2, lanes / 2, first + count - lanes / 2, lanes / 2);
}

static bool wants_natural_order(const Sweep *sweep, const Access *access, Side side) {
    bool is_real = access->strides[sweep->lane_loop] % 2 != 0;
    return sweep->reach[side] == REACH_CONTIGUOUS && (is_real || access->array->format == FORMAT_PLANES);
}

// Where the data is turned anyway, any order will do for it.
static bool reads_filter_in_order(const Sweep *sweep) {
    return sweep->reach[SIDE_SOURCE] != REACH_CONTIGUOUS && sweep->reach[SIDE_TARGET] != REACH_CONTIGUOUS &&
           sweep->loops.items[sweep->lane_loop].is_bank;
}

Streams streams_new(Lowering *lowering, const Sweep *sweep) {
    Streams streams = {.lowering = lowering, .sweep = sweep};
    if (sweep->lanes == 1)
        return streams;
    uint8_t natural[MAX_LANES];
    spread(natural, sweep->lanes, 0, sweep->loops.items[sweep->lane_loop].count);
    bool is_natural = sweep->parts == 2 ||
                      (sweep->operands.count && sweep->operands.items[0].access.array &&
                       wants_natural_order(sweep, &sweep->operands.items[0].access, SIDE_SOURCE)) ||
                      wants_natural_order(sweep, &sweep->stores.items[0], SIDE_TARGET) ||
                      reads_filter_in_order(sweep);
    for (int lane = 0; lane < sweep->lanes; lane++)
        streams.lane_order[lane] = natural[is_natural ? lane : lane_element(lowering, sweep->lanes, lane)];
    return streams;
}

// ---- Tables ----

static bool is_per_lane(const Streams *streams, const struct Pointer *pointer) {
    return streams->sweep->lanes > 1 && pointer->uses[streams->sweep->lane_loop] &&
           !pointer->is_for_first_lane;
}

// Pairs need a coefficient once for each part, unless one real number serves the whole vector.
static int copies_of(const Streams *streams, const struct Pointer *pointer) {
    bool is_copied =
        pointer->type == TYPE_COMPLEX || (pointer->type == TYPE_REAL && is_per_lane(streams, pointer));
    return is_copied ? streams->sweep->parts : 1;
}

static int table_lanes(const Streams *streams, const struct Pointer *pointer) {
    int copies = copies_of(streams, pointer);
    return is_per_lane(streams, pointer) || copies > 1 ? streams->sweep->lanes * copies : 1;
}

static int table_pointer(Streams *streams, const Expr *expr, bool is_for_first_lane) {
    const Loops *loops = &streams->sweep->loops;
    bool *uses = NEW(streams->lowering->job, bool, loops->count);
    for (int d = 0; d < loops->count; d++)
        uses[d] = expr_uses(expr, loops->items[d].variable->n);
    for (int i = 0; i < streams->pointers.count; i++) {
        const struct Pointer *pointer = &streams->pointers.items[i];
        if (!pointer->array && pointer->type == expr->type &&
            pointer->is_for_first_lane == is_for_first_lane &&
            !memcmp(pointer->uses, uses, (size_t)loops->count))
            return i;
    }
    return PUSH(streams->lowering->job, streams->pointers,
                (struct Pointer){.type = expr->type, .uses = uses, .is_for_first_lane = is_for_first_lane});
}

static ResidueForm form_of(const Streams *streams, ExprType type) {
    const Ring *ring = streams->sweep->graph.ring;
    return ring && type != TYPE_INTEGER ? residues_table_form(streams->lowering->target, ring)
                                        : RESIDUE_PLAIN;
}

// Of the expression's first scalar in a row of its table.
static Place table_place(Streams *streams, const Expr *expr, bool is_for_first_lane, int *lanes) {
    int stream = table_pointer(streams, expr, is_for_first_lane);
    struct Pointer *pointer = &streams->pointers.items[stream];
    int slot = pointer->slots.count - 1;
    while (slot >= 0 && pointer->slots.items[slot] != expr)
        slot--;
    if (slot < 0)
        slot = PUSH(streams->lowering->job, pointer->slots, expr);
    *lanes = table_lanes(streams, pointer);
    int parts = (expr->type == TYPE_COMPLEX ? 2 : 1) *
                (form_of(streams, expr->type) == RESIDUE_WITH_QUOTIENT ? 2 : 1);
    return (Place){stream, (int64_t)slot * parts * *lanes, NO_STREAM, 0};
}

Place streams_coefficient(Streams *streams, const Expr *coefficient, int part, bool *is_uniform) {
    int lanes;
    Place place = table_place(streams, coefficient, false, &lanes);
    place.offset += (int64_t)part * lanes;
    *is_uniform = lanes < sweep_vector_scalars(streams->sweep);
    return place;
}

static TableType type_of(const struct Pointer *pointer) {
    if (pointer->type != TYPE_INTEGER)
        return pointer->type == TYPE_COMPLEX ? TABLE_COMPLEX : TABLE_REAL;
    for (int slot = 0; slot < pointer->slots.count; slot++)
        if (pointer->slots.items[slot]->least < INT32_MIN || pointer->slots.items[slot]->most > INT32_MAX)
            return TABLE_INT64;
    return TABLE_INT32;
}

// The lanes' axis, which is a new one if need be, comes to count parts. The first has the conjugate.
static void copy_for_pairs(const Streams *streams, bool has_lanes, Table *table, Axis *axes,
                           const Expr **slots) {
    ExprPool *pool = streams->lowering->pool;
    const Sweep *sweep = streams->sweep;
    table->axis_count += !has_lanes;
    int last = table->lane_axis = table->axis_count - 1;
    axes[last] =
        has_lanes ? (Axis){axes[last].trips, 2 * axes[last].step, 2 * axes[last].rewind} : (Axis){1, 2, 0};
    const Expr *scalar =
        expr_variable(pool, last, has_lanes ? 2 * sweep->loops.items[sweep->lane_loop].count : 2);
    const Expr *is_first = expr_offset(pool, expr_modulo(pool, scalar, 2), -1);
    for (int i = 0; i < table->lanes; i++)
        table->lane_order[i] = (uint8_t)((has_lanes ? 2 * streams->lane_order[i / 2] : 0) + i % 2);
    for (int slot = 0; slot < table->slot_count; slot++) {
        const Expr *entry = expr_bind(pool, slots[slot], last, expr_quotient(pool, scalar, 2));
        slots[slot] = expr_select(pool, is_first, expr_unary(pool, EXPR_CONJUGATE, entry), entry);
    }
}

// Numbering the variables by axis makes the equal tables of different stages equal.
static Table make_table(const Streams *streams, const struct Pointer *pointer) {
    Lowering *lowering = streams->lowering;
    const Sweep *sweep = streams->sweep;
    Axis *axes = NEW(lowering->job, Axis, sweep->loops.count + 1);
    Binding *bindings = NEW(lowering->job, Binding, sweep->loops.count);
    const Expr **slots = NEW(lowering->job, const Expr *, pointer->slots.count);
    Table table = {type_of(pointer),     0,     axes,
                   pointer->slots.count, slots, .lanes = table_lanes(streams, pointer)};
    table.ring = pointer->type == TYPE_INTEGER ? NULL : sweep->graph.ring;
    table.form = form_of(streams, pointer->type);
    table.count = (int64_t)table.slot_count * table_parts(&table) * table.lanes;
    for (int d = 0; d < sweep->loops.count; d++) {
        Loop loop = sweep->loops.items[d];
        if (!pointer->uses[d])
            continue;
        bindings[table.axis_count] =
            (Binding){loop.variable->n, expr_variable(lowering->pool, table.axis_count, loop.count)};
        axes[table.axis_count++] = loop.axis;
        table.count = int_multiply(lowering->job, table.count, loop.axis.trips);
    }
    if (is_per_lane(streams, pointer)) {
        table.lane_axis = table.axis_count - 1;
        memcpy(table.lane_order, streams->lane_order, sizeof table.lane_order);
    }
    for (int slot = 0; slot < table.slot_count; slot++)
        slots[slot] = expr_substitute(lowering->pool, pointer->slots.items[slot], bindings, table.axis_count);
    if (copies_of(streams, pointer) == 2)
        copy_for_pairs(streams, is_per_lane(streams, pointer), &table, axes, slots);
    return table;
}

static bool same_table(const Table *a, const Table *b) {
    return !a->transform && a->type == b->type && a->ring == b->ring && a->count == b->count &&
           a->axis_count == b->axis_count && a->slot_count == b->slot_count && a->lanes == b->lanes &&
           !memcmp(a->lane_order, b->lane_order, sizeof a->lane_order) &&
           !memcmp(a->axes, b->axes, (size_t)a->axis_count * sizeof(Axis)) &&
           !memcmp(a->slots, b->slots, (size_t)a->slot_count * sizeof(const Expr *));
}

static Stream table_stream(const Streams *streams, const struct Pointer *pointer, Stride *strides) {
    Lowering *lowering = streams->lowering;
    Table table = make_table(streams, pointer);
    int64_t step = table.count;
    for (int d = 0; d < streams->sweep->loops.count; d++) {
        if (pointer->uses[d]) {
            step /= streams->sweep->loops.items[d].axis.trips;
            strides[d].step = step;
        }
    }
    int index = 0;
    while (index < lowering->tables.count && !same_table(&lowering->tables.items[index], &table))
        index++;
    if (index == lowering->tables.count)
        PUSH(lowering->job, lowering->tables, table);
    return (Stream){.buffer = BUFFER_TABLE, .table = index, .strides = strides};
}

// ---- Arrays ----

static int64_t in_format(const Array *array, int64_t stride) {
    return array->format == FORMAT_PLANES ? stride / 2 : stride;
}

static int array_pointer(Streams *streams, const Access *access, int64_t offset) {
    size_t bytes = (size_t)streams->sweep->loops.count * sizeof(int64_t);
    for (int i = 0; i < streams->pointers.count; i++) {
        const struct Pointer *pointer = &streams->pointers.items[i];
        if (pointer->array == access->array && !memcmp(pointer->strides, access->strides, bytes))
            return i;
    }
    struct Pointer pointer = {.array = access->array, .offset = offset, .strides = access->strides};
    return PUSH(streams->lowering->job, streams->pointers, pointer);
}

int64_t streams_distance(const Streams *streams, const Access *access, int position) {
    const Sweep *sweep = streams->sweep;
    int64_t stride = sweep->lanes > 1 ? access->strides[sweep->lane_loop] : 0;
    return stride * streams->lane_order[position / sweep->parts] + position % sweep->parts;
}

// Whether an index differs between the lanes by constants, as where merged loops divide a vector evenly.
static bool has_fixed_distances(const Streams *streams, const Expr *index, int64_t *distances) {
    ExprPool *pool = streams->lowering->pool;
    const Sweep *sweep = streams->sweep;
    if (sweep->lanes == 1 || !expr_uses(index, sweep->loops.items[sweep->lane_loop].variable->n))
        return false;
    Loop loop = sweep->loops.items[sweep->lane_loop];
    int64_t grain = int_gcd(loop.axis.step, loop.axis.rewind);
    int64_t starts = int_max(loop.count - sweep->lanes, 0) / grain + 1;
    const Expr *start = expr_variable(pool, VARIABLE_INDEX, starts); // no element is left to name
    const Expr *first = NULL;
    for (int lane = 0; lane < sweep->lanes; lane++) {
        const Expr *value = expr_scale_add(pool, start, grain, expr_integer(pool, streams->lane_order[lane]));
        const Expr *own = expr_bind(pool, index, loop.variable->n, value);
        first = first ? first : own;
        const Expr *distance = expr_scale_add(pool, first, -1, own);
        if (!expr_is_constant(distance))
            return false;
        distances[lane] = distance->n;
    }
    return true;
}

Transfer streams_transfer(Streams *streams, const Access *access) {
    const Sweep *sweep = streams->sweep;
    Lowering *lowering = streams->lowering;
    Transfer transfer = {.index_stream = NO_STREAM, .is_settled = !access->array->is_temporary};
    transfer.stream =
        array_pointer(streams, access, storage_position(lowering, access->array, access->offset));
    Place entry = {0};
    int entry_lanes = 1;
    int64_t distances[MAX_LANES];
    bool is_fixed = false;
    if (access->rest) {
        const Expr *index =
            expr_quotient(lowering->pool, access->rest, access->array->format == FORMAT_PLANES ? 2 : 1);
        is_fixed = has_fixed_distances(streams, index, distances);
        entry = table_place(streams, index, is_fixed, &entry_lanes);
        transfer.index_stream = entry.stream;
    }
    for (int i = 0; i < sweep_vector_scalars(sweep); i++) {
        int64_t scalar = access->offset + streams_distance(streams, access, i);
        int lane = i / sweep->parts;
        transfer.offsets[i] = storage_position(lowering, access->array, scalar) -
                              streams->pointers.items[transfer.stream].offset +
                              (is_fixed ? distances[lane] : 0);
        transfer.entries[i] = entry.offset + (entry_lanes > 1 ? lane : 0);
    }
    return transfer;
}

// While one tile of an array beyond the caches is worked on, the next one is fetched.
static int64_t lookahead(const Streams *streams, const Array *array, const Stride *strides) {
    const Sweep *sweep = streams->sweep;
    Target target = streams->lowering->target;
    int64_t tile_bytes = (int64_t)sweep->stores.count * sweep_vector_scalars(sweep) * target.scalar_bytes;
    for (int d = sweep->driver_count; d < sweep->loops.count; d++)
        tile_bytes *= sweep->loops.items[d].axis.trips;
    bool is_worthwhile = target.isa != ISA_SCALAR && sweep->driver_count > 0 &&
                         array->scalars * target.scalar_bytes >= DISTANT_BYTES &&
                         tile_bytes <= FETCHED_TILE_BYTES;
    return is_worthwhile ? strides[sweep->driver_count - 1].step : 0;
}

static Stream array_stream(const Streams *streams, const struct Pointer *pointer, Stride *strides) {
    const Array *array = pointer->array;
    for (int d = 0; d < streams->sweep->loops.count; d++) {
        Axis axis = streams->sweep->loops.items[d].axis;
        strides[d] = (Stride){in_format(array, pointer->strides[d] * axis.step),
                              in_format(array, pointer->strides[d] * axis.rewind)};
    }
    return (Stream){array->buffer, array->table,     array->offset + pointer->offset,   strides,
                    array->depth,  array->is_folded, lookahead(streams, array, strides)};
}

void streams_finish(Streams *streams, Stage *stage) {
    Job *job = streams->lowering->job;
    const Sweep *sweep = streams->sweep;
    Stream *result = NEW(job, Stream, streams->pointers.count);
    for (int i = 0; i < streams->pointers.count; i++) {
        const struct Pointer *pointer = &streams->pointers.items[i];
        Stride *strides = NEW(job, Stride, sweep->loops.count);
        result[i] = pointer->array ? array_stream(streams, pointer, strides)
                                   : table_stream(streams, pointer, strides);
    }
    // Only the last loop, the lanes', can be over in one trip.
    int64_t *trips = NEW(job, int64_t, sweep->loops.count);
    for (int d = sweep->driver_count; d < sweep->loops.count && sweep->loops.items[d].axis.trips > 1; d++)
        trips[stage->loop_count++] = sweep->loops.items[d].axis.trips;
    stage->trips = trips;
    stage->outer_count = sweep->driver_count;
    stage->streams = result;
    stage->stream_count = streams->pointers.count;
}
