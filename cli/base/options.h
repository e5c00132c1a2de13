// Command lines, parsed and explained from a table.
#ifndef CLI_BASE_OPTIONS_H
#define CLI_BASE_OPTIONS_H

#include "gen/base/job.h"

typedef struct {
    const char *name;  // without the dashes; NULL ends a table
    char letter;       // 0 where there is no short form
    const char *value; // what --help calls its value; NULL for a flag
    const char *help;
} Option;

typedef struct {
    const Option *option;
    const char *value;
} GivenOption;

typedef struct {
    LIST(const char *) operands;
    LIST(GivenOption) given;
} Arguments;

// Takes --name VALUE, --name=VALUE, -n VALUE and -nVALUE anywhere among the operands, up to a "--".
// `tables` ends in NULL. An unknown or repeated option fails the job.
Arguments options_parse(Job *job, const Option *const *tables, int count, char **words);
void options_print_help(const Option *const *tables);

bool option_given(const Arguments *arguments, const char *name);

// Each of these gives the fallback where the option is absent.
const char *option_text(const Arguments *arguments, const char *name, const char *fallback);
int64_t option_integer(Job *job, const Arguments *arguments, const char *name, int64_t fallback,
                       int64_t least, int64_t most);
double option_positive(Job *job, const Arguments *arguments, const char *name, double fallback);
// The position of the value among the choices.
int option_choice(Job *job, const Arguments *arguments, const char *name, int fallback,
                  const char *const *choices, int count);

// Fails if both are given.
void options_exclude(Job *job, const Arguments *arguments, const char *one, const char *other);

// Refuses `word` as an unknown `what`, and suggests the near choice or else lists them all.
_Noreturn void fail_unknown(Job *job, const char *what, const char *word, const char *const *choices,
                            int count);

#endif
