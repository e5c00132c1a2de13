// Draws a plane lattice.
#ifndef CLI_LAYOUT_SVG_H
#define CLI_LAYOUT_SVG_H

#include "gen/spec/spec.h"

// A panel of the samples, and one of the frequencies if the kind has any. Refuses any rank but 2.
void layout_print_svg(Job *job, const Spec *spec);

#endif
