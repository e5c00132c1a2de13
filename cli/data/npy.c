// NumPy's .npy: a Python dictionary that describes an array, and then its elements.
#include "cli/base/cleanup.h"
#include "cli/data/element.h"
#include "cli/data/format.h"
#include "gen/base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char MAGIC[] = "\x93NUMPY";
enum { MAGIC_BYTES = 6, MOST_HEADER_BYTES = 1 << 16, HEADER_ALIGNMENT = 64 };

static const char *read_header(Input *input) {
    int version = input->head[MAGIC_BYTES];
    if (memcmp(input->head, MAGIC, MAGIC_BYTES) != 0)
        input_fail(input, "it does not start as a NumPy file does; --from names another format");
    Element field = {'u', version == 1 ? 2 : 4, false};
    unsigned char start[MAGIC_BYTES + 2 + 4];
    size_t start_bytes = MAGIC_BYTES + 2 + (size_t)field.bytes;
    if (input_read(input, start, start_bytes) != start_bytes)
        input_fail(input, "the file is cut off in its header");
    if (version < 1 || version > 3)
        input_fail(input, "version %d of the NumPy format is unknown", version);
    size_t length = (size_t)element_decode(field, start + MAGIC_BYTES + 2).re;
    if (length > MOST_HEADER_BYTES)
        input_fail(input, "its header claims %zu bytes, which is past the limit", length);
    char *header = NEW(input->job, char, length + 1);
    if (input_read(input, header, length) != length)
        input_fail(input, "the file is cut off in its header");
    return header;
}

static const char *value_of(const Input *input, const char *header, const char *key) {
    const char *at = strstr(header, key);
    if (!at)
        input_fail(input, "its NumPy header lacks '%s'", key);
    at += strlen(key);
    at += strspn(at, "'\"");
    return at + strspn(at, " :");
}

// Such as '<f8'.
static Element parse_type(const Input *input, const char *text) {
    Element element = {0};
    if ((*text == '\'' || *text == '"') && text[1] && strchr("<>|=", text[1]) && text[2]) {
        char *end;
        long bytes = strtol(text + 3, &end, 10);
        bool is_big_endian = text[1] == '=' ? HOST_IS_BIG_ENDIAN : text[1] == '>';
        if (*end == *text && bytes > 0 && bytes <= ELEMENT_MAX_BYTES)
            element = (Element){text[2] == 'b' ? 'u' : text[2], (int)bytes, is_big_endian};
    }
    if (!element_is_known(element))
        input_fail(
            input,
            "its type is not an integer, real or complex one; records, strings and objects are not read");
    return element;
}

// Such as (3, 4).
static Extent parse_shape(const Input *input, const char *text) {
    Extent extent = {0};
    bool is_open = *text == '(';
    for (text += strspn(text, "( "); is_open && isdigit((unsigned char)*text); text += strspn(text, "L, ")) {
        if (extent.rank == EXTENT_MAX_RANK)
            input_fail(input, "its rank is past the limit of %d", EXTENT_MAX_RANK);
        char *end;
        extent.lengths[extent.rank++] = strtoll(text, &end, 10);
        text = end;
    }
    if (!is_open || *text != ')')
        input_fail(input, "the shape in its NumPy header is malformed");
    return extent.rank ? extent : (Extent){1, {1}};
}

typedef struct {
    Source source;
    Element element;
    const unsigned char *bytes;
    int64_t done;
} ColumnMajor;

static int64_t read_column_major(Source *source, Value *values, int64_t count) {
    ColumnMajor *self = (ColumnMajor *)source;
    int64_t total = extent_values(&source->extent);
    int64_t i = 0;
    for (; i < count && self->done < total; i++) {
        int64_t rest = self->done++;
        int64_t stored = 0;
        for (int axis = source->extent.rank - 1; axis >= 0; axis--) {
            stored = stored * source->extent.lengths[axis] + rest % source->extent.lengths[axis];
            rest /= source->extent.lengths[axis];
        }
        values[i] = element_decode(self->element, self->bytes + stored * self->element.bytes);
    }
    return i;
}

Source *npy_open(Input *input, const Request *request) {
    (void)request;
    const char *header = read_header(input);
    Element element = parse_type(input, value_of(input, header, "descr"));
    Extent extent = parse_shape(input, value_of(input, header, "shape"));
    const char *order = value_of(input, header, "fortran_order");
    bool is_fortran = strncmp(order, "True", 4) == 0;
    if (!is_fortran && strncmp(order, "False", 5) != 0)
        input_fail(input, "the order in its NumPy header is neither True nor False");
    int64_t bytes = input_claim(extent_values(&extent), element.bytes);
    input_expect_rest(input, bytes);
    if (!is_fortran || extent_squeeze(&extent).rank == 1)
        return element_source(input, element, &extent);

    unsigned char *body = cleanup_buffer(input->job, (size_t)bytes);
    input_read(input, body, (size_t)bytes);
    ColumnMajor *self = NEW(input->job, ColumnMajor, 1);
    *self = (ColumnMajor){{.input = input, .extent = extent, .read = read_column_major}, element, body, 0};
    return &self->source;
}

Sink *npy_create(const Sink *blank, const char *variant) {
    (void)variant;
    const Contents *contents = &blank->contents;
    Element element = element_native(contents->precision, contents->modulus, contents->is_complex);
    Text header = {.job = blank->job};
    text_printf(&header, "{'descr': '%c%c%d', 'fortran_order': False, 'shape': (",
                element.is_big_endian ? '>' : '<', element.kind, element.bytes);
    for (int axis = 0; axis < contents->extent.rank; axis++)
        text_printf(&header, "%s%" PRId64, axis ? ", " : "", contents->extent.lengths[axis]);
    text_add(&header, contents->modulus && contents->is_complex ? ", 2), }"
                      : contents->extent.rank == 1              ? ",), }"
                                                                : "), }");
    while ((MAGIC_BYTES + 4 + header.length + 1) % HEADER_ALIGNMENT != 0)
        text_add(&header, " ");
    text_add(&header, "\n");
    (void)fprintf(blank->stream, "%s%c%c%c%c%s", MAGIC, 1, 0, (int)(header.length & 255),
                  (int)(header.length >> 8), text_string(&header));
    return element_sink(blank, element);
}
