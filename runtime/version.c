#include "runtime/fftsmith.h"

const char *fftsmith_version(void) {
    return FFTSMITH_VERSION;
}
