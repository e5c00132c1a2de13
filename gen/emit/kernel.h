// What the parts of an emitted kernel are printed from.
#ifndef GEN_EMIT_KERNEL_H
#define GEN_EMIT_KERNEL_H

#include "gen/base/text.h"
#include "gen/emit/emit.h"
#include "gen/program/program.h"

typedef struct {
    const Program *program;
    const char *plan;
} Variant;

typedef struct {
    Job *job;
    const Spec *spec;
    EmitOptions options;
    const char *name;
    const char *macro_prefix;
    int variant_count;
    Variant variants[ISA_COUNT]; // the best first; the last is scalar
} EmittedKernel;

// The comment at the top of both files.
void emit_banner(const EmittedKernel *kernel, Text *text);

const char *emit_header(const EmittedKernel *kernel);

const char *emit_source(const EmittedKernel *kernel);

// Whether the source is small enough, and quick enough to compile.
bool emit_source_fits(const EmittedKernel *kernel);

// The part of the header that maps positions to vectors and back; empty unless the shape is a lattice.
const char *emit_maps(const EmittedKernel *kernel);

// Fills a skeleton that has no blanks but ${k}, ${K} and ${T}: the name, the macros' prefix and the scalar
// type.
void emit_skeleton(const EmittedKernel *kernel, Text *text, const char *file);

#endif
