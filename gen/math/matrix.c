#include "gen/math/matrix.h"

#include "gen/math/integer.h"

// The largest primes below 2^61. Their product exceeds any determinant that a Matrix can have.
#define BELOW_2_61(gap) (((int64_t)1 << 61) - (gap))
static const int64_t large_primes[] = {BELOW_2_61(1),   BELOW_2_61(31),  BELOW_2_61(45),
                                       BELOW_2_61(229), BELOW_2_61(259), BELOW_2_61(283),
                                       BELOW_2_61(339), BELOW_2_61(391), BELOW_2_61(403)};
enum { LARGE_PRIME_BITS = 60 };

Matrix matrix_scalar(int rank, int64_t scale) {
    Matrix result = {.rank = rank};
    for (int i = 0; i < rank; i++)
        result.at[i][i] = scale;
    return result;
}

Matrix matrix_transpose(const Matrix *matrix) {
    Matrix result = {.rank = matrix->rank};
    for (int row = 0; row < matrix->rank; row++)
        for (int column = 0; column < matrix->rank; column++)
            result.at[row][column] = matrix->at[column][row];
    return result;
}

bool matrix_equal(const Matrix *a, const Matrix *b) {
    if (a->rank != b->rank)
        return false;
    for (int row = 0; row < a->rank; row++)
        for (int column = 0; column < a->rank; column++)
            if (a->at[row][column] != b->at[row][column])
                return false;
    return true;
}

bool matrix_is_lengths(const Matrix *matrix) {
    for (int row = 0; row < matrix->rank; row++)
        for (int column = 0; column < matrix->rank; column++)
            if (row == column ? matrix->at[row][column] <= 0 : matrix->at[row][column] != 0)
                return false;
    return true;
}

static bool within_limit(Int128 value) {
    const Int128 limit = (Int128)1 << MATRIX_LIMIT_BITS;
    return -limit <= value && value <= limit;
}

static Int128 row_times_column(const Matrix *a, int row, const Matrix *b, int column) {
    Int128 sum = 0;
    for (int i = 0; i < a->rank; i++)
        sum += (Int128)a->at[row][i] * b->at[i][column];
    return sum;
}

bool matrix_multiply(const Matrix *a, const Matrix *b, Matrix *product) {
    Matrix result = {.rank = a->rank};
    for (int row = 0; row < a->rank; row++)
        for (int column = 0; column < a->rank; column++) {
            Int128 entry = row_times_column(a, row, b, column);
            if (!within_limit(entry))
                return false;
            result.at[row][column] = (int64_t)entry;
        }
    *product = result;
    return true;
}

// Euclid's algorithm on pairs of rows needs no inverses, so it serves any modulus.
static int64_t determinant_modulo(const Matrix *matrix, int64_t modulus) {
    int rank = matrix->rank;
    int64_t entries[MAX_RANK][MAX_RANK], *rows[MAX_RANK];
    for (int row = 0; row < rank; row++) {
        rows[row] = entries[row];
        for (int column = 0; column < rank; column++)
            entries[row][column] = matrix->at[row][column] % modulus;
    }
    int64_t determinant = 1;
    for (int i = 0; i < rank; i++) {
        for (int j = i + 1; j < rank; j++)
            while (rows[j][i]) {
                int64_t *upper = rows[i], quotient = upper[i] / rows[j][i];
                for (int column = i; column < rank; column++)
                    upper[column] = (int64_t)((upper[column] - (Int128)quotient * rows[j][column]) % modulus);
                rows[i] = rows[j];
                rows[j] = upper;
                determinant = -determinant;
            }
        determinant = int_residue((Int128)determinant * rows[i][i], modulus);
    }
    return determinant % modulus;
}

static int64_t nearest_to_zero(int64_t residue, int64_t modulus) {
    return residue > modulus / 2 ? residue - modulus : residue;
}

// No determinant is larger than the product of the rows' sums of magnitudes.
static int determinant_bits(const Matrix *matrix) {
    int bits = 0;
    for (int row = 0; row < matrix->rank; row++) {
        uint64_t sum = 1;
        for (int column = 0; column < matrix->rank; column++)
            sum += int_magnitude(matrix->at[row][column]);
        bits += 64 - __builtin_clzll(sum);
    }
    return bits;
}

// A small number that agrees with the determinant modulo enough primes is the determinant.
bool matrix_determinant(const Matrix *matrix, int64_t *determinant) {
    *determinant = nearest_to_zero(determinant_modulo(matrix, large_primes[0]), large_primes[0]);
    int needed = determinant_bits(matrix) / LARGE_PRIME_BITS + 1;
    for (int i = 1; i < needed; i++)
        if (determinant_modulo(matrix, large_primes[i]) != int_modulo(*determinant, large_primes[i]))
            return false;
    return within_limit(*determinant);
}

// By Cramer's rule, entry (i, j) is the determinant with unit vector j in place of column i.
Matrix matrix_adjugate_modulo(const Matrix *matrix, int64_t modulus) {
    Matrix adjugate = {.rank = matrix->rank};
    for (int i = 0; i < matrix->rank; i++) {
        Matrix replaced = *matrix;
        for (int j = 0; j < matrix->rank; j++) {
            for (int row = 0; row < matrix->rank; row++)
                replaced.at[row][i] = row == j;
            adjugate.at[i][j] = determinant_modulo(&replaced, modulus);
        }
    }
    return adjugate;
}

// Solves modulo a prime, then checks over the integers.
bool matrix_left_divide(const Matrix *divisor, const Matrix *matrix, Matrix *quotient) {
    const int64_t prime = large_primes[0];
    Matrix adjugate = matrix_adjugate_modulo(divisor, prime);
    uint64_t scale = mod_inverse((uint64_t)determinant_modulo(divisor, prime), (uint64_t)prime);
    Matrix result = {.rank = matrix->rank}, product;
    for (int row = 0; row < matrix->rank; row++)
        for (int column = 0; column < matrix->rank; column++) {
            int64_t sum = int_residue(row_times_column(&adjugate, row, matrix, column), prime);
            result.at[row][column] = nearest_to_zero(int_residue((Int128)sum * scale, prime), prime);
            if (!within_limit(result.at[row][column]))
                return false;
        }
    if (!scale || !matrix_multiply(divisor, &result, &product) || !matrix_equal(&product, matrix))
        return false;
    *quotient = result;
    return true;
}
