// Residues in words. Sums grow until the word is full; products are Shoup's, or use the modulus's own form.
#include "gen/lower/modular/lazy.h"

#include <math.h>

#define GOLDILOCKS UINT64_C(0xffffffff00000001) // 2^64 - 2^32 + 1

// Past this width, a product reduces a value more cheaply than halving it again and again.
enum { WIDEST_HALVED = 16, MOST_CAPACITY = 1 << 30 };

// The widest range that a word holds and one comparison can halve. Where the modulus has the top bit set
// that is 0, and every value is kept in [0, q).
static double capacity(const Modular *m) {
    uint64_t half = (UINT64_C(1) << (m->words.bits - 1)) / m->ring->modulus;
    return fmin(2 * (double)half, MOST_CAPACITY);
}

static double width(const Lazy *a) {
    return a->most - a->least;
}

static Lazy from_zero(int value, double most) {
    return (Lazy){value, 0, most, false};
}

static int multiple(Modular *m, double count) {
    return word_constant(&m->words, (uint64_t)(int64_t)count * m->ring->modulus);
}

static int plus_multiple(Modular *m, int value, double count) {
    return count < 0 ? word_subtract(&m->words, value, multiple(m, -count))
                     : word_add(&m->words, value, multiple(m, count));
}

static void keep(Modular *m, Lazy *a) {
    *a = from_zero(plus_multiple(m, a->value, -a->least), width(a));
}

// Leaves the value itself as it was: a signed range is the cheaper to halve.
static int unsigned_word(Modular *m, const Lazy *a) {
    return plus_multiple(m, a->value, -a->least);
}

// a - b, plus q if that wraps.
static int difference(Modular *m, int a, int b) {
    int borrow = word_operation(&m->words, OP_BORROW, a, b, multiple(m, 1));
    return word_add(&m->words, word_subtract(&m->words, a, b), borrow);
}

// ---- Products of any word ----

// The quotient that Shoup's product estimates is short by at most one. Where there is no room for that, one
// more is taken, and the estimate's own fraction tells whether the remainder has wrapped.
static Lazy shoup(Modular *m, int a, int factor, int quotient) {
    Words *words = &m->words;
    bool is_rough = word_products_are_built(words) && capacity(m) >= 4;
    int estimate = is_rough ? word_high_estimate(words, a, quotient) : word_high_product(words, a, quotient);
    int remainder = word_product_difference(words, a, factor, estimate, multiple(m, 1));
    if (capacity(m) > 0)
        return from_zero(remainder, is_rough ? 4 : 2);
    remainder = plus_multiple(m, remainder, -1);
    int fraction = word_low_product(words, a, quotient);
    int borrow = word_operation(words, OP_BORROW, fraction, remainder, multiple(m, 1));
    return from_zero(word_add(words, remainder, borrow), 1);
}

// 2^96 is -1, and 2^64 is 2^32 - 1. The last subtraction takes off at least 2^32, which leaves less than q.
static Lazy goldilocks(Modular *m, int a, int b) {
    Words *words = &m->words;
    int high = word_high_product(words, a, b);
    int low = word_low_product(words, a, b);
    low = difference(m, low, word_shift_right(words, high, 32));
    int middle = word_low_bits(words, high, 32);
    middle = word_add(words, middle, multiple(m, 1));
    return from_zero(difference(m, low, word_subtract(words, middle, word_shift_left(words, high, 32))), 1);
}

static Lazy word_times_constant(Modular *m, int a, uint64_t constant) {
    int factor = word_constant(&m->words, constant);
    if (m->ring->modulus == GOLDILOCKS)
        return goldilocks(m, a, factor);
    return shoup(m, a, factor, word_constant(&m->words, ring_quotient(m->ring, constant, m->words.bits)));
}

// ---- Rotations ----

// How many times q reaches past what a rotation moves off the top of a value of this width, and past the
// rest.
static double overflow_width(const Modular *m, double of_value, int shift) {
    return ceil(ldexp(of_value, shift - m->ring->shift_bits));
}

static double kept_width(const Modular *m) {
    uint64_t largest = (UINT64_C(1) << m->ring->shift_bits) - 1;
    uint64_t count = largest / m->ring->modulus + 1;
    return (double)count;
}

static Lazy rotated(Modular *m, const Lazy *a, int shift) {
    Words *words = &m->words;
    int bits = m->ring->shift_bits, word = unsigned_word(m, a);
    int kept = word_shift_left(words, word_low_bits(words, word, bits - shift), shift);
    int overflow = word_shift_right(words, word, bits - shift);
    double more = overflow_width(m, width(a), shift);
    if (m->ring->shift_negates)
        return (Lazy){word_subtract(words, kept, overflow), -more, kept_width(m), false};
    bool only_permutes_bits = width(a) == 1 && m->ring->modulus == (UINT64_C(1) << bits) - 1;
    return from_zero(word_add(words, kept, overflow), only_permutes_bits ? 1 : kept_width(m) + more);
}

static double rotated_width(const Modular *m, const Lazy *a, int shift) {
    return kept_width(m) + overflow_width(m, width(a), shift);
}

// ---- Reductions ----

static void halve(Modular *m, Lazy *a) {
    double half = ceil(width(a) / 2);
    int lower = unsigned_word(m, a);
    int upper = plus_multiple(m, a->value, -a->least - half);
    *a = from_zero(word_operation(&m->words, OP_LESSER, upper, lower, NO_OPERAND), half);
}

