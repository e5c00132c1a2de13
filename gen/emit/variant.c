#include "gen/emit/variant.h"

#include "gen/c/number.h"
#include "gen/c/words.h"
#include "gen/program/interpret.h"
#include "gen/program/tables.h"

#include <inttypes.h>

typedef struct {
    Job *job;
    const EmittedKernel *kernel;
    const Program *program;
    Printer printer;
    bool *is_data; // of each table
    bool is_all_data;
} Layout;

// The smallest first. A transform is run ahead only where every table that it might read is data too.
static void choose_data(Layout *layout, int64_t budget) {
    const Program *program = layout->program;
    int64_t total = 0;
    for (int i = 0; i < program->table_count; i++)
        total += program->tables[i].count;
    layout->is_all_data = total <= budget;
    for (;;) {
        const Table *least = NULL;
        for (int i = 0; i < program->table_count; i++) {
            const Table *table = &program->tables[i];
            if (!layout->is_data[i] && (layout->is_all_data || !table->transform) &&
                (!least || table->count < least->count))
                least = table;
        }
        if (!least || least->count > budget)
            return;
        budget -= least->count;
        layout->is_data[least - program->tables] = true;
    }
}

static const char *shape_of(Job *job, const Table *table) {
    Text text = {.job = job};
    for (int axis = 0; axis < table->axis_count; axis++)
        if (table->axes[axis].trips > 1)
            text_printf(&text, "[%" PRId64 "]", table->axes[axis].trips);
    text_printf(&text, "[%d %s%s]", table->slot_count,
                table->type == TABLE_REAL || table->type == TABLE_COMPLEX ? "factor" : "offset",
                table->slot_count == 1 ? "" : "s");
    if (table->form == RESIDUE_WITH_QUOTIENT)
        text_add(&text, "[residue, quotient]");
    if (table->type == TABLE_COMPLEX)
        text_add(&text, "[re, im]");
    if (table->lanes > 1)
        text_printf(&text, "[%d lanes]", table->lanes);
    return text.bytes;
}

// ---- Tables as data ----

static const char *entry_text(const Layout *layout, const Table *table, const void *entries, int64_t i) {
    Job *job = layout->job;
    if (table->type == TABLE_INT32)
        return text_format(job, "%" PRId32, ((const int32_t *)entries)[i]);
    if (table->type == TABLE_INT64)
        return text_format(job, "%" PRId64, ((const int64_t *)entries)[i]);
    int bytes = layout->program->scalar_bytes;
    if (table->ring)
        return c_word_literal(job,
                              bytes == 4 ? ((const uint32_t *)entries)[i] : ((const uint64_t *)entries)[i]);
    return c_decimal(job, bytes == 4 ? ((const float *)entries)[i] : ((const double *)entries)[i], bytes);
}

static void print_data(const Layout *layout, int index, const char *all_tables, Text *text) {
    const Program *program = layout->program;
    const Table *table = &program->tables[index];
    const void *entries = all_tables ? all_tables + table->byte_offset : NULL;
    if (!entries) {
        void *filled = NEW(layout->job, char, table_size(program, table));
        table_fill(layout->job, program, table, filled);
        entries = filled;
    }
    text_printf(text, "\n// %s\nstatic _Alignas(%d) const %s %s[%" PRId64 "] = {\n    ",
                shape_of(layout->job, table), PROGRAM_ALIGNMENT, c_table_type(program, table),
                layout->printer.tables[index], table->count);
    for (int64_t i = 0; i < table->count; i++)
        c_list_item(text, 1, i == 0, entry_text(layout, table, entries, i));
    text_add(text, ",\n};\n");
}

// Only those that the printed code reads: another may have served just for a transform that has been run.
static void print_all_data(const Layout *layout, Text *text) {
    const Program *program = layout->program;
    bool *is_read = NEW(layout->job, bool, program->table_count);
    for (int i = 0; i < layout->printer.tables_read.count; i++)
        is_read[layout->printer.tables_read.items[i]] = true;
    const char *all_tables = layout->is_all_data ? interpret_tables(layout->job, program) : NULL;
    for (int i = 0; i < program->table_count; i++)
        if (layout->is_data[i] && is_read[i])
            print_data(layout, i, all_tables, text);
}

