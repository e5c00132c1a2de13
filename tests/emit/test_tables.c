// Holds the code that builds tables at run time to the generator's own tables, for every kind of expression.
#include "gen/emit/kernel.h"
#include "gen/program/interpret.h"
#include "gen/program/tables.h"
#include "tests/support/command.h"
#include "tests/support/testing.h"

#include <dlfcn.h>
#include <math.h>

enum { LANES = 4, INNER_TRIPS = 5, SMALL_TRIPS = 2, LARGE_TRIPS = 400 };

typedef LIST(const Expr *) Slots;

static Slots integer_slots(ExprPool *pool, const Expr *i, const Expr *j) {
    const Expr *signed_sum = expr_offset(pool, expr_scale_add(pool, i, -3, j), 7);
    const Expr *choice = expr_select(pool, signed_sum, expr_integer(pool, 70000), expr_integer(pool, -1));
    const Expr *list[] = {signed_sum,
                          expr_product(pool, signed_sum, expr_offset(pool, j, 1)),
                          expr_quotient(pool, signed_sum, 4),
                          expr_modulo(pool, signed_sum, 5),
                          expr_scale_add(pool, expr_modulo(pool, j, 3), 5, expr_quotient(pool, j, 3)),
                          expr_power(pool, 3, expr_scale_add(pool, i, 20, j), 4294967291),
                          expr_scale_add(pool, choice, 70000, i)};
    return (Slots){COPY(pool->job, const Expr *, list, COUNT_OF(list)), COUNT_OF(list), COUNT_OF(list)};
}

static Slots coefficient_slots(ExprPool *pool, const Expr *i, const Expr *j) {
    Slots slots = integer_slots(pool, i, j);
    const Expr *root = expr_root(pool, 1009, slots.items[1]), *sign = slots.items[0];
    const Expr *third = expr_number(pool, complex_of(wide_divide(wide_of(1), wide_of(3))));
    const Expr *far =
        expr_binary(pool, EXPR_ADD, root, expr_number(pool, (Complex){wide_of(2), wide_of(-1)}));
    const Expr *cosine = expr_unary(pool, EXPR_REAL, root);
    const Expr *list[] = {root,
                          expr_root(pool, 16, j),
                          expr_binary(pool, EXPR_MULTIPLY, far, root),
                          expr_binary(pool, EXPR_DIVIDE, third, far),
                          expr_binary(pool, EXPR_DIVIDE, i, expr_offset(pool, j, 1)),
                          expr_binary(pool, EXPR_MULTIPLY, expr_binary(pool, EXPR_ADD, cosine, third), third),
                          expr_unary(pool, EXPR_SQRT, j),
                          expr_unary(pool, EXPR_CONJUGATE, far),
                          expr_unary(pool, EXPR_IMAGINARY, expr_select(pool, sign, far, cosine))};
    for (int k = 0; k < slots.count; k++)
        slots.items[k] = expr_coefficient(pool, slots.items[k]);
    for (int k = 0; k < COUNT_OF(list); k++)
        PUSH(pool->job, slots, list[k]);
    return slots;
}

// out[i] = source[i] + source[i], through the work space.
static const Routine *doubling(Job *job, Stream source, int64_t count) {
    static const Stride NEXT[] = {{1, 0}};
    const Instruction code[] = {
        {OP_LOAD, 1, {NO_OPERAND, NO_OPERAND, NO_OPERAND}, .place = {0, 0, NO_STREAM, 0}},
        {OP_ADD, 1, {0, 0, NO_OPERAND}, .constant = 0},
        {OP_STORE, 1, {1, NO_OPERAND, NO_OPERAND}, .place = {1, 0, NO_STREAM, 0}}};
    Stream streams[] = {source, {.buffer = BUFFER_WORK}, {.buffer = BUFFER_OUT}};
    for (int i = 0; i < COUNT_OF(streams); i++)
        streams[i].strides = NEXT;
    Step *steps = NEW(job, Step, 2);
    for (int i = 0; i < 2; i++) {
        Stage stage = {.description = "doubles",
                       .loop_count = 1,
                       .trips = COPY(job, int64_t, &count, 1),
                       .stream_count = 2,
                       .streams = COPY(job, Stream, streams + i, 2),
                       .length = 3,
                       .code = COPY(job, Instruction, code, 3)};
        steps[i].stage = COPY(job, Stage, &stage, 1);
    }
    Routine routine = {.steps = {2, steps}, .work_bytes = (size_t)count * sizeof(double) + PROGRAM_ALIGNMENT};
    return COPY(job, Routine, &routine, 1);
}

