// The bytes of a file or a pipe.
#ifndef CLI_DATA_INPUT_H
#define CLI_DATA_INPUT_H

#include "gen/base/job.h"

#include <stdio.h>

enum { INPUT_HEAD_BYTES = 16 };

typedef struct {
    Job *job;
    const char *name;
    FILE *stream;
    int64_t position;
    int64_t size;         // -1 for a pipe, until input_keep
    int64_t keep_limit;   // the most of a pipe that input_keep will take; 0 for no limit
    int64_t stream_start; // the position of the stream's first byte

    unsigned char head[INPUT_HEAD_BYTES + 1]; // the first bytes, and then zeros
    int head_length;
} Input;

// "-" is standard input. It is closed by cleanup_run.
Input *input_open(Job *job, const char *path);
Input *input_of_bytes(Job *job, const char *name, const void *bytes, size_t length);

// Sets aside the rest of a pipe, so that it has a size and can be read again from the present position.
void input_keep(Input *input);
void input_seek(Input *input, int64_t position);

// Fewer bytes only at the end.
size_t input_read(Input *input, void *bytes, size_t length);

// EOF at the end.
static inline int input_byte(Input *input) {
    int byte = input->position < input->head_length ? EOF : getc_unlocked(input->stream);
    if (byte != EOF) {
        input->position++;
        return byte;
    }
    unsigned char slow;
    return input_read(input, &slow, 1) ? slow : EOF;
}

// Refuses the file, by its name.
_Noreturn void input_fail(const Input *input, const char *format, ...) PRINTF_LIKE(2);

// Refuses it unless exactly that much is left; a count past INT64_MAX is given as INT64_MAX.
void input_expect_rest(Input *input, int64_t bytes);

// A product of counts that stops at INT64_MAX, for what a header claims.
int64_t input_claim(int64_t a, int64_t b);

#endif