// ---- Code ----

static void print_routine(Layout *layout, const char *function, const Routine *routine) {
    const char *scalar = c_scalar_type(layout->program);
    bool has_filter = layout->program->preparation && routine == &layout->program->main;
    const char *filter = has_filter ? text_format(layout->job, "const %s *filter, ", scalar) : "";
    const char *head = text_format(layout->job, "static void %s(const %s *in, %s%s *out, void *work)",
                                   function, scalar, filter, scalar);
    c_print_routine(&layout->printer, routine, head, "");
}

static void print_building(Layout *layout, Helpers *needed, PrintedVariant *printed) {
    Job *job = layout->job;
    const Program *program = layout->program;
    Printer *printer = &layout->printer;
    Text calls = {.job = job}, members = {.job = job};
    for (int i = 0; i < program->table_count; i++) {
        const Table *table = &program->tables[i];
        if (layout->is_data[i])
            continue;
        text_printf(&members, "        _Alignas(%d) %s table%d[%" PRId64 "]; // %s\n", PROGRAM_ALIGNMENT,
                    c_table_type(program, table), i + 1, table->count, shape_of(job, table));
        printed->built_bytes += (int64_t)table_size(program, table);
        const char *fill = text_format(job, "%sfill%d", printer->prefix, i + 1);
        formula_print_fill(layout->kernel, program, table, fill, needed, &printer->text);
        text_printf(&calls, "    %s(%s);\n", fill, printer->tables[i]);
        if (!table->transform)
            continue;
        const char *transform = text_format(job, "%stransform%d", printer->prefix, i + 1);
        int64_t work_bytes = (int64_t)table->transform->work_bytes;
        print_routine(layout, transform, table->transform);
        text_printf(&calls, "    %s(%s, %s, %s);\n", transform, printer->tables[i], printer->tables[i],
                    work_bytes ? text_format(job, "%s_table_work", layout->kernel->name) : "NULL");
        if (printed->scratch_bytes < work_bytes)
            printed->scratch_bytes = work_bytes;
    }
    text_printf(&printer->text, "\nstatic void %sbuild(void) {\n%s}\n", printer->prefix, calls.bytes);
    printed->members = members.bytes;
}

PrintedVariant variant_print(const EmittedKernel *kernel, const Program *program, Style style,
                             Helpers *needed) {
    Job *job = kernel->job;
    const char *isa = isa_traits(program->isa)->name;
    const char *prefix = text_format(job, "%s_%s_", kernel->name, isa);
    const char **tables = NEW(job, const char *, program->table_count);
    Layout layout = {.job = job, .kernel = kernel, .program = program};
    layout.printer = (Printer){.job = job,
                               .program = program,
                               .prefix = prefix,
                               .macro_prefix = kernel->macro_prefix,
                               .tables = tables,
                               .is_for_people = true,
                               .is_dense = style.is_dense,
                               .text = {.job = job}};
    layout.is_data = NEW(job, bool, program->table_count);
    choose_data(&layout, style.budget);
    for (int i = 0; i < program->table_count; i++)
        tables[i] = layout.is_data[i] ? text_format(job, "%stable%d", prefix, i + 1)
                                      : text_format(job, "%s_tables.%s.table%d", kernel->name, isa, i + 1);

    PrintedVariant printed = {0};
    if (program->preparation)
        print_routine(&layout, text_format(job, "%sfilter", prefix), program->preparation);
    print_routine(&layout, text_format(job, "%srun", prefix), &program->main);
    if (!layout.is_all_data)
        print_building(&layout, needed, &printed);
    Text text = {.job = job};
    print_all_data(&layout, &text);
    text_add(&text, layout.printer.text.bytes);
    printed.code = text.bytes;
    for (const char *at = printed.code; *at; at++)
        printed.statements += *at == ';';
    return printed;
}
