// PNG, through libpng. Levels are taken as stored, with no gamma correction.
#include "cli/base/cleanup.h"
#include "cli/data/format.h"
#include "cli/data/picture.h"

#include <inttypes.h>
#include <png.h>

enum { DEFLATE_BEST_RATIO = 1032 };

typedef struct {
    png_structp png;
    png_infop info;
} Codec;

static void ignore_warning(png_structp png, const char *message) {
    (void)png, (void)message;
}

static void complete(Job *job, Codec *codec, void (*release)(void *)) {
    cleanup_add(job, release, codec);
    codec->info = png_create_info_struct(codec->png);
    if (!codec->info)
        job_fail(job, FAILURE_MEMORY, "out of memory: libpng could not start");
    png_set_user_limits(codec->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
}

// ---- Reading ----

static void refuse(png_structp png, const char *message) {
    input_fail(png_get_error_ptr(png), "it is damaged, or is not PNG: %s", message);
}

static void read_bytes(png_structp png, png_bytep bytes, size_t length) {
    Input *input = png_get_io_ptr(png);
    if (input_read(input, bytes, length) != length)
        input_fail(input, "the file is cut off");
}

static void release_reader(void *argument) {
    Codec *codec = argument;
    png_destroy_read_struct(&codec->png, &codec->info, NULL);
}

Source *png_open(Input *input, const Request *request) {
    (void)request;
    input_keep(input);
    Codec *codec = NEW(input->job, Codec, 1);
    png_structp png = codec->png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, input, refuse, ignore_warning);
    complete(input->job, codec, release_reader);
    png_set_read_fn(png, input, read_bytes);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1); // some would be allocated as claimed
    png_read_info(png, codec->info);

    Picture picture = {.height = png_get_image_height(png, codec->info),
                       .width = png_get_image_width(png, codec->info)};
    if (input_claim(picture.height, (int64_t)png_get_rowbytes(png, codec->info)) / DEFLATE_BEST_RATIO >
        input->size)
        input_fail(input,
                   "the file is cut off: its header claims %" PRId64 "x%" PRId64 " pixels, more than %" PRId64
                   " bytes can hold",
                   picture.height, picture.width, input->size);
    if (png_get_color_type(png, codec->info) == PNG_COLOR_TYPE_PALETTE)
        png_set_palette_to_rgb(png);
    png_set_packing(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, codec->info);
    picture.channels = png_get_channels(png, codec->info);
    picture.sample_bytes = png_get_bit_depth(png, codec->info) / 8;
    picture.samples = cleanup_buffer(input->job, (size_t)picture_bytes(&picture));

    int64_t row_bytes = picture_bytes(&picture) / picture.height;
    for (int pass = 0; pass < passes; pass++)
        for (int64_t row = 0; row < picture.height; row++)
            png_read_row(png, picture.samples + row * row_bytes, NULL);
    png_read_end(png, NULL);
    return picture_source(input, &picture);
}

// ---- Writing ----

static void give_up(png_structp png, const char *message) {
    job_fail(png_get_error_ptr(png), FAILURE_SYSTEM, "cannot write the PNG picture: %s", message);
}

static void release_writer(void *argument) {
    Codec *codec = argument;
    png_destroy_write_struct(&codec->png, &codec->info);
}

void png_save(Job *job, FILE *stream, const Picture *picture) {
    static const int COLOUR_TYPES[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                                       PNG_COLOR_TYPE_RGB_ALPHA};
    if (picture->height > PNG_UINT_31_MAX || picture->width > PNG_UINT_31_MAX)
        job_fail(job, FAILURE_LIMIT, "a side of the picture is past PNG's limit");
    Codec *codec = NEW(job, Codec, 1);
    png_structp png = codec->png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, job, give_up, ignore_warning);
    complete(job, codec, release_writer);
    png_init_io(png, stream);
    png_set_IHDR(png, codec->info, (png_uint_32)picture->width, (png_uint_32)picture->height,
                 8 * picture->sample_bytes, COLOUR_TYPES[picture->channels - 1], PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, codec->info);
    int64_t row_bytes = picture_bytes(picture) / picture->height;
    for (int64_t row = 0; row < picture->height; row++)
        png_write_row(png, picture->samples + row * row_bytes);
    png_write_end(png, NULL);
}

Sink *png_create(const Sink *blank, const char *variant) {
    (void)variant;
    return picture_sink(blank, png_save);
}
