#include "gen/x86/target.h"

static const Target targets[] = {
    {ISA_AVX2, ENCODING_VEX, ZYDIS_MNEMONIC_VINSERTF128, ZYDIS_MNEMONIC_VEXTRACTF128},
    {ISA_AVX512, ENCODING_EVEX, ZYDIS_MNEMONIC_VINSERTF32X4, ZYDIS_MNEMONIC_VEXTRACTF32X4},
};

const Target *target_for(Job *job, Isa isa) {
    for (int i = 0; i < COUNT_OF(targets); i++)
        if (targets[i].isa == isa)
            return &targets[i];
    job_fail(job, FAILURE_INTERNAL, "there is no machine code for %s", isa_traits(isa)->name);
}

ZydisMnemonic target_move(int bytes) {
    if (bytes >= XMM_BYTES)
        return ZYDIS_MNEMONIC_VMOVUPS;
    return bytes == sizeof(double) ? ZYDIS_MNEMONIC_VMOVSD : ZYDIS_MNEMONIC_VMOVSS;
}

ZydisMnemonic target_broadcast(int scalar_bytes, int bytes) {
    if (scalar_bytes == sizeof(float))
        return ZYDIS_MNEMONIC_VBROADCASTSS;
    return bytes == XMM_BYTES ? ZYDIS_MNEMONIC_VMOVDDUP : ZYDIS_MNEMONIC_VBROADCASTSD;
}
