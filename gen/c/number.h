// Spells floating-point numbers as C, the same under every locale and C library.
#ifndef GEN_C_NUMBER_H
#define GEN_C_NUMBER_H

#include "gen/base/job.h"
#include "gen/math/wide.h"

// Exact literals: of type float, and rounded to it, where scalar_bytes is 4; else of type double.
const char *c_hexadecimal(Job *job, double value, int scalar_bytes);
const char *c_decimal(Job *job, double value, int scalar_bytes);

// A literal of type long double, good to 64 bits.
const char *c_long_decimal(Job *job, Wide value);

// A closed form of the value, such as "cos(2*pi*3/32)", or NULL where none is recognised.
const char *c_meaning(Job *job, double value);

#endif
