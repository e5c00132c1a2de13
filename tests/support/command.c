#include "tests/support/command.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

static char *root; // holds the scratch folder and, beside it, the two captured streams
static char *captured_out, *captured_err;

static int shell(const char *format, ...) {
    char *line;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&line, format, arguments);
    va_end(arguments);
    if (length < 0)
        return -1;
    int status = system(line); // NOLINT(cert-env33-c): a shell is the point
    free(line);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int command_setup(void **state) {
    (void)state;
    const char *parent = getenv("TMPDIR");
    if (asprintf(&root, "%s/fftsmith-test-XXXXXX", parent ? parent : "/tmp") < 0 || !mkdtemp(root))
        return -1;
    return chdir(root) || shell("mkdir scratch") || chdir("scratch") ? -1 : 0;
}

int command_teardown(void **state) {
    (void)state;
    int status = chdir(SOURCE_DIR) || shell("rm -rf '%s'", root) ? -1 : 0;
    free(root);
    free(captured_out);
    free(captured_err);
    root = captured_out = captured_err = NULL;
    return status;
}

static const char *capture(const char *path, char **text) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fseek(file, 0, SEEK_END), 0);
    size_t length = (size_t)ftell(file);
    rewind(file);
    free(*text);
    *text = calloc(length + 1, 1);
    assert_non_null(*text);
    assert_int_equal(fread(*text, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
    return *text;
}

static char last_line[8192];

static Outcome run_line(const char *format, va_list arguments) {
    assert_non_null(root);
    assert_in_range(vsnprintf(last_line, sizeof last_line, format, arguments), 1, sizeof last_line - 1);
    int status = shell("PATH='%s':$PATH; (%s\n) </dev/null >../out 2>../err", BUILD_DIR, last_line);
    return (Outcome){status, capture("../out", &captured_out), capture("../err", &captured_err)};
}

Outcome command_run(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Outcome outcome = run_line(format, arguments);
    va_end(arguments);
    return outcome;
}

const char *command_output(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Outcome outcome = run_line(format, arguments);
    va_end(arguments);
    if (outcome.status != 0)
        fail_msg("%s\nended with status %d: %s", last_line, outcome.status, outcome.err);
    return outcome.out;
}

void command_assert_fails(int status, const char *message, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Outcome outcome = run_line(format, arguments);
    va_end(arguments);
    if (outcome.status != status || *outcome.out || !strstr(outcome.err, message))
        fail_msg("%s\nshould end with status %d and \"%s\", but ended with %d: %s%.200s", last_line, status,
                 message, outcome.status, outcome.err, outcome.out);
}

void command_write_file(const char *path, const void *bytes, size_t length) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
}

void command_need(const char *program) {
    if (command_run("command -v %s", program).status != 0)
        skip();
}
