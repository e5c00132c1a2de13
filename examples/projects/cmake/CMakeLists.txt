# cmake -B build && cmake --build build && build/emitted && build/jit
cmake_minimum_required(VERSION 3.18)
project(tone C)

find_package(fftsmith 0.1 REQUIRED)

add_executable(emitted ../emitted.c)
fftsmith_add_kernel(emitted spectrum "dft(1000)")

# The installed library is the build machine's.
if(NOT CMAKE_CROSSCOMPILING)
  add_executable(jit ../jit.c)
  target_link_libraries(jit PRIVATE fftsmith::fftsmith m)
endif()
