// Arrays of numbers on their way in from a file, or out to one, a few at a time.
#ifndef CLI_DATA_DATA_H
#define CLI_DATA_DATA_H

#include "cli/base/side.h"
#include "cli/data/input.h"

// Wide enough to carry any 64-bit integer.
typedef struct {
    long double re, im;
} Value;

enum { EXTENT_MAX_RANK = 32, UNKNOWN_LENGTH = -1, VALUES_AT_ONCE = 512 };

// The shape of a row-major array. The first length is UNKNOWN_LENGTH for a stream.
typedef struct {
    int rank;
    int64_t lengths[EXTENT_MAX_RANK];
} Extent;

// Negative for a stream.
int64_t extent_values(const Extent *extent);
// Without its lengths of 1.
Extent extent_squeeze(const Extent *extent);
// "64x48"
const char *extent_text(Job *job, const Extent *extent);
// [batch][lengths][inner], less a batch or an inner length of 1.
Extent extent_of_side(const Side *side);

// ---- Reading ----

// What the command line says about a file, and what the kernel hopes to find in it.
typedef struct {
    const char *format, *column;  // or NULL
    char separator, decimal_mark; // or 0
    int64_t skipped_lines;        // -1 to find the data unaided

    Side side; // only its type means anything, unless has_shape
    bool has_shape;
    bool may_stream; // the number of values need not be known beforehand
} Request;

typedef struct Source Source;

struct Source {
    Input *input;
    Extent extent;
    double rate;       // samples a second; 0 if the file does not say
    bool has_channels; // the last axis is of channels or colours
    bool may_pair;     // two real numbers in turn may be one complex value
    const char *note;  // NULL, or a choice that the reader made and the user should hear of
    const char *hint;  // NULL, or what may explain a wrong count

    // Gives fewer only at the end.
    int64_t (*read)(Source *source, Value *values, int64_t count);
};

// ---- Writing ----

typedef struct {
    Extent extent;
    Precision precision;
    uint64_t modulus; // if not 0, the values are residues
    bool is_complex;
    bool is_level;     // magnitudes or decibels
    bool has_channels; // the last axis is the spec's inner one
    bool is_framed;    // the first axis counts frames
    double rate;       // 0 if unknown
} Contents;

typedef struct Sink Sink;

struct Sink {
    Job *job;
    FILE *stream;
    Contents contents;

    // At most VALUES_AT_ONCE.
    void (*write)(Sink *sink, const Value *values, int64_t count);
    void (*finish)(Sink *sink); // or NULL
};

#endif
