// Arithmetic on residues that are reduced only when a bound says that they must be.
//
// No instruction made here branches on the data, divides by it or takes it as an address.
#ifndef GEN_LOWER_MODULAR_LAZY_H
#define GEN_LOWER_MODULAR_LAZY_H

#include "gen/lower/modular/words.h"

// An integer in [least * q, most * q), held in a word that wraps; or one of at most that size, in a double.
typedef struct {
    int value; // an instruction
    double least, most;
    bool is_double;
} Lazy;

typedef struct {
    Words words;
    const Ring *ring;
} Modular;

// An operand that has to be reduced is changed where it lies, so that its other users need not do it again.
typedef struct {
    ResidueForm table_form;
    Lazy (*add)(Modular *m, Lazy *a, Lazy *b, bool subtracts);
    Lazy (*times_constant)(Modular *m, Lazy *a, uint64_t constant);
    // The quotient is NO_OPERAND unless the table's form has one.
    Lazy (*times_entry)(Modular *m, Lazy *a, int entry, int quotient);
    Lazy (*times_data)(Modular *m, Lazy *a, Lazy *b);
    // Readies a value for an array between two stages, where all lie in one range that starts at 0 or is
    // centred on it.
    void (*keep)(Modular *m, Lazy *a);
    // To a word in [0, q).
    void (*settle)(Modular *m, Lazy *a);
} Arithmetic;

// ---- integers.c: for any modulus ----

const Arithmetic *integers_arithmetic(const Ring *ring);

// A word below `bound`, which need not be this ring's modulus.
Lazy integers_take(Modular *m, int word, uint64_t bound);
// A signed word of at most half of `bound`.
Lazy integers_take_centred(Modular *m, int word, uint64_t bound);
// From a word in [0, q), the signed one nearest 0.
int integers_centre(Modular *m, int word);
// To a word in [0, most * q).
void integers_narrow(Modular *m, Lazy *a, double most);

// ---- doubles.c: by fused multiply-adds ----

// NULL where it does not serve.
const Arithmetic *doubles_arithmetic(const Ring *ring, Isa isa, int word_bytes);

#endif
