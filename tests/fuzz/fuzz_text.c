// Any text is refused as bad input, or gives exactly the values that its shape promises.
#include "tests/support/reading.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    static const ReadingPlan PLANS[] = {
        {.request = {.format = "text"}},
        {.spec = "dft(4, f32)", .request = {.format = "text"}},
        {.request = {.format = "text", .column = "b,1"}},
        {.request =
             {.format = "text", .column = "2", .separator = ';', .decimal_mark = ',', .skipped_lines = 1}},
    };
    for (int i = 0; i < COUNT_OF(PLANS); i++) {
        const Reading *reading = reading_of(bytes, length, PLANS[i]);
        if (reading->failure ? reading->failure != FAILURE_SPEC : reading->count != reading->expected)
            abort();
    }
    return 0;
}
