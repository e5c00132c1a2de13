// Turns a sweep's graph on residues into instructions on words.
#ifndef GEN_LOWER_MODULAR_RESIDUES_H
#define GEN_LOWER_MODULAR_RESIDUES_H

#include "gen/lower/streams.h"

// How the tables of a stage in this ring hold their entries.
ResidueForm residues_table_form(Target target, const Ring *ring);

// `values` has the instruction of each node that is read from an array, and gets that of each that is stored.
// Stages must come in the order in which they run, since each learns its inputs' bounds from the last.
void residues_widen(Streams *streams, Code *code, int *values);

#endif
