#!/bin/sh
# The Debian package declares what it needs, and its command works where it is unpacked.
. tests/packaging/common.sh

need dpkg-deb dpkg-shlibdeps
make_built deb DIST_DIR="$scratch" MAKE='make -o all'
cd "$scratch"
dpkg-deb --field fftsmith_*.deb Depends | grep libc6
dpkg-deb --extract fftsmith_*.deb root
plans_runs_and_emits root/usr/bin/fftsmith
ls root/usr/lib/*/libfftsmith.so.0 root/usr/include/fftsmith.h
