// Prints each stage as a function of the pointers that it moves, and a routine as the calls of its stages.
#include "gen/c/printer.h"

#include <string.h>

// Inlined, the spills of longer blocks would add up in one stack frame.
enum { LONGEST_INLINED = 400 };

typedef enum { ROLE_UNUSED, ROLE_INPUT, ROLE_OUTPUT, ROLE_FILTER, ROLE_TABLE, ROLE_INDEX, ROLE_COUNT } Role;

// A stream is named for what the stage does with it, so stages that differ only in their buffers print alike.
static const struct {
    const char *parameter, *moved;
} ROLE_NAMES[ROLE_COUNT] = {
    [ROLE_INPUT] = {"input", "x"}, [ROLE_OUTPUT] = {"output", "y"},  [ROLE_FILTER] = {"filter", "h"},
    [ROLE_TABLE] = {"table", "w"}, [ROLE_INDEX] = {"offsets", "at"},
};

static const char *const BUFFER_NAMES[] = {[BUFFER_IN] = "in",
                                           [BUFFER_OUT] = "out",
                                           [BUFFER_WORK] = "scratch",
                                           [BUFFER_MID] = "mid",
                                           [BUFFER_FILTER] = "filter"};

typedef struct {
    Printer *printer;
    Text calls;
    bool uses[BUFFER_TABLE];
    int given_count;
} Driver;

// The enclosing Step loops, innermost first.
typedef struct Nest {
    const struct Nest *outer;
    int level;
    int64_t trips;
} Nest;

const char *c_scalar_type(const Program *program) {
    if (program->ring)
        return program->scalar_bytes == 4 ? "uint32_t" : "uint64_t";
    return program->scalar_bytes == 4 ? "float" : "double";
}

const char *c_table_type(const Program *program, const Table *table) {
    switch (table->type) {
    case TABLE_INT32:
        return "int32_t";
    case TABLE_INT64:
        return "int64_t";
    case TABLE_REAL:
    case TABLE_COMPLEX:
        break;
    }
    return c_scalar_type(program);
}

void c_print_vector_support(Text *text, const char *macro_prefix) {
    c_fill_skeleton(text, "vectors.in", (Blank[]){{"K", macro_prefix}, {0}});
}

const char *const *c_features(Isa isa) {
    static const char *const FEATURES[ISA_COUNT][5] = {
        [ISA_AVX2] = {"avx2", "fma"}, [ISA_AVX512] = {"avx512f", "avx512dq", "avx512vl", "fma"}};
    return FEATURES[isa];
}

static void print_attributes(Printer *printer) {
    Isa isa = printer->program->isa;
    Text features = {.job = printer->job};
    for (const char *const *feature = c_features(isa); *feature; feature++)
        text_printf(&features, "%s%s", features.length ? "," : "", *feature);
    if (features.length)
        text_printf(&printer->text, "%s_TARGET(\"%s\") ", printer->macro_prefix, features.bytes);
    if (isa != ISA_SCALAR)
        text_printf(&printer->text, "%s_TUNED\n", printer->macro_prefix);
}

static const char *counter(Job *job, int level) {
    return text_format(job, "i%d", level);
}

// ---- Stages ----

static Role reading_role(Buffer buffer) {
    return buffer == BUFFER_TABLE ? ROLE_TABLE : buffer == BUFFER_FILTER ? ROLE_FILTER : ROLE_INPUT;
}

static Role *stream_roles(Job *job, const Stage *stage) {
    Role *roles = NEW(job, Role, stage->stream_count);
    const bool *live = c_live_instructions(job, stage);
    for (int i = 0; i < stage->length; i++) {
        Op op = stage->code[i].op;
        if (!live[i] || (op != OP_LOAD && op != OP_BROADCAST && op != OP_STORE))
            continue;
        const Place *place = &stage->code[i].place;
        if (place->index_stream != NO_STREAM)
            roles[place->index_stream] = ROLE_INDEX;
        if (op == OP_STORE)
            roles[place->stream] = ROLE_OUTPUT;
        else if (roles[place->stream] == ROLE_UNUSED)
            roles[place->stream] = reading_role(stage->streams[place->stream].buffer);
    }
    return roles;
}