// It writes out a multiple of its one table.
static Program table_program(Job *job, TableType type, int scalar_bytes, int64_t trips) {
    ExprPool *pool = COPY(job, ExprPool, &(ExprPool){.job = job}, 1);
    Axis axes[] = {{trips, 1, 0}, {INNER_TRIPS, LANES, 1}};
    Slots slots = coefficient_slots(pool, expr_variable(pool, 0, trips),
                                    expr_variable(pool, 1, INNER_TRIPS * LANES - 1));
    Table table = {.type = type,
                   .axis_count = 2,
                   .axes = COPY(job, Axis, axes, 2),
                   .slot_count = slots.count,
                   .slots = slots.items,
                   .lanes = LANES,
                   .lane_axis = 1,
                   .lane_order = {0, 2, 1, 3}};
    table.count = trips * INNER_TRIPS * slots.count * table_parts(&table) * LANES;
    table.transform = doubling(job, (Stream){.buffer = BUFFER_IN}, table.count);
    return (Program){.scalar_bytes = scalar_bytes,
                     .out_count = table.count,
                     .main = *doubling(job, (Stream){.buffer = BUFFER_TABLE}, table.count),
                     .table_count = 1,
                     .tables = COPY(job, Table, &table, 1),
                     .table_bytes = (size_t)(table.count * scalar_bytes)};
}

static EmittedKernel kernel_of(Job *job, const Program *program) {
    return (EmittedKernel){job, spec_parse(job, "dft(2)"), {0}, "k", "K", 1, {{program, "none"}}};
}

static void check_table(const char *compiler, TableType type, int scalar_bytes, int64_t trips) {
    Job job = {0};
    Program program = table_program(&job, type, scalar_bytes, trips);
    EmittedKernel kernel = kernel_of(&job, &program);
    const char *source = emit_source(&kernel), *header = emit_header(&kernel);
    assert_int_equal(strstr(source, "k_root(") != NULL, trips == LARGE_TRIPS);
    command_write_file("k.c", source, strlen(source));
    command_write_file("k.h", header, strlen(header));
    command_output("%s -std=c11 -pedantic -O1 -Wall -Wextra -Werror -shared -fPIC k.c -lm -o k.so", compiler);
    void *library = dlopen("./k.so", RTLD_NOW);
    assert_non_null(library);

    void *expected = NEW(&job, double, program.out_count), *actual = NEW(&job, double, program.out_count);
    void *work = NEW(&job, char, program.main.work_bytes);
    interpret_routine(&job, &program, &program.main, NULL, expected, work, interpret_tables(&job, &program));
    ((void (*)(const void *, void *, void *))dlsym(library, "k"))(NULL, actual, work);
    for (int64_t i = 0; i < program.out_count; i++) {
        double want = scalar_bytes == 4 ? ((float *)expected)[i] : ((double *)expected)[i];
        double got = scalar_bytes == 4 ? ((float *)actual)[i] : ((double *)actual)[i];
        double last_place = (scalar_bytes == 4 ? 0x1p-23 : 0x1p-52) * fmax(fabs(want), 1);
        assert_true(fabs(got - want) <= (trips == LARGE_TRIPS ? last_place : 0));
    }
    dlclose(library);
    job_release(&job);
}

static void test_small_tables_are_data(void **state) {
    (void)state;
    check_table("cc", TABLE_COMPLEX, 8, SMALL_TRIPS);
    check_table("cc", TABLE_REAL, 4, SMALL_TRIPS);
}

static void test_large_tables_are_built(void **state) {
    (void)state;
    check_table("cc", TABLE_COMPLEX, 8, LARGE_TRIPS);
    check_table("cc", TABLE_COMPLEX, 4, LARGE_TRIPS);
    check_table("cc", TABLE_REAL, 8, LARGE_TRIPS);
    command_need("tcc");
    check_table("tcc", TABLE_COMPLEX, 8, LARGE_TRIPS);
}

static void print_source(Job *job, void *program) {
    EmittedKernel kernel = kernel_of(job, program);
    const char *source = emit_source(&kernel), *header = emit_header(&kernel);
    command_write_file("k.c", source, strlen(source));
    command_write_file("k.h", header, strlen(header));
}

static void test_tables_link_up_to_their_limit(void **state) {
    (void)state;
    Job job = {0};
    int64_t row_bytes = (int64_t)table_program(&job, TABLE_COMPLEX, 8, 2).table_bytes / 2;
    int64_t most_trips = (1 << 30) / row_bytes;
    Program program = table_program(&job, TABLE_COMPLEX, 8, most_trips * 9 / 10);
    assert_true(job_try(&job, print_source, &program));
    command_output("echo 'int main(void) { return 0; }' >main.c && cc k.c main.c -lm");
    for (int64_t trips = most_trips; trips <= most_trips + 1; trips++) {
        program = table_program(&job, TABLE_COMPLEX, 8, trips);
        assert_false(job_try(&job, print_source, &program));
        assert_int_equal(job.failure, FAILURE_LIMIT);
        assert_contains(job.message, trips == most_trips ? "limit that still links" : "1 GiB");
    }
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_small_tables_are_data),
        cmocka_unit_test(test_large_tables_are_built),
        cmocka_unit_test(test_tables_link_up_to_their_limit),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
