// Sources that pick from the rows of another.
#include "cli/data/format.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Source source;
    Source *whole;
    int64_t width;
    int64_t re, im; // places in a row; im is -1 where there is none
} Picker;

static int64_t read_picked(Source *source, Value *values, int64_t count) {
    Picker *picker = (Picker *)source;
    for (int64_t row = 0; row < count; row++) {
        values[row] = (Value){0, 0};
        for (int64_t place = 0; place < picker->width; place++) {
            Value value;
            if (picker->whole->read(picker->whole, &value, 1) == 0)
                return row;
            if (picker->im >= 0 && value.im != 0)
                input_fail(source->input, "its values are complex, so two of them do not make one");
            if (place == picker->re)
                values[row] = (Value){value.re, values[row].im + value.im};
            if (place == picker->im)
                values[row].im = value.re;
        }
    }
    return count;
}

static Source *pick(Source *whole, const Extent *rows, int64_t width, int64_t re, int64_t im) {
    Picker *picker = NEW(whole->input->job, Picker, 1);
    *picker = (Picker){*whole, whole, width, re, im};
    picker->source.extent = *rows;
    picker->source.has_channels = picker->source.may_pair = false;
    picker->source.read = read_picked;
    return &picker->source;
}

Source *columns_select(Source *source, const char *column) {
    Extent rows = source->extent;
    int64_t width = rows.rank > 1 ? rows.lengths[--rows.rank] : 1;
    char *end;
    int64_t re = strtoll(column, &end, 10);
    bool is_pair = *end == ',';
    int64_t im = is_pair ? strtoll(end + 1, &end, 10) : 0;
    if (*end || re < 1 || re > width || (is_pair && (im < 1 || im > width)))
        input_fail(source->input, "--column takes a number from 1 to %" PRId64 " here, not '%.80s'", width,
                   column);
    return pick(source, &rows, width, re - 1, im - 1);
}

Source *columns_pair(Source *source) {
    int64_t values = extent_values(&source->extent);
    return pick(source, &(Extent){1, {values < 0 ? UNKNOWN_LENGTH : values / 2}}, 2, 0, 1);
}
