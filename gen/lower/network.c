#include "gen/lower/network.h"

#include "gen/math/integer.h"

#include <stdlib.h>

// A transfer, and the two that replace it and its partner once they are zipped.
typedef struct Item {
    Transfer transfer;
    int order; // of making, for a stable sort
    int unit;  // of the zip
    bool is_second;
    struct Item *zipped[2];
} Item;

typedef LIST(Item *) Items;

// Which lane of (first, second) goes to a lane of one of the two zipped vectors.
static int zip_source(const Network *network, int unit, int half, int lane) {
    int scope = network->piece_lanes < network->lanes ? network->piece_lanes : network->lanes;
    scope = scope < 2 * unit ? 2 * unit : scope;
    int within = lane % scope;
    int source = lane - within + half * scope / 2 + within / (2 * unit) * unit + within % unit;
    return source + (within / unit % 2) * network->lanes;
}

static bool is_run(const Transfer *transfer, int first, int count) {
    for (int i = first + 1; i < first + count; i++)
        if (transfer->offsets[i] != transfer->offsets[i - 1] + 1 ||
            transfer->entries[i] != transfer->entries[first])
            return false;
    return true;
}

static bool has_runs(const Transfer *transfer, int lanes, int length) {
    for (int first = 0; first < lanes; first += length)
        if (!is_run(transfer, first, length))
            return false;
    return true;
}

static bool is_one_scalar(const Transfer *transfer, int first, int lanes) {
    for (int i = first; i < first + lanes; i++)
        if (transfer->offsets[i] != transfer->offsets[first] ||
            transfer->entries[i] != transfer->entries[first])
            return false;
    return true;
}

static bool continues(const Transfer *a, const Transfer *b, int lanes, int unit) {
    for (int i = 0; i < lanes; i++)
        if (b->offsets[i] != a->offsets[i] + unit || b->entries[i] != a->entries[i])
            return false;
    return true;
}

static bool shares_base(const Transfer *a, const Transfer *b) {
    return a->stream == b->stream && a->index_stream == b->index_stream && a->entries[0] == b->entries[0];
}

static int by_address(const void *left, const void *right) {
    const Item *a = *(Item *const *)left;
    const Item *b = *(Item *const *)right;
    const Transfer *x = &a->transfer;
    const Transfer *y = &b->transfer;
    const int64_t differences[] = {x->stream - y->stream, x->index_stream - y->index_stream,
                                   x->entries[0] - y->entries[0], x->offsets[0] - y->offsets[0],
                                   a->order - b->order};
    for (int i = 0; i < COUNT_OF(differences); i++)
        if (differences[i])
            return differences[i] < 0 ? -1 : 1;
    return 0;
}

// Loads pass NO_OPERAND through; stores make the shuffles now.
static void zip(const Network *network, Item *first, Item *second, int unit, Items *next) {
    int lanes = network->lanes;
    for (int half = 0; half < 2; half++) {
        Item *item = NEW(network->code->job, Item, 1);
        item->transfer = first->transfer;
        item->order = next->count;
        uint8_t pattern[MAX_LANES];
        for (int lane = 0; lane < lanes; lane++) {
            int source = zip_source(network, unit, half, lane);
            const Transfer *from = source < lanes ? &first->transfer : &second->transfer;
            item->transfer.offsets[lane] = from->offsets[source % lanes];
            item->transfer.entries[lane] = from->entries[source % lanes];
            pattern[lane] = (uint8_t)source;
        }
        if (first->transfer.value != NO_OPERAND)
            item->transfer.value = code_shuffle(network->code, first->transfer.value, second->transfer.value,
                                                pattern, network->is_any_pattern_cheap);
        first->zipped[half] = second->zipped[half] = item;
        PUSH(network->code->job, *next, item);
    }
    first->unit = second->unit = unit;
    second->is_second = true;
}

static Items zip_all(const Network *network, Items items, int unit) {
    int lanes = network->lanes;
    Items next = {0};
    qsort(items.items, (size_t)items.count, sizeof(Item *), by_address);
    for (int i = 0; i < items.count; i++) {
        Item *first = items.items[i];
        const Transfer *a = &first->transfer;
        bool is_ready =
            has_runs(a, lanes, unit) && !has_runs(a, lanes, 2 * unit) && !is_one_scalar(a, 0, lanes);
        for (int j = i + 1; is_ready && !first->unit && j < items.count; j++) {
            Item *second = items.items[j];
            if (!shares_base(a, &second->transfer) || second->transfer.offsets[0] > a->offsets[0] + unit)
                break;
            if (!second->unit && continues(a, &second->transfer, lanes, unit))
                zip(network, first, second, unit, &next);
        }
        if (!first->unit) {
            first->order = next.count;
            PUSH(network->code->job, next, first);
        }
    }
    return next;
}

