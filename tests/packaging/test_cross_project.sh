#!/bin/sh
# The CMake example builds for AArch64, with NEON, and runs there.
. tests/packaging/common.sh

need cmake aarch64-linux-gnu-gcc qemu-aarch64
enter_project cmake
cmake -B build --toolchain aarch64.cmake -DCMAKE_C_FLAGS=-O1
cmake --build build
finds_the_tone qemu-aarch64 build/emitted
aarch64-linux-gnu-objdump -d "$(find build -name 'spectrum.c.o')" | grep -q 'fadd.*\.2d'
