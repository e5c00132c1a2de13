// Brings a spec and a file together: takes a missing shape from the file, or holds the file to the spec's.
#ifndef CLI_RUN_FIT_H
#define CLI_RUN_FIT_H

#include "cli/data/data.h"

// False for a spec such as "rdft" or "dft(f32, inverse)".
bool fit_has_shape(const char *text);

// The spec, with a stand-in for any missing shape: enough to tell what kind of data it takes.
const Spec *fit_draft(Job *job, const char *text);

typedef struct {
    const Spec *spec;
    Source *source; // gives the values as the spec's input has them
} Fit;

// The file is one input.
Fit fit_whole(Job *job, const char *text, Source *source);

// The file is a signal of any length, and the spec is one frame's.
Fit fit_frames(Job *job, const char *text, Source *source);

// The file is a convolution's filter. Where the text gives neither a shape nor taps, and the filter has
// another shape than the signal, the spec becomes that of their linear convolution.
Fit fit_filter(Job *job, const char *text, const Spec *spec, Source *source);

#endif
