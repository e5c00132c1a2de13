// Roots of unity: exp(-2 pi i exponent / order), with the angle reduced exactly, in integers.
#ifndef GEN_MATH_ROOTS_H
#define GEN_MATH_ROOTS_H

#include "gen/base/job.h"
#include "gen/math/wide.h"

#define MAX_ROOT_ORDER (INT64_C(1) << 50)

// To the full width.
Complex root_of_unity(int64_t order, int64_t exponent);

// For many roots, of any orders: each costs a few nanoseconds and is off by less than 2^-57.
typedef struct RootTable RootTable;
const RootTable *root_table_new(Job *job);
void root_table_get(const RootTable *table, int64_t order, const int64_t *exponents, Complex *roots,
                    int count);

#endif
