// Dependency files, as Make and Ninja read them.
#ifndef CLI_EMIT_DEPFILE_H
#define CLI_EMIT_DEPFILE_H

#include "gen/base/job.h"

// The targets depend on the manifest and on everything in the folder of templates; either may be NULL.
const char *depfile_text(Job *job, const char *const *targets, int count, const char *manifest,
                         const char *templates, const char *store);

#endif
