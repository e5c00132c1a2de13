#include "cli/data/input.h"

#include "cli/base/cleanup.h"
#include "gen/base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { KEPT_IN_MEMORY = 1 << 20 };

void input_fail(const Input *input, const char *format, ...) {
    char message[JOB_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    size_t length = strlen(input->name);
    size_t hidden = length > 120 ? length - 120 : 0; // so that the cause fits in the message
    job_fail(input->job, FAILURE_SPEC, "%s%s: %s", hidden ? "..." : "", input->name + hidden, message);
}

static void close_stream(void *stream) {
    (void)fclose(stream);
}

static FILE *own(const Input *input, FILE *stream) {
    if (!stream)
        input_fail(input, "%s", strerror(errno));
    cleanup_add(input->job, close_stream, stream);
    return stream;
}

static Input *read_head(Input *input) {
    input->head_length = (int)input_read(input, input->head, INPUT_HEAD_BYTES);
    input->position = 0;
    return input;
}

Input *input_open(Job *job, const char *path) {
    bool is_standard = strcmp(path, "-") == 0;
    Input *input = NEW(job, Input, 1);
    *input = (Input){.job = job, .name = is_standard ? "standard input" : path, .size = -1};
    input->stream = is_standard ? stdin : own(input, fopen(path, "rb"));
    struct stat status;
    if (fstat(fileno(input->stream), &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0 &&
        ftello(input->stream) == 0)
        input->size = status.st_size;
    return read_head(input);
}

Input *input_of_bytes(Job *job, const char *name, const void *bytes, size_t length) {
    Input *input = NEW(job, Input, 1);
    *input = (Input){.job = job, .name = name, .size = (int64_t)length};
    input->stream = own(input, fmemopen(job_copy(job, bytes, length, 1), length, "rb"));
    return read_head(input);
}

size_t input_read(Input *input, void *bytes, size_t length) {
    size_t done = 0;
    for (; done < length && input->position < input->head_length; done++)
        ((unsigned char *)bytes)[done] = input->head[input->position++];
    size_t more = fread((char *)bytes + done, 1, length - done, input->stream);
    if (ferror(input->stream))
        input_fail(input, "%s", strerror(errno));
    input->position += (int64_t)more;
    return done + more;
}

// The head is always read from its copy, so the stream stays beyond it.
static int64_t beyond_head(const Input *input, int64_t position) {
    return position < input->head_length ? input->head_length : position;
}

void input_seek(Input *input, int64_t position) {
    if (position > input->size)
        position = input->size;
    if (fseeko(input->stream, beyond_head(input, position) - input->stream_start, SEEK_SET) != 0)
        input_fail(input, "%s", strerror(errno));
    input->position = position;
}

static _Noreturn void fail_to_keep(const Input *input) {
    job_fail(input->job, FAILURE_SYSTEM, "cannot keep %s in a temporary file: %s", input->name,
             strerror(errno));
}

static FILE *new_nameless_file(const Input *input) {
    const char *folder = getenv("TMPDIR");
    char *name = (char *)text_format(input->job, "%s/fftsmith-XXXXXX", folder && *folder ? folder : "/tmp");
    int descriptor = mkstemp(name);
    if (descriptor < 0)
        fail_to_keep(input);
    unlink(name);
    return own(input, fdopen(descriptor, "w+b"));
}

void input_keep(Input *input) {
    if (input->size >= 0)
        return;
    int64_t position = input->position;
    int64_t start = input->position = beyond_head(input, position);
    char *chunk = cleanup_buffer(input->job, KEPT_IN_MEMORY);
    size_t length = input_read(input, chunk, KEPT_IN_MEMORY);
    bool is_short = length < KEPT_IN_MEMORY;
    FILE *copy = is_short ? own(input, fmemopen(chunk, length, "rb")) : new_nameless_file(input);
    for (; !is_short && length > 0; length = input_read(input, chunk, KEPT_IN_MEMORY)) {
        if (input->keep_limit && input->position > input->keep_limit)
            input_fail(input, "it goes on far past what the spec takes; --frames HOP streams a long signal");
        if (fwrite(chunk, 1, length, copy) != length || fflush(copy) != 0)
            fail_to_keep(input);
    }
    input->stream = copy;
    input->stream_start = start;
    input->size = input->position;
    input_seek(input, position);
}

void input_expect_rest(Input *input, int64_t bytes) {
    input_keep(input);
    int64_t rest = input->size - input->position;
    if (bytes > rest)
        input_fail(input,
                   "the file is cut off: its header claims %s%" PRId64
                   " bytes of data, but it holds %" PRId64,
                   bytes == INT64_MAX ? "over " : "", bytes, rest);
    if (bytes < rest)
        input_fail(input, "%" PRId64 " bytes follow the data that its header describes", rest - bytes);
}

int64_t input_claim(int64_t a, int64_t b) {
    int64_t product;
    return __builtin_mul_overflow(a, b, &product) ? INT64_MAX : product;
}
