// UTF-8, a character at a time.
#ifndef CLI_BASE_UTF8_H
#define CLI_BASE_UTF8_H

#include <stddef.h>
#include <stdint.h>

// The bytes in the first character of a NUL-terminated string, or 0 if that is not valid UTF-8.
size_t utf8_length(const char *string);

// The first character, which is valid.
uint32_t utf8_decode(const char *string);

// Writes up to four bytes, and gives their count.
size_t utf8_encode(uint32_t code, char *bytes);

#endif
