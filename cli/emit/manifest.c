#include "cli/emit/manifest.h"

#include "gen/base/text.h"
#include "gen/emit/name.h"

#include <string.h>

enum { MOST_KERNELS = 10000 };

static const char BLANKS[] = " \t";
static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

typedef struct {
    Manifest manifest;
    LIST(const char *) capitals; // of each entry's name
    char *text;                  // of the current line
    size_t length;
    int line, column; // where a failure is reported, unless a spec knows better
} Reader;

static _Noreturn void fail_at(Job *job, const Job *failed, const char *path, int line, int column) {
    job_fail(job, failed->failure, "%.200s:%d:%d: %s", path, line, failed->column ? failed->column : column,
             failed->message);
}

void manifest_fail_like(Job *job, const Job *failed, const Manifest *manifest, const ManifestEntry *entry) {
    fail_at(job, failed, manifest->path, entry->line, (int)strspn(entry->spec->text, BLANKS) + 1);
}

static void point_at(Reader *reader, const char *place) {
    reader->column = 1;
    for (const char *at = reader->text; at < place; at++)
        reader->column += ((unsigned char)*at & 0xc0) != 0x80;
}

// A # between double quotes belongs to the spec.
static void cut_comment(char *text) {
    for (bool is_quoted = false; *text; text++) {
        is_quoted ^= *text == '"';
        if (*text == '#' && !is_quoted) {
            *text = '\0';
            return;
        }
    }
}

static void check_unique(Job *job, Reader *reader, const char *name) {
    const char *capitals = name_in_capitals(job, name);
    for (int i = 0; i < reader->capitals.count; i++) {
        const ManifestEntry *earlier = &reader->manifest.entries.items[i];
        if (strcmp(earlier->name, name) == 0)
            job_fail(job, FAILURE_SPEC, "the name '%s' is already used on line %d", name, earlier->line);
        if (names_clash(reader->capitals.items[i], capitals))
            job_fail(job, FAILURE_SPEC,
                     "the names '%s' and, on line %d, '%s' would share a macro or a function", name,
                     earlier->line, earlier->name);
    }
    if (PUSH(job, reader->capitals, capitals) == MOST_KERNELS)
        job_fail(job, FAILURE_LIMIT, "the limit is %d kernels in a manifest", MOST_KERNELS);
}

static void read_line(Job *job, void *argument) {
    Reader *reader = argument;
    char *text = reader->text;
    point_at(reader, text + strlen(text));
    if (strlen(text) < reader->length)
        job_fail(job, FAILURE_SPEC, "a NUL byte; a manifest is UTF-8 text, not UTF-16 or binary");
    cut_comment(text);
    const char *start = text + strspn(text, BLANKS);
    if (!*start)
        return;
    const char *end = start + strcspn(start, " \t=(");
    const char *equals = end + strspn(end, BLANKS);
    point_at(reader, *equals == '(' || end == start ? start : equals);
    if (*equals != '=' || end == start)
        job_fail(job, FAILURE_SPEC, "expected 'name = spec', such as 'forward = dft(1024)'");

    point_at(reader, start);
    const char *name = text_format(job, "%.*s", (int)(end - start), start);
    name_check(job, name);
    check_unique(job, reader, name);

    point_at(reader, equals + 1 + strspn(equals + 1, BLANKS));
    memset(text, ' ', (size_t)(equals + 1 - text));
    const Spec *spec = spec_parse(job, text);
    PUSH(job, reader->manifest.entries, (ManifestEntry){name, spec, reader->line});
}

Manifest manifest_parse(Job *job, const char *path, const char *bytes, size_t length) {
    Reader reader = {.manifest.path = path};
    size_t mark = strlen(BYTE_ORDER_MARK);
    size_t at = length >= mark && memcmp(bytes, BYTE_ORDER_MARK, mark) == 0 ? mark : 0;
    for (reader.line = 1; at < length; reader.line++) {
        size_t end = at;
        while (end < length && bytes[end] != '\n' && bytes[end] != '\r')
            end++;
        reader.length = end - at;
        reader.text = memcpy(NEW(job, char, reader.length + 1), bytes + at, reader.length);
        if (!job_try(job, read_line, &reader))
            fail_at(job, job, path, reader.line, reader.column);
        at = end + (end + 1 < length && bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1);
    }
    if (reader.manifest.entries.count == 0)
        job_fail(job, FAILURE_SPEC, "%.200s:1:1: the manifest names no kernel; write 'name = spec' on a line",
                 path);
    return reader.manifest;
}
