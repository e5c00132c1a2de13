#include "gen/x86/lifetime.h"

// One instruction may need a register for each of three sources, and one for its result.
enum { WORKING_REGISTERS = 4 };

static bool is_read_only(const Stage *stage, const Node *node) {
    return !node->place || buffer_is_constant(stage->streams[node->place->stream].buffer);
}

static bool is_invariant(const Stage *stage, const Node *node) {
    if (node->form != FORM_MEMORY || !is_read_only(stage, node))
        return false;
    if (!node->place)
        return true;
    Stride stride = stage->streams[node->place->stream].strides[stage->outer_count + stage->loop_count - 1];
    return stride.step == 0 && stride.rewind == 0 && node->place->index_stream == NO_STREAM;
}

static void find_uses(const Selection *selection, const Stage *stage, Lifetime *lives) {
    int count = selection->nodes.count;
    int *last_use = NEW(selection->as->job, int, count);
    for (int i = 0; i < count; i++)
        lives[i].first_use = NEVER;
    int next_store = NEVER;
    for (int i = count - 1; i >= 0; i--) {
        const Node *node = &selection->nodes.items[i];
        if (node->form == FORM_STORE)
            next_store = i;
        else if (lives[i].use_count == 0)
            continue;
        lives[i].stays_in_memory =
            node->form == FORM_MEMORY && (is_read_only(stage, node) || last_use[i] <= next_store);
        for (int k = 0; k < node_source_count(node); k++)
            lives[i].next_uses[k] = lives[node->sources[k]].first_use;
        for (int k = 0; k < node_source_count(node); k++) {
            Lifetime *source = &lives[node->sources[k]];
            if (source->use_count++ == 0)
                last_use[node->sources[k]] = i;
            source->first_use = i;
        }
    }
}

// The most registers that the values which change from trip to trip fill at once.
static int peak_pressure(const Selection *selection, const Stage *stage, const Lifetime *lives) {
    const Node *nodes = selection->nodes.items;
    int live = 0;
    int peak = 0;
    for (int i = 0; i < selection->nodes.count; i++) {
        if (lives[i].stays_in_memory || (lives[i].use_count == 0 && nodes[i].form != FORM_STORE))
            continue;
        int dying = 0;
        for (int k = 0; k < node_source_count(&nodes[i]); k++) {
            int source = nodes[i].sources[k];
            bool repeated = k > 0 && (source == nodes[i].sources[0] || source == nodes[i].sources[k - 1]);
            if (repeated || is_invariant(stage, &nodes[source]))
                continue;
            live += lives[source].stays_in_memory && lives[source].first_use == i;
            dying += lives[i].next_uses[k] == NEVER;
        }
        peak = live > peak ? live : peak;
        live += (nodes[i].form != FORM_STORE) - dying;
    }
    return peak;
}

static void hoist_invariants(const Selection *selection, const Stage *stage, Lifetime *lives) {
    // The extra register is for an invariant that stays behind, or for a copy.
    int needed = peak_pressure(selection, stage, lives) + 1;
    int spare = isa_traits(selection->target->isa)->registers -
                (needed > WORKING_REGISTERS ? needed : WORKING_REGISTERS);
    for (; spare > 0; spare--) {
        Lifetime *best = NULL;
        for (int i = 0; i < selection->nodes.count; i++)
            if (lives[i].stays_in_memory && !lives[i].is_hoisted &&
                (!best || lives[i].use_count > best->use_count) &&
                is_invariant(stage, &selection->nodes.items[i]))
                best = &lives[i];
        if (!best)
            return;
        best->is_hoisted = true;
    }
}

Lifetime *lifetime_analyze(const Selection *selection, const Stage *stage) {
    Lifetime *lives = NEW(selection->as->job, Lifetime, selection->nodes.count);
    find_uses(selection, stage, lives);
    if (stage->loop_count > 0)
        hoist_invariants(selection, stage, lives);
    return lives;
}
