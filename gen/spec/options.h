// The options of a spec. To add one: an id here, a row in options.c, a field in Spec, and its bit in the
// rows of kinds.c that take it.
#ifndef GEN_SPEC_OPTIONS_H
#define GEN_SPEC_OPTIONS_H

#include "gen/base/text.h"
#include "gen/spec/parser.h"

// In the order of canonical text.
typedef enum {
    OPTION_F64,
    OPTION_F32,
    OPTION_MODULUS,
    OPTION_COMPLEX,
    OPTION_ROOT,
    OPTION_NEGACYCLIC,
    OPTION_INVERSE,
    OPTION_NORM,
    OPTION_TAPS,
    OPTION_ORDER,
    OPTION_RADIX,
    OPTION_R,
    OPTION_WINDOW,
    OPTION_SEPARABLE,
    OPTION_BATCH,
    OPTION_INNER,
    OPTION_GOAL,
    OPTION_EFFORT,
    OPTION_VIA,
    OPTION_UNROLL,
    OPTION_THREADS,
    OPTION_PLAN,
    OPTION_COUNT,
} OptionId;

typedef uint64_t OptionSet;
#define OPTION_BIT(name) ((OptionSet)1 << OPTION_##name)

// A spec while it is being read.
typedef struct {
    Parser parser;
    Spec *spec;
    const char *kind_word; // the kind or its alias, as written
    size_t shape_at;
    size_t option_at[OPTION_COUNT]; // 0 for one that is not written
} Draft;

// Reads one option, which must be among those allowed.
void option_read(Draft *draft, OptionSet allowed);

// Refuses the spec if it lacks one of these.
void options_require(const Draft *draft, OptionSet required);

// Each option that differs from its default, after a comma.
void options_write(Text *text, const Spec *spec);

#endif
