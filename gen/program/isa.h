// The instruction sets that kernels are planned for.
#ifndef GEN_PROGRAM_ISA_H
#define GEN_PROGRAM_ISA_H

#include <stdbool.h>

typedef enum { ISA_SCALAR, ISA_SSE2, ISA_NEON, ISA_AVX2, ISA_AVX512, ISA_COUNT } Isa;

// Of every processor that matters here.
enum { LINE_BYTES = 64, PAGE_BYTES = 4096 };

typedef struct {
    const char *name;
    int vector_bytes; // 0 where there are no vectors
    int registers;
    bool has_fma;
} IsaTraits;

const IsaTraits *isa_traits(Isa isa);
bool isa_from_name(const char *name, Isa *isa);

// Scalars in the widest vector; at least 1.
int isa_lanes(Isa isa, int scalar_bytes);

#endif
