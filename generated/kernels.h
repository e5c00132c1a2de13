// All the kernels of one manifest.
// Written by fftsmith. You may use, change and share this file for any purpose, free of any condition.

#include "dft7.h"
#include "dft16.h"
#include "dft64f.h"
#include "hexagon.h"
