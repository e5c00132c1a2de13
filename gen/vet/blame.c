#include "gen/vet/vet.h"

#include "gen/base/text.h"

#include <stdio.h>
#include <string.h>

enum { MEMORY_CEILING_MIB = 1024, MOST_NAMED = 3, PHRASE_BYTES = 320 };

// It allocates nothing, since memory may be what has run out.
static void name_files(char *phrase, const OwnFile *files, int count) {
    for (int i = 0; i < count && i <= MOST_NAMED; i++) {
        size_t length = strlen(phrase);
        (void)snprintf(phrase + length, PHRASE_BYTES - length, "%s%s", i ? " or " : "",
                       i < MOST_NAMED ? files[i].path : "another");
    }
}

static bool uses_rule(Job *job, const Plan *plan, const char *module) {
    bool is_used = strcmp(text_format(job, "rules.%s.%s", plan->solved->kind, plan->rule), module) == 0;
    for (int i = 0; i < plan->child_count && !is_used; i++)
        is_used = uses_rule(job, plan->children[i], module);
    return is_used;
}

const char *vet_suspects(Job *job, Script *script, const Plan *plan) {
    OwnFiles files = script_own_files(script), suspects = {0};
    for (int i = 0; i < files.count; i++) {
        const char *module = files.items[i].module;
        if (strncmp(module, "rules.", strlen("rules.")) != 0 || uses_rule(job, plan, module))
            PUSH(job, suspects, files.items[i]);
    }
    char *phrase = NEW(job, char, PHRASE_BYTES);
    name_files(phrase, suspects.items, suspects.count);
    return suspects.count ? phrase : NULL;
}

static _Noreturn void fail_with_file(Job *job, Script *script, bool is_at_ceiling) {
    OwnFiles files = script_own_files(script);
    Failure failure = job->failure;
    bool is_theirs = failure != FAILURE_SPEC && failure != FAILURE_SYSTEM && failure != FAILURE_DEADLINE;
    for (int i = 0; i < files.count; i++)
        is_theirs &= strstr(job->message, files.items[i].path) == NULL;
    if (is_at_ceiling || failure == FAILURE_INTERNAL)
        failure = files.count ? FAILURE_RULE : failure;
    if (!is_theirs || files.count == 0)
        job_fail(job, failure, "%s", job->message);
    char phrase[PHRASE_BYTES] = "";
    const OwnFile *running = script_failed_file(script);
    name_files(phrase, running ? running : files.items, running ? 1 : files.count);
    job_fail(job, failure, "%s: %s", phrase, job->message);
}

void vet_supervise(Job *job, Script *script, void (*body)(Job *, void *), void *argument) {
    size_t own_limit = job->memory_limit;
    if (!own_limit)
        job->memory_limit = job->memory_used + ((size_t)MEMORY_CEILING_MIB << 20);
    bool is_done = job_try(job, body, argument);
    job->memory_limit = own_limit;
    if (!is_done)
        fail_with_file(job, script, !own_limit && job->failure == FAILURE_MEMORY);
}
