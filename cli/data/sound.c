// WAV and FLAC, through libsndfile. Full scale is 1.
#include "cli/base/cleanup.h"
#include "cli/base/progress.h"
#include "cli/data/format.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <sndfile.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_SAMPLES = 8192 }; // libsndfile allows 1024 channels

// It moves whole frames, so their samples wait here.
typedef struct {
    SNDFILE *file;
    int channels;
    sf_count_t filled, used;
    double samples[BLOCK_SAMPLES];
} Block;

static void close_block(void *argument) {
    Block *block = argument;
    if (block->file)
        sf_close(block->file);
}

// ---- Reading ----

typedef struct {
    Source source;
    Block block;
} SoundSource;

static sf_count_t size_of_input(void *input) {
    return ((Input *)input)->size;
}

static sf_count_t position_in_input(void *input) {
    return ((Input *)input)->position;
}

static sf_count_t seek_in_input(sf_count_t offset, int whence, void *argument) {
    Input *input = argument;
    int64_t origin = whence == SEEK_END ? input->size : 0;
    if (whence == SEEK_CUR)
        origin = input->position;
    if (offset < -origin || offset > INT64_MAX - origin)
        return -1;
    input_seek(input, origin + offset);
    return input->position;
}

static sf_count_t read_from_input(void *bytes, sf_count_t count, void *input) {
    return (sf_count_t)input_read(input, bytes, (size_t)count);
}

static SF_INFO open_sound(Input *input, Block *block) {
    static SF_VIRTUAL_IO access = {size_of_input, seek_in_input, read_from_input, NULL, position_in_input};
    SF_INFO info = {0};
    close_block(block);
    block->file = NULL;
    input_seek(input, 0);
    block->file = sf_open_virtual(&access, SFM_READ, &info, input);
    if (!block->file)
        input_fail(input, "it is cut off, or is not sound that can be read: %s", sf_strerror(NULL));
    block->channels = info.channels;
    return info;
}

static sf_count_t read_block(Block *block) {
    sf_count_t frames = sf_readf_double(block->file, block->samples, BLOCK_SAMPLES / block->channels);
    block->filled = frames * block->channels;
    block->used = 0;
    return frames;
}

static int64_t read_samples(Source *source, Value *values, int64_t count) {
    Block *block = &((SoundSource *)source)->block;
    int64_t done = 0;
    while (done < count && (block->used < block->filled || read_block(block) > 0))
        values[done++] = (Value){block->samples[block->used++], 0};
    return done;
}

// libsndfile would shorten a WAV file without a word. Programs that write to a pipe cannot know the
// length, and put nearly 2^31 or 2^32 instead.
static void check_data_chunk(const Input *input, SNDFILE *file) {
    enum { UNKNOWN_SIZES_START = 0x7FFF0000 };
    SF_CHUNK_INFO chunk = {.id = "data", .id_size = 4};
    SF_CHUNK_ITERATOR *found = sf_get_chunk_iterator(file, &chunk);
    if (!found || sf_get_chunk_size(found, &chunk) != 0)
        return;
    bool is_unknown =
        chunk.datalen == UINT32_MAX || (chunk.datalen >= UNKNOWN_SIZES_START && chunk.datalen <= 0x80000000);
    int64_t held = input->size - input->position;
    if (!is_unknown && chunk.datalen > held)
        input_fail(input, "the file is cut off: its header claims %u bytes of sound, but it holds %" PRId64,
                   chunk.datalen, held);
}

// Only decoding tells how much a compressed file holds.
static int64_t count_frames(Input *input, Block *block, sf_count_t claimed) {
    int64_t frames = 0;
    for (sf_count_t more; (more = read_block(block)) > 0 && !sf_error(block->file); frames += more)
        progress_show("reading", input->position, input->size);
    if (sf_error(block->file))
        input_fail(input, "the file is cut off or damaged: %s", sf_strerror(block->file));
    if (claimed != SF_COUNT_MAX && frames != claimed)
        input_fail(input, "the file is cut off: its header claims %" PRId64 " samples, but it holds %" PRId64,
                   (int64_t)claimed, frames);
    open_sound(input, block);
    return frames;
}

