// Writes files under temporary names, so that a failure leaves the old ones whole.
//
// A command only opens or writes; main commits when it has succeeded, and abandons when it has not.
#ifndef CLI_BASE_OUTPUT_H
#define CLI_BASE_OUTPUT_H

#include "gen/base/job.h"

#include <stdio.h>

// "-" is standard output; a device or a pipe is written directly. The caller does not close the stream,
// and need not check each write.
FILE *output_open(Job *job, const char *path);

// A whole file at once.
void output_write(Job *job, const char *path, const void *bytes, size_t length);

// Whether two paths name one plain file, or would once it is made.
bool output_is_same_file(Job *job, const char *a, const char *b);

// Like mkdir -p.
void output_make_folder(Job *job, const char *path);

// Gives every file its own name, once all of them and standard output have been written without an error.
void output_commit(Job *job);
void output_abandon(void);

#endif
