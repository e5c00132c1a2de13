// Gives each temporary a format that suits its users, and a place in the work buffer or in the output.
#include "gen/lower/pass.h"

#include "gen/math/integer.h"

#include <stdlib.h>

// ---- Formats ----

int lane_element(const Lowering *lowering, int lanes, int lane) {
    int piece = PIECE_BYTES / lowering->target.scalar_bytes;
    if (lanes <= piece)
        return lane;
    int half = piece / 2;
    return lane % piece / half * (lanes / 2) + lane / piece * half + lane % half;
}

int64_t storage_position(const Lowering *lowering, const Array *array, int64_t scalar) {
    if (array->format == FORMAT_PLAIN)
        return scalar;
    int64_t element = int_floor_divide(scalar, 2);
    int64_t part = scalar - 2 * element;
    if (array->format == FORMAT_PLANES)
        return element + part * (array->scalars / 2);
    int64_t within = int_modulo(element, array->lanes * array->run);
    int lane = 0;
    while (lane_element(lowering, array->lanes, lane) != within / array->run)
        lane++;
    return 2 * (element - within) + (2 * (within % array->run) + part) * array->lanes + lane;
}

static int64_t stride_divisor(const Sweep *sweep, const Access *access) {
    int64_t divisor = 0;
    for (int d = 0; d < sweep->loops.count; d++) {
        Axis axis = sweep->loops.items[d].axis;
        if (axis.trips > 1)
            divisor = int_gcd(divisor, access->strides[d] * int_gcd(axis.step, axis.rewind));
    }
    Term own;
    Linear rest = access->rest ? expr_linear(access->rest, &own) : (Linear){0};
    for (int i = 0; i < rest.count; i++)
        divisor = int_gcd(divisor, rest.terms[i].coefficient);
    return divisor;
}

static void note_lanes(const Sweep *sweep, const Access *access) {
    Array *array = access->array;
    Loop loop = sweep->loops.items[sweep->lane_loop];
    int64_t stride = access->strides[sweep->lane_loop];
    int64_t run = llabs(stride);
    array->use.is_scattered |= run % 2 != 0; // real values are best as they are
    if (run == 0 || expr_uses(access->rest, loop.variable->n)) {
        array->use.has_other_runs = true;
        return;
    }
    array->use.has_other_runs |= array->use.run && array->use.run != run;
    if (array->use.run && array->use.run < run)
        return;
    if (array->use.run != run) {
        array->use.run = run;
        array->use.lanes = sweep->lanes;
        array->use.start_divisor = 0;
    }
    int64_t start = access->offset + int_min(stride, 0) * (sweep->lanes - 1);
    start = loop.count < sweep->lanes ? run : start - int_modulo(start, run);
    array->use.start_divisor = int_gcd(array->use.start_divisor, start);
    array->use.lanes = (int)int_min(array->use.lanes, sweep->lanes);
}

static void note_use(const Sweep *sweep, const Access *access, Reach reach) {
    Array *array = access->array;
    array->use.stride_divisor = int_gcd(array->use.stride_divisor, stride_divisor(sweep, access));
    array->use.is_scattered |= reach == REACH_SCATTERED && sweep->lanes > 1;
    if (sweep->parts == 2 && sweep->lane_loop >= 0) { // pairs can be split only while they are being turned
        array->use.is_scattered |= reach != REACH_TRANSPOSED;
        array->use.has_other_runs = true;
    } else if (sweep->lanes > 1) {
        note_lanes(sweep, access);
    }
}

static void note_sweep(const Sweep *sweep) {
    for (int at = 0; at < sweep->graph.nodes.count; at++) {
        const Node *node = &sweep->graph.nodes.items[at];
        bool is_operand = sweep->uses[at] && (node->op == NODE_INPUT || node->op == NODE_FACTOR);
        if (is_operand && sweep->operands.items[node->label].access.array)
            note_use(sweep, &sweep->operands.items[node->label].access,
                     node->op == NODE_INPUT ? sweep->reach[SIDE_SOURCE] : REACH_TRANSPOSED);
    }
    for (int i = 0; i < sweep->stores.count; i++)
        note_use(sweep, &sweep->stores.items[i], sweep->reach[SIDE_TARGET]);
    const Access *store = &sweep->stores.items[0];
    store->array->use.is_made_elsewhere |= stride_divisor(sweep, store) % (2 * (int64_t)sweep->lanes) != 0;
}

