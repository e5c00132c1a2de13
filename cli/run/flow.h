// Moves values from a source, through a kernel, into sinks.
#ifndef CLI_RUN_FLOW_H
#define CLI_RUN_FLOW_H

#include "cli/base/jit.h"
#include "cli/data/data.h"

typedef enum { MEASURE_VALUE, MEASURE_MAGNITUDE, MEASURE_DECIBELS } Measure;

typedef struct {
    Job *job;
    Source *source;
    Source *filter; // of a convolution
    const Jit *jit;
    Measure measure;
    int64_t hop; // 0 where the source is one whole input
    LIST(Sink *) sinks;
} Flow;

// The frames in a source, or UNKNOWN_LENGTH. A source too short for one is refused.
int64_t flow_count_frames(const Source *source, const Spec *spec, int64_t hop);

// Its memory does not grow with the number of frames.
void flow_run(const Flow *flow);

#endif
