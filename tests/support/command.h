// Runs the built command as a user would: from a shell, in a scratch folder.
#ifndef TESTS_SUPPORT_COMMAND_H
#define TESTS_SUPPORT_COMMAND_H

#include "gen/base/job.h"

// The texts last until the next call.
typedef struct {
    int status;
    const char *out, *err;
} Outcome;

// A cmocka setup and teardown, for one test or a group: enter a new empty folder, and remove it.
int command_setup(void **state);
int command_teardown(void **state);

// Runs a line of sh with fftsmith on its PATH and nothing on its standard input.
Outcome command_run(const char *format, ...) PRINTF_LIKE(1);

// Fails the test unless the line succeeds; gives its standard output.
const char *command_output(const char *format, ...) PRINTF_LIKE(1);

// Fails the test unless the line ends with that status, prints nothing, and has `message` in its error.
void command_assert_fails(int status, const char *message, const char *format, ...) PRINTF_LIKE(3);

// Skips the test unless the program is on the PATH.
void command_need(const char *program);

void command_write_file(const char *path, const void *bytes, size_t length);

#endif
