#include "cli/measure/merit.h"

#include "cli/base/cleanup.h"
#include "cli/base/jit.h"
#include "gen/base/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { STEPS_IN_BIN = 64 };
static const double ROUNDING_NOISE = 1e-15;

// The gain from DC to Nyquist, over that at DC.
typedef struct {
    const double *gains;
    int64_t count;
} Response;

static Response response_of(Job *job, const Arguments *arguments, const double *samples, int64_t length) {
    const Spec *spec = spec_parse(job, text_format(job, "rdft(%" PRId64 ")", STEPS_IN_BIN * length));
    const Jit *kernel = jit_load(job, arguments, spec);
    double *padded = memset(cleanup_buffer(job, kernel->in.bytes), 0, kernel->in.bytes);
    double *spectrum = cleanup_buffer(job, kernel->out.bytes);
    jit_run(kernel, memcpy(padded, samples, (size_t)length * sizeof *samples), spectrum);
    double *gains = padded;
    for (int64_t k = 0; k < kernel->out.points; k++)
        gains[k] = hypot(spectrum[2 * k], spectrum[2 * k + 1]) / fabs(spectrum[0]);
    return (Response){gains, kernel->out.points};
}

static int64_t first_below(Response response, double gain) {
    int64_t k = 0;
    while (k < response.count && response.gains[k] >= gain)
        k++;
    return k;
}

static double width_at(Response response, double gain) {
    int64_t k = first_below(response, gain);
    if (k == response.count)
        return NAN;
    double overshoot = (gain - response.gains[k]) / (response.gains[k - 1] - response.gains[k]);
    return 2 * ((double)k - overshoot) / STEPS_IN_BIN;
}

// A flat top ripples, so the main lobe ends at the first dip after it has fallen by half.
static double highest_sidelobe(Response response) {
    int64_t k = first_below(response, 0.5) + 1;
    while (k < response.count && response.gains[k] <= response.gains[k - 1])
        k++;
    double highest = 0;
    for (; k < response.count; k++)
        highest = fmax(highest, response.gains[k]);
    return highest > ROUNDING_NOISE ? 20 * log10(highest) : NAN;
}

Merit merit_of(Job *job, const Arguments *arguments, const double *samples, int64_t length) {
    double sum = 0;
    double energy = 0;
    for (int64_t i = 0; i < length; i++) {
        sum += samples[i];
        energy += samples[i] * samples[i];
    }
    if (sum == 0 || energy == 0)
        job_fail(job, FAILURE_SPEC, "at this length the window lets nothing through, so it has no figures");
    Response response = response_of(job, arguments, samples, length);
    Merit merit = {.highest_sidelobe = highest_sidelobe(response),
                   .coherent_gain = sum / (double)length,
                   .noise_bandwidth = (double)length * energy / (sum * sum),
                   .scalloping_loss = 20 * log10(1 / response.gains[STEPS_IN_BIN / 2]),
                   .width_3db = width_at(response, M_SQRT1_2),
                   .width_6db = width_at(response, 0.5)};
    merit.worst_loss = merit.scalloping_loss + 10 * log10(merit.noise_bandwidth);
    return merit;
}