// Numbered only where the role has several streams.
static const char *stream_name(Job *job, const Stage *stage, const Role *roles, int stream, bool is_moved) {
    int before = 0, total = 0;
    for (int i = 0; i < stage->stream_count; i++) {
        total += roles[i] == roles[stream];
        before += roles[i] == roles[stream] && i < stream;
    }
    const char *name = is_moved ? ROLE_NAMES[roles[stream]].moved : ROLE_NAMES[roles[stream]].parameter;
    return total == 1 ? name : text_format(job, "%s%d", name, before);
}

static const char *pointer_type(const Printer *printer, const Stream *stream, Role role) {
    const Program *program = printer->program;
    const char *element = stream->buffer == BUFFER_TABLE
                              ? c_table_type(program, &program->tables[stream->table])
                              : c_scalar_type(program);
    return text_format(printer->job, "%s%s *", role == ROLE_OUTPUT ? "" : "const ", element);
}

static const char *moved_pointer(Job *job, const Stage *stage, const Stream *stream, const char *start) {
    Text sum = {.job = job};
    text_add(&sum, start);
    for (int loop = 0; loop < stage->loop_count; loop++) {
        Stride stride = stream->strides[stage->outer_count + loop];
        c_add_stride(&sum, counter(job, loop), stage->trips[loop], stride.step, stride.rewind);
    }
    return sum.bytes;
}

// The function from its parameters on.
static const char *stage_text(const Printer *printer, const Stage *stage, const Role *roles) {
    Job *job = printer->job;
    int depth = 1 + stage->loop_count;
    Text text = {.job = job}, pointers = {.job = job};
    const char **names = NEW(job, const char *, stage->stream_count);
    for (int i = 0; i < stage->stream_count; i++) {
        if (roles[i] == ROLE_UNUSED)
            continue;
        const char *type = pointer_type(printer, &stage->streams[i], roles[i]);
        names[i] = stream_name(job, stage, roles, i, true);
        const char *parameter = stream_name(job, stage, roles, i, stage->loop_count == 0);
        c_list_item(&text, 2, text.length == 0, text_format(job, "%s%s", type, parameter));
        if (stage->loop_count)
            text_printf(c_indent(&pointers, depth), "%s%s = %s;\n", type, names[i],
                        moved_pointer(job, stage, &stage->streams[i], parameter));
    }
    PrintedBlock block = c_print_block(printer, stage, names, printer->is_dense ? 1 : depth);
    text_printf(&text, "%s) {\n%s", text.length ? "" : "void", block.declarations);
    for (int loop = 0; loop < stage->loop_count; loop++)
        c_open_loop(&text, 1 + loop, "ptrdiff_t", counter(job, loop), stage->trips[loop]);
    text_add(&text, text_string(&pointers));
    text_add(&text, block.statements);
    while (depth-- > 0)
        text_add(c_indent(&text, depth), "}\n");
    return text.bytes;
}

static const char *stage_function(Printer *printer, const Stage *stage, const Role *roles) {
    const char *text = stage_text(printer, stage, roles);
    for (int i = 0; i < printer->stages.count; i++)
        if (strcmp(printer->stages.items[i].text, text) == 0)
            return printer->stages.items[i].name;
    const char *name = text_format(printer->job, "%sstage%d", printer->prefix, printer->stages.count + 1);
    PUSH(printer->job, printer->stages, (PrintedStage){name, text});
    text_add(&printer->text, "\n");
    if (stage->description)
        c_comment(&printer->text, 0, stage->description);
    if (printer->program->isa != ISA_SCALAR && stage->length > LONGEST_INLINED)
        text_add(&printer->text, "__attribute__((noinline)) ");
    print_attributes(printer);
    text_printf(&printer->text, "static void %s(%s", name, text);
    return name;
}

// ---- Drivers ----

static void add_outer_strides(Text *sum, const Stream *stream, const Nest *nest) {
    if (!nest)
        return;
    add_outer_strides(sum, stream, nest->outer);
    Stride stride = stream->strides[nest->level];
    c_add_stride(sum, counter(sum->job, nest->level), nest->trips, stride.step, stride.rewind);
}

