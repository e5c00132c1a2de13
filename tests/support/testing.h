// cmocka, with the headers that it needs before it.
#ifndef TESTS_SUPPORT_TESTING_H
#define TESTS_SUPPORT_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define assert_contains(text, part)                    \
    do {                                               \
        if (!strstr(text, part))                       \
            fail_msg("'%s' lacks '%s'", text, (part)); \
    } while (0)

// Sanitizers reserve terabytes of address space and enlarge stack frames, which rules out a few tests.
#if defined __SANITIZE_ADDRESS__ || defined __SANITIZE_THREAD__
enum { IS_SANITIZED = 1 };
#elif defined __has_feature
enum { IS_SANITIZED = __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) };
#else
enum { IS_SANITIZED = 0 };
#endif

#endif
