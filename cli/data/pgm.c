// PGM and its coloured form PPM, plain or binary.
//
// Not through libnetpbm, which prints and exits on a bad file.
#include "cli/base/cleanup.h"
#include "cli/data/format.h"
#include "cli/data/picture.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

// Skips white space and comments.
static int next_visible(Input *input) {
    bool is_comment = false;
    for (;;) {
        int byte = input_byte(input);
        is_comment = byte == '#' || (is_comment && byte != '\n' && byte != '\r');
        if (byte == EOF || !(is_comment || isspace(byte)))
            return byte;
    }
}

// Also takes the one byte of white space after it.
static int64_t read_number(Input *input, const char *what, int64_t least, int64_t most) {
    int byte = next_visible(input);
    if (byte == EOF)
        input_fail(input, "the file is cut off before %s", what);
    int64_t number = 0;
    for (; isdigit(byte) && number <= most; byte = input_byte(input))
        number = 10 * number + byte - '0';
    if (number < least || number > most || !(isspace(byte) || byte == EOF))
        input_fail(input, "%s, at byte %" PRId64 ", is not a number from %" PRId64 " to %" PRId64, what,
                   input->position, least, most);
    return number;
}

static void read_plain(Input *input, Picture *picture, int64_t white) {
    int64_t count = picture_bytes(picture) / picture->sample_bytes;
    if (count > input->size - input->position)
        input_fail(input, "the file is cut off: its header claims %" PRId64 " levels", count);
    picture->samples = cleanup_buffer(input->job, (size_t)picture_bytes(picture));
    for (int64_t i = 0; i < count; i++)
        picture_set(picture, i, (unsigned)read_number(input, "a level", 0, white));
    if (next_visible(input) != EOF)
        input_fail(input, "more follows the levels that its header describes");
}

Source *pgm_open(Input *input, const Request *request) {
    (void)request;
    input_keep(input);
    char type = (char)input->head[1];
    if (input->head[0] != 'P' || !type || !strchr("2356", type))
        input_fail(input, "it does not start as a PGM file does; --from names another format");
    input_seek(input, 2);
    Picture picture = {.channels = type == '3' || type == '6' ? 3 : 1};
    picture.width = read_number(input, "the width", 1, INT32_MAX);
    picture.height = read_number(input, "the height", 1, INT32_MAX);
    int64_t white = read_number(input, "the greatest level", 1, UINT16_MAX);
    picture.sample_bytes = white > UINT8_MAX ? 2 : 1;
    if (type <= '3') {
        read_plain(input, &picture, white);
    } else {
        input_expect_rest(input, picture_bytes(&picture));
        picture.samples = cleanup_buffer(input->job, (size_t)picture_bytes(&picture));
        input_read(input, picture.samples, (size_t)picture_bytes(&picture));
    }
    return picture_source(input, &picture);
}

static void pgm_save(Job *job, FILE *stream, const Picture *picture) {
    if (picture->channels != 1 && picture->channels != 3)
        job_fail(job, FAILURE_SPEC, "PGM and PPM cannot hold %d channels; PNG can", picture->channels);
    (void)fprintf(stream, "P%d\n%" PRId64 " %" PRId64 "\n%d\n", picture->channels == 1 ? 5 : 6,
                  picture->width, picture->height, picture->sample_bytes == 1 ? UINT8_MAX : UINT16_MAX);
    (void)fwrite(picture->samples, 1, (size_t)picture_bytes(picture), stream);
}

Sink *pgm_create(const Sink *blank, const char *variant) {
    (void)variant;
    return picture_sink(blank, pgm_save);
}
