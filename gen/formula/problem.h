// A transform that is still to be factored. Equal problems are one object.
#ifndef GEN_FORMULA_PROBLEM_H
#define GEN_FORMULA_PROBLEM_H

#include "gen/formula/formula.h"

typedef struct Problem {
    const char *name; // says all of it, such as "dft(64, scrambled)"
    const char *kind; // names the folder of its rules
    int64_t inputs, outputs;
    Domain from, to;
    const char *by;            // NULL, or the one rule that may solve it
    int64_t filter_size;       // 0 unless it is a convolution; the filter's domain is the input's
    bool is_array, is_lattice; // not one length; not even rectangular
    int description;           // the script's reference to the table that rules see
    struct Study *study;       // what the planner has learnt
} Problem;

typedef LIST(const Formula *) FormulaList;

// The distinct PROBLEM nodes of a formula, in the order in which they run. A node that is used twice
// gets one plan; two nodes for one problem get a plan each.
FormulaList formula_problems(Job *job, const Formula *formula);

// A copy with another formula wherever the node was.
const Formula *formula_replace(Job *job, const Formula *formula, const Formula *node, const Formula *by);

// Where a node is in such a list; -1 if it is not.
int formula_position(const FormulaList *list, const Formula *node);

// The ring of the first MODULO around a node; for a NULL node, of the first at all. NULL if there is none.
const Ring *formula_ring_around(const Formula *formula, const Formula *node);

#endif
