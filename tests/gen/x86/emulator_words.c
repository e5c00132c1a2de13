// The vector instructions that only kernels on residues use.
#include "tests/gen/x86/emulator.h"

#include <math.h>

#define X86(name) ZYDIS_MNEMONIC_##name

static bool short_word(ZydisMnemonic mnemonic, const Zmm x[4], unsigned count, int i, uint32_t *result) {
    uint32_t a = x[1].words[i], b = x[2].words[i];
    switch (mnemonic) {
    case X86(VPADDD):
        *result = a + b;
        return true;
    case X86(VPSUBD):
        *result = a - b;
        return true;
    case X86(VPMULLD):
        *result = a * b;
        return true;
    case X86(VPSLLD):
    case X86(VPSRLD):
        *result = count > 31 ? 0 : mnemonic == X86(VPSLLD) ? a << count : a >> count;
        return true;
    case X86(VPMINUD):
        *result = a < b ? a : b;
        return true;
    case X86(VPCMPEQD):
        *result = a == b ? UINT32_MAX : 0;
        return true;
    case X86(VANDNPS):
        *result = ~a & b;
        return true;
    case X86(VMOVSHDUP):
        *result = x[1].words[i | 1];
        return true;
    default:
        return false;
    }
}

static bool long_word(ZydisMnemonic mnemonic, const Zmm x[4], unsigned count, int i, uint64_t *result) {
    uint64_t a = x[1].longs[i], b = x[2].longs[i];
    switch (mnemonic) {
    case X86(VPADDQ):
        *result = a + b;
        return true;
    case X86(VPSUBQ):
        *result = a - b;
        return true;
    case X86(VPMULLQ):
        *result = a * b;
        return true;
    case X86(VPMULUDQ):
        *result = (a & UINT32_MAX) * (b & UINT32_MAX);
        return true;
    case X86(VPSLLQ):
    case X86(VPSRLQ):
        *result = count > 63 ? 0 : mnemonic == X86(VPSLLQ) ? a << count : a >> count;
        return true;
    case X86(VPMINUQ):
        *result = a < b ? a : b;
        return true;
    case X86(VPCMPGTQ):
        *result = (int64_t)a > (int64_t)b ? UINT64_MAX : 0;
        return true;
    case X86(VBLENDVPD):
        *result = x[3].longs[i] >> 63 ? b : a;
        return true;
    default:
        return false;
    }
}

bool emulate_words(ZydisMnemonic mnemonic, const Zmm x[4], unsigned immediate, Zmm *result) {
    const unsigned to_nearest_quietly = 8;
    bool rounds =
        (mnemonic == X86(VROUNDPD) || mnemonic == X86(VRNDSCALEPD)) && immediate == to_nearest_quietly;
    for (int i = 0; i < 16; i++) {
        if (rounds)
            result->doubles[i / 2] = nearbyint(x[1].doubles[i / 2]);
        else if (!short_word(mnemonic, x, immediate, i, &result->words[i]) &&
                 !long_word(mnemonic, x, immediate, i / 2, &result->longs[i / 2]))
            return false;
    }
    return true;
}
