#include "runtime/host/processor.h"

#ifdef __x86_64__

// The builtins also check that the operating system saves the wide registers.
bool processor_has(Isa isa) {
    __builtin_cpu_init();
    switch (isa) {
    case ISA_SCALAR:
    case ISA_SSE2:
        return true;
    case ISA_AVX2:
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    case ISA_AVX512:
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("fma");
    default:
        return false;
    }
}

#elif defined __aarch64__

bool processor_has(Isa isa) {
    return isa == ISA_SCALAR || isa == ISA_NEON;
}

#else

bool processor_has(Isa isa) {
    return isa == ISA_SCALAR;
}

#endif
