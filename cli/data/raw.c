// Binary numbers with no header: of a named type, or else of the kernel's own.
#include "cli/data/element.h"
#include "cli/data/format.h"
#include "gen/base/text.h"

#include <inttypes.h>

Source *raw_open(Input *input, const Request *request) {
    Element element;
    if (!element_from_name(request->format, &element))
        element = element_native(request->side.precision, request->side.modulus, request->side.is_complex);
    if (!request->may_stream)
        input_keep(input);
    const char *type = text_format(input->job, "it was read as %c%d, and --from names another type",
                                   element.kind, 8 * element.bytes);
    if (input->size >= 0 && input->size % element.bytes != 0)
        input_fail(input, "%" PRId64 " bytes are not a whole number of values: the file is cut off, or %s",
                   input->size, type);
    Extent extent = {1, {input->size < 0 ? UNKNOWN_LENGTH : input->size / element.bytes}};
    Source *source = element_source(input, element, &extent);
    source->may_pair = element.kind != 'c';
    source->hint = type;
    return source;
}

Sink *raw_create(const Sink *blank, const char *variant) {
    Element element;
    if (!element_from_name(variant, &element))
        element =
            element_native(blank->contents.precision, blank->contents.modulus, blank->contents.is_complex);
    uint64_t modulus = blank->contents.modulus;
    bool is_integer = element.kind == 'i' || element.kind == 'u';
    int bits = 8 * element.bytes - (element.kind == 'i');
    if (modulus && (!is_integer || (bits < 64 && (modulus - 1) >> bits)))
        job_fail(blank->job, FAILURE_SPEC, "%s is not an integer type that holds every residue; write %s",
                 variant, modulus > UINT32_MAX ? "u64" : "u32");
    if (!modulus && is_integer)
        job_fail(blank->job, FAILURE_SPEC, "%s would round the results; write f32 or f64", variant);
    return element_sink(blank, element);
}
