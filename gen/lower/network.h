// Moves vectors whose lanes may lie anywhere, with few memory operations.
//
// Two vectors whose lanes are neighbours in memory zip into two whose runs are twice as long. Repeating
// that covers interleaving and transposition alike; what is still scattered then moves in halves.
#ifndef GEN_LOWER_NETWORK_H
#define GEN_LOWER_NETWORK_H

#include "gen/lower/code.h"

// One vector's lanes. Lane i is at stream + offsets[i], plus index_stream[entries[i]] if there is one.
typedef struct {
    int stream, index_stream;
    int64_t offsets[MAX_LANES];
    int64_t entries[MAX_LANES];
    bool is_settled; // no recent store has touched it, which a wider load would have to wait for
    int value;       // the instruction that is stored, or that loads it
} Transfer;

typedef struct {
    Code *code;
    int lanes;
    int piece_lanes; // in 128 bits, within which shuffles are cheap
    bool is_any_pattern_cheap;
} Network;

// Sets each transfer's value.
void network_load(const Network *network, Transfer *transfers, int count);
void network_store(const Network *network, const Transfer *transfers, int count);

// Column c has the c-th `unit` lanes of each row. The rows have one width, and the network's own is ignored.
void network_transpose(Network network, const int *rows, int row_count, int unit, int *columns);

#endif
