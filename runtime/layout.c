// Which sample and which frequency each position of a plan's data holds.
#include "runtime/plan.h"

static int vector_at(const Arrangement *side, int64_t position, int64_t *vector) {
    if (!side || !vector || position < 0 || position >= side->points)
        return FFTSMITH_ERROR_ARGUMENT;
    arrangement_vector(side, position, vector);
    return FFTSMITH_OK;
}

static int64_t position_of(const Arrangement *side, const int64_t *vector) {
    return side && vector ? arrangement_position(side, vector) : -1;
}

int fftsmith_rank(const fftsmith_plan *plan) {
    return plan ? plan->samples.whole.hermite.rank : 0;
}

int fftsmith_sample_at(const fftsmith_plan *plan, int64_t position, int64_t *n) {
    return vector_at(plan ? &plan->samples : NULL, position, n);
}

int fftsmith_frequency_at(const fftsmith_plan *plan, int64_t position, int64_t *k) {
    return vector_at(plan ? &plan->frequencies : NULL, position, k);
}

int64_t fftsmith_sample_position(const fftsmith_plan *plan, const int64_t *n) {
    return position_of(plan ? &plan->samples : NULL, n);
}

int64_t fftsmith_frequency_position(const fftsmith_plan *plan, const int64_t *k) {
    return position_of(plan ? &plan->frequencies : NULL, k);
}
