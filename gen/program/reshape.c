#include "gen/program/reshape.h"

Step reshape_loop_around(Job *job, Step body, int64_t trips) {
    return (Step){.trips = trips, .body = {1, COPY(job, Step, &body, 1)}};
}

static int stride_count(const Stage *stage) {
    return stage->outer_count + stage->loop_count;
}

static void insert_stride(Job *job, const Stage *stage, Stream *stream, int at, Stride stride) {
    Stride *strides = NEW(job, Stride, stride_count(stage) + 1);
    for (int i = 0; i < stride_count(stage); i++)
        strides[i + (i >= at)] = stream->strides[i];
    strides[at] = stride;
    stream->strides = strides;
}

// A loop of one trip is left out.
static Stream part_of_stream(Job *job, const Stage *stage, Stream stream, int loop, int64_t first,
                             int64_t count) {
    int at = stage->outer_count + loop;
    Stride *strides = COPY(job, Stride, stream.strides, stride_count(stage));
    if (first + count < stage->trips[loop])
        strides[at].rewind = 0;
    stream.offset += first * strides[at].step - (count == 1 ? strides[at].rewind : 0);
    for (; count == 1 && at + 1 < stride_count(stage); at++)
        strides[at] = strides[at + 1];
    stream.strides = strides;
    return stream;
}

Step reshape_part(Job *job, const Stage *stage, int loop, int64_t first, int64_t count) {
    Stage *part = COPY(job, Stage, stage, 1);
    Stream *streams = NEW(job, Stream, stage->stream_count);
    for (int k = 0; k < stage->stream_count; k++)
        streams[k] = part_of_stream(job, stage, stage->streams[k], loop, first, count);
    int64_t *trips = NEW(job, int64_t, stage->loop_count);
    part->loop_count = 0;
    for (int i = 0; i < stage->loop_count; i++)
        if (i != loop || count > 1)
            trips[part->loop_count++] = i == loop ? count : stage->trips[i];
    part->trips = trips;
    part->streams = streams;
    return (Step){.stage = part};
}

static Step inside_one_more(Job *job, const Stage *stage, const Stream *streams) {
    Stage *inner = COPY(job, Stage, stage, 1);
    inner->outer_count++;
    inner->streams = streams;
    return (Step){.stage = inner};
}

Step reshape_in_chunks(Job *job, const Stage *stage, int loop, int64_t chunks, int64_t size) {
    const Stage *chunk = reshape_part(job, stage, loop, 0, size).stage;
    Stream *streams = COPY(job, Stream, chunk->streams, chunk->stream_count);
    for (int k = 0; k < chunk->stream_count; k++) {
        Stride whole = stage->streams[k].strides[stage->outer_count + loop];
        Stride stride = {whole.step * size, chunks == stage->trips[loop] ? whole.rewind : 0};
        insert_stride(job, chunk, &streams[k], chunk->outer_count, stride);
    }
    return reshape_loop_around(job, inside_one_more(job, chunk, streams), chunks);
}

static Step seat_stage(Job *job, const Stage *stage, Seating seating) {
    Stream *streams = COPY(job, Stream, stage->streams, stage->stream_count);
    for (Stream *stream = streams; stream < streams + stage->stream_count; stream++) {
        stream->offset += stream->buffer == BUFFER_WORK ? seating.shift : 0;
        insert_stride(job, stage, stream, 0, (Stride){stream->depth > seating.depth ? seating.step : 0, 0});
    }
    return inside_one_more(job, stage, streams);
}

static Step seat_step(Job *job, Step step, Seating seating) {
    if (step.stage)
        return seat_stage(job, step.stage, seating);
    Step *body = NEW(job, Step, step.body.count);
    for (int i = 0; i < step.body.count; i++)
        body[i] = seat_step(job, step.body.items[i], seating);
    step.body.items = body;
    return step;
}

Step reshape_in_seats(Job *job, Step step, int seats, Seating seating) {
    return reshape_loop_around(job, seat_step(job, step, seating), seats);
}
