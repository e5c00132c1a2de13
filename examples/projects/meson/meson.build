# meson setup build && meson compile -C build && build/emitted && build/jit
project('tone', 'c')

m = meson.get_compiler('c').find_library('m', required: false)

spectrum = custom_target(
  'spectrum',
  output: ['spectrum.c', 'spectrum.h'],
  command: [find_program('fftsmith'), 'emit', 'dft(1000)', '--name', 'spectrum', '-o', '@OUTDIR@'],
)

executable('emitted', '../emitted.c', spectrum, dependencies: m)
executable('jit', '../jit.c', dependencies: [dependency('fftsmith'), m])
