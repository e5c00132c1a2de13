#include "tests/support/footprint.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int footprint_mappings(const char *text) {
    FILE *file = fopen("/proc/self/maps", "re");
    if (!file)
        return -1;
    int count = 0;
    for (char line[4400]; fgets(line, sizeof line, file);)
        count += strstr(line, text) != NULL;
    (void)fclose(file);
    return count;
}

size_t footprint_bytes(const char *name) {
    FILE *file = fopen("/proc/self/status", "re");
    if (!file)
        return 0;
    size_t kibibytes = 0, length = strlen(name);
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (strncmp(line, name, length) == 0 && line[length] == ':')
            kibibytes = strtoul(line + length + 1, NULL, 10);
    }
    (void)fclose(file);
    return kibibytes * 1024;
}

int footprint_threads(void) {
    return (int)(footprint_bytes("Threads") / 1024); // which has taken the number for KiB
}

bool footprint_comes_down_to_threads(int count) {
    for (int waited = 0; footprint_threads() > count && waited < 5000; waited++)
        usleep(1000);
    return footprint_threads() <= count;
}
