// Seeded programs that use every operation, width, kind of loop and kind of address.
#include "gen/base/text.h"
#include "tests/gen/x86/harness.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

// Streams start in the middle of their buffers, and no access strays as far as the ends.
enum { BUFFER_SCALARS = 1024, MAX_STEP = 9, MAX_OFFSET = 120, MAX_INDEX = 40, MAX_DEPTH = 7 };
enum { REAL_TABLE, NARROW_INDICES, WIDE_INDICES, TABLE_COUNT };
enum { WIDTH_COUNT = 5, LARGEST_VALUE = 4 };

// Offsets and steps this large always cancel, so that they need no memory to match.
static const int64_t FAR = (int64_t)1 << 35;

typedef struct {
    int length;      // of a block, at most
    int reach;       // how far back an operand may be
    int streams;     // at most
    int step_depth;  // of Step loops, at most
    int stage_depth; // of a stage's loops, at most
} Style;

typedef struct {
    Job *job;
    Random random;
    Style style;
    Program program;
    int widths;
    int64_t trips[MAX_DEPTH];

    // The stage being made.
    Stream *streams;
    int stream_count;
    LIST(Instruction) code;
    LIST(double) bounds;
    LIST(int) values[WIDTH_COUNT]; // by the logarithm of their lanes
} Maker;

static int below(Maker *m, int limit) {
    return (int)random_below(&m->random, limit);
}

static int around_zero(Maker *m, int limit) {
    return below(m, 2 * limit + 1) - limit;
}

static double fraction(Maker *m) {
    return random_scalar(&m->random, sizeof(double));
}

// ---- Blocks ----

static bool is_index_stream(const Stream *stream) {
    return stream->buffer == BUFFER_TABLE && stream->table != REAL_TABLE;
}

static Place random_place(Maker *m, bool writable) {
    Place place = {.index_stream = NO_STREAM};
    const Stream *stream = NULL;
    do {
        place.stream = below(m, m->stream_count);
        stream = &m->streams[place.stream];
    } while (is_index_stream(stream) ||
             (writable && (stream->buffer == BUFFER_TABLE || stream->buffer == BUFFER_IN)));
    place.offset =
        below(m, 2) ? around_zero(m, MAX_OFFSET) : around_zero(m, MAX_OFFSET / MAX_LANES) * MAX_LANES;
    place.offset -= stream->offset > FAR ? FAR : 0;
    int other = below(m, m->stream_count);
    if (is_index_stream(&m->streams[other])) {
        place.index_stream = other;
        place.index_offset = below(m, 12) - (m->streams[other].offset > FAR ? FAR : 0);
        place.offset -= m->streams[other].table == WIDE_INDICES ? FAR : 0;
    }
    return place;
}

static Instruction bare(Op op, int width) {
    return (Instruction){.op = op, .lanes = 1 << width, .operands = {NO_OPERAND, NO_OPERAND, NO_OPERAND}};
}

static int append(Maker *m, Instruction instruction, double bound) {
    PUSH(m->job, m->bounds, bound);
    return PUSH(m->job, m->code, instruction);
}

static int add_leaf(Maker *m, int width) {
    static const Op leaves[] = {OP_LOAD, OP_LOAD, OP_LOAD, OP_BROADCAST, OP_CONSTANT};
    Instruction leaf = bare(leaves[below(m, COUNT_OF(leaves))], width);
    if (leaf.op == OP_CONSTANT)
        leaf.constant = below(m, 2) ? fraction(m) : around_zero(m, 2) / 2.0;
    else
        leaf.place = random_place(m, false);
    if (leaf.op == OP_CONSTANT && width > 1 && below(m, 3) == 0)
        leaf.op = OP_ALTERNATING;
    int value = append(m, leaf, LARGEST_VALUE);
    if (below(m, 2))
        PUSH(m->job, m->values[width], value);
    return value;
}

static int random_operand(Maker *m, int width) {
    int count = m->values[width].count;
    if (count == 0 || below(m, 5) == 0)
        return add_leaf(m, width);
    return m->values[width].items[count - 1 - below(m, count < m->style.reach ? count : m->style.reach)];
}

// Scales large results down, so that nothing overflows.
static int add_arithmetic(Maker *m, int width) {
    Instruction instruction = bare((Op)(OP_ADD + below(m, OP_FNMSUB - OP_ADD + 1)), width);
    int count = instruction.op >= OP_FMADD ? 3 : 2 - (instruction.op >= OP_NEG);
    double x[3] = {0};
    for (int k = 0; k < count; k++) {
        instruction.operands[k] = random_operand(m, width);
        x[k] = m->bounds.items[instruction.operands[k]];
    }
    double bound = instruction.op == OP_MUL || count == 3 ? x[0] * x[1] + x[2] : x[0] + x[1];
    int value = append(m, instruction, bound);
    if (bound <= LARGEST_VALUE)
        return value;
    Instruction factor = bare(OP_CONSTANT, width);
    factor.constant = LARGEST_VALUE / bound;
    Instruction product = bare(OP_MUL, width);
    product.operands[0] = value;
    product.operands[1] = append(m, factor, 1);
    return append(m, product, LARGEST_VALUE);
}

