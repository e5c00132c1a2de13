# shellcheck shell=sh
# What the tests of packaging share. They start in the root of the sources, and trace their commands.
set -eux

sources=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset MAKELEVEL FFTSMITH_JIT FFTSMITH_ISA

# Skips the test unless those commands exist.
need() {
    for name; do command -v "$name" || exit 77; done
}

# Runs make on the build that is under test, and never remakes it: other tests are using it.
make_built() {
    MAKEFLAGS='' make -C "$sources" -o all BUILD="$BUILD_DIR" "$@"
}

use_prefix() {
    export PATH="$1/bin:$PATH" PKG_CONFIG_PATH="$1/lib/pkgconfig" LD_LIBRARY_PATH="$1/lib" CMAKE_PREFIX_PATH="$1"
}

# Installs, and enters a copy of one of the example projects.
enter_project() {
    make_built install PREFIX="$scratch/prefix"
    use_prefix "$scratch/prefix"
    unset MAKEFLAGS
    cp -R examples/projects "$scratch"
    cd "$scratch/projects/$1"
}

finds_the_tone() {
    [ "$("$@")" = 'bin 50 has magnitude 500.0' ]
}

plans_runs_and_emits() {
    "$1" plan 'dft(12)' --json | grep '"plan"'
    [ "$(printf '3\n1\n' | "$1" run 'dft(2)' | cut -d ' ' -f 1 | xargs)" = '4 2' ]
    "$1" emit 'dft(12)' --name k --isa scalar -o "$scratch"
    cc -c "$scratch/k.c" -o "$scratch/k.o"
}
