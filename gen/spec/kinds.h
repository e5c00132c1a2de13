// The kinds of transform that a spec can name, and what each accepts.
#ifndef GEN_SPEC_KINDS_H
#define GEN_SPEC_KINDS_H

#include "gen/spec/options.h"

// What a kind asks of its shape; 0 admits every lattice.
typedef enum {
    NEEDS_LENGTHS = 1,
    NEEDS_ONE_LENGTH = 2,
    NEEDS_POWERS_OF_TWO = 4,
} ShapeNeeds;

typedef struct {
    const char *name;
    const char *alias, *inverse_alias; // or NULL
    OptionSet options, required;
    unsigned shape_needs;
    void (*finish)(Draft *draft); // NULL, or checks what the columns cannot say and fills in defaults
} Kind;

// Reads a kind's name or alias into the draft.
const Kind *kind_read(Draft *draft);

// Holds the whole draft to its kind.
void kind_check(const Kind *kind, Draft *draft);

// Counts from 0; NULL after the last.
const char *kind_name(int index);

#endif
