#include "gen/plan/variations.h"

#include "gen/math/integer.h"
#include "gen/plan/trial.h"

#include <string.h>

enum { MOST_CHOICES = 12, LARGEST_NEW_BLOCK = 128, LARGEST_FAST_BLOCK = 64 };

// A step of the plan, and the way back up from it.
typedef struct Site {
    const Plan *step;
    Situation situation;
    const struct Site *parent;
    int position, depth;
} Site;

typedef struct {
    Planner *planner;
    const Variety *variety;
    const Site *site;
    double cost; // of the site's own step
    const Rule *rule;
    LIST(Forced) ways; // of that rule
} Survey;

static const Plan *graft(Job *job, const Site *site, const Plan *step) {
    if (!site->parent)
        return step;
    Plan *parent = COPY(job, Plan, site->parent->step, 1);
    const Plan **children = COPY(job, const Plan *, parent->children, parent->child_count);
    children[site->position] = step;
    parent->children = children;
    return graft(job, site->parent, parent);
}

// An even sample of a long list.
static void add_ways(Survey *survey, Search search) {
    Planner *planner = survey->planner;
    const Problem *problem = survey->site->step->solved;
    Choices choices = rule_choices(planner->script, survey->rule, problem, search);
    int count = (int)int_min(choices.count, MOST_CHOICES);
    for (int i = 0; i < count; i++) {
        const char *choice = choices.items[(int64_t)i * choices.count / count];
        Plan step = {.solved = problem, .choice = choice, .is_block = search.is_block};
        Forced way = trial_force(planner, step, survey->rule, survey->site->situation);
        if (way.plan)
            PUSH(planner->job, survey->ways, way);
    }
}

static void survey_rule(Job *job, void *argument) {
    (void)job;
    Survey *survey = argument;
    const Site *site = survey->site;
    const Spec *spec = survey->planner->spec;
    const Problem *problem = site->step->solved;
    bool is_asked = survey->variety->is_bold || (!site->parent && spec->via);
    if ((!is_asked && !rule_is_weighed(survey->rule, problem, spec->goal)) ||
        rule_refusal(survey->planner->script, survey->rule, problem))
        return;
    int64_t largest_block = spec->goal == GOAL_SPEED ? LARGEST_FAST_BLOCK : LARGEST_NEW_BLOCK;
    bool may_unroll = site->step->is_block || int_min(problem->inputs, problem->outputs) <= largest_block;
    // Loops save time, never arithmetic.
    bool may_loop = !site->situation.is_block && (!may_unroll || spec->goal == GOAL_SPEED);
    if (may_unroll)
        add_ways(survey, (Search){spec->goal, true, is_asked});
    if (may_loop)
        add_ways(survey, (Search){spec->goal, false, is_asked});
}

static int rank_of(const Survey *survey, int way) {
    int rank = 0;
    for (int other = 0; other < survey->ways.count; other++) {
        double difference = survey->ways.items[other].cost - survey->ways.items[way].cost;
        rank += difference < 0 || (difference == 0 && other < way);
    }
    return rank;
}

// A rule that is pressed where the search would not use it may run into a limit, and is then left out.
static void vary_by_rule(Survey survey) {
    Job *job = survey.planner->job;
    survey.planner->pool->ring = survey.site->step->ring;
    if (!job_try(job, survey_rule, &survey) && job->failure != FAILURE_LIMIT && job->failure != FAILURE_SPEC)
        job_fail(job, job->failure, "%s", job->message);
    for (int i = 0; i < survey.ways.count; i++) {
        Forced way = survey.ways.items[i];
        // With no steps below it, a rule gives the same kernel in braces or out of them.
        if (way.plan->formula->op == FORMULA_BLOCK && !way.plan->is_block)
            continue;
        Variation variation = {graft(job, survey.site, way.plan), survey.site->depth, rank_of(&survey, i),
                               survey.cost > 0 ? way.cost / survey.cost : 1};
        survey.variety->visit(survey.variety->visitor, variation);
    }
}

static const Rule *rule_of(const RuleList *rules, const Plan *step) {
    const Rule *rule = rules->items;
    while (strcmp(rule->name, step->rule) != 0)
        rule++;
    return rule;
}

void plan_vary(Planner *planner, const Plan *plan, const Variety *variety) {
    Job *job = planner->job;
    const Spec *spec = planner->spec;
    LIST(const Site *) sites = {0};
    Site top = {.step = plan,
                .situation = {planner->isa, false, {.inner = spec->inner, .across = spec->batch}}};
    PUSH(job, sites, &top);
    for (int next = 0; next < sites.count; next++) {
        const Site *site = sites.items[next];
        const RuleList *rules = script_rules(planner->script, site->step->solved->kind);
        const Rule *own_rule = rule_of(rules, site->step);
        planner->pool->ring = site->step->ring;
        Forced own = trial_force(planner, *site->step, own_rule, site->situation);
        for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++)
            if (site->parent || !spec->via || rule == own_rule)
                vary_by_rule((Survey){planner, variety, site, own.cost, rule, {0}});
        for (int i = 0; own.plan && i < site->step->child_count; i++) {
            Site child = {site->step->children[i], own.situations[i], site, i, site->depth + 1};
            const Site *kept = COPY(job, Site, &child, 1);
            PUSH(job, sites, kept);
        }
    }
    planner->pool->ring = plan->ring;
}
