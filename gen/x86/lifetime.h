// When each value of a block is needed, and which are worth a register for a whole loop.
#ifndef GEN_X86_LIFETIME_H
#define GEN_X86_LIFETIME_H

#include "gen/x86/node.h"

enum { NEVER = INT32_MAX };

// Times are the positions of nodes.
typedef struct {
    int first_use;    // NEVER for a store, or for a node that nothing needs
    int next_uses[3]; // of each source, after this node
    int use_count;
    bool stays_in_memory; // a FORM_MEMORY that no store can change before its last use
    bool is_hoisted;      // loaded before the innermost loop, and kept
} Lifetime;

// One for each node.
Lifetime *lifetime_analyze(const Selection *selection, const Stage *stage);

#endif
