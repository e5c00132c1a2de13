// The options modulus= and root=.
#ifndef GEN_SPEC_MODULAR_H
#define GEN_SPEC_MODULAR_H

#include "gen/spec/options.h"

void modular_read_modulus(Parser *parser, Spec *spec);
bool modular_write_modulus(Text *value, const Spec *spec);
void modular_read_root(Parser *parser, Spec *spec);
bool modular_write_root(Text *value, const Spec *spec);

// Refuses a number-theoretic transform unless it has a principal root of its order.
void modular_check_root(Draft *draft);

#endif