// `outer_target` belongs to a loop around the passes, which has spoken for it.
static void note_passes(Passes passes, const Array *outer_target) {
    for (const Pass *pass = passes.items; passes.count-- > 0; pass++) {
        pass->target->use.is_made_elsewhere |= pass->target != outer_target && !pass->keeps_places;
        note_passes(pass->body, pass->target);
        for (const Sweep *sweep = pass->sweep; sweep; sweep = sweep->next)
            note_sweep(sweep);
    }
}

void storage_note_uses(Passes passes) {
    note_passes(passes, NULL);
}

// With real and imaginary parts in separate vectors, stages need no shuffles. Blocks keep each value near
// its interleaved place, so they can be made in place; planes suit vectors that start anywhere, but are not
// worth a second array.
static void choose_format(Array *array) {
    int64_t run = array->use.run;
    int64_t block = run * array->use.lanes;
    if (!array->has_free_format || !block || array->use.is_scattered || array->use.stride_divisor % 2 ||
        array->scalars % 2 || (run > 2 && array->use.has_other_runs))
        return;
    bool is_aligned = array->use.stride_divisor % block == 0 && array->use.start_divisor % block == 0;
    if (is_aligned && (array->is_temporary || array->scalars % block == 0)) {
        array->format = FORMAT_BLOCKED;
        array->lanes = array->use.lanes;
        array->run = run / 2;
        array->scalars = int_round_up(array->scalars, block);
    } else if (run == 2 && array->use.is_made_elsewhere) {
        array->format = FORMAT_PLANES;
    }
}

// ---- Places ----

// Arrays that share memory, because each is made in place from the one before.
typedef struct {
    LIST(Array *) arrays;
    int first, last; // passes
    int64_t scalars;
    int64_t offset;
    bool is_placed;
} Group;

typedef struct {
    Lowering *lowering;
    Passes passes;
    int depth;
    LIST(Group) groups;
} Level;

static int last_reader(Passes passes, const Array *array) {
    int p = passes.count - 1;
    while (p >= 0 && passes.items[p].source != array)
        p--;
    return p;
}

static int first_writer(Passes passes, const Array *array) {
    int p = 0;
    while (p < passes.count && passes.items[p].target != array)
        p++;
    return p;
}

static bool starts_on_block(const Pass *pass, const Array *array) {
    return array->format == FORMAT_PLAIN ||
           (array->format == FORMAT_BLOCKED && pass->start % (2 * array->run * array->lanes) == 0);
}

static bool can_share(const Pass *pass) {
    const Array *a = pass->source;
    const Array *b = pass->target;
    if (pass->is_one_trip)
        return true;
    if (a->format == b->format && a->lanes == b->lanes && a->run == b->run)
        return pass->keeps_places && (a->format != FORMAT_PLANES || a->scalars == b->scalars);
    // A block and its interleaved values take the same room.
    return pass->keeps_places && starts_on_block(pass, a) && starts_on_block(pass, b);
}

static bool works_in_place(Passes passes, int p) {
    const Pass *pass = &passes.items[p];
    return last_reader(passes, pass->source) == p && first_writer(passes, pass->target) == p &&
           can_share(pass);
}

static Group *group_of(Level *level, const Array *array) {
    for (int g = 0; g < level->groups.count; g++)
        for (int i = 0; i < level->groups.items[g].arrays.count; i++)
            if (level->groups.items[g].arrays.items[i] == array)
                return &level->groups.items[g];
    return NULL;
}

// The level's own temporaries are those that it both writes and reads.
static void form_groups(Level *level) {
    Job *job = level->lowering->job;
    for (int p = 0; p < level->passes.count; p++) {
        Array *array = level->passes.items[p].target;
        int last = last_reader(level->passes, array);
        if (!array->is_temporary || last < p || first_writer(level->passes, array) != p)
            continue;
        Group *group =
            works_in_place(level->passes, p) ? group_of(level, level->passes.items[p].source) : NULL;
        if (!group) {
            int at = PUSH(job, level->groups, (Group){.first = p});
            group = &level->groups.items[at];
        }
        PUSH(job, group->arrays, array);
        array->depth = level->depth;
        group->last = last;
        group->scalars = int_max(group->scalars, array->scalars);
    }
}

