#!/bin/sh
# What make install leaves, and that make uninstall takes all of it away.
. tests/packaging/common.sh

make_built install DESTDIR="$scratch/a stage" PREFIX='/opt/r&d'
prefix="$scratch/a stage/opt/r&d"
use_prefix "$prefix"
[ "$(pkg-config --variable=prefix fftsmith)" = '/opt/r&d' ]
[ "fftsmith $(pkg-config --modversion fftsmith)" = "$(fftsmith --version)" ]
readelf -d "$prefix/lib/libfftsmith.so" | grep 'SONAME.*libfftsmith.so.0'
grep '^\.SS emit' "$prefix/share/man/man1/fftsmith.1"

completions() {
    bash -c '. "$1"; shift; COMP_WORDS=(fftsmith "$@"); COMP_CWORD=$#
        _fftsmith fftsmith "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}"' \
        bash "$prefix/share/bash-completion/completions/fftsmith" "$@"
}
[ "$(completions em)" = emit ]
[ "$(completions emit --na)" = --name ]
[ "$(completions emit --isa avx)" = 'avx2 avx512' ]

make_built uninstall DESTDIR="$scratch/a stage" PREFIX='/opt/r&d'
[ -z "$(find "$scratch/a stage" ! -type d)" ]
