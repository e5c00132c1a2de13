// Guesses the closed form of a constant, for a comment beside it.
#include "gen/base/text.h"
#include "gen/c/number.h"

#include <math.h>

// Chance matches are rare under these, and true ones far from the edge, whichever libm decides.
enum { MOST_DENOMINATOR = 1 << 16, MOST_ANGLE_DENOMINATOR = 1 << 12 };
static const double TOLERANCE = 4e-15;

typedef struct {
    int numerator, denominator;
} Fraction;

static double value_of(Fraction fraction) {
    return (double)fraction.numerator / fraction.denominator;
}

static bool is_close(double a, double b) {
    return fabs(a - b) <= TOLERANCE * fabs(b);
}

// The last convergent of the continued fraction whose terms stay within `most`.
static Fraction nearest_fraction(double x, int most) {
    Fraction before = {0, 1}, best = {1, 0};
    while (x <= most) {
        double whole = floor(x + 1e-9);
        double numerator = whole * best.numerator + before.numerator;
        double denominator = whole * best.denominator + before.denominator;
        if (numerator > most || denominator > most)
            break;
        before = best;
        best = (Fraction){(int)numerator, (int)denominator};
        if (x - whole < 1e-9)
            break;
        x = 1 / (x - whole);
    }
    return best.denominator ? best : (Fraction){0, 1};
}

static const char *fraction_text(Job *job, Fraction fraction) {
    if (fraction.denominator == 1)
        return text_format(job, "%d", fraction.numerator);
    return text_format(job, "%d/%d", fraction.numerator, fraction.denominator);
}

static double secant(double angle) {
    return 1 / cos(angle);
}

static double arcsecant(double x) {
    return acos(1 / x);
}

// A cosine past the first octant is left to the sine.
static const struct {
    const char *name;
    double (*function)(double), (*inverse)(double);
    double scale, least, most;
} FORMS[] = {
    {"cos", cos, acos, 1, M_SQRT1_2, 1}, {"sin", sin, asin, 1, 0, 1},
    {"tan", tan, atan, 1, 0, 1e4},       {"1/cos", secant, arcsecant, 1, 1, 1e4},
    {"2*cos", cos, acos, 2, 0, 1},       {"sqrt(2)*cos", cos, acos, M_SQRT2, 0, 1},
    {"0.5*cos", cos, acos, 0.5, 0, 1},   {"0.5/cos", secant, arcsecant, 0.5, 1, 1e4},
};

static const char *trigonometric_meaning(Job *job, double value) {
    for (int i = 0; i < COUNT_OF(FORMS); i++) {
        double x = value / FORMS[i].scale;
        if (x <= FORMS[i].least || x >= FORMS[i].most)
            continue;
        Fraction turn = nearest_fraction(FORMS[i].inverse(x) / (2 * M_PI), MOST_ANGLE_DENOMINATOR);
        if (!is_close(FORMS[i].function(2 * M_PI * value_of(turn)), x))
            continue;
        if (turn.numerator == 1)
            return text_format(job, "%s(2*pi/%d)", FORMS[i].name, turn.denominator);
        return text_format(job, "%s(2*pi*%d/%d)", FORMS[i].name, turn.numerator, turn.denominator);
    }
    return NULL;
}

static const char *positive_meaning(Job *job, double value) {
    Fraction fraction = nearest_fraction(value, MOST_DENOMINATOR);
    if (is_close(value_of(fraction), value))
        return fraction.denominator == 1 ? NULL : fraction_text(job, fraction);
    Fraction square = nearest_fraction(value * value, MOST_DENOMINATOR);
    if (is_close(value_of(square), value * value))
        return text_format(job, "sqrt(%s)", fraction_text(job, square));
    return trigonometric_meaning(job, value);
}

const char *c_meaning(Job *job, double value) {
    const char *meaning = positive_meaning(job, fabs(value));
    return meaning && value < 0 ? text_format(job, "-%s", meaning) : meaning;
}