static void place(Group *group, Buffer buffer, int64_t offset) {
    group->offset = offset;
    group->is_placed = true;
    for (int i = 0; i < group->arrays.count; i++) {
        group->arrays.items[i]->buffer = buffer;
        group->arrays.items[i]->offset = offset;
    }
}

static int64_t aligned(const Lowering *lowering, int64_t scalars) {
    return int_round_up(scalars, PROGRAM_ALIGNMENT / lowering->target.scalar_bytes);
}

static bool is_in_work(const Group *group) {
    return group->is_placed && group->arrays.items[0]->buffer == BUFFER_WORK;
}

static int64_t first_fit(const Level *level, const Group *group, int64_t offset) {
    for (int g = 0; g < level->groups.count; g++) {
        const Group *other = &level->groups.items[g];
        if (is_in_work(other) && other->first <= group->last && group->first <= other->last &&
            other->offset < offset + group->scalars && offset < other->offset + other->scalars)
            return first_fit(level, group, aligned(level->lowering, other->offset + other->scalars));
    }
    return offset;
}

// Places the remaining groups from `base` up, and each loop's own above those alive then. Returns the end.
static int64_t place_in_work(Level *level, int64_t base) {
    for (int g = 0; g < level->groups.count; g++)
        if (!level->groups.items[g].is_placed)
            place(&level->groups.items[g], BUFFER_WORK, first_fit(level, &level->groups.items[g], base));
    int64_t end = base;
    for (int p = 0; p < level->passes.count; p++) {
        int64_t top = base;
        for (int g = 0; g < level->groups.count; g++) {
            const Group *group = &level->groups.items[g];
            if (is_in_work(group) && group->first <= p && p <= group->last)
                top = int_max(top, aligned(level->lowering, group->offset + group->scalars));
        }
        Pass *pass = &level->passes.items[p];
        Level body = {level->lowering, pass->body, level->depth + 1, {0}};
        form_groups(&body);
        pass->own_offset = top;
        pass->own_scalars = place_in_work(&body, top) - top;
        end = int_max(end, top + pass->own_scalars);
    }
    return end;
}

// Until its own values are due, the output can hold temporaries, which keeps fewer lines in the cache.
// Returns the size of the largest.
static int64_t place_in_output(Level *level, const Array *out, Buffer buffer) {
    int due = first_writer(level->passes, out);
    bool shares_last = works_in_place(level->passes, due);
    int64_t scalars = 0;
    for (int g = level->groups.count - 1; g >= 0; g--) {
        Group *group = &level->groups.items[g];
        if (group->scalars <= out->scalars && group->last < due + shares_last) {
            place(group, buffer, 0);
            scalars = int_max(scalars, group->scalars);
            due = group->first;
            shares_last = false;
        }
    }
    return scalars;
}

static void choose_formats(Passes passes) {
    for (int p = 0; p < passes.count; p++) {
        choose_format(passes.items[p].target);
        choose_formats(passes.items[p].body);
    }
}

int64_t storage_assign(Lowering *lowering, Passes passes, const Array *in, const Array *out,
                       int64_t *mid_offset) {
    choose_formats(passes);
    Level level = {lowering, passes, 0, {0}};
    form_groups(&level);
    bool may_be_input = in->scalars == out->scalars; // else no stand-in is worth its memory
    int64_t mid_scalars = place_in_output(&level, out, may_be_input ? BUFFER_MID : BUFFER_OUT);
    *mid_offset = place_in_work(&level, 0);
    return aligned(lowering, *mid_offset + (may_be_input ? mid_scalars : 0));
}

bool storage_overwrites_input(Passes passes, const Array *in, const Array *out) {
    int written = first_writer(passes, out);
    int read = last_reader(passes, in);
    return written < read || (written == read && !can_share(&passes.items[read]));
}
