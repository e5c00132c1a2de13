// The arithmetic that one call of a kernel executes.
#ifndef GEN_PROGRAM_COUNT_H
#define GEN_PROGRAM_COUNT_H

#include "gen/program/program.h"

// Counts each lane, and a fused multiply-add as both of its halves.
OpCount program_count(Job *job, const Program *program);

// The part of that which goes into preparing a filter.
OpCount program_count_preparation(Job *job, const Program *program);

#endif
