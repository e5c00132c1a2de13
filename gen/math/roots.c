#include "gen/math/roots.h"

#include "gen/math/integer.h"

#include <string.h>

static const Wide QUARTER_PI = {0x1.921fb54442d18p-1, 0x1.1a62633145c07p-55};

// An angle of octant * pi/4, plus or (in odd octants, from their far end) minus pi/4 * offset / order.
typedef struct {
    int octant;
    int64_t offset; // in [0, order]
} Angle;

static Angle reduce(int64_t order, int64_t exponent) {
    int64_t eighths = 8 * int_modulo(exponent, order);
    int octant = (int)(eighths / order);
    return (Angle){octant, octant % 2 ? order - eighths % order : eighths % order};
}

// From (cos, sin) of the offset to the root itself. Adding zero clears the sign of a zero.
static Complex unfold(Complex first_octant, int octant) {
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
    if (offset == 0)
        return complex_of(wide_of(1));
    Wide x = wide_divide(wide_multiply(QUARTER_PI, wide_of_integer(offset)), wide_of_integer(order));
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

// ---- Many roots ----

// A root is the nearest of a few marks around the circle, times 1 + a nudge. Since the nudge is small, plain
// doubles and a short series are enough for it.
enum { MARKS_PER_OCTANT = 64, MARKS = 8 * MARKS_PER_OCTANT };

struct RootTable {
    struct Mark {
        Pair high, low;
    } marks[MARKS];
};

// The recurrence loses a few of 106 bits, none of which reach a double.
const RootTable *root_table_new(Job *job) {
    Complex octant[MARKS_PER_OCTANT + 1] = {complex_of(wide_of(1)), cosine_and_sine(MARKS_PER_OCTANT, 1)};
    for (int i = 2; i <= MARKS_PER_OCTANT; i++)
        octant[i] = complex_multiply(octant[i - 1], octant[1]);
    octant[MARKS_PER_OCTANT].im = octant[MARKS_PER_OCTANT].re; // so that a product by 1 + i has a true zero
    RootTable *table = NEW(job, RootTable, 1);
    for (int i = 0; i < 2 * MARKS_PER_OCTANT; i++) {
        bool is_steep = i > MARKS_PER_OCTANT;
        Complex root = unfold(octant[is_steep ? 2 * MARKS_PER_OCTANT - i : i], is_steep);
        struct Mark mark = {{root.re.high, root.im.high}, {root.re.low, root.im.low}};
        for (int at = i; at < MARKS; at += MARKS / 4) {
            table->marks[at] = mark;
            mark = (struct Mark){0.0 - pair_times_i(mark.high), -pair_times_i(mark.low)};
        }
    }
    return table;
}

// Roots go through each step together: taken one by one, each would wait on a long chain of operations.
enum { GROUP = 32 };

typedef struct {
    const struct Mark *marks[GROUP];
    double angles[GROUP], cosines_less_one[GROUP], sines[GROUP]; // of what is left beyond the marks
} Group;

static void find_marks(const RootTable *table, int64_t order, const int64_t *exponents, int count,
                       Group *group) {
    const int64_t unreduced = INT64_C(1) << 36; // up to here, a double finds the nearest mark
    const double rounder = 0x1.8p52;
    double marks_per_step = MARKS / (double)order;
    double angle_per_rest = QUARTER_PI.high / MARKS_PER_OCTANT / (double)order;
    for (int i = 0; i < count; i++) {
        int64_t exponent = exponents[i];
        if (exponent < -unreduced || exponent > unreduced)
            exponent %= order;
        int64_t mark = (int64_t)((double)exponent * marks_per_step + rounder - rounder);
        group->marks[i] = &table->marks[(uint64_t)mark % MARKS];
        group->angles[i] = (double)(exponent * MARKS - mark * order) * angle_per_rest;
    }
}

static void find_nudges(Group *group) {
    for (int i = 0; i < GROUP; i++) {
        double angle = group->angles[i], square = angle * angle;
        group->cosines_less_one[i] = square * (-1.0 / 2 + square * (1.0 / 24 - square * (1.0 / 720)));
        group->sines[i] = angle + angle * square * (-1.0 / 6 + square * (1.0 / 120));
    }
}

void root_table_get(const RootTable *table, int64_t order, const int64_t *exponents, Complex *roots,
                    int count) {
    Group group;
    memset(group.angles, 0, sizeof group.angles);
    for (int first = 0; first < count; first += GROUP) {
        int members = (int)int_min(count - first, GROUP);
        find_marks(table, order, exponents + first, members, &group);
        find_nudges(&group);
        for (int i = 0; i < members; i++) {
            struct Mark mark = *group.marks[i];
            Pair nudge = mark.high * group.cosines_less_one[i] - pair_times_i(mark.high) * group.sines[i];
            roots[first + i] = complex_of_pairs(mark.high, mark.low + nudge);
        }
    }
}
