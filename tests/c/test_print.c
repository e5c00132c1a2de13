// Holds the printed C of random programs to the interpreter, and looks at what compilers make of it.
#include "gen/c/print.h"

#include "gen/program/interpret.h"
#include "runtime/host/processor.h"
#include "tests/support/command.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

#include <dlfcn.h>
#include <math.h>
#include <stdalign.h>
#include <stdlib.h>

// Values stay whole numbers under EXACT, so any order of fusing gives the same result.
enum { COUNT = 1024, SPAN = 100, OFFSETS = 64, BLOCK_LENGTH = 150, EXACT = 1 << 20, LARGEST_INPUT = 7 };
enum { STREAM_SOURCE, STREAM_TARGET, STREAM_OFFSETS, STREAM_COUNT };

typedef struct {
    Job *job;
    Isa isa;
    int widest;
    LIST(Instruction) code;
    LIST(double) bounds;
} Builder;

static Random generator = {1};

static int below(int limit) {
    return (int)random_below(&generator, limit);
}

static int add(Builder *builder, Instruction instruction, double bound) {
    PUSH(builder->job, builder->bounds, bound);
    return PUSH(builder->job, builder->code, instruction);
}

static Instruction bare(Op op, int lanes) {
    return (Instruction){.op = op, .lanes = lanes, .operands = {NO_OPERAND, NO_OPERAND, NO_OPERAND}};
}

static Instruction random_access(Op op, int lanes, int stream) {
    Instruction instruction = bare(op, lanes);
    instruction.place = (Place){stream, below(SPAN), below(3) ? NO_STREAM : STREAM_OFFSETS, below(8)};
    return instruction;
}

static int some_value(Builder *builder, int lanes) {
    for (int attempt = 0; attempt < 12 && builder->code.count; attempt++) {
        int at = builder->code.count - 1 - below(builder->code.count < 20 ? builder->code.count : 20);
        const Instruction *known = &builder->code.items[at];
        if (known->lanes == lanes && known->op != OP_STORE && builder->bounds.items[at] < sqrt(EXACT) / 2)
            return at;
    }
    if (below(3))
        return add(builder, random_access(below(3) ? OP_LOAD : OP_BROADCAST, lanes, STREAM_SOURCE),
                   LARGEST_INPUT);
    Instruction constant = bare(lanes > 1 && below(2) ? OP_ALTERNATING : OP_CONSTANT, lanes);
    constant.constant = below(9) - 3;
    return add(builder, constant, LARGEST_INPUT);
}

static void add_operation(Builder *builder) {
    Op op = (Op)(OP_ADD + below(OP_HIGH + 1 - OP_ADD));
    int lanes = below(2) ? builder->widest : 1 << below(5);
    int operand_lanes = op == OP_CONCAT ? lanes / 2 : op == OP_LOW || op == OP_HIGH ? 2 * lanes : lanes;
    bool is_fused = op >= OP_FMADD && op <= OP_FNMSUB;
    if (lanes > builder->widest || operand_lanes > builder->widest || operand_lanes == 0 ||
        (is_fused && !isa_traits(builder->isa)->has_fma))
        return;
    int arity = is_fused ? 3 : op == OP_NEG || op == OP_ABS || op == OP_LOW || op == OP_HIGH ? 1 : 2;
    Instruction instruction = bare(op, lanes);
    double bound = 0;
    for (int i = 0; i < arity; i++) {
        instruction.operands[i] = some_value(builder, operand_lanes);
        double size = builder->bounds.items[instruction.operands[i]];
        bound = i == 1 && (op == OP_MUL || is_fused) ? bound * size : bound + size;
    }
    for (int lane = 0; lane < lanes; lane++)
        instruction.pattern[lane] = (uint8_t)below(2 * lanes);
    Instruction store = random_access(OP_STORE, lanes, STREAM_TARGET);
    store.operands[0] = add(builder, instruction, bound);
    if (below(3))
        add(builder, store, 0);
}