// Moves units of some size within spans of some size, so that single instructions often fit.
static void random_pattern(Maker *m, int width, uint8_t *pattern) {
    int lanes = 1 << width;
    int unit_width = below(m, width + 1);
    int unit = 1 << unit_width;
    int span = unit << below(m, width - unit_width + 1);
    int sources = below(m, 4);
    bool repeats = below(m, 2);
    for (int i = 0; i < lanes; i++) {
        int from_second[] = {0, below(m, 2), i % span >= span / 2, i / unit % 2};
        if (i % unit > 0)
            pattern[i] = (uint8_t)(pattern[i - 1] + 1);
        else if (repeats && i >= span)
            pattern[i] = (uint8_t)(pattern[i - span] + span);
        else
            pattern[i] =
                (uint8_t)(from_second[sources] * lanes + i / span * span + below(m, span / unit) * unit);
    }
}

static int add_rearrangement(Maker *m, int width) {
    Instruction instruction = bare(OP_SHUFFLE, width);
    int choice = below(m, 4);
    int source_width = width;
    if (choice == 0 && width > 0) {
        instruction.op = OP_CONCAT;
        source_width--;
    } else if (choice == 1 && width + 1 < m->widths) {
        instruction.op = below(m, 2) ? OP_LOW : OP_HIGH;
        source_width++;
    } else {
        random_pattern(m, width, instruction.pattern);
    }
    for (int k = 0; k < (source_width > width ? 1 : 2); k++)
        instruction.operands[k] = random_operand(m, source_width);
    return append(m, instruction, LARGEST_VALUE);
}

static void add_store(Maker *m, int value, int width) {
    for (; width > 0 && below(m, 3) == 0; width--) {
        Instruction half = bare(below(m, 2) ? OP_LOW : OP_HIGH, width - 1);
        half.operands[0] = value;
        value = append(m, half, LARGEST_VALUE);
    }
    Instruction store = bare(OP_STORE, width);
    store.operands[0] = value;
    store.place = random_place(m, true);
    append(m, store, 0);
}

static void make_block(Maker *m) {
    m->code.items = NULL;
    m->code.count = m->code.capacity = m->bounds.count = 0;
    for (int width = 0; width < WIDTH_COUNT; width++)
        m->values[width].count = 0;
    int store_rarity = 2 + below(m, 12);
    int usual_width = below(m, 2) ? m->widths - 1 : below(m, m->widths);
    for (int length = 1 + below(m, m->style.length); m->code.count < length;) {
        int width = below(m, 3) ? usual_width : below(m, m->widths);
        int value = below(m, 2) ? add_arithmetic(m, width) : add_rearrangement(m, width);
        PUSH(m->job, m->values[width], value);
        if (below(m, store_rarity) == 0 || m->code.count >= length)
            add_store(m, value, width);
    }
}

// ---- Loops ----

static Stride *random_strides(Maker *m, int depth) {
    Stride *strides = NEW(m->job, Stride, depth + 1);
    bool rewinds = below(m, 3) == 0;
    for (int d = 0; d < depth; d++) {
        strides[d].step = below(m, 3) ? around_zero(m, MAX_STEP) : 0;
        strides[d].rewind = rewinds ? around_zero(m, 2) : 0;
        if (rewinds && m->trips[d] == 2 && below(m, 4) == 0) {
            strides[d].step += FAR;
            strides[d].rewind += FAR;
        }
    }
    return strides;
}

static Stage *make_stage(Maker *m, int outer_count) {
    int loop_count = below(m, m->style.stage_depth + 1);
    for (int d = 0; d < loop_count; d++)
        m->trips[outer_count + d] = 2 + below(m, 2);
    m->stream_count = 1 + below(m, m->style.streams);
    m->streams = NEW(m->job, Stream, m->stream_count);
    for (int i = 0; i < m->stream_count; i++) {
        Stream *stream = &m->streams[i];
        stream->buffer = i == 0 ? (Buffer)(BUFFER_OUT + below(m, 3)) : (Buffer)below(m, BUFFER_TABLE + 1);
        if (stream->buffer == BUFFER_FILTER || (i > 0 && below(m, 4) == 0))
            stream->buffer = BUFFER_TABLE;
        stream->table = stream->buffer == BUFFER_TABLE && below(m, 2) ? below(m, TABLE_COUNT) : REAL_TABLE;
        stream->offset = BUFFER_SCALARS / 2 + (below(m, 8) == 0 ? FAR : 0);
        stream->strides =
            i > 0 && below(m, 4) == 0 ? stream[-1].strides : random_strides(m, outer_count + loop_count);
        stream->lookahead = below(m, 8) == 0 ? FAR * (below(m, 3) - 1) + 24 : 0;
    }
    make_block(m);
    Stage stage = {.outer_count = outer_count,
                   .loop_count = loop_count,
                   .trips = COPY(m->job, int64_t, m->trips + outer_count, loop_count),
                   .stream_count = m->stream_count,
                   .streams = m->streams,
                   .length = m->code.count,
                   .code = m->code.items};
    return COPY(m->job, Stage, &stage, 1);
}

