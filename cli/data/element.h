// Numbers as binary files store them.
#ifndef CLI_DATA_ELEMENT_H
#define CLI_DATA_ELEMENT_H

#include "cli/data/data.h"

enum { ELEMENT_MAX_BYTES = 32 };
#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

typedef struct {
    char kind; // as NumPy has them: i, u, f or c
    int bytes; // of both parts, if complex
    bool is_big_endian;
} Element;

bool element_is_known(Element element);

// "u8", "i16", "f32", "c128" and so on, by their bits; little-endian unless they end in "be".
bool element_from_name(const char *name, Element *element);

// As a kernel has it in memory. Of a complex residue, this is one part.
Element element_native(Precision precision, uint64_t modulus, bool is_complex);

Value element_decode(Element element, const unsigned char *bytes);

// Reads elements from the input's present position to its end.
Source *element_source(Input *input, Element element, const Extent *extent);
// Writes integers, or floating-point elements of 32 or 64 bits a part.
Sink *element_sink(const Sink *blank, Element element);

#endif