Source *sound_open(Input *input, const Request *request) {
    (void)request;
    input_keep(input);
    SoundSource *self = NEW(input->job, SoundSource, 1);
    cleanup_add(input->job, close_block, &self->block);
    SF_INFO info = open_sound(input, &self->block);
    int container = info.format & SF_FORMAT_TYPEMASK;
    bool is_wav = container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX;
    int64_t frames = info.frames;
    if (is_wav && sf_seek(self->block.file, 0, SEEK_SET) == 0)
        check_data_chunk(input, self->block.file);
    else
        frames = count_frames(input, &self->block, info.frames);
    self->source = (Source){.input = input,
                            .extent = {2, {frames, info.channels}},
                            .rate = info.samplerate,
                            .has_channels = true,
                            .read = read_samples};
    return &self->source;
}

// ---- Writing ----

typedef struct {
    Sink sink;
    bool is_flac;
    Block block;
} SoundSink;

static _Noreturn void fail_to_write(Job *job, const char *cause) {
    job_fail(job, FAILURE_SYSTEM, "cannot write the sound: %s", cause);
}

static void write_block(SoundSink *self) {
    Block *block = &self->block;
    if (sf_write_double(block->file, block->samples, block->filled) != block->filled)
        fail_to_write(self->sink.job, sf_strerror(block->file));
    block->filled = 0;
}

static void write_samples(Sink *sink, const Value *values, int64_t count) {
    SoundSink *self = (SoundSink *)sink;
    Block *block = &self->block;
    for (int64_t i = 0; i < count; i++) {
        if (self->is_flac && !(fabsl(values[i].re) <= 1 + 1e-5L)) // rounding may carry full scale past 1
            job_fail(sink->job, FAILURE_SPEC,
                     "FLAC holds values from -1 to 1, and %Lg would be clipped; WAV holds any", values[i].re);
        block->samples[block->filled++] = (double)values[i].re;
        if (block->filled == BLOCK_SAMPLES - BLOCK_SAMPLES % block->channels)
            write_block(self);
    }
}

static void finish_sound(Sink *sink) {
    SoundSink *self = (SoundSink *)sink;
    write_block(self);
    int error = sf_close(self->block.file);
    self->block.file = NULL;
    if (error)
        fail_to_write(sink->job, sf_error_number(error));
}

static SF_INFO describe_sound(const Sink *sink, bool is_flac) {
    const Contents *contents = &sink->contents;
    int64_t channels = contents->has_channels ? contents->extent.lengths[contents->extent.rank - 1] : 1;
    if (contents->is_complex)
        job_fail(sink->job, FAILURE_SPEC,
                 "sound is real, and the result is complex; write .npy, or add --magnitude");
    if (contents->rate < 1 || contents->rate > INT_MAX || contents->rate != floor(contents->rate))
        job_fail(sink->job, FAILURE_SPEC, "sound needs a whole number of samples a second; give --rate HZ");
    int floating = contents->precision == PRECISION_F32 ? SF_FORMAT_FLOAT : SF_FORMAT_DOUBLE;
    SF_INFO info = {.samplerate = (int)contents->rate,
                    .channels = channels > INT_MAX ? 0 : (int)channels,
                    .format = is_flac ? SF_FORMAT_FLAC | SF_FORMAT_PCM_24 : SF_FORMAT_WAV | floating};
    if (!sf_format_check(&info))
        job_fail(sink->job, FAILURE_SPEC, "the format cannot hold %" PRId64 " channels", channels);
    if (!is_flac &&
        extent_values(&contents->extent) > (UINT32_MAX - 4096) / (floating == SF_FORMAT_FLOAT ? 4 : 8))
        job_fail(sink->job, FAILURE_LIMIT, "the result is past WAV's limit of 4 GiB");
    return info;
}

Sink *sound_create(const Sink *blank, const char *variant) {
    SoundSink *self = NEW(blank->job, SoundSink, 1);
    self->sink = *blank;
    self->sink.write = write_samples;
    self->sink.finish = finish_sound;
    self->is_flac = strcmp(variant, "flac") == 0;
    SF_INFO info = describe_sound(blank, self->is_flac);
    if (lseek(fileno(blank->stream), 0, SEEK_CUR) < 0)
        job_fail(blank->job, FAILURE_SPEC, "%s cannot be written to a pipe; name a file with -o", variant);
    self->block.channels = info.channels;
    self->block.file = sf_open_fd(dup(fileno(blank->stream)), SFM_WRITE, &info, SF_TRUE);
    if (!self->block.file)
        fail_to_write(blank->job, sf_strerror(NULL));
    cleanup_add(blank->job, close_block, &self->block);
    sf_command(self->block.file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE); // it would hold the date
    sf_command(self->block.file, SFC_SET_CLIPPING, NULL, self->is_flac);  // so that 1 does not wrap round
    return &self->sink;
}
