// Draws a plane lattice.
#ifndef CLI_LAYOUT_SVG_H
#define CLI_LAYOUT_SVG_H

#include "gen/math/lattice.h"

// Two panels, of the samples and of the frequencies. Refuses any rank but 2.
void layout_print_svg(Job *job, const Lattice *lattice);

#endif