// `originals` gets the items in the transfers' order; the result is what is left to move.
static Items plan_zips(const Network *network, const Transfer *transfers, int count, int units,
                       Item **originals) {
    Items items = {0};
    *originals = NEW(network->code->job, Item, count);
    for (int i = 0; i < count; i++) {
        (*originals)[i] = (Item){.transfer = transfers[i], .order = i};
        PUSH(network->code->job, items, &(*originals)[i]);
    }
    for (int unit = 1; unit < units && count > 1; unit *= 2)
        items = zip_all(network, items, unit);
    return items;
}

static Place place_of(const Transfer *transfer, int lane) {
    return (Place){transfer->stream, transfer->offsets[lane], transfer->index_stream,
                   transfer->entries[lane]};
}

// If the lanes fill one run in some order: the lane that comes first, and each lane's rank. Else -1.
static int as_permuted_run(const Transfer *transfer, int first, int lanes, uint8_t *ranks) {
    int lowest = first;
    for (int i = first; i < first + lanes; i++)
        lowest = transfer->offsets[i] < transfer->offsets[lowest] ? i : lowest;
    unsigned seen = 0;
    for (int i = 0; i < lanes; i++) {
        int64_t rank = transfer->offsets[first + i] - transfer->offsets[lowest];
        if (rank >= lanes || transfer->entries[first + i] != transfer->entries[first])
            return -1;
        ranks[i] = (uint8_t)rank;
        seen |= 1U << rank;
    }
    return seen == (1U << lanes) - 1 ? lowest : -1;
}

static int load_at(const Network *network, Op op, int lanes, Place place) {
    int loaded = code_memory(network->code, op, lanes, place, NO_OPERAND);
    PUSH(network->code->job, network->code->data_loads, loaded);
    return loaded;
}

static int load_lanes(const Network *network, const Transfer *transfer, int first, int lanes) {
    Code *code = network->code;
    uint8_t ranks[MAX_LANES];
    int lowest = as_permuted_run(transfer, first, lanes, ranks);
    if (lowest >= 0) {
        int loaded = load_at(network, OP_LOAD, lanes, place_of(transfer, lowest));
        return code_shuffle(code, loaded, loaded, ranks, false);
    }
    if (is_one_scalar(transfer, first, lanes))
        return load_at(network, OP_BROADCAST, lanes, place_of(transfer, first));
    int low = load_lanes(network, transfer, first, lanes / 2);
    int high = load_lanes(network, transfer, first + lanes / 2, lanes / 2);
    return code_operation(code, OP_CONCAT, lanes, low, high, NO_OPERAND);
}

// How many loads load_lanes would make.
static int count_pieces(const Transfer *transfer, int first, int lanes) {
    uint8_t ranks[MAX_LANES];
    if (as_permuted_run(transfer, first, lanes, ranks) >= 0 || is_one_scalar(transfer, first, lanes))
        return 1;
    return count_pieces(transfer, first, lanes / 2) + count_pieces(transfer, first + lanes / 2, lanes / 2);
}

// The starts of whole vectors that cover the lanes and reach no further. Returns how many, or 0.
static int cover(const Transfer *transfer, int lanes, int64_t *starts) {
    int64_t least = INT64_MAX, most = INT64_MIN;
    for (int i = 0; i < lanes; i++) {
        if (transfer->entries[i] != transfer->entries[0])
            return 0;
        least = int_min(least, transfer->offsets[i]);
        most = int_max(most, transfer->offsets[i]);
    }
    int count = 0;
    for (int64_t next = least; next <= most && most - least >= lanes; count++) {
        starts[count] = int_min(next, most + 1 - lanes);
        next = most + 1;
        for (int i = 0; i < lanes; i++)
            if (transfer->offsets[i] >= starts[count] + lanes)
                next = int_min(next, transfer->offsets[i]);
    }
    return count;
}

// Lanes that lie close together are picked out of whole vectors.
static int load_vector(const Network *network, const Transfer *transfer) {
    int lanes = network->lanes;
    int64_t starts[MAX_LANES];
    int count = transfer->is_settled ? cover(transfer, lanes, starts) : 0;
    if (count == 0 || count * (network->is_any_pattern_cheap ? 1 : 2) >= count_pieces(transfer, 0, lanes))
        return load_lanes(network, transfer, 0, lanes);
    Place place = place_of(transfer, 0);
    place.offset = starts[0];
    int value = load_at(network, OP_LOAD, lanes, place);
    for (int k = 1; k < count; k++) {
        uint8_t pattern[MAX_LANES];
        for (int i = 0; i < lanes; i++) {
            int64_t offset = transfer->offsets[i];
            bool is_here = offset >= starts[k] && offset < starts[k] + lanes;
            pattern[i] = (uint8_t)(is_here                                ? lanes + offset - starts[k]
                                   : k == 1 && offset < starts[0] + lanes ? offset - starts[0]
                                                                          : i);
        }
        place.offset = starts[k];
        value = code_shuffle(network->code, value, load_at(network, OP_LOAD, lanes, place), pattern, false);
    }
    return value;
}