static void shrink(Modular *m, Lazy *a) {
    if (m->ring->shift_bits && rotated_width(m, a, 0) <= width(a) / 4)
        *a = rotated(m, a, 0);
    else if (!m->ring->shift_bits && width(a) > WIDEST_HALVED)
        *a = word_times_constant(m, unsigned_word(m, a), 1);
    else
        halve(m, a);
}

void integers_narrow(Modular *m, Lazy *a, double most) {
    while (width(a) > most)
        shrink(m, a);
    keep(m, a);
}

static void settle(Modular *m, Lazy *a) {
    integers_narrow(m, a, 1);
}

Lazy integers_take(Modular *m, int word, uint64_t bound) {
    uint64_t count = (bound - 1) / m->ring->modulus + 1;
    double most = (double)count;
    return most <= fmax(capacity(m), 1) ? from_zero(word, most) : word_times_constant(m, word, 1);
}

Lazy integers_take_centred(Modular *m, int word, uint64_t bound) {
    Words *words = &m->words;
    uint64_t count = bound / 2 / m->ring->modulus + 1, lift = count * m->ring->modulus;
    if (2 * (double)count <= capacity(m))
        return (Lazy){word, -(double)count, (double)count, false};
    int largest = word_constant(words, (UINT64_C(1) << (words->bits - 1)) - 1);
    int if_negative = word_operation(words, OP_BORROW, largest, word, word_constant(words, lift));
    return integers_take(m, word_add(words, word, if_negative), lift);
}

int integers_centre(Modular *m, int word) {
    int half = word_constant(&m->words, m->ring->modulus / 2);
    return word_subtract(&m->words, word, word_operation(&m->words, OP_BORROW, half, word, multiple(m, 1)));
}

// ---- The operations ----

static Lazy add(Modular *m, Lazy *a, Lazy *b, bool subtracts) {
    Words *words = &m->words;
    if (capacity(m) == 0)
        return from_zero(
            difference(m, a->value, subtracts ? b->value : word_subtract(words, multiple(m, 1), b->value)),
            1);
    while (width(a) + width(b) > capacity(m))
        shrink(m, width(a) > width(b) ? a : b);
    if (subtracts)
        return (Lazy){word_subtract(words, a->value, b->value), a->least - b->most, a->most - b->least,
                      false};
    return (Lazy){word_add(words, a->value, b->value), a->least + b->least, a->most + b->most, false};
}

static Lazy negated(Modular *m, Lazy a) {
    Lazy zero = from_zero(word_constant(&m->words, 0), 1);
    return add(m, &zero, &a, true);
}

static Lazy times_constant(Modular *m, Lazy *a, uint64_t constant) {
    bool is_negative;
    int shift = ring_shift(m->ring, constant, &is_negative);
    if (shift < 0 || kept_width(m) > capacity(m))
        return word_times_constant(m, unsigned_word(m, a), constant);
    while (width(a) > 1 && rotated_width(m, a, shift) > capacity(m))
        shrink(m, a);
    return is_negative ? negated(m, rotated(m, a, shift)) : rotated(m, a, shift);
}

static Lazy times_entry(Modular *m, Lazy *a, int entry, int quotient) {
    int word = unsigned_word(m, a);
    return quotient == NO_OPERAND ? goldilocks(m, word, entry) : shoup(m, word, entry, quotient);
}

// A product with 2^(2 * bits) / q gives a factor's quotient, or one less.
static int quotient_of(Modular *m, int factor) {
    Words *words = &m->words;
    uint64_t modulus = m->ring->modulus, word_size = mod_power(2, (uint64_t)words->bits, modulus);
    int whole = word_low_product(words, factor, word_constant(words, ring_quotient(m->ring, 1, words->bits)));
    int fraction = word_constant(words, ring_quotient(m->ring, word_size, words->bits));
    return word_add(words, whole, word_high_product(words, factor, fraction));
}

// Without the room for a rough quotient, each word of the whole product is reduced by itself.
static Lazy times_data(Modular *m, Lazy *a, Lazy *b) {
    uint64_t modulus = m->ring->modulus;
    int x = unsigned_word(m, a);
    int y = unsigned_word(m, b);
    if (modulus == GOLDILOCKS)
        return goldilocks(m, x, y);
    if (width(b) == 1 && capacity(m) > (word_products_are_built(&m->words) ? 4 : 2)) {
        Lazy product = shoup(m, x, y, quotient_of(m, y));
        product.most++;
        return product;
    }
    Lazy low = word_times_constant(m, word_low_product(&m->words, x, y), 1);
    uint64_t word_size = mod_power(2, (uint64_t)m->words.bits, modulus);
    Lazy high = word_times_constant(m, word_high_product(&m->words, x, y), word_size);
    return add(m, &low, &high, false);
}

const Arithmetic *integers_arithmetic(const Ring *ring) {
    static const Arithmetic by_form[] = {
        {RESIDUE_WITH_QUOTIENT, add, times_constant, times_entry, times_data, keep, settle},
        {RESIDUE_PLAIN, add, times_constant, times_entry, times_data, keep, settle},
    };
    return &by_form[ring->modulus == GOLDILOCKS];
}
