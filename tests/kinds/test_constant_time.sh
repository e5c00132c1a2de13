#!/bin/sh
# No branch or address of a kernel on residues depends on its data, with one modulus for each way of reducing.
# shellcheck source=tests/packaging/common.sh
. tests/packaging/common.sh
need valgrind

cd "$scratch"
cat >manifest <<'END'
lazy = ntt(16, modulus=3329, negacyclic, order=bitrev)
full = ntt(4, modulus=4293918721, inverse, inner=8)
doubles = ntt(4, modulus=1125899903827969, inverse, inner=4)
long_lazy = ntt(4, modulus=4611686018425815041, inner=4)
long_full = ntt(4, modulus=18446744073709550593, inner=4)
goldilocks = ntt(4, modulus=2^64-2^32+1, inner=4)
rotations = ntt(8, modulus=2^4+1, root=2, inner=8)
primes = conv(2, modulus=2^32, via=ntt, inner=4)
END
names=$(cut -d ' ' -f 1 manifest)

# Builds the kernels for one instruction set with one compiler, and runs them; then any specs that follow.
check() {
    "$BUILD_DIR/fftsmith" emit -f manifest -o . --isa "$1"
    calls=
    for name in $names; do
        echo "#include \"$name.c\""
        filter=$([ "$name" != primes ] || echo '(void *)filter,')
        calls="$calls $name((void *)in, $filter (void *)out, work);"
    done >all.h
    echo "#define RUN_KERNELS $calls" >>all.h
    "$2" -O2 -I. -I"$sources/runtime" -x c "$sources/tests/kinds/constant_time.in" -o driver \
        -L"$BUILD_DIR" -lfftsmith -lm
    shift 2
    LD_LIBRARY_PATH=$BUILD_DIR valgrind -q ./driver "$@"
}

vectors=scalar
if grep -q avx2 /proc/cpuinfo; then vectors=avx2; fi
old_separators=$IFS
IFS='
'
# shellcheck disable=SC2046 # one spec a line
set -- $(cut -d ' ' -f 3- manifest)
IFS=$old_separators

check "$vectors" cc "$@"
FFTSMITH_ISA=scalar check scalar cc "$@"
if command -v clang; then
    check "$vectors" clang
    check scalar clang
fi
