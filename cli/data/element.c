#include "cli/data/element.h"

#include "gen/math/integer.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static int part_bytes(Element element) {
    return element.kind == 'c' ? element.bytes / 2 : element.bytes;
}

bool element_is_known(Element element) {
    int bytes = part_bytes(element);
    bool is_usual = bytes == 2 || bytes == 4 || bytes == 8;
    if (element.kind == 'i' || element.kind == 'u')
        return is_usual || bytes == 1 || bytes == 3;
    bool is_whole = element.kind == 'f' || (element.kind == 'c' && element.bytes % 2 == 0);
    return is_whole && (is_usual || bytes == (int)sizeof(long double));
}

bool element_from_name(const char *name, Element *element) {
    static const struct {
        const char *name;
        char kind;
        int bytes;
    } NAMES[] = {{"i8", 'i', 1},  {"u8", 'u', 1},  {"i16", 'i', 2},  {"u16", 'u', 2}, {"i24", 'i', 3},
                 {"i32", 'i', 4}, {"u32", 'u', 4}, {"i64", 'i', 8},  {"u64", 'u', 8}, {"f32", 'f', 4},
                 {"f64", 'f', 8}, {"c64", 'c', 8}, {"c128", 'c', 16}};
    for (int i = 0; i < COUNT_OF(NAMES); i++) {
        size_t length = strlen(NAMES[i].name);
        if (strncasecmp(name, NAMES[i].name, length) != 0)
            continue;
        *element = (Element){NAMES[i].kind, NAMES[i].bytes, strcasecmp(name + length, "be") == 0};
        return element->is_big_endian || !name[length];
    }
    return false;
}

Element element_native(Precision precision, uint64_t modulus, bool is_complex) {
    if (modulus)
        return (Element){'u', modulus > UINT32_MAX ? 8 : 4, HOST_IS_BIG_ENDIAN};
    int bytes = precision == PRECISION_F32 ? 4 : 8;
    return (Element){is_complex ? 'c' : 'f', is_complex ? 2 * bytes : bytes, HOST_IS_BIG_ENDIAN};
}

typedef union {
    unsigned char bytes[sizeof(long double)];
    uint16_t half;
    float single;
    double twice;
    long double extended;
} Floating;

// From the element's byte order to the host's, or back.
static void copy_part(Element element, unsigned char *to, const unsigned char *from) {
    int count = part_bytes(element);
    if (element.is_big_endian == HOST_IS_BIG_ENDIAN)
        memcpy(to, from, (size_t)count);
    else
        for (int i = 0; i < count; i++)
            to[i] = from[count - 1 - i];
}

static double decode_half(unsigned bits) {
    int exponent = (int)(bits >> 10 & 31);
    unsigned fraction = bits & 1023;
    double size = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    if (exponent == 31)
        size = fraction ? NAN : INFINITY;
    return bits >> 15 ? -size : size;
}

static long double decode_floating(Element element, const unsigned char *bytes) {
    Floating number = {{0}};
    copy_part(element, number.bytes, bytes);
    switch (part_bytes(element)) {
    case 2:
        return decode_half(number.half);
    case 4:
        return number.single;
    case 8:
        return number.twice;
    default:
        return number.extended;
    }
}

static long double decode_integer(Element element, const unsigned char *bytes) {
    uint64_t bits = 0;
    for (int i = 0; i < element.bytes; i++)
        bits = bits << 8 | bytes[element.is_big_endian ? i : element.bytes - 1 - i];
    uint64_t sign = element.kind == 'i' ? bits & (uint64_t)1 << (8 * element.bytes - 1) : 0;
    return (long double)(bits - sign) - (long double)sign;
}

Value element_decode(Element element, const unsigned char *bytes) {
    if (element.kind == 'i' || element.kind == 'u')
        return (Value){decode_integer(element, bytes), 0};
    return (Value){decode_floating(element, bytes),
                   element.kind == 'c' ? decode_floating(element, bytes + part_bytes(element)) : 0};
}

typedef struct {
    Source source;
    Element element;
} ElementSource;

static int64_t read_elements(Source *source, Value *values, int64_t count) {
    Element element = ((ElementSource *)source)->element;
    unsigned char bytes[VALUES_AT_ONCE * ELEMENT_MAX_BYTES];
    int64_t done = 0;
    for (size_t length = 1; done < count && length > 0;) {
        length =
            input_read(source->input, bytes, (size_t)(int_min(count - done, VALUES_AT_ONCE) * element.bytes));
        if (length % (size_t)element.bytes != 0)
            input_fail(source->input, "it is cut off in the middle of a value of %d bytes", element.bytes);
        for (size_t at = 0; at < length; at += (size_t)element.bytes)
            values[done++] = element_decode(element, bytes + at);
    }
    return done;
}

Source *element_source(Input *input, Element element, const Extent *extent) {
    ElementSource *self = NEW(input->job, ElementSource, 1);
    *self = (ElementSource){{.input = input, .extent = *extent, .read = read_elements}, element};
    return &self->source;
}

static void check_single(Job *job, long double number) {
    if (isfinite(number) && fabsl(number) > FLT_MAX)
        job_fail(job, FAILURE_SPEC, "the result %Lg is too large for a file of 32-bit floats", number);
}

typedef struct {
    Sink sink;
    Element element;
} ElementSink;

static unsigned char *encode_part(Element element, unsigned char *at, long double part) {
    if (element.kind == 'i' || element.kind == 'u') {
        for (int i = 0; i < element.bytes; i++)
            at[element.is_big_endian ? element.bytes - 1 - i : i] = (unsigned char)((uint64_t)part >> 8 * i);
        return at + element.bytes;
    }
    Floating number;
    if (part_bytes(element) == 4)
        number.single = (float)part;
    else
        number.twice = (double)part;
    copy_part(element, at, number.bytes);
    return at + part_bytes(element);
}

static void write_elements(Sink *sink, const Value *values, int64_t count) {
    Element element = ((ElementSink *)sink)->element;
    unsigned char bytes[sizeof(double) * 2 * VALUES_AT_ONCE];
    unsigned char *at = bytes;
    for (int64_t i = 0; i < count; i++) {
        if (part_bytes(element) == 4)
            check_single(sink->job, fmaxl(fabsl(values[i].re), fabsl(values[i].im)));
        at = encode_part(element, at, values[i].re);
        if (element.kind == 'c' || sink->contents.is_complex)
            at = encode_part(element, at, values[i].im);
    }
    (void)fwrite(bytes, 1, (size_t)(at - bytes), sink->stream);
}

Sink *element_sink(const Sink *blank, Element element) {
    ElementSink *self = NEW(blank->job, ElementSink, 1);
    *self = (ElementSink){*blank, element};
    self->sink.write = write_elements;
    return &self->sink;
}
