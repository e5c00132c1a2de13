#include "runtime/load/perf_map.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

// Anyone can write in /tmp, so the name may be another user's trap.
static bool is_our_own(int file) {
    struct stat status;
    return fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_uid == geteuid() &&
           status.st_nlink == 1;
}

bool perf_map_add(const Code *code, const char *name) {
    if (!code->pages)
        return true; // perf ignores the map for code that came from a file
    char path[64], line[320];
    (void)snprintf(path, sizeof path, "/tmp/perf-%ld.map", (long)getpid());
    int length = snprintf(line, sizeof line, "%" PRIxPTR " %zx fftsmith:%.250s\n", (uintptr_t)code->pages,
                          code->bytes, name);
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
    if (file < 0)
        return false;
    bool written = is_our_own(file) && write(file, line, (size_t)length) == length;
    close(file);
    return written;
}
