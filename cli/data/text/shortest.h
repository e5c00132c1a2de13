// The shortest decimal that reads back as the same number.
#ifndef CLI_DATA_TEXT_SHORTEST_H
#define CLI_DATA_TEXT_SHORTEST_H

#include "gen/spec/spec.h"

enum { SHORTEST_BYTES = 32 };

// Writes it with a NUL, and gives its length: 0.1, -25, 1e+20, 1.5e-07, inf.
int shortest_format(double value, Precision precision, char *text);

#endif
