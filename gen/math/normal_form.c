// Both forms are found modulo the determinant, since the lattice holds that multiple of every vector.
#include "gen/math/normal_form.h"

#include "gen/math/integer.h"

static void subtract_multiple(int64_t *target, const int64_t *source, int count, int64_t factor,
                              int64_t modulus) {
    for (int i = 0; i < count; i++)
        target[i] = int_residue(target[i] - (Int128)factor * source[i], modulus);
}

static void swap_entries(int64_t *a, int64_t *b, int count) {
    for (int i = 0; i < count; i++) {
        int64_t kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

// Row i of `periods` is zero before entry i. Afterwards the rows span the vector too.
static void absorb(Matrix *periods, int64_t *vector, int64_t modulus) {
    for (int i = 0; i < periods->rank; i++) {
        int64_t *period = &periods->at[i][i], *rest = &vector[i];
        int count = periods->rank - i;
        while (*rest) {
            subtract_multiple(rest, period, count, *rest / *period, modulus);
            if (*rest)
                swap_entries(period, rest, count);
        }
    }
}

Matrix hermite_form(const Matrix *matrix, int64_t modulus) {
    int rank = matrix->rank;
    Matrix periods = matrix_scalar(rank, modulus);
    for (int column = 0; column < rank; column++) {
        int64_t vector[MAX_RANK];
        for (int row = 0; row < rank; row++)
            vector[row] = int_modulo(matrix->at[row][column], modulus);
        absorb(&periods, vector, modulus);
    }
    for (int i = 0; i < rank; i++)
        for (int j = i + 1; j < rank; j++)
            subtract_multiple(&periods.at[i][j], &periods.at[j][j], rank - j,
                              periods.at[i][j] / periods.at[j][j], modulus);
    return matrix_transpose(&periods);
}

typedef struct {
    int64_t modulus;
    Matrix form;            // U · N · V
    Matrix left;            // U
    Matrix inverse_columns; // the transpose of U⁻¹
} Elimination;

static void subtract_row(Elimination *state, int target, int source, int64_t factor) {
    int rank = state->form.rank;
    Matrix *inverse = &state->inverse_columns;
    subtract_multiple(state->form.at[target], state->form.at[source], rank, factor, state->modulus);
    subtract_multiple(state->left.at[target], state->left.at[source], rank, factor, state->modulus);
    subtract_multiple(inverse->at[source], inverse->at[target], rank, -factor, state->modulus);
}

static void swap_rows(Elimination *state, int a, int b) {
    int rank = state->form.rank;
    swap_entries(state->form.at[a], state->form.at[b], rank);
    swap_entries(state->left.at[a], state->left.at[b], rank);
    swap_entries(state->inverse_columns.at[a], state->inverse_columns.at[b], rank);
}

// Zeroes the column below a pivot, and tells whether it had anything there.
static bool clear_column(Elimination *state, int pivot) {
    int64_t(*form)[MAX_RANK] = state->form.at;
    bool changed = false;
    for (int row = pivot + 1; row < state->form.rank; row++)
        while (form[row][pivot]) {
            if (form[pivot][pivot])
                subtract_row(state, row, pivot, form[row][pivot] / form[pivot][pivot]);
            if (form[row][pivot])
                swap_rows(state, row, pivot);
            changed = true;
        }
    return changed;
}

// Column operations belong to V, which is not kept.
static void clear_row(Elimination *state, int pivot) {
    Elimination transposed = {.modulus = state->modulus, .form = matrix_transpose(&state->form)};
    clear_column(&transposed, pivot);
    state->form = matrix_transpose(&transposed.form);
}

// A later row with an entry that the pivot does not divide, or 0.
static int indivisible_row(const Matrix *form, int pivot) {
    for (int row = pivot + 1; row < form->rank; row++)
        for (int column = pivot + 1; column < form->rank; column++)
            if (form->at[row][column] % form->at[pivot][pivot])
                return row;
    return 0;
}

static int64_t isolate_pivot(Elimination *state, int pivot) {
    int64_t *entry = &state->form.at[pivot][pivot];
    for (;;) {
        do
            clear_row(state, pivot);
        while (clear_column(state, pivot));
        *entry = int_gcd(*entry, state->modulus);
        int row = indivisible_row(&state->form, pivot);
        if (!row)
            return *entry;
        subtract_row(state, pivot, row, -1);
    }
}

SmithForm smith_form(const Matrix *matrix, int64_t points) {
    int rank = matrix->rank;
    Elimination state = {points, hermite_form(matrix, points), matrix_scalar(rank, 1),
                         matrix_scalar(rank, 1)};
    SmithForm smith = {0};
    for (int i = 0; i < rank; i++)
        smith.lengths[i] = isolate_pivot(&state, i);
    smith.to_array = state.left;
    for (int row = 0; row < rank; row++)
        for (int column = 0; column < rank; column++)
            smith.to_array.at[row][column] %= smith.lengths[row];
    smith.from_array = matrix_transpose(&state.inverse_columns);
    return smith;
}
