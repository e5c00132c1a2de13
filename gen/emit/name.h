// The names of kernels.
#ifndef GEN_EMIT_NAME_H
#define GEN_EMIT_NAME_H

#include "gen/spec/spec.h"

// Such as dft_1024.
const char *name_from_spec(Job *job, const Spec *spec);

// Refuses what is no C identifier, and what C, C++ or their libraries have taken.
void name_check(Job *job, const char *name);

const char *name_in_capitals(Job *job, const char *name);

// Whether two kernels would share a file, a macro or a public function. The names are in capitals.
bool names_clash(const char *one, const char *other);

#endif
