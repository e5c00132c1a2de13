// Tells valid UTF-8 from other bytes.
#ifndef CLI_BASE_UTF8_H
#define CLI_BASE_UTF8_H

#include <stddef.h>

// The bytes in the first character of a NUL-terminated string, or 0 if that is not valid UTF-8.
size_t utf8_length(const char *string);

#endif
