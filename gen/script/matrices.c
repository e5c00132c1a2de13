// Integer matrices for rules: the module "matrices". A matrix is a list of rows, or the list of its diagonal.
#include "gen/math/lattice.h"
#include "gen/script/binding.h"

#include <stdlib.h>

static int give(Script *script, Matrix matrix) {
    script_push_matrix(script, &matrix);
    return 1;
}

static void push_vector(lua_State *lua, const int64_t *vector, int rank) {
    lua_createtable(lua, rank, 0);
    for (int i = 0; i < rank; i++) {
        lua_pushinteger(lua, vector[i]);
        lua_rawseti(lua, -2, i + 1);
    }
}

static int64_t checked_determinant(Script *script, const Matrix *matrix) {
    int64_t determinant = 0;
    if (!matrix_determinant(matrix, &determinant))
        job_fail(script->job, FAILURE_LIMIT, "a determinant is past the limit of 2^%d", MATRIX_LIMIT_BITS);
    return determinant;
}

static int64_t count_points(Script *script, const Matrix *periods) {
    int64_t points = llabs(checked_determinant(script, periods));
    if (points == 0)
        job_fail(script->job, FAILURE_RULE, "the matrix is singular");
    return points;
}

static Matrix check_second(Script *script, const Matrix *first) {
    Matrix second = script_check_matrix(script, 2);
    if (second.rank != first->rank)
        job_fail(script->job, FAILURE_RULE, "the matrices have ranks %d and %d", first->rank, second.rank);
    return second;
}

static Lattice check_lattice(Script *script) {
    Matrix periods = script_check_matrix(script, 1);
    count_points(script, &periods);
    return lattice_of(&periods);
}

static int determinant(Script *script, lua_State *lua) {
    Matrix matrix = script_check_matrix(script, 1);
    lua_pushinteger(lua, checked_determinant(script, &matrix));
    return 1;
}

static int transpose(Script *script, lua_State *lua) {
    (void)lua;
    Matrix matrix = script_check_matrix(script, 1);
    return give(script, matrix_transpose(&matrix));
}

static int multiply(Script *script, lua_State *lua) {
    (void)lua;
    Matrix a = script_check_matrix(script, 1), b = check_second(script, &a), product;
    if (!matrix_multiply(&a, &b, &product))
        job_fail(script->job, FAILURE_LIMIT, "a matrix entry is past the limit of 2^%d", MATRIX_LIMIT_BITS);
    return give(script, product);
}

// divide(P, N) is the integer matrix Q with N = PQ; nil where there is none.
static int divide(Script *script, lua_State *lua) {
    (void)lua;
    Matrix divisor = script_check_matrix(script, 1), matrix = check_second(script, &divisor), quotient;
    return matrix_left_divide(&divisor, &matrix, &quotient) ? give(script, quotient) : 0;
}

// hermite(N) is the lower-triangular basis of N's lattice; hermite(N, m) that of the lattice which also
// holds m times every vector.
static int hermite(Script *script, lua_State *lua) {
    Matrix matrix = script_check_matrix(script, 1);
    int64_t modulus = lua_isnoneornil(lua, 2) ? count_points(script, &matrix) : luaL_checkinteger(lua, 2);
    luaL_argcheck(lua, modulus > 0, 2, "must be positive");
    return give(script, hermite_form(&matrix, modulus));
}

// reduce(N, M) moves each column of M by periods into N's box.
static int reduce(Script *script, lua_State *lua) {
    (void)lua;
    Matrix periods = script_check_matrix(script, 1), matrix = check_second(script, &periods);
    Matrix columns = matrix_transpose(&matrix);
    Box box = box_of(&periods, count_points(script, &periods));
    for (int i = 0; i < columns.rank; i++)
        box_vector(&box, box_position(&box, columns.at[i]), columns.at[i]);
    return give(script, matrix_transpose(&columns));
}

// For N = U·D·V: the diagonal of D, then U and Vᵀ, with their columns known up to periods of N and of Nᵀ.
static int smith(Script *script, lua_State *lua) {
    Lattice lattice = check_lattice(script);
    SmithForm samples = smith_form(&lattice.periods, lattice.samples.points);
    push_vector(lua, samples.lengths, lattice.periods.rank);
    give(script, samples.from_array);
    give(script, lattice_dual_form(&lattice, &samples).from_array);
    return 3;
}

// E·N⁻¹ modulo E, then the least E that makes it an integer matrix.
static int phases(Script *script, lua_State *lua) {
    Lattice lattice = check_lattice(script);
    give(script, lattice.phases);
    lua_pushinteger(lua, lattice.order);
    return 2;
}

void bind_matrices(Script *script) {
    static const Native functions[] = {{"determinant", determinant},
                                       {"transpose", transpose},
                                       {"multiply", multiply},
                                       {"divide", divide},
                                       {"hermite", hermite},
                                       {"reduce", reduce},
                                       {"smith", smith},
                                       {"phases", phases},
                                       {0}};
    script_export(script, functions);
}
