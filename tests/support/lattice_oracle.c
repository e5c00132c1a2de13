#include "tests/support/lattice_oracle.h"

#include "gen/base/text.h"
#include "gen/math/integer.h"
#include "gen/spec/spec.h"

#include <complex.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef long double complex Complex;

// The determinant of the rows and columns whose bits are set.
static int64_t minor_of(const Matrix *matrix, unsigned rows, unsigned columns) {
    if (!rows)
        return 1;
    int64_t sum = 0, sign = 1;
    for (int column = 0; column < matrix->rank; column++)
        if (columns >> column & 1) {
            int64_t entry = matrix->at[__builtin_ctz(rows)][column];
            sum += entry ? sign * entry * minor_of(matrix, rows & (rows - 1), columns ^ 1U << column) : 0;
            sign = -sign;
        }
    return sum;
}

static unsigned first_bits(int count) {
    return (1U << count) - 1;
}

int64_t lattice_oracle_points(const Matrix *periods) {
    return llabs(minor_of(periods, first_bits(periods->rank), first_bits(periods->rank)));
}

// The product of the box's first sides is the gcd of the minors of as many first rows.
static int64_t leading_points(const Matrix *periods, int count) {
    int64_t common = 0;
    for (unsigned columns = 0; columns <= first_bits(periods->rank); columns++)
        if (__builtin_popcount(columns) == count)
            common = int_gcd(common, minor_of(periods, first_bits(count), columns));
    return common;
}

// [position][axis]
static int64_t *stored_vectors(Job *job, const Matrix *periods) {
    int64_t points = lattice_oracle_points(periods), *vectors = NEW(job, int64_t, points * periods->rank);
    for (int axis = 0; axis < periods->rank; axis++) {
        int64_t leading = leading_points(periods, axis + 1), side = leading / leading_points(periods, axis);
        for (int64_t position = 0; position < points; position++)
            vectors[position * periods->rank + axis] = position / (points / leading) % side;
    }
    return vectors;
}

// The inverse times the number of points, by cofactors.
static Matrix scaled_inverse(const Matrix *periods) {
    unsigned all = first_bits(periods->rank);
    int64_t sign = minor_of(periods, all, all) < 0 ? -1 : 1;
    Matrix inverse = {.rank = periods->rank};
    for (int i = 0; i < periods->rank; i++)
        for (int j = 0; j < periods->rank; j++)
            inverse.at[i][j] = ((i + j) % 2 ? -sign : sign) * minor_of(periods, all ^ 1U << j, all ^ 1U << i);
    return inverse;
}

static void sum_directly(Job *job, const LatticeCase *request, const Complex *in, Complex *out) {
    Matrix transposed = matrix_transpose(&request->periods), inverse = scaled_inverse(&request->periods);
    const int64_t *samples = stored_vectors(job, &request->periods);
    const int64_t *frequencies = stored_vectors(job, &transposed);
    int64_t points = lattice_oracle_points(&request->periods), inner = request->inner;
    int rank = inverse.rank;
    Complex *roots = NEW(job, Complex, points);
    for (int64_t i = 0; i < points; i++) {
        roots[i] = cexpl(-2 * M_PIl * I * (long double)i / (long double)points);
        roots[i] = request->inverse ? conjl(roots[i]) / (long double)points : roots[i];
    }
    for (int64_t k = 0; k < points; k++) {
        int64_t weights[MAX_RANK] = {0};
        for (int i = 0; i < rank; i++)
            for (int j = 0; j < rank; j++)
                weights[j] += frequencies[k * rank + i] * inverse.at[i][j];
        for (int64_t n = 0; n < points; n++) {
            int64_t phase = 0, from = request->inverse ? k : n, to = request->inverse ? n : k;
            for (int j = 0; j < rank; j++)
                phase += weights[j] * samples[n * rank + j];
            Complex root = roots[int_modulo(phase, points)];
            for (int64_t repeat = 0; repeat < request->batch * inner; repeat++) {
                int64_t start = repeat / inner * points * inner + repeat % inner;
                out[start + to * inner] += root * in[start + from * inner];
            }
        }
    }
}

Reference lattice_reference(Job *job, LatticeCase request) {
    request.batch = request.batch ? request.batch : 1;
    request.inner = request.inner ? request.inner : 1;
    const char *spec = text_format(job, "dft(%s%s%s, batch=%" PRId64 ", inner=%" PRId64 "%s%s)",
                                   spec_shape_text(job, &request.periods), request.f32 ? ", f32" : "",
                                   request.inverse ? ", inverse" : "", request.batch, request.inner,
                                   request.options ? ", " : "", request.options ? request.options : "");
    int scalar_bytes = request.f32 ? sizeof(float) : sizeof(double);
    int64_t points = lattice_oracle_points(&request.periods);
    size_t count = 2 * (size_t)(request.batch * points * request.inner);
    long double *in = reference_random_input(job, count, scalar_bytes), *out = NEW(job, long double, count);
    sum_directly(job, &request, (Complex *)in, (Complex *)out);
    return (Reference){
        spec, scalar_bytes, count, count, in, out, .tolerance = reference_ceiling(scalar_bytes, points)};
}

Matrix lattice_random(Random *random, int rank, int64_t most_points) {
    for (;;) {
        Matrix periods = {.rank = rank};
        bool is_diagonal = random_below(random, 5) == 0;
        int64_t largest = 1 + random_below(random, (int64_t)(1.5 * pow((double)most_points, 1.0 / rank)));
        for (int row = 0; row < rank; row++) {
            int64_t factor = 1 + random_below(random, 3);
            for (int column = 0; column < rank && !is_diagonal; column++)
                periods.at[row][column] = factor * (random_below(random, 2 * largest + 1) - largest);
            if (is_diagonal)
                periods.at[row][row] = factor * (1 + random_below(random, largest));
        }
        int64_t points = lattice_oracle_points(&periods);
        if (points > 0 && points <= most_points)
            return periods;
    }
}
