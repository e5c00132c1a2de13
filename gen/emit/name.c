#include "gen/emit/name.h"

#include "gen/base/hash.h"
#include "gen/c/syntax.h"

#include <string.h>

enum { LONGEST_NAME = 200, LONGEST_MADE_NAME = 48 };

static const char WORD_CHARACTERS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";

// What a header adds to the kernel's name, in capitals.
static const char *const PUBLIC_ENDINGS[] = {
    "",       "_PREPARE",        "_IN_COUNT",     "_OUT_COUNT",       "_WORK_BYTES",
    "_RANK",  "_SAMPLE_AT",      "_FREQUENCY_AT", "_SAMPLE_POSITION", "_FREQUENCY_POSITION",
    "_APPLY", "_PREPARE_FILTER", "_FILTER_COUNT", "_PREPARED_COUNT"};

static const char *const PRECISION_ENDINGS[] = {"",     "f",    "l",     "f16", "f32", "f64", "f128",
                                                "f32x", "f64x", "f128x", "d32", "d64", "d128"};

const char *name_from_spec(Job *job, const Spec *spec) {
    Text name = {.job = job};
    uint64_t hash = 0;
    bool needs_gap = false;
    for (const char *at = spec->canonical; *at; at++) {
        hash = hash_mix(hash, (unsigned char)*at);
        bool is_kept = *at == '-' || (*at != '_' && strchr(WORD_CHARACTERS, *at));
        if (is_kept)
            text_printf(&name, "%s%c", needs_gap ? "_" : "", *at == '-' ? 'm' : *at);
        needs_gap = !is_kept;
    }
    if (name.length <= LONGEST_MADE_NAME)
        return name.bytes;
    return text_format(job, "%.*s%08x", LONGEST_MADE_NAME - 8, name.bytes, (unsigned)(hash >> 32));
}

// The patterns are explained in reserved.txt.
static bool matches(const char *pattern, const char *end, const char *name) {
    if (pattern == end)
        return !*name;
    if (*pattern == '*')
        return matches(pattern + 1, end, name) || (*name && matches(pattern, end, name + 1));
    if (*pattern != '~')
        return *pattern == *name && matches(pattern + 1, end, name + 1);
    for (int i = 0; i < COUNT_OF(PRECISION_ENDINGS); i++)
        if (strcmp(name, PRECISION_ENDINGS[i]) == 0)
            return true;
    return false;
}

static bool is_reserved(Job *job, const char *name) {
    if (name[0] == '_' && name[1] >= 'A' && name[1] <= 'Z')
        return true;
    for (const char *at = c_skeleton_text(job, "reserved.txt"); *at; at += strspn(at, " \n")) {
        const char *end = at + strcspn(at, *at == '#' ? "\n" : " \n");
        if (matches(at, end, name))
            return true;
        at = end;
    }
    return false;
}

void name_check(Job *job, const char *name) {
    size_t length = strlen(name);
    if (length == 0 || strspn(name, WORD_CHARACTERS) != length || (name[0] >= '0' && name[0] <= '9'))
        job_fail(job, FAILURE_SPEC,
                 "the name '%.80s' is not a C identifier: use letters, digits and _, and no digit first",
                 c_comment_safe(job, name));
    if (length > LONGEST_NAME)
        job_fail(job, FAILURE_LIMIT, "the name has %zu characters; the limit is %d", length, LONGEST_NAME);
    if (is_reserved(job, name))
        job_fail(job, FAILURE_SPEC,
                 "the name '%s' is not a free C identifier: it is a keyword of C or C++, or their libraries "
                 "use it",
                 name);
}

const char *name_in_capitals(Job *job, const char *name) {
    char *capitals = COPY(job, char, name, strlen(name) + 1);
    for (char *at = capitals; *at; at++)
        if (*at >= 'a' && *at <= 'z')
            *at = (char)(*at - 'a' + 'A');
    return capitals;
}

static bool extends(const char *longer, const char *shorter) {
    size_t length = strlen(shorter);
    if (strncmp(longer, shorter, length) != 0)
        return false;
    for (int i = 0; i < COUNT_OF(PUBLIC_ENDINGS); i++)
        if (strcmp(longer + length, PUBLIC_ENDINGS[i]) == 0)
            return true;
    return false;
}

bool names_clash(const char *one, const char *other) {
    return extends(one, other) || extends(other, one);
}
