#include "runtime/settings.h"

#include "runtime/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Reads the digits at the start of *text, and moves past them.
static bool read_number(const char **text, uint64_t most, uint64_t *number) {
    const char *start = *text;
    for (*number = 0; **text >= '0' && **text <= '9'; ++*text) {
        uint64_t digit = (uint64_t)(**text - '0');
        if (*number > (most - digit) / 10)
            return false;
        *number = *number * 10 + digit;
    }
    return *text != start;
}

static bool read_size(const char *text, size_t *bytes) {
    static const char UNITS[] = "KMG";
    uint64_t number;
    if (!read_number(&text, SIZE_MAX, &number))
        return false;
    const char *unit = text[0] ? strchr(UNITS, text[0]) : NULL;
    int shift = unit ? 10 * (int)(unit - UNITS + 1) : 0;
    if (text[unit ? 1 : 0] || number > SIZE_MAX >> shift)
        return false;
    *bytes = (size_t)number << shift;
    return true;
}

static bool read_milliseconds(const char *text, int64_t *milliseconds) {
    uint64_t number;
    if (!read_number(&text, INT32_MAX, &number) || text[0])
        return false;
    *milliseconds = (int64_t)number;
    return true;
}

static bool read_path(const char *text, char path[PATH_MAX]) {
    if (strlen(text) >= PATH_MAX)
        return false;
    memcpy(path, text, strlen(text) + 1);
    return true;
}

// ---- One reader for each setting; it returns false, and changes nothing, for a bad value ----

static bool set_jit(Settings *settings, const char *value) {
    if (strcmp(value, "tcc") != 0 && strcmp(value, "cc") != 0)
        return false;
    settings->route = strcmp(value, "cc") == 0 ? ROUTE_CC : ROUTE_TCC;
    return true;
}

static bool set_isa(Settings *settings, const char *value) {
    return isa_from_name(strcmp(value, "native") == 0 ? "avx512" : value, &settings->ceiling);
}

static bool set_cache_size(Settings *settings, const char *value) {
    return read_size(value, &settings->cache_size);
}

static bool set_memory_limit(Settings *settings, const char *value) {
    return read_size(value, &settings->memory_limit);
}

static bool set_deadline(Settings *settings, const char *value) {
    return read_milliseconds(value, &settings->deadline_ms);
}

static bool set_tuning_time(Settings *settings, const char *value) {
    return read_milliseconds(value, &settings->tune_ms);
}

static bool set_templates(Settings *settings, const char *value) {
    return read_path(value, settings->templates);
}

static bool set_store(Settings *settings, const char *value) {
    return read_path(value, settings->store);
}

static bool set_perf_map(Settings *settings, const char *value) {
    if (strcmp(value, "0") != 0 && strcmp(value, "1") != 0)
        return false;
    settings->perf_map = value[0] == '1';
    return true;
}

typedef struct {
    const char *name;
    const char *variable; // that the default context reads, or NULL
    bool (*set)(Settings *, const char *value);
    const char *values;
} Setting;

static const Setting SETTINGS[] = {
    {"jit", "FFTSMITH_JIT", set_jit, "tcc or cc"},
    {"isa", "FFTSMITH_ISA", set_isa, "scalar, sse2, neon, avx2, avx512 or native"},
    {"cache_size", NULL, set_cache_size, "a number of bytes, with K, M or G if wanted"},
    {"memory_limit", NULL, set_memory_limit, "a number of bytes, with K, M or G if wanted"},
    {"deadline_ms", NULL, set_deadline, "a whole number of milliseconds below 2^31"},
    {"templates", NULL, set_templates, "a path that is not too long for the system"},
    {"store", "FFTSMITH_STORE", set_store, "a path that is not too long for the system"},
    {"tune_ms", NULL, set_tuning_time, "a whole number of milliseconds below 2^31"},
    {"perf_map", "FFTSMITH_PERF_MAP", set_perf_map, "0 or 1"},
};

static int apply(Settings *settings, const Setting *setting, const char *called, const char *value,
                 fftsmith_error *error) {
    if (!setting->set(settings, value))
        return error_set(error, FFTSMITH_ERROR_ARGUMENT, "%s must be %s, not '%.100s'", called,
                         setting->values, value);
    return FFTSMITH_OK;
}

int settings_set(Settings *settings, const char *name, const char *value, fftsmith_error *error) {
    if (!name || !value)
        return error_set(error, FFTSMITH_ERROR_ARGUMENT, "the setting's %s is NULL", name ? "value" : "name");
    char names[256] = "";
    for (int i = 0; i < COUNT_OF(SETTINGS); i++) {
        if (strcmp(SETTINGS[i].name, name) == 0)
            return apply(settings, &SETTINGS[i], name, value, error);
        size_t length = strlen(names);
        (void)snprintf(names + length, sizeof names - length, "%s%s", i ? ", " : "", SETTINGS[i].name);
    }
    return error_set(error, FFTSMITH_ERROR_ARGUMENT, "unknown setting '%.100s'; the settings are %s", name,
                     names);
}

int settings_read_environment(Settings *settings, fftsmith_error *error) {
    Settings changed = *settings;
    for (int i = 0; i < COUNT_OF(SETTINGS); i++) {
        const char *variable = SETTINGS[i].variable;
        const char *value = variable ? secure_getenv(variable) : NULL;
        int code = value && value[0] ? apply(&changed, &SETTINGS[i], variable, value, error) : FFTSMITH_OK;
        if (code)
            return code;
    }
    *settings = changed;
    return FFTSMITH_OK;
}

bool settings_share_plans(const Settings *a, const Settings *b) {
    return a->route == b->route && a->ceiling == b->ceiling && a->memory_limit == b->memory_limit &&
           a->perf_map == b->perf_map && a->parallel_for.function == b->parallel_for.function &&
           a->parallel_for.user == b->parallel_for.user && strcmp(a->templates, b->templates) == 0 &&
           strcmp(a->store, b->store) == 0;
}
