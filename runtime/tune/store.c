#include "runtime/tune/store.h"

#include "gen/base/text.h"
#include "gen/plan/notation.h"

#include <string.h>

enum { FIELD_VERSION, FIELD_SPEC, FIELD_PROCESSOR, FIELD_ISA, FIELD_PLAN, FIELD_COUNT };
enum { MOST_REPORTED = 5 };

static const char VERSION[] = "1";
static const char HEADING[] = "# fftsmith's tuned plans: version, spec, processor, instruction set, plan\n";

const char *store_key(Job *job, const Spec *spec) {
    return spec_with_plan(job, spec, NULL)->canonical;
}

// ---- Reading ----

static bool is_printable(const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (text[i] != '\t' && (text[i] < ' ' || text[i] > '~'))
            return false;
    return true;
}

static bool is_newer(const char *text) {
    size_t digits = strspn(text, "0123456789");
    return text[0] != '0' && (digits > 1 || (digits == 1 && text[0] > VERSION[0])) &&
           (!text[digits] || strchr("\t \r", text[digits]));
}

static void split(Job *job, char *text, const char **fields) {
    for (int i = 0; i < FIELD_COUNT; i++) {
        size_t length = strcspn(text, "\t");
        if (length == 0 || (text[length] == '\t') != (i + 1 < FIELD_COUNT))
            job_fail(job, FAILURE_SPEC, "it needs %d fields between tabs", FIELD_COUNT);
        fields[i] = text;
        text[length] = '\0';
        text += length + 1;
    }
}

static void read_entry(Job *job, void *argument) {
    StoreLine *line = argument;
    size_t length = line->length - (line->bytes[line->length - 1] == '\r');
    char *text = memcpy(NEW(job, char, length + 1), line->bytes, length);
    if (is_newer(text))
        job_fail(job, FAILURE_SPEC, "it is for a newer version of fftsmith");
    if (!is_printable(text, length))
        job_fail(job, FAILURE_SPEC, "it has bytes that are not text");
    const char *fields[FIELD_COUNT];
    split(job, text, fields);
    StoreEntry entry = {.processor = fields[FIELD_PROCESSOR], .plan = fields[FIELD_PLAN]};
    if (strcmp(fields[FIELD_VERSION], VERSION) != 0)
        job_fail(job, FAILURE_SPEC, "it does not start with a version");
    if (!isa_from_name(fields[FIELD_ISA], &entry.isa))
        job_fail(job, FAILURE_SPEC, "there is no instruction set '%.40s'", fields[FIELD_ISA]);
    plan_parse(job, &(Spec){.text = entry.plan, .plan = entry.plan});
    const Spec *spec = spec_parse(job, fields[FIELD_SPEC]);
    entry.spec = spec->plan || spec->measures ? store_key(job, spec) : spec->canonical;
    line->entry = entry;
}

void store_reject(Job *job, const Store *store, const StoreLine *line, Warnings *warnings) {
    const char *warning =
        text_format(job, "%.200s:%d: skipping this line: %.*s", store->path,
                    (int)(line - store->lines.items) + 1, (int)strcspn(job->message, "\n"), job->message);
    job->failure = FAILURE_NONE;
    PUSH(job, *warnings, warning);
}

static bool is_remark(const char *bytes, size_t length) {
    return length == 0 || bytes[0] == '#' || (length == 1 && bytes[0] == '\r');
}

Store store_parse(Job *job, const char *path, const char *bytes, size_t length, Warnings *warnings) {
    Store store = {.path = path};
    int skipped = 0;
    size_t mark = length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0; // as some editors write
    for (size_t at = mark; at < length;) {
        const char *end = memchr(bytes + at, '\n', length - at);
        size_t line_length = end ? (size_t)(end - bytes) - at : length - at;
        PUSH(job, store.lines, (StoreLine){.bytes = bytes + at, .length = line_length});
        StoreLine *line = &store.lines.items[store.lines.count - 1];
        at += line_length + 1;
        if (is_remark(line->bytes, line->length) || job_try(job, read_entry, line))
            continue;
        if (job->failure != FAILURE_SPEC && job->failure != FAILURE_LIMIT)
            job_fail(job, job->failure, "%s", job->message);
        if (++skipped <= MOST_REPORTED)
            store_reject(job, &store, line, warnings);
    }
    job->failure = FAILURE_NONE;
    if (skipped > MOST_REPORTED)
        PUSH(job, *warnings,
             text_format(job, "%.200s: skipping %d more lines", path, skipped - MOST_REPORTED));
    return store;
}

static bool matches(const StoreEntry *entry, StoreEntry wanted) {
    return entry->plan && entry->isa == wanted.isa && strcmp(entry->spec, wanted.spec) == 0 &&
           (!wanted.processor || strcmp(entry->processor, wanted.processor) == 0);
}

const StoreLine *store_find(const Store *store, StoreEntry wanted) {
    for (int i = store->lines.count - 1; i >= 0; i--)
        if (matches(&store->lines.items[i].entry, wanted))
            return &store->lines.items[i];
    return NULL;
}

// ---- Writing ----

const char *store_text_with(Job *job, const Store *store, StoreEntry entry, size_t *length) {
    Text text = {.job = job};
    if (store->lines.count == 0)
        text_add(&text, HEADING);
    for (int i = 0; i < store->lines.count; i++) {
        const StoreLine *line = &store->lines.items[i];
        if (matches(&line->entry, entry))
            continue;
        text_append(&text, line->bytes, line->length);
        text_add(&text, "\n");
    }
    text_printf(&text, "%s\t%s\t%s\t%s\t%s\n", VERSION, entry.spec, entry.processor,
                isa_traits(entry.isa)->name, entry.plan);
    *length = text.length;
    return text.bytes;
}
