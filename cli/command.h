// A subcommand. Each has a file of its own, a line here and a row in the table of main.c.
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/base/options.h"

typedef struct {
    const char *name;
    const char *summary;  // one line, for the list of commands
    const char *operands; // as the usage line shows them, such as "SPEC [FILE]"
    int least_operands, most_operands;
    const Option *options; // or NULL; every command also takes --templates and --help
    const char *details;   // NULL, or paragraphs for --help
    const char *examples;  // whole lines, each indented by two spaces

    // Prints to standard output, and gives up through job_fail: FAILURE_SPEC stands for any bad spec,
    // option or input. Like FAILURE_LIMIT it ends in exit status 2.
    void (*run)(Job *job, const Arguments *arguments);
} Command;

extern const Command BENCH_COMMAND;
extern const Command CHECK_COMMAND;
extern const Command EMIT_COMMAND;
extern const Command EXPLORE_COMMAND;
extern const Command LAYOUT_COMMAND;
extern const Command PLAN_COMMAND;
extern const Command RUN_COMMAND;
extern const Command TUNE_COMMAND;
extern const Command WINDOW_COMMAND;

#endif
