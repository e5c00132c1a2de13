// Runs a check in a child process, where it may change limits, filters and variables for good.
#ifndef TESTS_SUPPORT_CHILD_H
#define TESTS_SUPPORT_CHILD_H

#include <stdbool.h>

// Fails the test unless body returns within a minute. In body, use CHILD_CHECK and not cmocka's asserts.
void child_run(void (*body)(const void *), const void *argument);

#define CHILD_CHECK(condition) child_check(condition, #condition, __FILE__, __LINE__)
void child_check(bool holds, const char *condition, const char *file, int line);

// Makes child_run skip the test.
_Noreturn void child_skip(void);

#endif
