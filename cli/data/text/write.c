// Plain text has one point a line, and an empty line between frames. CSV and TSV give a real array its rows.
#include "cli/data/format.h"
#include "cli/data/text/shortest.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    Sink sink;
    char separator;
    int64_t row_values, frame_values; // the second is 0 where frames are not set apart
    int64_t done;
} TextSink;

// A whole number gets a point in CSV, since the row 1,5 could be one number.
static void write_number(const TextSink *self, long double part, char after) {
    if (self->sink.contents.modulus) {
        (void)fprintf(self->sink.stream, "%" PRIu64 "%c", (uint64_t)part, after);
        return;
    }
    char text[SHORTEST_BYTES + 3];
    int length = shortest_format(part == 0 ? 0 : (double)part, self->sink.contents.precision, text);
    if (self->separator == ',' && !strpbrk(text, ".n")) {
        size_t digits = strcspn(text, "e");
        memmove(text + digits + 2, text + digits, (size_t)length - digits);
        text[digits] = '.';
        text[digits + 1] = '0';
        length += 2;
    }
    text[length++] = after;
    (void)fwrite_unlocked(text, 1, (size_t)length, self->sink.stream);
}

static void write_values(Sink *sink, const Value *values, int64_t count) {
    TextSink *self = (TextSink *)sink;
    for (int64_t i = 0; i < count; i++) {
        if (self->frame_values && self->done > 0 && self->done % self->frame_values == 0)
            (void)fputc('\n', sink->stream);
        char after = ++self->done % self->row_values == 0 ? '\n' : self->separator;
        if (sink->contents.is_complex)
            write_number(self, values[i].re, self->separator);
        write_number(self, sink->contents.is_complex ? values[i].im : values[i].re, after);
    }
}

Sink *text_create(const Sink *blank, const char *variant) {
    const Contents *contents = &blank->contents;
    const Extent *extent = &contents->extent;
    TextSink *self = NEW(blank->job, TextSink, 1);
    *self = (TextSink){.sink = *blank, .separator = ' ', .row_values = 1};
    self->sink.write = write_values;
    if (strcmp(variant, "text") != 0) {
        self->separator = strcmp(variant, "csv") == 0 ? ',' : '\t';
        self->row_values = extent->rank > 1 && !contents->is_complex ? extent->lengths[extent->rank - 1] : 1;
    } else if (contents->is_framed) {
        self->frame_values = extent_values(extent) / extent->lengths[0];
    }
    return &self->sink;
}
