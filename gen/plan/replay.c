// Holds the rules and the plan text that a spec names to its problem.
#include "gen/base/text.h"
#include "gen/block/unroll.h"
#include "gen/math/integer.h"
#include "gen/plan/fit.h"
#include "gen/plan/notation.h"
#include "gen/plan/planner.h"

#include <string.h>

static bool has_name(const Choices *names, const char *name) {
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->items[i], name) == 0)
            return true;
    return false;
}

static const char *applicable_rules(Planner *planner, RuleList rules, const Problem *problem) {
    Choices names = {0};
    for (int i = 0; i < rules.count; i++)
        if (!has_name(&names, rules.items[i].name) &&
            !rule_refusal(planner->script, &rules.items[i], problem))
            PUSH(planner->job, names, rules.items[i].name);
    return names.count ? spec_list_words(planner->job, names.items, names.count) : "none";
}

const Rule *planner_named_rule(Planner *planner, const Problem *problem, const char *name, size_t at) {
    Job *job = planner->job;
    RuleList rules = script_nameable_rules(planner->script, problem);
    Choices names = {0};
    const char *first_refusal = NULL;
    for (const Rule *rule = rules.items; names.count < rules.count; rule++) {
        PUSH(job, names, rule->name);
        if (strcmp(rule->name, name) != 0)
            continue;
        const char *refusal = rule_refusal(planner->script, rule, problem);
        if (!refusal)
            return rule;
        first_refusal = first_refusal ? first_refusal : refusal;
    }
    if (first_refusal)
        spec_fail(job, planner->spec->text, at, "the rule %s does not apply to %.80s: %s; use %s", name,
                  problem->name, first_refusal, applicable_rules(planner, rules, problem));
    const char *near = spec_nearest_word(name, names.items, names.count);
    spec_fail(job, planner->spec->text, at, "%s has no rule '%.40s'%s; for %.80s use %s", problem->kind, name,
              near ? text_format(job, " (did you mean %s?)", near) : "", problem->name,
              applicable_rules(planner, rules, problem));
}

static void check_choice(Planner *planner, const Rule *rule, const Problem *problem, const WrittenStep *step,
                         Search search) {
    if (rule_accepts(planner->script, rule, problem, step->choice, search))
        return;
    Choices choices = rule_choices(planner->script, rule, problem, search);
    if (choices.count > 0 && !*choices.items[0])
        choices = (Choices){choices.items + 1, choices.count - 1, 0};
    if (choices.count == 0)
        spec_fail(planner->job, planner->spec->text, step->at, "the rule %s takes no choice here",
                  rule->name);
    spec_fail(planner->job, planner->spec->text, step->at,
              "the plan's %s%s%.40s does not fit %.80s; after '%s:' write %s%s", rule->name,
              *step->choice ? ":" : "", step->choice, problem->name, rule->name,
              choices.count > 8 ? "a choice such as " : "",
              spec_list_words(planner->job, choices.items, choices.count > 8 ? 8 : choices.count));
}

static _Noreturn void fail_children(Planner *planner, const WrittenStep *step, const FormulaList *problems) {
    Text needed = {.job = planner->job};
    for (int i = 0; i < problems->count; i++)
        text_printf(&needed, "%s%s", i ? ", " : ", for ", problems->items[i]->problem->name);
    spec_fail(planner->job, planner->spec->text, step->at,
              "the rule %s needs %d inner plans here%.160s, but has %d", step->rule, problems->count,
              text_string(&needed), step->children.count);
}

static const Plan *replay(Planner *planner, const Problem *problem, const WrittenStep *step,
                          bool is_in_block) {
    Job *job = planner->job;
    const Rule *rule = planner_named_rule(planner, problem, step->rule, step->at);
    Search search = {planner->spec->goal, is_in_block || step->is_block, true};
    if (!is_in_block && step->is_block && int_max(problem->inputs, problem->filter_size) > MAX_BLOCK_POINTS)
        spec_fail_limit(job, planner->spec->text, step->at, "%.80s is past the limit of %d points in a block",
                        problem->name, MAX_BLOCK_POINTS);
    check_choice(planner, rule, problem, step, search);
    const Formula *formula =
        fit_formula(planner->pool, planner->script, rule, problem, step->choice, &planner->misfit);
    if (!formula)
        spec_fail(job, planner->spec->text, step->at, "the rule %s does not apply to %.80s: %.200s",
                  rule->name, problem->name, planner->misfit);
    FormulaList problems = formula_problems(job, formula);
    if (problems.count != step->children.count)
        fail_children(planner, step, &problems);
    const Plan **children = NEW(job, const Plan *, problems.count);
    const Ring *ring = planner->pool->ring;
    for (int i = 0; i < problems.count; i++) {
        const Ring *auxiliary = formula_ring_around(formula, problems.items[i]);
        planner->pool->ring = auxiliary ? auxiliary : ring;
        children[i] = replay(planner, problems.items[i]->problem, step->children.items[i], search.is_block);
    }
    planner->pool->ring = ring;
    Plan plan = {problem->name, rule->name, step->choice, search.is_block, problems.count, children,
                 problem,       formula,    ring};
    return COPY(job, Plan, &plan, 1);
}

const Plan *planner_replay(Planner *planner, const Problem *problem) {
    const Spec *spec = planner->spec;
    const WrittenStep *top = plan_parse(planner->job, spec);
    if (spec->via && strcmp(spec->via, top->rule) != 0)
        spec_fail(planner->job, spec->text, spec->via_at,
                  "via=%.40s contradicts the plan, which starts with %.40s", spec->via, top->rule);
    return replay(planner, problem, top, false);
}