static const char *argument(Driver *driver, const Stream *stream, const Nest *nest) {
    Printer *printer = driver->printer;
    Text sum = {.job = printer->job};
    if (stream->buffer == BUFFER_TABLE) {
        text_add(&sum, printer->tables[stream->table]);
        PUSH(printer->job, printer->tables_read, stream->table);
    } else {
        text_add(&sum, BUFFER_NAMES[stream->buffer]);
        driver->uses[stream->buffer] = true;
    }
    c_add_term(&sum, stream->offset, NULL);
    add_outer_strides(&sum, stream, nest);
    return sum.bytes;
}

static void print_call(Driver *driver, const Stage *stage, const Nest *nest, int depth) {
    const Role *roles = stream_roles(driver->printer->job, stage);
    text_printf(c_indent(&driver->calls, depth), "%s(", stage_function(driver->printer, stage, roles));
    for (int i = 0, count = 0; i < stage->stream_count; i++)
        if (roles[i] != ROLE_UNUSED)
            c_list_item(&driver->calls, depth + 2, count++ == 0, argument(driver, &stage->streams[i], nest));
    text_add(&driver->calls, ");\n");
}

static void print_steps(Driver *driver, Steps steps, const Nest *nest, int depth) {
    for (int i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->stage) {
            print_call(driver, step->stage, nest, depth);
            continue;
        }
        Nest loop = {nest, nest ? nest->level + 1 : 0, step->trips};
        const char *name = counter(driver->printer->job, loop.level);
        if (loop.level < driver->given_count)
            text_printf(c_indent(&driver->calls, depth), "{ ptrdiff_t %s = given[%d];\n", name, loop.level);
        else
            c_open_loop(&driver->calls, depth, "ptrdiff_t", name, loop.trips);
        print_steps(driver, step->body, &loop, depth + 1);
        text_add(c_indent(&driver->calls, depth), "}\n");
    }
}

static const char *scratch_at(Driver *driver, int64_t offset) {
    return argument(driver, &(Stream){.buffer = BUFFER_WORK, .offset = offset}, NULL);
}

static void print_stash(Driver *driver, const Routine *routine) {
    text_add(&driver->calls, "    if (in == out) {\n");
    print_steps(driver, routine->stash, NULL, 2);
    text_printf(&driver->calls, "        in = %s;\n    }\n", scratch_at(driver, routine->stash_offset));
    driver->uses[BUFFER_IN] = driver->uses[BUFFER_OUT] = true;
}

static void print_buffers(Driver *driver, const Routine *routine) {
    Text *text = &driver->printer->text;
    const Program *program = driver->printer->program;
    const char *scalar = c_scalar_type(program);
    const char *spare_mid = driver->uses[BUFFER_MID] ? scratch_at(driver, routine->mid_offset) : NULL;
    if (driver->uses[BUFFER_WORK])
        text_printf(text, "    %s *scratch = (void *)((char *)work + (0 - (uintptr_t)work) %% %d);\n", scalar,
                    PROGRAM_ALIGNMENT);
    else
        text_add(text, "    (void)work;\n");
    if (spare_mid && program_mid_alignment(program) > program->scalar_bytes)
        text_printf(text, "    %s *mid = in != out && (uintptr_t)out %% %d == 0 ? out : %s;\n", scalar,
                    program_mid_alignment(program), spare_mid);
    else if (spare_mid)
        text_printf(text, "    %s *mid = in != out ? out : %s;\n", scalar, spare_mid);
    for (Buffer buffer = BUFFER_IN; buffer <= BUFFER_OUT; buffer++)
        if (!driver->uses[buffer])
            text_printf(text, "    (void)%s;\n", BUFFER_NAMES[buffer]);
}

void c_print_routine(Printer *printer, const Routine *routine, const char *head, const char *prologue) {
    Driver driver = {.printer = printer, .calls = {.job = printer->job}, .given_count = routine->given_count};
    if (routine->stash.count)
        print_stash(&driver, routine);
    print_steps(&driver, routine->steps, NULL, 1);
    text_add(&printer->text, "\n");
    print_attributes(printer);
    text_printf(&printer->text, "%s {\n%s", head, prologue);
    print_buffers(&driver, routine);
    text_printf(&printer->text, "%s}\n", text_string(&driver.calls));
}