static const Stage *stage_of(const Builder *builder, Buffer source, Buffer target, int outer_count) {
    static const int64_t TRIPS[] = {2, 3};
    static const Stride DATA[] = {{200, 7}, {-3, 0}, {130, 11}}, INDEX[] = {{8, 1}, {16, 0}, {1, 0}};
    int skipped = 1 - outer_count;
    Stream streams[STREAM_COUNT] = {
        {source, 0, 5, .strides = DATA + skipped, .lookahead = builder->isa == ISA_SCALAR ? 0 : -9000},
        {target, 0, 3, .strides = DATA + skipped},
        {BUFFER_TABLE, 0, 2, .strides = INDEX + skipped}};
    Stage stage = {.description = "a stage \\\n#error ?\?/",
                   .outer_count = outer_count,
                   .loop_count = 2,
                   .trips = TRIPS,
                   .stream_count = STREAM_COUNT,
                   .streams = COPY(builder->job, Stream, streams, STREAM_COUNT),
                   .length = builder->code.count,
                   .code = builder->code.items};
    return COPY(builder->job, Stage, &stage, 1);
}

static const Stage *random_stage(Job *job, const Program *program, Buffer target, int outer_count) {
    Builder builder = {job, program->isa, isa_lanes(program->isa, program->scalar_bytes), {0}, {0}};
    while (builder.code.count < BLOCK_LENGTH)
        add_operation(&builder);
    return stage_of(&builder, BUFFER_IN, target, outer_count);
}

static const Stage *copy_stage(Job *job, Buffer source, Buffer target) {
    static const int64_t TRIPS[] = {COUNT};
    static const Stride NEXT[] = {{1, 0}};
    Instruction code[] = {bare(OP_LOAD, 1), bare(OP_STORE, 1)};
    code[0].place = (Place){0, 0, NO_STREAM, 0};
    code[1].place = (Place){1, 0, NO_STREAM, 0};
    code[1].operands[0] = 0;
    Stream streams[] = {{source, 0, 0, .strides = NEXT}, {target, 0, 0, .strides = NEXT}};
    Stage stage = {.description = "copy",
                   .loop_count = 1,
                   .trips = TRIPS,
                   .stream_count = 2,
                   .streams = COPY(job, Stream, streams, 2),
                   .length = 2,
                   .code = COPY(job, Instruction, code, 2)};
    return COPY(job, Stage, &stage, 1);
}

static Steps steps_of(Job *job, int count, const Step *items) {
    return (Steps){count, COPY(job, Step, items, count)};
}

static Program random_program(Job *job, Isa isa, int scalar_bytes) {
    static const Table TABLE = {.type = TABLE_INT32, .count = OFFSETS};
    Program program = {.isa = isa, .scalar_bytes = scalar_bytes, .table_count = 1, .tables = &TABLE};
    Step looped = {.stage = random_stage(job, &program, BUFFER_MID, 1)};
    Step steps[] = {{.stage = copy_stage(job, BUFFER_IN, BUFFER_MID)},
                    {.trips = 3, .body = steps_of(job, 1, &looped)},
                    {.stage = copy_stage(job, BUFFER_MID, BUFFER_OUT)},
                    {.stage = random_stage(job, &program, BUFFER_OUT, 0)}};
    program.main =
        (Routine){.stash = steps_of(job, 1, &(Step){.stage = copy_stage(job, BUFFER_IN, BUFFER_WORK)}),
                  .mid_offset = COUNT,
                  .steps = steps_of(job, COUNT_OF(steps), steps),
                  .work_bytes = 2 * COUNT * sizeof(double) + PROGRAM_ALIGNMENT};
    return program;
}

static double scalar_at(const Program *program, const void *data, int i) {
    return program->scalar_bytes == 4 ? ((const float *)data)[i] : ((const double *)data)[i];
}

typedef void Kernel(const void *in, void *out, void *work, const void *tables);

static void compare_runs(Job *job, const Program *program, Kernel *kernel) {
    static alignas(PROGRAM_ALIGNMENT) double expected[COUNT], actual[COUNT + 1];
    int32_t offsets[OFFSETS];
    for (int i = 0; i < OFFSETS; i++)
        offsets[i] = below(50);
    void *in = NEW(job, double, COUNT), *work = NEW(job, char, program->main.work_bytes);
    for (int i = 0; i < COUNT; i++) {
        int value = below(2 * LARGEST_INPUT + 1) - LARGEST_INPUT;
        if (program->scalar_bytes == 4)
            ((float *)in)[i] = (float)value;
        else
            ((double *)in)[i] = value;
    }
    interpret_routine(job, program, &program->main, in, expected, work, offsets);
    for (int way = 0; way < 3; way++) { // aligned, unaligned, in place
        void *out = actual + (way == 1);
        memcpy(out, in, COUNT * sizeof(double));
        kernel(way == 2 ? out : in, out, work, offsets);
        for (int i = 0; i < COUNT; i++)
            assert_true(scalar_at(program, out, i) == scalar_at(program, expected, i));
    }
}

