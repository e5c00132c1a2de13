#include "tests/support/guarded.h"

#include "runtime/host/memory.h"
#include "tests/support/testing.h"

#include <sys/mman.h>

enum { JUNK = 0xff };

Guarded guarded_at_start(size_t size, size_t gap) {
    size_t page = memory_whole_pages(1), room_size = memory_whole_pages(size + gap);
    unsigned char *pages = mmap(NULL, room_size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(pages != MAP_FAILED);
    unsigned char *room = pages + page;
    assert_int_equal(mprotect(room, room_size, PROT_READ | PROT_WRITE), 0);
    memset(room, JUNK, room_size);
    return (Guarded){.bytes = room + gap, .size = size, .room = room, .room_size = room_size};
}

Guarded guarded_at_end(size_t size, size_t gap) {
    Guarded buffer = guarded_at_start(size, gap);
    buffer.bytes = buffer.room + buffer.room_size - gap - size;
    return buffer;
}

void guarded_make_read_only(const Guarded *buffer) {
    assert_int_equal(mprotect(buffer->room, buffer->room_size, PROT_READ), 0);
}

static bool is_junk(const unsigned char *from, const unsigned char *to) {
    while (from < to && *from == JUNK)
        from++;
    return from == to;
}

bool guarded_free(const Guarded *buffer) {
    const unsigned char *bytes = buffer->bytes;
    bool is_whole =
        is_junk(buffer->room, bytes) && is_junk(bytes + buffer->size, buffer->room + buffer->room_size);
    size_t page = memory_whole_pages(1);
    munmap(buffer->room - page, buffer->room_size + 2 * page);
    return is_whole;
}
