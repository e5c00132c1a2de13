#include "runtime/host/memory.h"

#include "gen/program/program.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    HUGE_PAGE_BYTES = 2 << 20,
    WORTH_ASKING_BYTES = 64 << 20 // asking the system takes tens of microseconds
};

size_t memory_whole_pages(size_t bytes) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    return (bytes + page - 1) / page * page;
}

// Huge pages need an aligned address, so map too much and trim both ends.
static void *map_huge(size_t bytes) {
    size_t size = memory_whole_pages(bytes);
    char *start =
        mmap(NULL, size + HUGE_PAGE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    size_t lead = -(uintptr_t)start % HUGE_PAGE_BYTES;
    if (lead)
        munmap(start, lead);
    munmap(start + lead + size, HUGE_PAGE_BYTES - lead);
    (void)madvise(start + lead, size, MADV_HUGEPAGE);
    return start + lead;
}

void *memory_new(size_t bytes) {
    if (bytes >= HUGE_PAGE_BYTES)
        return memory_has_room(bytes) ? map_huge(bytes) : NULL;
    void *memory = NULL;
    return posix_memalign(&memory, PROGRAM_ALIGNMENT, bytes ? bytes : 1) == 0 ? memory : NULL;
}

void memory_free(void *memory, size_t bytes) {
    if (memory && bytes >= HUGE_PAGE_BYTES)
        munmap(memory, memory_whole_pages(bytes));
    else
        free(memory);
}

// ---- How much is left ----

typedef struct {
    char text[4096];
} SmallFile;

// A missing file reads as empty.
static void read_small_file(SmallFile *file, const char *path) {
    ssize_t length = 0;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        length = read(descriptor, file->text, sizeof file->text - 1);
        close(descriptor);
    }
    file->text[length > 0 ? length : 0] = '\0';
}

static uint64_t number_after(const SmallFile *file, const char *label, uint64_t otherwise) {
    const char *at = strstr(file->text, label);
    if (!at)
        return otherwise;
    char *end;
    uint64_t number = strtoull(at + strlen(label), &end, 10);
    return end == at + strlen(label) ? otherwise : number;
}

static bool machine_has_room(size_t bytes) {
    SmallFile file;
    read_small_file(&file, "/proc/meminfo");
    uint64_t installed = (uint64_t)sysconf(_SC_PHYS_PAGES) * (memory_whole_pages(1) / 1024);
    return bytes / 1024 <=
           number_after(&file, "MemAvailable:", installed) + number_after(&file, "SwapFree:", 0);
}

static bool group_has_room(const char *group, int length, size_t bytes) {
    char path[600];
    SmallFile file;
    (void)snprintf(path, sizeof path, "/sys/fs/cgroup%.*s/memory.max", length, group);
    read_small_file(&file, path);
    uint64_t limit = number_after(&file, "", UINT64_MAX);
    if (limit == UINT64_MAX)
        return true;
    (void)snprintf(path, sizeof path, "/sys/fs/cgroup%.*s/memory.stat", length, group);
    read_small_file(&file, path);
    return bytes <= limit && number_after(&file, "anon ", 0) <= limit - bytes;
}

// The limit of every enclosing group applies too.
static bool groups_have_room(size_t bytes) {
    SmallFile file;
    read_small_file(&file, "/proc/self/cgroup");
    const char *line = strstr(file.text, "0::/");
    const char *group = line ? line + strlen("0::") : "";
    int length = (int)strcspn(group, "\n");
    for (int end = 0; end <= length; end++) {
        if ((end == length || group[end] == '/') && !group_has_room(group, end, bytes))
            return false;
    }
    return true;
}

static bool address_space_has_room(size_t bytes) {
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) != 0 || bytes <= limit.rlim_cur;
}

bool memory_has_room(size_t bytes) {
    return bytes < WORTH_ASKING_BYTES ||
           (address_space_has_room(bytes) && machine_has_room(bytes) && groups_have_room(bytes));
}
