#include "cli/plan/dot.h"

#include "cli/base/utf8.h"
#include "cli/plan/flow.h"
#include "gen/base/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

// For the inside of a quoted label, where Graphviz would expand backslashes and entities.
static const char *escaped(Job *job, const char *string) {
    Text text = {.job = job};
    while (*string) {
        size_t length = utf8_length(string);
        if (length == 0 || (unsigned char)*string < ' ')
            text_add(&text, "?");
        else if (*string == '&')
            text_add(&text, "&amp;");
        else
            text_printf(&text, "%s%.*s", strchr("\"\\", *string) ? "\\" : "", (int)length, string);
        string += length ? length : 1;
    }
    return text_string(&text);
}

typedef struct {
    Job *job;
    Compiler *compiler;
    int steps;
} Tree;

static int print_step(Tree *tree, const Plan *plan) {
    int number = tree->steps++;
    OpCount count = compiler_count_part(tree->compiler, plan);
    printf("    step%d [label=\"%s\\n%s%s%s\\n%" PRId64 " adds, %" PRId64 " mults", number,
           escaped(tree->job, plan->problem), plan->rule, *plan->choice ? ":" : "", plan->choice, count.adds,
           count.mults);
    if (count.shifts)
        printf(", %" PRId64 " shifts", count.shifts);
    printf("\", fillcolor=\"%s\"];\n", plan->is_block ? "#fdf0e3" : "#e4eef8");
    for (int i = 0; i < plan->child_count; i++) {
        int child = print_step(tree, plan->children[i]);
        printf("    step%d -> step%d", number, child);
        printf(plan->child_count > 1 ? " [label=\"%d\"];\n" : ";\n", i + 1);
    }
    return number;
}

void dot_print(Job *job, const Spec *spec, Compiler *compiler, const Plan *plan) {
    const Program *program = compiler_lower(compiler, plan, ISA_SCALAR);
    printf(
        "digraph plan {\n  label=\"%s\"; labelloc=t; rankdir=LR; nodesep=0.12; ranksep=1.0; splines=line;\n",
        escaped(job, spec_with_plan(job, spec, NULL)->canonical));
    printf("  fontname=\"sans-serif\"; fontsize=18;\n  node [fontname=\"sans-serif\", fontsize=11];\n"
           "  edge [fontname=\"sans-serif\", fontsize=10, arrowsize=0.5, color=\"#444444\"];\n");
    printf("  subgraph cluster_factorization {\n    fontsize=12; color=\"#bbbbbb\"; labeljust=l;\n"
           "    label=\"Factorization: blue steps are loops, orange ones are unrolled\\l"
           "numbers give the order in which the parts run\\l\";\n"
           "    node [shape=box, style=\"rounded,filled\"];\n");
    print_step(&(Tree){job, compiler, 0}, plan);
    printf("  }\n");
    if (!flow_print(job, spec, program))
        printf("  // The signal flow is drawn only where the kernel is one small block of floating point.\n");
    printf("}\n");
}
