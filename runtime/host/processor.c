#include "runtime/host/processor.h"

#include "gen/base/text.h"

#ifdef __x86_64__

#include <cpuid.h>
#include <string.h>

// Not the brand's name, which hypervisors rewrite.
const char *processor_name(Job *job) {
    unsigned signature, unused, words[3];
    __cpuid(0, unused, words[0], words[2], words[1]);
    char vendor[sizeof words + 1] = "";
    memcpy(vendor, words, sizeof words);
    for (size_t i = 0; i < sizeof words; i++)
        if (vendor[i] <= ' ' || vendor[i] > '~')
            vendor[i] = '_';
    __cpuid(1, signature, unused, words[0], words[1]);
    unsigned family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
    return text_format(job, "%s-%u-%u", vendor, family, (signature >> 4 & 0xF) | (signature >> 12 & 0xF0));
}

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

#include <sys/auxv.h>

// Linux answers for the main identity register where it announces HWCAP_CPUID.
const char *processor_name(Job *job) {
    uint64_t identity = 0;
    if (getauxval(AT_HWCAP) & HWCAP_CPUID)
        __asm__ volatile("mrs %0, midr_el1" : "=r"(identity));
    return text_format(job, "aarch64-%02x-%03x", (unsigned)(identity >> 24 & 0xFF),
                       (unsigned)(identity >> 4 & 0xFFF));
}

bool processor_has(Isa isa) {
    return isa == ISA_SCALAR || isa == ISA_NEON;
}

#else

const char *processor_name(Job *job) {
    return text_format(job, "unknown");
}

bool processor_has(Isa isa) {
    return isa == ISA_SCALAR;
}

#endif
