#include "cli/base/units.h"

#include "gen/base/text.h"

static const char *scaled(Job *job, double value, double step, const char *const units[4]) {
    int unit = 0;
    for (; unit < 3 && value >= 999.5; unit++)
        value /= step;
    int decimals = (value < 99.95) + (value < 9.995);
    return text_format(job, "%.*f %s", decimals, value, units[unit]);
}

const char *units_time(Job *job, double seconds) {
    return scaled(job, seconds * 1e9, 1000, (const char *[]){"ns", "us", "ms", "s"});
}

const char *units_bytes(Job *job, size_t bytes) {
    if (bytes < 1000)
        return text_format(job, "%zu B", bytes);
    return scaled(job, (double)bytes, 1024, (const char *[]){"B", "KiB", "MiB", "GiB"});
}
