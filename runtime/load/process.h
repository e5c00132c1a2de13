// Runs another program to its end.
#ifndef RUNTIME_LOAD_PROCESS_H
#define RUNTIME_LOAD_PROCESS_H

#include "gen/base/job.h"

// `words` ends in NULL, and the first is looked up in PATH. The program's output and its temporary files
// go to `folder`. If it cannot start, fails, or outlasts the job's deadline, so does the job, with a
// message that calls it `role`.
void process_run(Job *job, const char *role, const char *const *words, const char *folder);

#endif
