// The shapes that the vectorizer relies on cost what it thinks they do.
#include "tests/gen/x86/harness.h"
#include "tests/support/testing.h"

enum { IN, OUT, STREAM_COUNT };
enum { BUFFER_SCALARS = 2048 };

// One stage from in to out.
typedef struct {
    Job job;
    Variant variant;
    int64_t trips; // of its one loop; 0 for none
    LIST(Instruction) code;
} Block;

static int add(Block *block, Op op, int lanes, int a, int b) {
    return PUSH(&block->job, block->code,
                (Instruction){.op = op, .lanes = lanes, .operands = {a, b, NO_OPERAND}});
}

static int add_at(Block *block, Op op, int lanes, int value, int64_t offset) {
    int access = add(block, op, lanes, value, NO_OPERAND);
    block->code.items[access].place = (Place){op == OP_STORE ? OUT : IN, offset, NO_STREAM, 0};
    return access;
}

static int load(Block *block, int lanes, int64_t offset) {
    return add_at(block, OP_LOAD, lanes, NO_OPERAND, offset);
}

static void store(Block *block, int value, int64_t offset) {
    add_at(block, OP_STORE, block->code.items[value].lanes, value, offset);
}

static int constant(Block *block, int lanes, double value) {
    int made = add(block, OP_CONSTANT, lanes, NO_OPERAND, NO_OPERAND);
    block->code.items[made].constant = value;
    return made;
}

static int widest(Variant variant) {
    return isa_lanes(variant.isa, variant.scalar_bytes);
}

// Checks the results too.
static MachineCode print(Block *block) {
    Stride stride = {.step = MAX_LANES};
    Stream streams[STREAM_COUNT] = {{.buffer = BUFFER_IN, .strides = &stride},
                                    {.buffer = BUFFER_OUT, .strides = &stride}};
    Stage stage = {.loop_count = block->trips > 0,
                   .trips = &block->trips,
                   .stream_count = STREAM_COUNT,
                   .streams = streams,
                   .length = block->code.count,
                   .code = block->code.items};
    Step step = {.stage = &stage};
    Program program = {.isa = block->variant.isa,
                       .scalar_bytes = block->variant.scalar_bytes,
                       .in_count = BUFFER_SCALARS,
                       .out_count = BUFFER_SCALARS,
                       .main = {.steps = {1, &step}}};
    x86_check(&block->job, &program, NULL, "a block");
    return x86_print(&block->job, &program, &program.main);
}

// Leaves out vzeroupper and the setting of masks. Ends the block's life.
static int instructions_of(Block *block) {
    MachineCode code = print(block);
    int count = x86_count(code, ZYDIS_MNEMONIC_INVALID) - x86_count(code, ZYDIS_MNEMONIC_VZEROUPPER) -
                x86_count(code, ZYDIS_MNEMONIC_KMOVW);
    job_release(&block->job);
    return count;
}

// ---- Shuffles ----

// Which of the 2 * lanes goes to lane i; `side` is 0 or 1.
typedef struct {
    int lanes, span, unit, side;
} Layout;

static int zipped(Layout l, int i) {
    int at = i % l.span / l.unit;
    return at % 2 * l.lanes + i - i % l.span + l.side * l.span / 2 + at / 2 * l.unit + i % l.unit;
}

static int unzipped(Layout l, int i) {
    int at = (i % l.span / l.unit * 2 + l.side) * l.unit;
    return at / l.span * l.lanes + i - i % l.span + at % l.span + i % l.unit;
}

static int reversed(Layout l, int i) {
    return l.side * l.lanes + i - i % l.span + l.span - l.unit - i % l.span / l.unit * l.unit + i % l.unit;
}

static int blended(Layout l, int i) {
    return (i % l.span < l.unit) == l.side ? i : l.lanes + i;
}

// Both sources are in registers and stay alive, and a vector of indices may have to be loaded.
static void expect_one_shuffle(Variant variant, Layout layout, int (*source_of)(Layout, int)) {
    Block block = {.variant = variant};
    int a = load(&block, layout.lanes, 0);
    int b = load(&block, layout.lanes, MAX_LANES);
    store(&block, a, 0);
    int shuffle = add(&block, OP_SHUFFLE, layout.lanes, a, b);
    for (int i = 0; i < layout.lanes; i++)
        block.code.items[shuffle].pattern[i] = (uint8_t)source_of(layout, i);
    store(&block, shuffle, MAX_LANES);
    store(&block, a, 2 * MAX_LANES);
    store(&block, b, 3 * MAX_LANES);
    MachineCode code = print(&block);
    int overhead = x86_count(code, ZYDIS_MNEMONIC_VMOVUPS) + x86_count(code, ZYDIS_MNEMONIC_VMOVSD) +
                   x86_count(code, ZYDIS_MNEMONIC_VZEROUPPER) + x86_count(code, ZYDIS_MNEMONIC_KMOVW);
    if (x86_count(code, ZYDIS_MNEMONIC_INVALID) - overhead != 1)
        fail_msg("%s, f%d: %d lanes, spans of %d, units of %d", isa_traits(variant.isa)->name,
                 8 * variant.scalar_bytes, layout.lanes, layout.span, layout.unit);
    job_release(&block.job);
}

