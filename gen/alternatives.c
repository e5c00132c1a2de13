#include "gen/alternatives.h"

#include "gen/base/text.h"
#include "gen/compile.h"

#include <string.h>

enum { MOST_ALTERNATIVES = 4096 };

typedef struct {
    Gathering gathering;
    Job *job; // the search's own
    Alternatives *alternatives;
    Alternative found;
} Gatherer;

static void keep(Job *job, void *argument) {
    Gatherer *gatherer = argument;
    Alternative found = gatherer->found;
    found.text = text_format(job, "%s", found.text);
    PUSH(job, gatherer->alternatives->list, found);
}

static void add(Gatherer *gatherer, Alternative found) {
    Alternatives *alternatives = gatherer->alternatives;
    for (int i = 0; i < alternatives->list.count; i++) {
        Alternative *known = &alternatives->list.items[i];
        if (strcmp(known->text, found.text) != 0)
            continue;
        if (found.remoteness < known->remoteness)
            known->remoteness = found.remoteness;
        return;
    }
    gatherer->found = found;
    // A failure of the outer job must not jump over the release of the search's.
    if (alternatives->list.count < MOST_ALTERNATIVES && !job_try(alternatives->job, keep, gatherer))
        job_fail(gatherer->job, alternatives->job->failure, "%s", alternatives->job->message);
}

static void visit(void *visitor, Variation variation) {
    Gatherer *gatherer = visitor;
    job_check_deadline(gatherer->job);
    add(gatherer, (Alternative){plan_text(gatherer->job, variation.plan),
                                1 + variation.depth + variation.rank, variation.excess});
}

static void gather(Job *job, void *argument) {
    Gatherer *gatherer = argument;
    const Gathering *gathering = &gatherer->gathering;
    gatherer->job = job;
    Compiler *compiler = compiler_new(job, gathering->spec, gathering->templates);
    const Plan *plan = compiler_plan(compiler, gathering->isa);
    add(gatherer, (Alternative){plan_text(job, plan), 0, 0});
    if (gathering->reach != REACH_CHOSEN)
        compiler_vary(compiler, plan, &(Variety){gathering->reach == REACH_ALL, visit, gatherer});
}

bool alternatives_gather(Alternatives *alternatives, Gathering gathering) {
    Job *job = alternatives->job;
    Gatherer gatherer = {.gathering = gathering, .alternatives = alternatives};
    bool is_whole = job_try_apart(job, gathering.deadline, gather, &gatherer);
    if (!is_whole && job->failure != FAILURE_DEADLINE)
        job_fail(job, job->failure, "%s", job->message);
    job->failure = FAILURE_NONE;
    return is_whole;
}

static void sort(Alternatives *alternatives, int first, double (*key)(Alternative)) {
    Alternative *items = alternatives->list.items;
    for (int next = first; next < alternatives->list.count; next++) {
        Alternative moving = items[next];
        int at = next;
        for (; at > first && key(items[at - 1]) > key(moving); at--)
            items[at] = items[at - 1];
        items[at] = moving;
    }
}

static double remoteness_of(Alternative alternative) {
    return alternative.remoteness;
}

static double excess_of(Alternative alternative) {
    return alternative.excess;
}

void alternatives_sort_by_remoteness(Alternatives *alternatives, int first) {
    sort(alternatives, first, remoteness_of);
}

void alternatives_sort_by_excess(Alternatives *alternatives, int first) {
    sort(alternatives, first, excess_of);
}
