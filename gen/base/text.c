#include "gen/base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void reserve(Text *text, size_t more) {
    if (text->length + more < text->capacity)
        return;
    size_t capacity = 2 * (text->length + more) + 32;
    char *bytes = NEW(text->job, char, capacity);
    if (text->length)
        memcpy(bytes, text->bytes, text->length);
    text->bytes = bytes;
    text->capacity = capacity;
}

void text_append(Text *text, const char *bytes, size_t length) {
    reserve(text, length);
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

// Several times quicker than printf, which matters where every plan request spells its spec.
void text_add_integer(Text *text, int64_t value) {
    char digits[sizeof "-9223372036854775808"], *end = digits + sizeof digits, *first = end;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        *--first = '-';
    text_append(text, first, (size_t)(end - first));
}

static void append_formatted(Text *text, const char *format, va_list arguments) {
    char line[256];
    va_list again;
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(line, sizeof line, format, again);
    va_end(again);
    if (length < sizeof line) {
        text_append(text, line, length);
        return;
    }
    reserve(text, length);
    (void)vsnprintf(text->bytes + text->length, length + 1, format, arguments);
    text->length += length;
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_formatted(text, format, arguments);
    va_end(arguments);
}

const char *text_format(Job *job, const char *format, ...) {
    Text text = {.job = job};
    va_list arguments;
    va_start(arguments, format);
    append_formatted(&text, format, arguments);
    va_end(arguments);
    return text.bytes;
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}
