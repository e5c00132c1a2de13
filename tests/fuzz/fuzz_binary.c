// A binary file that fftsmith reads without a library is refused, or gives the values that it promises.
#include "tests/support/reading.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    static const ReadingPlan PLANS[] = {
        {.request = {.format = "npy"}},
        {.request = {.format = "npy", .column = "2,1"}},
        {.request = {.format = "pgm"}},
        {.spec = "dft(2x2)", .request = {.format = "i24be"}},
    };
    for (int i = 0; i < COUNT_OF(PLANS); i++) {
        const Reading *reading = reading_of(bytes, length, PLANS[i]);
        bool is_refused = reading->failure == FAILURE_SPEC || reading->failure == FAILURE_LIMIT;
        if (reading->failure ? !is_refused : reading->count != reading->expected)
            abort();
    }
    return 0;
}
