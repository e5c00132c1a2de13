#include "gen/x86/node.h"

#include <string.h>

// Constants this recent share a node, and so a register. The bound keeps selection linear.
enum { SHARED_CONSTANTS = 32 };

int node_add(Selection *selection, Node node) {
    return PUSH(selection->as->job, selection->nodes, node);
}

static int pooled_node(Selection *selection, int pool_offset, int scalar_bytes, int bytes) {
    int count = selection->constants.count;
    for (int i = count - 1; i >= 0 && i >= count - SHARED_CONSTANTS; i--) {
        const Node *known = &selection->nodes.items[selection->constants.items[i]];
        if (known->pool_offset == pool_offset && known->bytes >= bytes)
            return selection->constants.items[i];
    }
    int node = node_add(selection, (Node){.form = FORM_MEMORY,
                                          .pool_offset = pool_offset,
                                          .bytes = (uint8_t)bytes,
                                          .scalar_bytes = (uint8_t)scalar_bytes});
    PUSH(selection->as->job, selection->constants, node);
    return node;
}

int node_constant(Selection *selection, const void *data, int bytes) {
    return pooled_node(selection, asm_constant(selection->as, data, bytes), 0, bytes);
}

int node_splat(Selection *selection, const void *scalar, int scalar_bytes, int bytes) {
    if (bytes == scalar_bytes)
        return node_constant(selection, scalar, bytes);
    if (bytes < XMM_BYTES)
        bytes = XMM_BYTES;
    if (selection->target->encoding == ENCODING_EVEX)
        return pooled_node(selection, asm_constant(selection->as, scalar, scalar_bytes), scalar_bytes, bytes);

    // Without embedded broadcasts, only a whole vector can be an operand.
    uint8_t vector[ZMM_BYTES];
    for (int at = 0; at < bytes; at += scalar_bytes)
        memcpy(vector + at, scalar, (size_t)scalar_bytes);
    return node_constant(selection, vector, bytes);
}

int node_mask(Selection *selection, uint16_t bits) {
    for (int i = 0; i < selection->mask_count; i++)
        if (selection->masks[i] == bits)
            return i + 1;
    if (selection->mask_count == MASK_REGISTERS)
        return 0;
    selection->masks[selection->mask_count++] = bits;
    return selection->mask_count;
}
