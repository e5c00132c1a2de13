// The options r= and radix= of the generalized transforms.
#ifndef GEN_SPEC_GENERALIZED_H
#define GEN_SPEC_GENERALIZED_H

#include "gen/spec/options.h"

void generalized_read_r(Parser *parser, Spec *spec);
bool generalized_write_r(Text *value, const Spec *spec);
void generalized_read_radix(Parser *parser, Spec *spec);
bool generalized_write_radix(Text *value, const Spec *spec);

// The length must be radix^L, with r below L.
void generalized_check(Draft *draft);

#endif