static Steps make_steps(Maker *m, int depth) {
    int count = 1 + below(m, 2);
    Step *steps = NEW(m->job, Step, count);
    for (int i = 0; i < count; i++) {
        if (depth < m->style.step_depth && below(m, 2)) {
            steps[i].trips = m->trips[depth] = 1 + below(m, 3);
            steps[i].body = make_steps(m, depth + 1);
        } else {
            steps[i].stage = make_stage(m, depth);
        }
    }
    return (Steps){count, steps};
}

// ---- Programs ----

static const void *make_tables(Maker *m) {
    static const Table tables[TABLE_COUNT] = {
        [REAL_TABLE] = {.type = TABLE_REAL, .byte_offset = 2 * sizeof(int64_t[BUFFER_SCALARS])},
        [NARROW_INDICES] = {.type = TABLE_INT32, .byte_offset = sizeof(int64_t[BUFFER_SCALARS])},
        [WIDE_INDICES] = {.type = TABLE_INT64}};
    m->program.table_count = TABLE_COUNT;
    m->program.tables = tables;
    int64_t *wide = NEW(m->job, int64_t, TABLE_COUNT * BUFFER_SCALARS);
    int32_t *narrow = (int32_t *)(wide + BUFFER_SCALARS);
    void *reals = wide + 2 * BUFFER_SCALARS;
    for (int i = 0; i < BUFFER_SCALARS; i++) {
        wide[i] = FAR + around_zero(m, MAX_INDEX);
        narrow[i] = around_zero(m, MAX_INDEX);
        if (m->program.scalar_bytes == sizeof(float))
            ((float *)reals)[i] = (float)fraction(m);
        else
            ((double *)reals)[i] = fraction(m);
    }
    return wide;
}

static void check_seed(Variant variant, Style style, int seed) {
    Job job = {0};
    Maker m = {.job = &job, .random = {(uint64_t)seed}, .style = style};
    m.program = (Program){.isa = variant.isa,
                          .scalar_bytes = variant.scalar_bytes,
                          .in_count = BUFFER_SCALARS,
                          .out_count = BUFFER_SCALARS};
    while (1 << m.widths <= isa_lanes(variant.isa, variant.scalar_bytes))
        m.widths++;
    Routine *routine = &m.program.main;
    routine->mid_offset = BUFFER_SCALARS;
    routine->stash_offset = 2 * BUFFER_SCALARS;
    routine->work_bytes = 3 * BUFFER_SCALARS * variant.scalar_bytes + 16 * below(&m, 4);
    if (below(&m, 4) == 0)
        routine->stash = make_steps(&m, 0);
    routine->steps = make_steps(&m, 0);
    const void *tables = make_tables(&m);
    x86_check(&job, &m.program, tables, text_format(&job, "seed %d", seed));
    job_release(&job);
}

static void check_style(Style style, int seeds) {
    for (int v = 0; v < VARIANT_COUNT; v++)
        for (int seed = 1; seed <= seeds; seed++)
            check_seed(x86_variants[v], style, seed);
}

static void short_blocks(void **state) {
    (void)state;
    check_style((Style){.length = 40, .reach = 4, .streams = 4, .stage_depth = 1}, 300);
}

static void blocks_that_spill(void **state) {
    (void)state;
    check_style((Style){.length = 900, .reach = 90, .streams = 6, .stage_depth = 1}, 60);
}

static void frames_of_many_pages(void **state) {
    (void)state;
    check_style((Style){.length = 20000, .reach = 5000, .streams = 6}, 3);
}

static void nested_loops(void **state) {
    (void)state;
    check_style((Style){.length = 20, .reach = 4, .streams = 6, .step_depth = 3, .stage_depth = 4}, 50);
}

static void more_streams_than_registers(void **state) {
    (void)state;
    check_style((Style){.length = 150, .reach = 8, .streams = 40, .step_depth = 1, .stage_depth = 2}, 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_blocks),
        cmocka_unit_test(blocks_that_spill),
        cmocka_unit_test(frames_of_many_pages),
        cmocka_unit_test(nested_loops),
        cmocka_unit_test(more_streams_than_registers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
