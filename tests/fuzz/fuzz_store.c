// Any bytes are a store. An update can be read back, and loses no line but those that it replaces.
#include "runtime/tune/store.h"

#include <stdlib.h>
#include <string.h>

static const StoreEntry ENTRY = {"dft(8)", "x", ISA_AVX2, "{splitradix(small,small)}"};

static bool is_replaced(const StoreLine *line) {
    return store_find(&(Store){.lines = {(StoreLine *)line, 1, 1}}, ENTRY) != NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Job job = {0}; // outside job_try, so any failure is a crash
    Warnings warnings = {0};
    Store before = store_parse(&job, "s", (const char *)bytes, length, &warnings);
    const char *text = store_text_with(&job, &before, ENTRY, &length);
    Store after = store_parse(&job, "s", text, length, &warnings);
    const StoreLine *kept = after.lines.items + (before.lines.count == 0);
    for (int i = 0; i < before.lines.count; i++) {
        const StoreLine *line = &before.lines.items[i];
        if (is_replaced(line))
            continue;
        if (kept->length != line->length || memcmp(kept->bytes, line->bytes, line->length) != 0)
            abort();
        kept++;
    }
    if (store_find(&after, ENTRY) != kept || strcmp(kept->entry.plan, ENTRY.plan) != 0)
        abort();
    job_release(&job);
    return 0;
}