static void check_layout(Variant variant, Layout layout) {
    int xmm_lanes = 16 / variant.scalar_bytes;
    expect_one_shuffle(variant, layout, reversed);
    expect_one_shuffle(variant, layout, blended);
    bool within_xmm = layout.span == (layout.lanes < xmm_lanes ? layout.lanes : xmm_lanes);
    if (within_xmm || layout.unit >= xmm_lanes || variant.isa == ISA_AVX512) {
        expect_one_shuffle(variant, layout, zipped);
        expect_one_shuffle(variant, layout, unzipped);
    }
}

static void zips_reversals_and_blends_are_one_instruction(void **state) {
    (void)state;
    for (int v = 0; v < VARIANT_COUNT; v++)
        for (int lanes = 2; lanes <= widest(x86_variants[v]); lanes *= 2)
            for (int span = 2; span <= lanes; span *= 2)
                for (int unit = 1; unit < span; unit *= 2)
                    for (int side = 0; side < 2; side++)
                        check_layout(x86_variants[v], (Layout){lanes, span, unit, side});
}

// ---- Memory; the accesses lie at the very end of the buffers, so a wider one would fault ----

static void concat_takes_its_second_half_from_memory(void **state) {
    (void)state;
    for (int v = 0; v < VARIANT_COUNT; v++) {
        for (int half = 1; half < widest(x86_variants[v]); half *= 2) {
            Block block = {.variant = x86_variants[v]};
            int a = load(&block, half, 0);
            int b = load(&block, half, BUFFER_SCALARS - half);
            store(&block, add(&block, OP_CONCAT, 2 * half, a, b), BUFFER_SCALARS - 2 * half);
            assert_int_equal(instructions_of(&block), 3);
        }
    }
}

static void halves_go_straight_to_memory(void **state) {
    (void)state;
    for (int v = 0; v < VARIANT_COUNT; v++) {
        for (int half = 1; half < widest(x86_variants[v]); half *= 2) {
            Block block = {.variant = x86_variants[v]};
            int whole = load(&block, 2 * half, 0);
            store(&block, add(&block, OP_LOW, half, whole, NO_OPERAND), 0);
            store(&block, add(&block, OP_HIGH, half, whole, NO_OPERAND), BUFFER_SCALARS - half);
            assert_int_equal(instructions_of(&block), 3);
        }
    }
}

static void narrow_operands_read_nothing_more(void **state) {
    (void)state;
    for (int v = 0; v < VARIANT_COUNT; v++) {
        for (int lanes = 1; lanes <= widest(x86_variants[v]); lanes *= 2) {
            Block block = {.variant = x86_variants[v]};
            int last = BUFFER_SCALARS - lanes;
            int x = add(&block, OP_NEG, lanes, load(&block, lanes, last), NO_OPERAND);
            x = add(&block, OP_SUB, lanes, x, load(&block, lanes, last));
            x = add(&block, OP_MUL, lanes, x,
                    add_at(&block, OP_BROADCAST, lanes, NO_OPERAND, BUFFER_SCALARS - 1));
            store(&block, x, last);
            assert_in_range(instructions_of(&block), 5, 7);
        }
    }
}

// ---- Registers ----

static void a_small_block_has_only_its_own_instructions(void **state) {
    (void)state;
    for (int v = 0; v < VARIANT_COUNT; v++) {
        Block block = {.variant = x86_variants[v]};
        int lanes = widest(block.variant);
        int a = load(&block, lanes, 0);
        int sum = add(&block, OP_ADD, lanes, load(&block, lanes, lanes), a);
        int fused = add(&block, OP_FNMADD, lanes, constant(&block, lanes, 0.3), sum);
        block.code.items[fused].operands[2] = a;
        store(&block, fused, 0);
        store(&block, a, lanes);
        assert_int_equal(instructions_of(&block), 5);
    }
}

static void constants_are_never_spilled(void **state) {
    (void)state;
    enum { CONSTANTS = 50 };
    for (int v = 0; v < VARIANT_COUNT; v++) {
        Block block = {.variant = x86_variants[v], .trips = 3};
        int lanes = widest(block.variant);
        for (int i = 0; i < CONSTANTS; i++)
            constant(&block, lanes, 0.01 * i);
        int sum = load(&block, lanes, 0);
        for (int i = 0; i < 3 * CONSTANTS; i++)
            sum = add(&block, OP_ADD, lanes, sum, i % CONSTANTS);
        store(&block, sum, 0);
        assert_int_equal(x86_count(print(&block), ZYDIS_MNEMONIC_PUSH), 0);
        job_release(&block.job);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zips_reversals_and_blends_are_one_instruction),
        cmocka_unit_test(concat_takes_its_second_half_from_memory),
        cmocka_unit_test(halves_go_straight_to_memory),
        cmocka_unit_test(narrow_operands_read_nothing_more),
        cmocka_unit_test(a_small_block_has_only_its_own_instructions),
        cmocka_unit_test(constants_are_never_spilled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
