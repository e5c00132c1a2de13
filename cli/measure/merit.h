// A window's figures of merit, as Harris defined them. Widths are in bins, and levels in dB.
#ifndef CLI_MEASURE_MERIT_H
#define CLI_MEASURE_MERIT_H

#include "cli/base/options.h"

// NAN stands for a figure that the window does not have.
typedef struct {
    double highest_sidelobe;
    double coherent_gain;
    double noise_bandwidth;
    double scalloping_loss;
    double worst_loss; // of signal over noise: by scalloping and by the noise bandwidth
    double width_3db, width_6db;
} Merit;

Merit merit_of(Job *job, const Arguments *arguments, const double *samples, int64_t length);

#endif
