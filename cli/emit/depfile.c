#include "cli/emit/depfile.h"

#include "gen/base/text.h"

#include <glob.h>
#include <string.h>

enum { DEEPEST_FOLDER = 8 };

typedef LIST(const char *) Paths;

static const char *escaped(Job *job, const char *path, const char *special) {
    Text text = {.job = job};
    for (; *path; path++)
        text_printf(&text, "%s%c", !strchr(special, *path) ? "" : *path == '$' ? "$" : "\\", *path);
    return text_string(&text);
}

static const char *for_make(Job *job, const char *path) {
    if (strpbrk(path, "\n\r\t;"))
        job_fail(job, FAILURE_SPEC,
                 "a dependency file cannot name a path with a line break, a tab or a semicolon");
    return escaped(job, path, " #:$");
}

// The folders too, since adding a file changes only the time of its folder.
static void add_tree(Job *job, Paths *paths, const char *folder) {
    PUSH(job, *paths, folder);
    const char *pattern = escaped(job, folder, "*?[\\");
    for (int depth = 0; depth < DEEPEST_FOLDER; depth++) {
        pattern = text_format(job, "%s/*", pattern);
        glob_t found;
        if (glob(pattern, 0, NULL, &found) != 0)
            return;
        for (size_t i = 0; i < found.gl_pathc; i++)
            PUSH(job, *paths, text_format(job, "%s", found.gl_pathv[i]));
        globfree(&found);
    }
}

const char *depfile_text(Job *job, const char *const *targets, int count, const char *manifest,
                         const char *templates, const char *store) {
    Text text = {.job = job};
    for (int i = 0; i < count; i++)
        text_printf(&text, "%s%s", i ? " " : "", for_make(job, targets[i]));
    text_printf(&text, ":%s%s", manifest ? " " : "", manifest ? for_make(job, manifest) : "");
    Paths rules = {0};
    if (store)
        PUSH(job, rules, store);
    if (templates)
        add_tree(job, &rules, templates);
    for (int i = 0; i < rules.count; i++)
        text_printf(&text, " %s", for_make(job, rules.items[i]));
    text_add(&text, "\n");
    // An empty rule for each, so that deleting one does not stop Make.
    for (int i = 0; i < rules.count; i++)
        text_printf(&text, "%s:\n", for_make(job, rules.items[i]));
    return text.bytes;
}