static void write_source(Job *job, const Program *program) {
    const char *source = c_print_loadable(job, program);
    command_write_file("k.c", source, strlen(source));
}

static void check_compiled(const char *compiler, const char *flags, Isa isa) {
    for (int scalar_bytes = 4; scalar_bytes <= 8; scalar_bytes += 4) {
        Job job = {0};
        Program program = random_program(&job, isa, scalar_bytes);
        write_source(&job, &program);
        command_output("%s %s -std=c11 -O2 -Wall -Wextra -Werror -nostdinc -shared -fPIC k.c -o k.so",
                       compiler, flags);
        void *library = dlopen("./k.so", RTLD_NOW);
        assert_non_null(library);
        compare_runs(&job, &program, (Kernel *)dlsym(library, "kernel"));
        dlclose(library);
        job_release(&job);
    }
}

static void test_every_instruction_set_matches_the_interpreter(void **state) {
    const char *compiler = *state;
    command_need(compiler);
    for (Isa isa = 0; isa < ISA_COUNT; isa++) {
        bool runs_here = processor_has(isa);
        check_compiled(compiler, runs_here ? "" : "-DK_ANY_PROCESSOR", isa);
    }
}

static void test_scalar_code_suits_tcc(void **state) {
    (void)state;
    command_need("tcc");
    check_compiled("tcc", "", ISA_SCALAR);
}

// Each stage loads halves, joins them, applies one fused operation, and stores the halves of the result.
static Program fused_program(Job *job, Isa isa, int scalar_bytes) {
    int lanes = isa_lanes(isa, scalar_bytes);
    LIST(Step) steps = {0};
    for (Op op = OP_FMADD; op <= OP_FNMSUB; op++) {
        Builder builder = {.job = job};
        Instruction fused = bare(op, lanes);
        for (int i = 0; i < 3; i++) {
            Instruction join = bare(OP_CONCAT, lanes);
            for (int part = 0; part < 2; part++) {
                Instruction load = bare(OP_LOAD, lanes / 2);
                load.place = (Place){STREAM_SOURCE, 100 * i + 30 * part, NO_STREAM, 0};
                join.operands[part] = add(&builder, load, 0);
            }
            fused.operands[i] = add(&builder, join, 0);
        }
        int result = add(&builder, fused, 0);
        for (Op half = OP_LOW; half <= OP_HIGH; half++) {
            Instruction part = bare(half, lanes / 2), store = bare(OP_STORE, lanes / 2);
            part.operands[0] = result;
            store.place = (Place){STREAM_TARGET, 30 * half, NO_STREAM, 0};
            store.operands[0] = add(&builder, part, 0);
            add(&builder, store, 0);
        }
        PUSH(job, steps, (Step){.stage = stage_of(&builder, BUFFER_IN, BUFFER_OUT, 0)});
    }
    return (Program){.isa = isa, .scalar_bytes = scalar_bytes, .main.steps = {steps.count, steps.items}};
}

static long count_in_assembly(const char *pattern) {
    return strtol(command_run("grep -cE '^\\s(%s)' k.s", pattern).out, NULL, 10);
}

static void test_fusing_joining_and_halving_take_one_instruction_each(void **state) {
    const char *compiler = *state;
    command_need(compiler);
#ifndef __x86_64__
    skip();
#endif
    for (int variant = 0; variant < 4; variant++) {
        Job job = {0};
        Program program = fused_program(&job, variant < 2 ? ISA_AVX2 : ISA_AVX512, variant % 2 ? 4 : 8);
        write_source(&job, &program);
        command_output("%s -std=c11 -O2 -Wall -Wextra -Werror -S k.c", compiler);
        long fused = count_in_assembly("vfn?m(add|sub)");
        assert_true(fused >= 4);
        assert_int_equal(count_in_assembly("v(mul|add|sub|xor|perm|shuf|unpck)"), 0);
        assert_int_equal(count_in_assembly("vinsert"), 3 * fused);
        assert_int_equal(count_in_assembly("vextract"), fused);
        job_release(&job);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(test_every_instruction_set_matches_the_interpreter, "gcc"),
        cmocka_unit_test_prestate(test_every_instruction_set_matches_the_interpreter, "clang"),
        cmocka_unit_test(test_scalar_code_suits_tcc),
        cmocka_unit_test_prestate(test_fusing_joining_and_halving_take_one_instruction_each, "gcc"),
        cmocka_unit_test_prestate(test_fusing_joining_and_halving_take_one_instruction_each, "clang"),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
