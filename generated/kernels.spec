# Small kernels that are worth reading, each with AVX2 code and then plain C.
# `make generated` writes them again, and a test fails when they are stale.

dft7    = dft(7)         # an odd length, as one block
dft16   = dft(16)        # a power of two
dft64f  = dft(64, f32)   # stages with loops, tables and shuffles
hexagon = dft(hex(2))    # a lattice, whose header says where each sample is stored
