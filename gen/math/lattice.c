#include "gen/math/lattice.h"

#include "gen/math/integer.h"

Box box_of(const Matrix *periods, int64_t points) {
    return (Box){hermite_form(periods, points), points};
}

int64_t box_position(const Box *box, const int64_t *vector) {
    const Matrix *hermite = &box->hermite;
    int64_t quotients[MAX_RANK], position = 0;
    for (int i = 0; i < hermite->rank; i++) {
        Int128 entry = vector[i];
        for (int j = 0; j < i; j++)
            entry -= (Int128)quotients[j] * hermite->at[i][j];
        int64_t reduced = int_residue(entry, box->points), side = hermite->at[i][i];
        quotients[i] = reduced / side;
        position = position * side + reduced % side;
    }
    return position;
}

void box_vector(const Box *box, int64_t position, int64_t *vector) {
    for (int i = box->hermite.rank - 1; i >= 0; i--) {
        vector[i] = position % box->hermite.at[i][i];
        position /= box->hermite.at[i][i];
    }
}

Lattice lattice_of(const Matrix *periods) {
    int rank = periods->rank;
    int64_t determinant = 0;
    (void)matrix_determinant(periods, &determinant);
    int64_t points = (int64_t)int_magnitude(determinant);
    Matrix transposed = matrix_transpose(periods), phases = matrix_adjugate_modulo(periods, points);

    int64_t common = points;
    for (int row = 0; row < rank; row++)
        for (int column = 0; column < rank; column++)
            common = int_gcd(common, phases.at[row][column]);
    int64_t order = points / common, divisor = determinant < 0 ? -common : common;
    for (int row = 0; row < rank; row++)
        for (int column = 0; column < rank; column++)
            phases.at[row][column] = int_modulo(phases.at[row][column] / divisor, order);
    return (Lattice){*periods, box_of(periods, points), box_of(&transposed, points), order, phases};
}

void lattice_reduced_frequency(const Lattice *lattice, const int64_t *frequency, int64_t *numerators) {
    for (int column = 0; column < lattice->periods.rank; column++) {
        Int128 sum = 0;
        for (int row = 0; row < lattice->periods.rank; row++)
            sum += (Int128)frequency[row] * lattice->phases.at[row][column];
        numerators[column] = int_residue(sum, lattice->order);
    }
}

int64_t lattice_phase(const Lattice *lattice, const int64_t *frequency, const int64_t *sample) {
    int64_t numerators[MAX_RANK];
    lattice_reduced_frequency(lattice, frequency, numerators);
    Int128 sum = 0;
    for (int i = 0; i < lattice->periods.rank; i++)
        sum += (Int128)numerators[i] * sample[i];
    return int_residue(sum, lattice->order);
}

// From U·N·V = D follow V = N⁻¹·U⁻¹·D and V⁻¹ = D⁻¹·U·N.
SmithForm lattice_dual_form(const Lattice *lattice, const SmithForm *samples) {
    int rank = lattice->periods.rank;
    SmithForm dual = *samples;
    for (int axis = 0; axis < rank; axis++) {
        int64_t length = samples->lengths[axis];
        for (int i = 0; i < rank; i++) {
            Int128 phase = 0, period = 0;
            for (int j = 0; j < rank; j++) {
                phase += (Int128)lattice->phases.at[i][j] * samples->from_array.at[j][axis];
                period += (Int128)samples->to_array.at[axis][j] * lattice->periods.at[j][i];
            }
            dual.to_array.at[axis][i] = int_residue(phase, lattice->order) / (lattice->order / length);
            dual.from_array.at[i][axis] = int_residue(period / length, lattice->samples.points);
        }
    }
    return dual;
}
