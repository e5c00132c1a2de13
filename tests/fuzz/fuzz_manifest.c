// Any bytes are a manifest of usable names, or are refused with their place.
#include "cli/emit/manifest.h"

#include "gen/emit/name.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const uint8_t *bytes;
    size_t length;
} Input;

static void parse(Job *job, void *argument) {
    const Input *input = argument;
    Manifest manifest = manifest_parse(job, "m", (const char *)input->bytes, input->length);
    for (int i = 0; i < manifest.entries.count; i++) {
        const ManifestEntry *entry = &manifest.entries.items[i];
        if (strpbrk(entry->name, "/.\" ") || (i && entry->line <= entry[-1].line))
            abort();
        name_check(job, name_from_spec(job, entry->spec));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Job job = {0};
    if (!job_try(&job, parse, &(Input){bytes, length})) {
        bool blames_input = job.failure == FAILURE_SPEC || job.failure == FAILURE_LIMIT;
        if (!blames_input || strncmp(job.message, "m:", 2) != 0)
            abort();
    }
    job_release(&job);
    return 0;
}
