#include "gen/c/syntax.h"

#include "gen/base/files.h"

#include <inttypes.h>
#include <string.h>

enum { INDENT = 4, LINE_WIDTH = 110 };

Text *c_indent(Text *text, int depth) {
    text_printf(text, "%*s", depth * INDENT, "");
    return text;
}

// A backslash, or the trigraph for one, would join the next line to the comment.
const char *c_comment_safe(Job *job, const char *words) {
    char *safe = COPY(job, char, words, strlen(words) + 1);
    for (char *at = safe; *at; at++) {
        unsigned char byte = (unsigned char)*at;
        if (byte < ' ')
            *at = ' ';
        else if (byte > '~' || byte == '\\' || (byte == '?' && at[1] == '?'))
            *at = '_';
    }
    return safe;
}

void c_comment(Text *text, int depth, const char *words) {
    int room = LINE_WIDTH - depth * INDENT - (int)strlen("// ");
    const char *rest = c_comment_safe(text->job, words);
    for (rest += strspn(rest, " "); *rest; rest += strspn(rest, " ")) {
        int length = (int)strcspn(rest, " ");
        for (int end = length; end <= room && rest[end - 1]; end++)
            if ((rest[end] == ' ' || !rest[end]) && rest[end - 1] != ' ')
                length = end;
        text_printf(c_indent(text, depth), "// %.*s\n", length, rest);
        rest += length;
    }
}

void c_flow(Text *text, int depth, const char *item) {
    size_t column = 0;
    while (column < text->length && text->bytes[text->length - column - 1] != '\n')
        column++;
    if (column + strlen(item) + strlen(" ) {") > LINE_WIDTH) {
        text_add(text, "\n");
        c_indent(text, depth);
    } else {
        text_add(text, " ");
    }
    text_add(text, item);
}

void c_list_item(Text *text, int depth, bool is_first, const char *item) {
    text_add(text, is_first ? item : ",");
    if (!is_first)
        c_flow(text, depth, item);
}

void c_add_term(Text *sum, int64_t coefficient, const char *factor) {
    if (coefficient == 0)
        return;
    if (sum->length)
        text_add(sum, coefficient < 0 ? " - " : " + ");
    else if (coefficient < 0)
        text_add(sum, "-");
    uint64_t size = coefficient < 0 ? 0 - (uint64_t)coefficient : (uint64_t)coefficient;
    if (!factor)
        text_printf(sum, "%" PRIu64, size);
    else if (size == 1)
        text_add(sum, factor);
    else
        text_printf(sum, "%" PRIu64 " * %s", size, factor);
}

void c_add_stride(Text *sum, const char *counter, int64_t trips, int64_t step, int64_t rewind) {
    c_add_term(sum, step, counter);
    if (rewind)
        c_add_term(sum, -rewind, text_format(sum->job, "(%s == %" PRId64 ")", counter, trips - 1));
}

void c_open_loop(Text *text, int depth, const char *type, const char *counter, int64_t trips) {
    text_printf(c_indent(text, depth), "for (%s %s = 0; %s < %" PRId64 "; %s++) {\n", type, counter, counter,
                trips, counter);
}

const char *c_skeleton_text(Job *job, const char *file) {
    const char *path = text_format(job, "c/%s", file);
    for (int i = 0; i < embedded_template_count; i++)
        if (strcmp(embedded_templates[i].path, path) == 0)
            return embedded_templates[i].text;
    job_fail(job, FAILURE_INTERNAL, "the skeleton %s was not built in", path);
}

static const char *blank_value(Job *job, const Blank *blanks, const char *name, size_t length) {
    for (; blanks->name; blanks++)
        if (strlen(blanks->name) == length && memcmp(blanks->name, name, length) == 0)
            return blanks->value;
    job_fail(job, FAILURE_INTERNAL, "a skeleton has the unknown blank '%.*s'", (int)length, name);
}

void c_fill_skeleton(Text *text, const char *file, const Blank *blanks) {
    const char *rest = c_skeleton_text(text->job, file);
    for (const char *blank; (blank = strstr(rest, "${"));) {
        text_append(text, rest, (size_t)(blank - rest));
        const char *name = blank + strlen("${");
        size_t length = strcspn(name, "}");
        text_add(text, blank_value(text->job, blanks, name, length));
        rest = name + length + (name[length] == '}');
    }
    text_add(text, rest);
}
