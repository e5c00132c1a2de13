#include "gen/c/print.h"

#include "gen/c/words.h"

static void print_entry(Printer *printer, const char *name, const Routine *routine) {
    const char *scalar = c_scalar_type(printer->program);
    const char *head = text_format(
        printer->job,
        "void %s(const void *source, void *target, void *work, const void *tables, const void *prepared%s)",
        name, routine->given_count ? ", const int64_t *given" : "");
    const char *prologue =
        text_format(printer->job,
                    "    const %s *in = source;\n    %s *out = target;\n"
                    "    const %s *filter = prepared;\n    (void)tables;\n    (void)filter;\n",
                    scalar, scalar, scalar);
    c_print_routine(printer, routine, head, prologue);
}

const char *c_print_loadable(Job *job, const Program *program) {
    const char **tables = NEW(job, const char *, program->table_count);
    for (int i = 0; i < program->table_count; i++)
        tables[i] = text_format(job, "(const %s *)((const char *)tables + %zu)",
                                c_table_type(program, &program->tables[i]), program->tables[i].byte_offset);
    Printer printer = {.job = job,
                       .program = program,
                       .prefix = "",
                       .macro_prefix = "K",
                       .tables = tables,
                       .text = {.job = job}};
    text_add(&printer.text, c_skeleton_text(job, "loadable.in"));
    if (program->isa != ISA_SCALAR)
        c_print_vector_support(&printer.text, printer.macro_prefix);
    c_print_word_support(&printer.text, program, printer.macro_prefix);
    for (int i = 0; i < program->table_count; i++)
        if (program->tables[i].transform)
            print_entry(&printer, text_format(job, "transform_%d", i), program->tables[i].transform);
    if (program->preparation)
        print_entry(&printer, "preparation", program->preparation);
    for (int i = 0; i < program->piece_count; i++)
        print_entry(&printer, text_format(job, "piece_%d", i), &program->pieces[i]);
    print_entry(&printer, "kernel", &program->main);
    return printer.text.bytes;
}
