// Shapes: lengths, periodicity matrices and the named lattices.
#ifndef GEN_SPEC_SHAPE_H
#define GEN_SPEC_SHAPE_H

#include "gen/base/text.h"
#include "gen/spec/parser.h"

// Reads any shape that is within the limits, and returns its number of points.
int64_t shape_read(Parser *parser, Matrix *shape);

// Reads lengths alone into an empty matrix. `name` is for messages.
void shape_read_lengths(Parser *parser, const char *name, Matrix *shape);

void shape_write(Text *text, const Matrix *shape);

#endif
