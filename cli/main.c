// The fftsmith command: finds the subcommand, runs it in a job, and turns the outcome into an exit status.
#include "cli/base/cleanup.h"
#include "cli/base/output.h"
#include "cli/base/progress.h"
#include "cli/command.h"
#include "runtime/fftsmith.h"

#include <string.h>

enum { STATUS_DONE = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 };

// In the order that --help lists them.
static const Command *const COMMANDS[] = {
    &EMIT_COMMAND,  &PLAN_COMMAND, &EXPLORE_COMMAND, &RUN_COMMAND,    &CHECK_COMMAND,
    &BENCH_COMMAND, &TUNE_COMMAND, &LAYOUT_COMMAND,  &WINDOW_COMMAND,
    NULL, // ends the table
};

static const Option COMMON_OPTIONS[] = {
    {"templates", 0, "DIR", "add or override rules with the Lua files in DIR"},
    {"help", 'h', NULL, "show this help"},
    {0},
};

typedef struct {
    int count;
    char **words;
    bool has_own_rules;
} Invocation;

static void print_overview(FILE *stream) {
    (void)fputs("fftsmith makes fast transforms from a one-line spec, such as 'dft(1000, f32, inverse)'.\n\n"
                "Usage: fftsmith COMMAND [ARGUMENTS]\n\nCommands:\n",
                stream);
    for (const Command *const *command = COMMANDS; *command; command++)
        (void)fprintf(stream, "  %-9s %s\n", (*command)->name, (*command)->summary);
    (void)fputs("\nExamples:\n", stream);
    for (const Command *const *command = COMMANDS; *command; command++)
        (void)fprintf(stream, "%.*s\n", (int)strcspn((*command)->examples, "\n"), (*command)->examples);
    (void)fputs(
        "\n'fftsmith COMMAND --help' explains a command, and 'fftsmith --version' gives the version.\n"
        "Exit status: 0 done, 1 failed, 2 a bad spec, option or input.\n",
        stream);
}

static void print_help(const Command *command, const Option *const *tables) {
    printf("fftsmith %s: %s\n\n", command->name, command->summary);
    printf("Usage: fftsmith %s %s [OPTIONS]\n\n", command->name, command->operands);
    if (command->details)
        printf("%s\n", command->details);
    printf("Options:\n");
    options_print_help(tables);
    printf("\nExamples:\n%s", command->examples);
}

static const Command *find_command(Job *job, const char *name) {
    const char *names[COUNT_OF(COMMANDS)];
    int count = 0;
    for (; COMMANDS[count]; count++) {
        names[count] = COMMANDS[count]->name;
        if (strcmp(names[count], name) == 0)
            return COMMANDS[count];
    }
    fail_unknown(job, "command", name, names, count);
}

static void check_operands(Job *job, const Command *command, const Arguments *arguments) {
    int count = arguments->operands.count;
    if (count < command->least_operands)
        job_fail(job, FAILURE_SPEC, "%s needs %s; see 'fftsmith %s --help'", command->name, command->operands,
                 command->name);
    if (count > command->most_operands)
        job_fail(job, FAILURE_SPEC, "%s takes %s, so '%.80s' is one argument too many; put a spec in quotes",
                 command->name, command->operands, arguments->operands.items[command->most_operands]);
}

// The command is the first word, or follows a leading --templates. It leaves the other words in order.
static const char *take_command_name(Invocation *invocation) {
    char **words = invocation->words;
    int at = 0;
    if (strncmp(words[0], "--templates", strlen("--templates")) == 0)
        at = strchr(words[0], '=') ? 1 : 2;
    if (at >= invocation->count)
        at = 0;
    const char *name = words[at];
    memmove(words + 1, words, (size_t)at * sizeof *words);
    invocation->words++;
    invocation->count--;
    return name;
}

static void run_command(Job *job, Invocation *invocation, const Command *command, bool wants_help) {
    const Option *own_and_common[] = {command->options, COMMON_OPTIONS, NULL};
    const Option *const *tables = command->options ? own_and_common : own_and_common + 1;
    Arguments arguments = options_parse(job, tables, invocation->count, invocation->words);
    if (wants_help || option_given(&arguments, "help")) {
        print_help(command, tables);
        return;
    }
    check_operands(job, command, &arguments);
    invocation->has_own_rules = option_given(&arguments, "templates");
    command->run(job, &arguments);
}

static void dispatch(Job *job, void *argument) {
    Invocation *invocation = argument;
    const char *name = take_command_name(invocation);
    bool wants_help = strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0;
    if (strcmp(name, "--version") == 0)
        printf("fftsmith %s\n", FFTSMITH_VERSION);
    else if (wants_help && invocation->count == 0)
        print_overview(stdout);
    else
        run_command(job, invocation, find_command(job, wants_help ? take_command_name(invocation) : name),
                    wants_help);
    output_commit(job);
}

static int exit_status(Failure failure, const Invocation *invocation) {
    if (failure == FAILURE_NONE)
        return STATUS_DONE;
    bool is_users_rule = failure == FAILURE_RULE && invocation->has_own_rules;
    return failure == FAILURE_SPEC || failure == FAILURE_LIMIT || is_users_rule ? STATUS_BAD_INPUT
                                                                                : STATUS_FAILED;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_BAD_INPUT;
    }
    Job job = {0};
    Invocation invocation = {.count = argc - 1, .words = argv + 1};
    bool is_done = job_try(&job, dispatch, &invocation);
    progress_clear();
    if (!is_done) {
        output_abandon();
        (void)fflush(stdout);
        (void)fprintf(stderr, "fftsmith: %s\n", job.message);
    }
    int status = exit_status(job.failure, &invocation);
    cleanup_run();
    job_release(&job);
    return status;
}
