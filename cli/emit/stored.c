#include "cli/emit/stored.h"

#include "cli/base/progress.h"
#include "gen/compile.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static void note(const Warnings *warnings) {
    for (int i = 0; i < warnings->count; i++)
        progress_note("%s", warnings->items[i]);
}

const Store *stored_read(Job *job, const char *path) {
    if (access(path, R_OK) != 0)
        job_fail(job, FAILURE_SPEC, "cannot read the store %.300s: %s", path, strerror(errno));
    Warnings warnings = {0};
    Store store = store_read(job, path, &warnings);
    note(&warnings);
    return COPY(job, Store, &store, 1);
}

typedef struct {
    const Spec *spec;
    const char *templates;
    StoreEntry entry;
} Fitting;

static void fit(Job *job, void *argument) {
    const Fitting *at = argument;
    compiler_plan(compiler_new(job, spec_with_plan(job, at->spec, at->entry.plan), at->templates),
                  at->entry.isa);
}

EmitOptions stored_options(Job *job, const Store *store, const Spec *spec, EmitOptions options) {
    options.has_store = store != NULL;
    if (!store || spec->plan || spec->goal != GOAL_SPEED)
        return options;
    const char *key = store_key(job, spec);
    Warnings warnings = {0};
    bool is_known = false;
    for (Isa isa = 0; isa < ISA_COUNT; isa++) {
        const StoreLine *line = store_find(store, (StoreEntry){.spec = key, .isa = isa});
        is_known |= line != NULL;
        if (line && job_try_apart(job, 0, fit, &(Fitting){spec, options.templates, line->entry}))
            options.plans[isa] = line->entry.plan;
        else if (line)
            store_reject(job, store, line, &warnings);
    }
    note(&warnings);
    if (!is_known)
        progress_note("%s has no plan for %s, so the planner chooses", store->path, key);
    return options;
}
