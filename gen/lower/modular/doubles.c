// Residues below 2^50 as whole numbers in doubles. A fused multiply-add recovers what a product rounds off,
// so every step is exact. The bounds allow for any rounding mode.
#include "gen/lower/modular/lazy.h"

#include <string.h>

// What three roundings, one of them to nearest, may add to a quotient, relative to its size.
static const double QUOTIENT_ERROR = 2.51 * 0x1p-52;
static const double REDUCED = 0.501;

// Between 2^52 and 2^53 a double's low bits count in ones.
static const double OFFSET = 0x1p52, SIGNED_OFFSET = 0x1.8p52;

static int constant(Modular *m, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return word_constant(&m->words, bits);
}

static int operation(Modular *m, Op op, int a, int b) {
    return word_operation(&m->words, op, a, b, NO_OPERAND);
}

static double modulus(const Modular *m) {
    return (double)m->ring->modulus;
}

// The largest size at which a double holds every integer.
static double capacity(const Modular *m) {
    return 0.999 * 0x1p53 / modulus(m);
}

static Lazy sized(int value, double size) {
    return (Lazy){value, -size, size, true};
}

static void keep(Modular *m, Lazy *a) {
    if (a->is_double)
        return;
    integers_narrow(m, a, capacity(m) / 2);
    int offset = constant(m, OFFSET);
    *a = sized(operation(m, OP_SUB, word_add(&m->words, a->value, offset), offset), a->most);
}

// Less the multiple of q that is nearest, or nearly so.
static int remainder_of(Modular *m, int value) {
    int quotient = operation(m, OP_MUL, value, constant(m, 1 / modulus(m)));
    quotient = operation(m, OP_ROUND, quotient, NO_OPERAND);
    return word_operation(&m->words, OP_FNMADD, quotient, constant(m, modulus(m)), value);
}

static void reduce(Modular *m, Lazy *a) {
    *a = sized(remainder_of(m, a->value), REDUCED);
}

static void settle(Modular *m, Lazy *a) {
    if (a->is_double) {
        if (a->most >= 1)
            reduce(m, a);
        int offset = constant(m, SIGNED_OFFSET);
        *a = (Lazy){word_subtract(&m->words, operation(m, OP_ADD, a->value, offset), offset), -1, 1, false};
    }
    integers_narrow(m, a, 1);
}

static Lazy add(Modular *m, Lazy *a, Lazy *b, bool subtracts) {
    keep(m, a);
    keep(m, b);
    while (a->most + b->most > capacity(m))
        reduce(m, a->most > b->most ? a : b);
    return sized(operation(m, subtracts ? OP_SUB : OP_ADD, a->value, b->value), a->most + b->most);
}

static double product_size(const Modular *m, const Lazy *a, const Lazy *b) {
    return 0.5 + a->most * b->most * modulus(m) * QUOTIENT_ERROR;
}

// A product is kept to a quarter of the capacity, so that it is exact and two rounds of sums can follow.
static Lazy times_data(Modular *m, Lazy *a, Lazy *b) {
    keep(m, a);
    keep(m, b);
    while (product_size(m, a, b) > capacity(m) / 4)
        reduce(m, a->most > b->most ? a : b);
    int high = operation(m, OP_MUL, a->value, b->value);
    int low = word_operation(&m->words, OP_FMSUB, a->value, b->value, high);
    return sized(operation(m, OP_ADD, remainder_of(m, high), low), product_size(m, a, b));
}

static Lazy times_entry(Modular *m, Lazy *a, int entry, int quotient) {
    (void)quotient;
    Lazy factor = sized(entry, 0.5);
    return times_data(m, a, &factor);
}

static Lazy times_constant(Modular *m, Lazy *a, uint64_t residue) {
    double value = (double)ring_centre(m->ring, residue);
    Lazy factor = sized(constant(m, value), (value < 0 ? -value : value) / modulus(m));
    return times_data(m, a, &factor);
}

const Arithmetic *doubles_arithmetic(const Ring *ring, Isa isa, int word_bytes) {
    static const Arithmetic arithmetic = {RESIDUE_DOUBLE, add,  times_constant, times_entry,
                                          times_data,     keep, settle};
    bool fits = word_bytes == sizeof(double) && ring->modulus > UINT32_MAX && ring->modulus >> 50 == 0;
    return fits && isa_traits(isa)->has_fma && !ring->shift_bits ? &arithmetic : NULL;
}
