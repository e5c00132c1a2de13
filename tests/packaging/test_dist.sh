#!/bin/sh
# The source archive has every file, builds, and installs a copy that needs no sources.
. tests/packaging/common.sh

make_built dist DIST_DIR="$scratch"
cd "$scratch"
tar -xzf fftsmith-*.tar.gz
if [ -e "$sources/.git" ]; then
    git -C "$sources" ls-files >tracked
    (cd fftsmith-*/ && xargs -d '\n' ls) <tracked >/dev/null
fi
MAKEFLAGS='' make -j2 -C fftsmith-*/ BUILD=build CFLAGS=-O0 install PREFIX="$scratch/prefix"
rm -r fftsmith-*
plans_runs_and_emits prefix/bin/fftsmith
