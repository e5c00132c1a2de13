#include "gen/math/matrix.h"

bool matrix_is_lengths(const Matrix *matrix) {
    for (int row = 0; row < matrix->rank; row++)
        for (int column = 0; column < matrix->rank; column++)
            if (row == column ? matrix->at[row][column] <= 0 : matrix->at[row][column] != 0)
                return false;
    return true;
}
