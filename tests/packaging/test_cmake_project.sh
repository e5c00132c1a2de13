#!/bin/sh
# The CMake example builds against an installed copy, even one that has been moved.
. tests/packaging/common.sh

need cmake
enter_project cmake
mv "$scratch/prefix" "$scratch/moved here"
use_prefix "$scratch/moved here"
cat >>CMakeLists.txt <<'END'
add_executable(static ../jit.c)
target_link_libraries(static fftsmith::static)
add_library(kernels STATIC)
fftsmith_add_kernel(kernels rows "dft([[6]], f32)" --isa scalar)
END
cmake -B build
cmake --build build
finds_the_tone build/emitted
finds_the_tone build/jit
finds_the_tone build/static
nm build/libkernels.a | grep ' T rows$'
