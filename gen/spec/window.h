// The value of window=: a name, and perhaps a number in parentheses. The templates know the names.
#ifndef GEN_SPEC_WINDOW_H
#define GEN_SPEC_WINDOW_H

#include "gen/base/text.h"
#include "gen/spec/parser.h"

void window_read(Parser *parser, Spec *spec);
bool window_write(Text *value, const Spec *spec);

#endif
