#include "gen/program/isa.h"

#include <string.h>

static const IsaTraits TRAITS[ISA_COUNT] = {
    [ISA_SCALAR] = {.name = "scalar", .vector_bytes = 0, .registers = 16, .has_fma = false},
    [ISA_SSE2] = {.name = "sse2", .vector_bytes = 16, .registers = 16, .has_fma = false},
    [ISA_NEON] = {.name = "neon", .vector_bytes = 16, .registers = 32, .has_fma = true},
    [ISA_AVX2] = {.name = "avx2", .vector_bytes = 32, .registers = 16, .has_fma = true},
    [ISA_AVX512] = {.name = "avx512", .vector_bytes = 64, .registers = 32, .has_fma = true},
};

const IsaTraits *isa_traits(Isa isa) {
    return &TRAITS[isa];
}

bool isa_from_name(const char *name, Isa *isa) {
    for (int i = 0; i < ISA_COUNT; i++) {
        if (strcmp(TRAITS[i].name, name) == 0) {
            *isa = (Isa)i;
            return true;
        }
    }
    return false;
}

int isa_lanes(Isa isa, int scalar_bytes) {
    return TRAITS[isa].vector_bytes ? TRAITS[isa].vector_bytes / scalar_bytes : 1;
}
