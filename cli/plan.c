// fftsmith plan
#include "cli/base/json.h"
#include "cli/base/progress.h"
#include "cli/base/units.h"
#include "cli/command.h"
#include "cli/plan/dot.h"
#include "gen/compile.h"
#include "gen/math/integer.h"
#include "runtime/load/kernel.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const Option OPTIONS[] = {
    {"isa", 0, "ISA", "plan for scalar (default), sse2, neon, avx2, avx512 or native"},
    {"json", 0, NULL, "print one JSON object"},
    {"dot", 0, NULL, "draw the factorization, and a small kernel's signal flow, for Graphviz"},
    {0},
};

typedef struct {
    const char *label;
    OpCount count;
} Row;

typedef struct {
    Job *job;
    Compiler *compiler;
    LIST(Row) rows;
} Tree;

static Isa chosen_isa(Job *job, const Arguments *arguments) {
    const char *names[ISA_COUNT + 1] = {[ISA_COUNT] = "native"};
    for (int isa = 0; isa < ISA_COUNT; isa++)
        names[isa] = isa_traits((Isa)isa)->name;
    int choice = option_choice(job, arguments, "isa", ISA_SCALAR, names, COUNT_OF(names));
    return choice == ISA_COUNT ? kernel_isa(ROUTE_CC, ISA_AVX512) : (Isa)choice;
}

// `branch` leads to this node, and `indent` goes before the branches below it.
static void add_rows(Tree *tree, const Plan *plan, const char *branch, const char *indent, bool is_in_block) {
    Job *job = tree->job;
    const char *label =
        text_format(job, "%s%s by %s%s%s%s", branch, plan->problem, plan->rule, *plan->choice ? " " : "",
                    plan->choice, plan->is_block && !is_in_block ? ", one block" : "");
    Row row = {label, compiler_count_part(tree->compiler, plan)};
    PUSH(job, tree->rows, row);
    for (int i = 0; i < plan->child_count; i++) {
        bool is_last = i + 1 == plan->child_count;
        add_rows(tree, plan->children[i], text_format(job, "%s%s", indent, is_last ? "`- " : "|- "),
                 text_format(job, "%s%s", indent, is_last ? "   " : "|  "), is_in_block || plan->is_block);
    }
}

static void print_tree(Job *job, Compiler *compiler, const Plan *plan) {
    Tree tree = {.job = job, .compiler = compiler};
    add_rows(&tree, plan, "", "", false);
    int width = 0;
    int digits = (int)strlen("shifts");
    for (int i = 0; i < tree.rows.count; i++) {
        const Row *row = &tree.rows.items[i];
        width = (int)int_max(width, (int64_t)strlen(row->label));
        int64_t largest = int_max(row->count.adds, row->count.mults);
        digits = (int)int_max(digits, snprintf(NULL, 0, "%" PRId64, largest));
    }
    printf("%-*s  %*s  %*s  %*s\n", width, "each step alone", digits, "adds", digits, "mults", digits,
           "shifts");
    for (int i = 0; i < tree.rows.count; i++) {
        const Row *row = &tree.rows.items[i];
        printf("%-*s  %*" PRId64 "  %*" PRId64 "  %*" PRId64 "\n", width, row->label, digits, row->count.adds,
               digits, row->count.mults, digits, row->count.shifts);
    }
}

static void print_summary(Job *job, const Spec *spec, const Plan *plan, const Program *program) {
    OpCount count = program_count(job, program);
    printf("spec    %s\nplan    %s\n", spec->canonical, plan_text(job, plan));
    printf("cost    %" PRId64 " adds, %" PRId64 " mults and %" PRId64
           " shifts in one call of the %s kernel\n",
           count.adds, count.mults, count.shifts, isa_traits(program->isa)->name);
    if (program->preparation) {
        count = program_count_preparation(job, program);
        printf("filter  %" PRId64 " adds, %" PRId64 " mults and %" PRId64
               " shifts of those prepare the filter\n",
               count.adds, count.mults, count.shifts);
    }
    printf("memory  %s of tables, %s of work\n\n", units_bytes(job, program->table_bytes),
           units_bytes(job, program_work_bytes(program)));
}

static void print_json(Job *job, const Spec *spec, const Plan *plan, const Program *program) {
    OpCount count = program_count(job, program);
    printf("{\"spec\": %s, \"plan\": %s, \"isa\": \"%s\", ", json_string(job, spec->canonical),
           json_string(job, plan_text(job, plan)), isa_traits(program->isa)->name);
    printf("\"adds\": %" PRId64 ", \"mults\": %" PRId64 ", \"shifts\": %" PRId64 ", ", count.adds,
           count.mults, count.shifts);
    if (program->preparation) {
        count = program_count_preparation(job, program);
        printf("\"filter\": {\"adds\": %" PRId64 ", \"mults\": %" PRId64 ", \"shifts\": %" PRId64 "}, ",
               count.adds, count.mults, count.shifts);
    }
    printf("\"table_bytes\": %zu, \"work_bytes\": %zu}\n", program->table_bytes, program_work_bytes(program));
}

static void show_plan(Job *job, const Arguments *arguments) {
    options_exclude(job, arguments, "json", "dot");
    Isa isa = chosen_isa(job, arguments);
    const Spec *spec = spec_parse(job, arguments->operands.items[0]);
    if (spec->measures)
        progress_note("plan measures nothing; tune and bench show what effort=measure finds");
    Compiler *compiler = compiler_new(job, spec, option_text(arguments, "templates", NULL));
    const Plan *plan = compiler_plan(compiler, isa);
    if (option_given(arguments, "dot")) {
        dot_print(job, spec, compiler, plan);
        return;
    }
    const Program *program = compiler_lower(compiler, plan, isa);
    if (option_given(arguments, "json")) {
        print_json(job, spec, plan, program);
        return;
    }
    print_summary(job, spec, plan, program);
    print_tree(job, compiler, plan);
}

const Command PLAN_COMMAND = {
    .name = "plan",
    .summary = "show the factorization and its cost",
    .operands = "SPEC",
    .least_operands = 1,
    .most_operands = 1,
    .options = OPTIONS,
    .details =
        "The counts are of real operations. A shift is a multiplication by a power of two, and changes\n"
        "of sign are free. Each step of the tree is counted as a scalar kernel of its own.\n",
    .examples = "  fftsmith plan 'dft(1000)'\n"
                "  fftsmith plan 'dft(64x48, f32)' --isa native --json\n"
                "  fftsmith plan 'dft(8)' --dot | dot -Tsvg -o dft8.svg\n",
    .run = show_plan,
};
