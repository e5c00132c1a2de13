#include "cli/data/data.h"
#include "gen/base/text.h"

#include <inttypes.h>

int64_t extent_values(const Extent *extent) {
    int64_t values = 1;
    for (int axis = 0; axis < extent->rank; axis++)
        values = input_claim(values, extent->lengths[axis]);
    return values;
}

Extent extent_squeeze(const Extent *extent) {
    Extent squeezed = {0};
    for (int axis = 0; axis < extent->rank; axis++)
        if (extent->lengths[axis] != 1)
            squeezed.lengths[squeezed.rank++] = extent->lengths[axis];
    return squeezed.rank ? squeezed : (Extent){1, {1}};
}

const char *extent_text(Job *job, const Extent *extent) {
    Text text = {.job = job};
    for (int axis = 0; axis < extent->rank; axis++) {
        text_add(&text, axis ? "x" : "");
        if (extent->lengths[axis] == UNKNOWN_LENGTH)
            text_add(&text, "N");
        else
            text_printf(&text, "%" PRId64, extent->lengths[axis]);
    }
    return text_string(&text);
}

Extent extent_of_side(const Side *side) {
    Extent extent = {0};
    if (side->batch > 1)
        extent.lengths[extent.rank++] = side->batch;
    for (int axis = 0; axis < side->rank; axis++)
        extent.lengths[extent.rank++] = side->lengths[axis];
    if (side->inner > 1)
        extent.lengths[extent.rank++] = side->inner;
    return extent;
}
