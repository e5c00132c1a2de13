#include "gen/spec/generalized.h"

#include <inttypes.h>

void generalized_read_r(Parser *parser, Spec *spec) {
    Int128 r = parser_integer(parser, "r", NUMBER_POWERS);
    spec->r = r < 0 || r > SPEC_MAX_AXIS_BITS ? SPEC_MAX_AXIS_BITS : (int)r; // refused with the length
    spec->has_r = true;
}

bool generalized_write_r(Text *value, const Spec *spec) {
    text_add_integer(value, spec->r);
    return spec->has_r;
}

void generalized_read_radix(Parser *parser, Spec *spec) {
    size_t at = parser->token.at;
    spec->radix = parser_count(parser, "radix", (int64_t)1 << SPEC_MAX_AXIS_BITS);
    if (spec->radix < 2)
        PARSER_FAIL(parser, at, "radix must be at least 2");
}

bool generalized_write_radix(Text *value, const Spec *spec) {
    text_add_integer(value, spec->radix);
    return spec->radix != 0;
}

void generalized_check(Draft *draft) {
    const Spec *spec = draft->spec;
    int64_t radix = spec->radix ? spec->radix : 2, power = radix;
    int digits = 1;
    for (; power * radix <= spec->points; digits++)
        power *= radix;
    if (power != spec->points)
        PARSER_FAIL(&draft->parser, draft->shape_at,
                    "%s needs a power of %s, such as %" PRId64 " or %" PRId64 ", not %" PRId64,
                    draft->kind_word, radix == 2 ? "two above 1" : "its radix", power, power * radix,
                    spec->points);
    if (spec->r >= digits)
        PARSER_FAIL(&draft->parser, draft->option_at[OPTION_R],
                    "r must lie between 0 and %d, since the length is %" PRId64 "^%d", digits - 1, radix,
                    digits);
}
