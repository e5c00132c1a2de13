// Loads programs that are written out by hand, on every route.
#include "runtime/load/kernel.h"

#include "tests/support/routes.h"
#include "tests/support/testing.h"

enum { MOST_INSTRUCTIONS = 512 };

typedef struct {
    Instruction code[MOST_INSTRUCTIONS];
    Stage stage;
    Step step;
    Routine routine;
} Builder;

enum { STREAM_IN, STREAM_OUT, STREAM_TABLE };

static const Stream STREAMS[] = {{.buffer = BUFFER_IN}, {.buffer = BUFFER_OUT}, {.buffer = BUFFER_TABLE}};

static void begin(Builder *builder, int stream_count) {
    builder->stage =
        (Stage){.description = "", .stream_count = stream_count, .streams = STREAMS, .code = builder->code};
    builder->step = (Step){.stage = &builder->stage};
    builder->routine = (Routine){.steps = {1, &builder->step}};
}

static int add(Builder *builder, Op op, int a, int b, int stream, int64_t offset) {
    builder->code[builder->stage.length] = (Instruction){
        .op = op, .lanes = 1, .operands = {a, b, NO_OPERAND}, .place = {stream, offset, NO_STREAM, 0}};
    return builder->stage.length++;
}

static int load(Builder *builder, int stream, int64_t offset) {
    return add(builder, OP_LOAD, NO_OPERAND, NO_OPERAND, stream, offset);
}

static void store(Builder *builder, int value, int64_t offset) {
    add(builder, OP_STORE, value, NO_OPERAND, STREAM_OUT, offset);
}

// out[0] = in[0] + stream[0]
static void begin_sum(Builder *builder, int stream) {
    begin(builder, COUNT_OF(STREAMS));
    int a = load(builder, STREAM_IN, 0), b = load(builder, stream, 0);
    store(builder, add(builder, OP_ADD, a, b, NO_STREAM, 0), 0);
}

typedef struct {
    Program program;
    Route route;
    Kernel kernel;
} Loading;

static void load_kernel(Job *job, void *argument) {
    Loading *loading = argument;
    kernel_load(job, &loading->kernel, &loading->program, loading->route);
}

static Loading loading_for(void **state) {
    const TestRoute *route = *state;
    route_context(state);
    Loading loading = {.program = {.scalar_bytes = sizeof(double)},
                       .route = strcmp(route->jit, "cc") == 0 ? ROUTE_CC : ROUTE_TCC};
    assert_true(isa_from_name(route->isa, &loading.program.isa));
    return loading;
}

static void run_once(Job *job, Loading *loading, const double *in, double *out) {
    job_try(job, load_kernel, loading);
    assert_string_equal(job->message, "");
    job_release(job);
    kernel_run(&loading->kernel, in, out, NULL);
    kernel_free(&loading->kernel);
}

// Machine code reaches libtcc inside a string literal, and it holds its constants.
static void every_byte_survives(void **state) {
    enum { COUNT = 64 };
    Loading loading = loading_for(state);
    static Builder builder;
    begin(&builder, 2);
    double expected[COUNT], out[COUNT];
    for (int i = 0; i < COUNT; i++) {
        const uint8_t bytes[] = {4 * i, 4 * i + 1, 4 * i + 2, 4 * i + 3, i % 2 ? '\\' : 0, i % 3 ? '\n' : '7',
                                 '"',   '?'};
        memcpy(&expected[i], bytes, sizeof bytes);
        int constant = add(&builder, OP_CONSTANT, NO_OPERAND, NO_OPERAND, NO_STREAM, 0);
        builder.code[constant].constant = expected[i];
        store(&builder, constant, i);
    }
    loading.program.main = builder.routine;
    run_once(&(Job){0}, &loading, expected, out);
    assert_memory_equal(out, expected, sizeof out);
}

static void tables_are_filled_and_transformed_in_order(void **state) {
    Loading loading = loading_for(state);
    Job job = {0};
    ExprPool pool = {.job = &job};
    const Expr *three = expr_coefficient(&pool, expr_integer(&pool, 3));
    static Builder doubling, adding_first, adding_second;
    begin_sum(&doubling, STREAM_IN);
    begin_sum(&adding_first, STREAM_TABLE);
    begin_sum(&adding_second, STREAM_TABLE);
    const Stream with_second[] = {STREAMS[0], STREAMS[1], {.buffer = BUFFER_TABLE, .table = 1}};
    adding_second.stage.streams = with_second;

    Table tables[2] = {
        {.slot_count = 1, .slots = &three, .lanes = 1, .count = 1, .transform = &doubling.routine}};
    tables[1] = tables[0];
    tables[1].transform = &adding_first.routine;
    tables[1].byte_offset = PROGRAM_ALIGNMENT;
    loading.program.main = adding_second.routine;
    loading.program.table_count = COUNT_OF(tables);
    loading.program.tables = tables;
    loading.program.table_bytes = 2 * (size_t)PROGRAM_ALIGNMENT;

    double in = 100, out;
    run_once(&job, &loading, &in, &out);
    assert_true(out == 100 + (3 + 2 * 3));
}

static void tables_larger_than_the_machine_are_refused(void **state) {
    (void)state;
    Loading loading = {.program = {.table_bytes = SIZE_MAX / 1024}};
    Job job = {0};
    assert_false(job_try(&job, load_kernel, &loading));
    assert_int_equal(job.failure, FAILURE_MEMORY);
    assert_contains(job.message, "tables");
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EVERY_ROUTE(every_byte_survives),
        ON_EVERY_ROUTE(tables_are_filled_and_transformed_in_order),
        cmocka_unit_test(tables_larger_than_the_machine_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
