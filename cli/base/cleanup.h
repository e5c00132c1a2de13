// Releases what a job does not own, such as plans and open files, however a command ends.
#ifndef CLI_BASE_CLEANUP_H
#define CLI_BASE_CLEANUP_H

#include "gen/base/job.h"

void cleanup_add(Job *job, void (*release)(void *), void *resource);

// Releases all of this thread's, newest first. It must come before job_release.
void cleanup_run(void);

// Zeroed memory on a page boundary, for data rather than bookkeeping. More than the machine has is refused,
// since the system would grant it and then kill the process.
void *cleanup_buffer(Job *job, size_t bytes);

#endif