static int load_item(const Network *network, Item *item) {
    int lanes = network->lanes;
    if (item->transfer.value != NO_OPERAND)
        return item->transfer.value;
    if (!item->unit)
        return item->transfer.value = load_vector(network, &item->transfer);
    uint8_t pattern[MAX_LANES];
    for (int lane = 0; lane < 2 * lanes; lane++) {
        int source = zip_source(network, item->unit, lane / lanes, lane % lanes);
        if ((source >= lanes) == item->is_second)
            pattern[source % lanes] = (uint8_t)lane;
    }
    int low = load_item(network, item->zipped[0]);
    int high = load_item(network, item->zipped[1]);
    return item->transfer.value =
               code_shuffle(network->code, low, high, pattern, network->is_any_pattern_cheap);
}

void network_load(const Network *network, Transfer *transfers, int count) {
    // Loading the halves of a wide vector apart is cheaper than the last round of shuffles.
    int units = network->lanes > network->piece_lanes && !network->is_any_pattern_cheap ? network->lanes / 2
                                                                                        : network->lanes;
    for (int i = 0; i < count; i++)
        transfers[i].value = NO_OPERAND;
    Item *items;
    plan_zips(network, transfers, count, units, &items);
    for (int i = 0; i < count; i++)
        transfers[i].value = load_item(network, &items[i]);
}

static void store_lanes(const Network *network, const Transfer *transfer, int first, int lanes, int value) {
    Code *code = network->code;
    uint8_t ranks[MAX_LANES];
    int lowest = as_permuted_run(transfer, first, lanes, ranks);
    if (lowest >= 0) {
        uint8_t pattern[MAX_LANES];
        for (int lane = 0; lane < lanes; lane++)
            pattern[ranks[lane]] = (uint8_t)lane;
        value = code_shuffle(code, value, value, pattern, network->is_any_pattern_cheap);
        code_memory(code, OP_STORE, lanes, place_of(transfer, lowest), value);
        return;
    }
    for (int half = 0; half < 2; half++) {
        int part = code_operation(code, half ? OP_HIGH : OP_LOW, lanes / 2, value, NO_OPERAND, NO_OPERAND);
        store_lanes(network, transfer, first + half * lanes / 2, lanes / 2, part);
    }
}

void network_store(const Network *network, const Transfer *transfers, int count) {
    Item *originals;
    Items items = plan_zips(network, transfers, count, network->lanes, &originals);
    for (int i = 0; i < items.count; i++)
        store_lanes(network, &items.items[i]->transfer, 0, network->lanes, items.items[i]->transfer.value);
}

// The lanes from `first` on, of which there are `lanes`, as a vector of their own.
static int extract(Code *code, int value, int first, int lanes) {
    int half = code->instructions.items[value].lanes / 2;
    if (half < lanes)
        return value;
    value = code_operation(code, first < half ? OP_LOW : OP_HIGH, half, value, NO_OPERAND, NO_OPERAND);
    return extract(code, value, first % half, lanes);
}

// Every `step`th row, one after another.
static int concatenate(Code *code, const int *rows, int step, int count) {
    if (count == 1)
        return rows[0];
    int low = concatenate(code, rows, step, count / 2);
    int high = concatenate(code, rows + (ptrdiff_t)step * (count / 2), step, count / 2);
    return code_operation(code, OP_CONCAT, 2 * code->instructions.items[low].lanes, low, high, NO_OPERAND);
}

// As a store of the rows to an imagined array that holds the columns one after another.
void network_transpose(Network network, const int *rows, int row_count, int unit, int *columns) {
    Code *code = network.code;
    int width = code->instructions.items[rows[0]].lanes / unit;
    int count = row_count < width ? row_count : width;
    int height = row_count * unit;
    network.lanes = row_count < width ? width * unit : height;
    Transfer *transfers = NEW(code->job, Transfer, count);
    for (int i = 0; i < count; i++) {
        transfers[i].value = concatenate(code, rows + i, count, row_count / count);
        for (int lane = 0; lane < network.lanes; lane++)
            transfers[i].offsets[lane] =
                lane / unit % width * height + (lane / unit / width * count + i) * unit + lane % unit;
    }
    Item *originals;
    Items items = plan_zips(&network, transfers, count, height, &originals);
    for (int i = 0; i < items.count; i++) {
        const Transfer *zipped = &items.items[i]->transfer;
        for (int first = 0; first < network.lanes; first += height) {
            if (!is_run(zipped, first, height))
                job_fail(code->job, FAILURE_INTERNAL, "a transposition in registers did not come out");
            columns[zipped->offsets[first] / height] = extract(code, zipped->value, first, height);
        }
    }
}
