#include "gen/math/roots.h"

#include "gen/math/integer.h"

// An angle of octant * pi/4, plus or (in odd octants, from their far end) minus pi/4 * offset / order.
typedef struct {
    int octant;
    int64_t offset; // in [0, order]
} Angle;

// Here and in unfold, angles come in no order, so branches would be mispredicted.
static inline Angle reduce(int64_t order, int64_t exponent) {
    bool is_reduced = exponent >= 0 && exponent < order;
    Angle angle = {0, 8 * (is_reduced ? exponent : int_modulo(exponent, order))};
    angle.octant = (int)(angle.offset / order);
    angle.offset %= order;
    angle.offset += (angle.octant & 1) * (order - 2 * angle.offset);
    return angle;
}

// From (cos, sin) of the offset to the root itself. Adding zero clears the sign of a zero.
static inline Complex unfold(Complex first_octant, int octant) {
    static const double signs[8][2] = {{1, -1}, {1, -1}, {-1, -1}, {-1, -1},
                                       {-1, 1}, {-1, 1}, {1, 1},   {1, 1}};
    const Wide parts[] = {first_octant.re, first_octant.im};
    int is_steep = (octant + 1) >> 1 & 1;
    Wide cosine = parts[is_steep];
    Wide sine = parts[!is_steep];
    const double *sign = signs[octant];
    return (Complex){{sign[0] * cosine.high + 0.0, sign[0] * cosine.low},
                     {sign[1] * sine.high + 0.0, sign[1] * sine.low}};
}

// (cos, sin) of pi/4 * offset / order. Taylor's series is scaled by 27! to need no division.
static Complex cosine_and_sine(int64_t order, int64_t offset) {
    const Wide quarter_pi = {0x1.921fb54442d18p-1, 0x1.1a62633145c07p-55};
    if (offset == 0)
        return complex_of(wide_of(1));
    Wide x = wide_divide(wide_multiply(quarter_pi, wide_of_integer(offset)), wide_of_integer(order));
    Wide minus_square = wide_negate(wide_multiply(x, x));
    Wide coefficient = wide_of(1);
    Wide series = wide_of(1);
    for (int power = 27; power > 1; power -= 2) {
        coefficient = wide_multiply(coefficient, wide_of(power * (power - 1)));
        series = wide_add(wide_multiply(series, minus_square), coefficient);
    }
    Wide sine = wide_snap(wide_divide(wide_multiply(series, x), coefficient));
    if (offset == order)
        return (Complex){sine, sine};
    return (Complex){wide_sqrt(wide_subtract(wide_of(1), wide_multiply(sine, sine))), sine};
}

Complex root_of_unity(int64_t order, int64_t exponent) {
    Angle angle = reduce(order, exponent);
    return unfold(cosine_and_sine(order, angle.offset), angle.octant);
}

// A root is coarse * (1 + fine). Since fine is small, plain doubles are enough for that product.
struct RootTable {
    int64_t order;
    int fine_bits;
    const Complex *coarse;
    struct Nudge {
        double re, im;
    } * fine;
};

// The recurrence loses a few of 106 bits, none of which reach a double.
static Complex *powers(Job *job, Complex base, int64_t count) {
    Complex *table = NEW(job, Complex, count);
    table[0] = complex_of(wide_of(1));
    for (int64_t i = 1; i < count; i++)
        table[i] = complex_multiply(table[i - 1], base);
    return table;
}

const RootTable *root_table_new(Job *job, int64_t order) {
    RootTable *table = NEW(job, RootTable, 1);
    table->order = order;
    while (INT64_C(64) << (2 * table->fine_bits) < order)
        table->fine_bits++;
    int64_t fine_count = INT64_C(1) << table->fine_bits;
    table->coarse = powers(job, cosine_and_sine(order, fine_count), order / fine_count + 1);
    const Complex *fine = powers(job, cosine_and_sine(order, 1), fine_count);
    table->fine = NEW(job, struct Nudge, fine_count);
    for (int64_t i = 0; i < fine_count; i++)
        table->fine[i] = (struct Nudge){wide_subtract(fine[i].re, wide_of(1)).high, fine[i].im.high};
    return table;
}

static Wide nudged(Wide value, double change) {
    double low = value.low + change;
    double high = value.high + low;
    return (Wide){high, low - (high - value.high)};
}

static inline Complex look_up(const RootTable *table, int64_t exponent) {
    Angle angle = reduce(table->order, exponent);
    Complex coarse = table->coarse[angle.offset >> table->fine_bits];
    struct Nudge fine = table->fine[angle.offset & ((INT64_C(1) << table->fine_bits) - 1)];
    Complex product = {nudged(coarse.re, coarse.re.high * fine.re - coarse.im.high * fine.im),
                       nudged(coarse.im, coarse.re.high * fine.im + coarse.im.high * fine.re)};
    return unfold(product, angle.octant);
}

void root_table_get(const RootTable *table, const int64_t *exponents, Complex *roots, int count) {
    for (int i = 0; i < count; i++)
        roots[i] = look_up(table, exponents[i]);
}
