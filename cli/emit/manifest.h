// Reads a manifest: one `name = spec` a line, with # comments.
#ifndef CLI_EMIT_MANIFEST_H
#define CLI_EMIT_MANIFEST_H

#include "gen/spec/spec.h"

typedef struct {
    const char *name;
    const Spec *spec; // its text is indented, so that its columns are those of the line
    int line;
} ManifestEntry;

typedef struct {
    const char *path; // for messages
    LIST(ManifestEntry) entries;
} Manifest;

// Fails at the first bad line, with path:line:column.
Manifest manifest_parse(Job *job, const char *path, const char *bytes, size_t length);

// Gives `job` the failure that `failed` met with the entry's spec, and says where that is.
_Noreturn void manifest_fail_like(Job *job, const Job *failed, const Manifest *manifest,
                                  const ManifestEntry *entry);

#endif
